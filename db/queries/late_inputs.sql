-- Which inputs arrived after their interval was last computed?
SELECT network, series, coalesce(source_file, 'SQL') AS source, count(*) AS late_values,
       min(interval_start) AS first, max(interval_start) AS last
FROM audit.later_input
GROUP BY network, series, source
ORDER BY network, first;
