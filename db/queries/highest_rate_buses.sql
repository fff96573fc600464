-- Which five buses had the highest rate in each month? A rate is summed mass over summed energy.
SELECT network, month, bus, area, energy_mwh, average_kg_per_mwh
FROM (SELECT *, row_number() OVER (PARTITION BY network, month ORDER BY average_kg_per_mwh DESC, bus) AS place
      FROM audit.monthly_bus WHERE energy_mwh > 0) ranked
WHERE place <= 5
ORDER BY network, month, place;
