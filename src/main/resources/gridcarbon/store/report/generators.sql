SELECT generator, fuel, energy_mwh, emissions_kg, average_kg_per_mwh, charging_mwh
FROM audit.monthly_generator
WHERE network = ${network} AND month = ${month}
ORDER BY generator, fuel
