SELECT area, energy_mwh, emissions_kg, average_kg_per_mwh
FROM audit.monthly_area
WHERE network = ${network} AND month = ${month}
ORDER BY area
