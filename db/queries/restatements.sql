-- Which intervals were restated, by how much, and because of what?
SELECT network, interval_start, revision, count(*) AS buses_changed, sum(change_kg) AS change_kg, cause, reason
FROM audit.restatement
GROUP BY network, interval_start, revision, cause, reason
ORDER BY network, interval_start, revision;
