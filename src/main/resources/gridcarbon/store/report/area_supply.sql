-- It reads every contribution of the month, which takes minutes on a large grid.
SELECT b.area, c.generator, c.fuel, sum(c.energy_mwh) AS energy_mwh, sum(c.emissions_kg) AS emissions_kg
FROM (SELECT network, interval_start, bus, area FROM audit.bus_rate
      WHERE ${in_month} AND demand_mw > 0 OFFSET 0) b
CROSS JOIN LATERAL (
  SELECT * FROM audit.bus_contribution
  WHERE (network, interval_start, bus) = (b.network, b.interval_start, b.bus) OFFSET 0) c
GROUP BY b.area, c.generator, c.fuel
ORDER BY b.area, c.generator, c.fuel
