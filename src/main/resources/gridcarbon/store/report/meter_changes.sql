SELECT interval_start, site, old_bus, new_bus, old_energy_mwh, new_energy_mwh, source_file, reason, recorded_at
FROM audit.meter_change
WHERE ${in_month}
  AND account = ${account} AND recorded_at > ${since}
ORDER BY interval_start, site, recorded_at, old_energy_mwh, new_energy_mwh
