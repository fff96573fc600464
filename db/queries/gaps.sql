-- Which intervals are not solved, and why? Those that no run has reached are in monthly_totals.sql.
SELECT network, status, detail, count(*) AS intervals, min(interval_start) AS first, max(interval_start) AS last
FROM audit.interval_summary
WHERE status <> 'solved'
GROUP BY network, status, detail
ORDER BY network, first;
