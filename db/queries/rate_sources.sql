-- Where did the standing emission rates of each network version come from?
SELECT network, version_id, v.valid_from, g.rate_origin, g.rate_source, count(*) AS generators,
       sum(g.max_mw) AS capacity_mw
FROM history.generator g
JOIN history.network_version v USING (network, version_id)
WHERE g.in_service
GROUP BY network, version_id, v.valid_from, g.rate_origin, g.rate_source
ORDER BY network, version_id, capacity_mw DESC;
