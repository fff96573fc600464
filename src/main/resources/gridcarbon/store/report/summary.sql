SELECT month, energy_mwh, demand_emissions_kg, average_kg_per_mwh, emissions_kg, intervals_expected,
       intervals_solved, intervals_infeasible, intervals_incomplete, intervals_failed, intervals_missing
FROM audit.monthly_summary
WHERE network = ${network} AND month IN (${month_before}, ${month}) AND intervals_missing < intervals_expected
ORDER BY month
