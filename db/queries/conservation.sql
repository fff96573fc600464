-- In each network's latest solved interval, do every bus's contributions sum to its demand?
SELECT network, interval_start, count(*) AS buses,
       round(max(abs(r.demand_mw - coalesce(c.supplied_mw, 0)))::numeric, 6) AS largest_error_mw
FROM (SELECT network, max(interval_start) AS interval_start
      FROM audit.interval_summary WHERE status = 'solved' GROUP BY network) latest
JOIN audit.bus_rate r USING (network, interval_start)
CROSS JOIN LATERAL (
  SELECT sum(power_mw) AS supplied_mw FROM audit.bus_contribution
  WHERE (network, interval_start, bus) = (r.network, r.interval_start, r.bus)) c
WHERE r.demand_mw > 0
GROUP BY network, interval_start
ORDER BY network;
