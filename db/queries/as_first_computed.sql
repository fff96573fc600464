-- How do today's emissions differ from those that were first computed, where both are solved?
SELECT network, count(*) FILTER (WHERE now.revision > 1) AS intervals_restated,
       sum(first.emissions_kg) AS first_kg, sum(now.emissions_kg) AS current_kg,
       sum(now.emissions_kg - first.emissions_kg) AS change_kg
FROM audit.interval_summary now
JOIN history.interval_summary first USING (network, interval_start)
WHERE first.revision = 1 AND first.status = 'solved' AND now.status = 'solved'
GROUP BY network
ORDER BY network;
