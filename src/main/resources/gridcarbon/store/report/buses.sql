SELECT bus, energy_mwh, emissions_kg, average_kg_per_mwh, area
FROM audit.monthly_bus
WHERE network = ${network} AND month = ${month}
ORDER BY bus, area
