SELECT fuel, energy_mwh, emissions_kg, average_kg_per_mwh, charging_mwh
FROM audit.monthly_fuel
WHERE network = ${network} AND month = ${month}
ORDER BY fuel
