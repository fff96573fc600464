-- Which values of demand by bus were corrected, by whom, and from which file?
SELECT c.network, c.interval_start, c.key AS bus, c.old_value AS old_mw, c.new_value AS new_mw,
       coalesce(c.os_user, c.recorded_by) AS corrected_by, c.recorded_at, c.source_file, c.source_sha256, c.reason
FROM audit.input_change c
WHERE c.series = 'demand' AND c.old_value IS NOT NULL
ORDER BY network, interval_start, c.revision, bus;
