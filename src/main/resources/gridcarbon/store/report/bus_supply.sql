SELECT bus, generator, fuel, sum(energy_mwh) AS energy_mwh, sum(emissions_kg) AS emissions_kg
FROM audit.bus_contribution
WHERE ${in_month}
GROUP BY bus, generator, fuel
ORDER BY bus, generator, fuel
