-- Who supplied one bus over a month? Put your own bus and month into "asked"; as it stands, it takes
-- each network's latest month and the bus with the most energy.
WITH asked AS MATERIALIZED (
  SELECT m.network, m.month, m.interval_start, m.interval_end,
         (SELECT bus FROM audit.monthly_bus b WHERE (b.network, b.month) = (m.network, m.month)
          ORDER BY energy_mwh DESC, bus LIMIT 1) AS bus
  FROM (SELECT DISTINCT ON (network) * FROM audit.monthly_summary
        WHERE intervals_solved > 0 ORDER BY network, month DESC) m
)
SELECT a.network, a.month, a.bus, c.*
FROM asked a
CROSS JOIN LATERAL (
  SELECT generator, fuel, sum(energy_mwh) AS energy_mwh, sum(emissions_kg) AS emissions_kg
  FROM audit.bus_contribution
  WHERE (network, bus) = (a.network, a.bus)
    AND interval_start >= a.interval_start AND interval_start < a.interval_end
  GROUP BY generator, fuel) c
ORDER BY a.network, c.energy_mwh DESC;
