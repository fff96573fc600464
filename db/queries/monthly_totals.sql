-- What was consumed and emitted each month, and is the month complete?
SELECT network, month, energy_mwh, demand_emissions_kg / 1000 AS demand_tonnes, average_kg_per_mwh,
       intervals_solved, intervals_expected
FROM audit.monthly_summary
ORDER BY network, month;
