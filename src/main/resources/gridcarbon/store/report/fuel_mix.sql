SELECT interval_start, fuel, sum(power_mw) * ${hours} AS energy_mwh
FROM (SELECT network, interval_start, fuel, output_mw AS power_mw FROM audit.generator_dispatch
      UNION ALL
      SELECT network, interval_start, 'unknown', injection_mw FROM audit.bus_balance) source
WHERE ${in_month} AND power_mw > 0
GROUP BY interval_start, fuel
ORDER BY interval_start, fuel
