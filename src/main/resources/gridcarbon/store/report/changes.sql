SELECT interval_start, revision, status,
       (SELECT emissions_kg FROM history.interval_summary
        WHERE (network, interval_start, revision) = (r.network, r.interval_start, r.revision - 1)) AS old_emissions_kg,
       emissions_kg AS new_emissions_kg, cause, reason, computed_at
FROM audit.revision r
WHERE ${in_month}
  AND computed_at > ${since}
ORDER BY interval_start, revision
