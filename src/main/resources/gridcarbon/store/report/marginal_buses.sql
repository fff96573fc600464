-- The extra demand is the same in every interval, so its mass over its energy is the plain mean.
SELECT bus, avg(traced_marginal_kg_per_mwh) AS traced_marginal_kg_per_mwh,
       avg(system_marginal_kg_per_mwh) AS system_marginal_kg_per_mwh,
       count(system_marginal_kg_per_mwh) AS intervals_rated
FROM audit.bus_rate
WHERE ${in_month}
GROUP BY bus
HAVING count(system_marginal_kg_per_mwh) > 0
ORDER BY bus
