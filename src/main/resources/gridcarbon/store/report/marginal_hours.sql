SELECT extract(hour FROM interval_start AT TIME ZONE ${zone})::int AS hour,
       sum(emissions_kg) / sum(energy_mwh) AS average_kg_per_mwh,
       sum(energy_mwh * traced_marginal_kg_per_mwh)
         / sum(energy_mwh) FILTER (WHERE traced_marginal_kg_per_mwh IS NOT NULL) AS traced_marginal_kg_per_mwh,
       sum(energy_mwh * system_marginal_kg_per_mwh)
         / sum(energy_mwh) FILTER (WHERE system_marginal_kg_per_mwh IS NOT NULL) AS system_marginal_kg_per_mwh
FROM audit.bus_rate
WHERE ${in_month} AND energy_mwh > 0
GROUP BY 1
HAVING count(system_marginal_kg_per_mwh) > 0
ORDER BY 1
