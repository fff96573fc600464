-- What share of each month's generation came from each fuel?
SELECT network, month, fuel, energy_mwh,
       100 * energy_mwh / nullif(sum(energy_mwh) OVER (PARTITION BY network, month), 0) AS percent,
       emissions_kg / 1000 AS tonnes
FROM audit.monthly_fuel
ORDER BY network, month, energy_mwh DESC;
