SELECT site, generator, fuel, energy_mwh, emissions_kg
FROM audit.monthly_site_generator
WHERE network = ${network} AND month = ${month} AND account = ${account}
ORDER BY site, generator, fuel
