-- What changed between one revision and the next, and why.

CREATE VIEW audit.revision_input AS
SELECT n.name AS network, r.interval_start, r.revision, i.series, i.key, i.value, i.to_mw, i.recorded_at,
       i.recorded_by, i.os_user, i.source_file, i.source_sha256, i.reason
FROM ledger.revision r
JOIN ledger.network n ON n.id = r.network_id
CROSS JOIN LATERAL (
  SELECT DISTINCT ON (series, key) *
  FROM ledger.input_value
  WHERE (network_id, interval_start) = (r.network_id, r.interval_start) AND entry_id = ANY (r.entry_ids)
  ORDER BY series, key, entry_id DESC) i
WHERE r.computed_at <= audit.as_of();

CALL ledger.describe('audit.revision_input', 'The input values that each revision was computed from.',
  'series', 'The view in schema input that the value belongs to.',
  'key', 'The bus, area, generator or branch.',
  'value', 'In the unit of that view; 1 for an outage; NULL for an empty cell.',
  'to_mw', 'A flow''s second value, in MW.');

CREATE VIEW audit.input_change AS
SELECT n.name AS network, r.interval_start, r.revision, c.*
FROM ledger.revision r
JOIN ledger.network n ON n.id = r.network_id
JOIN ledger.revision prior
  ON (prior.network_id, prior.interval_start, prior.revision) = (r.network_id, r.interval_start, r.revision - 1)
CROSS JOIN LATERAL (
  SELECT series, key, old_value, value AS new_value,
         format('%s of %s: %s to %s', series, key,
                coalesce(old_value || coalesce('/' || old_to_mw, ''), 'no value'),
                coalesce(value || coalesce('/' || to_mw, ''), 'no value')) AS description,
         recorded_at, recorded_by, os_user, source_file, source_sha256, reason
  FROM (
    SELECT DISTINCT ON (series, key) *,
           (array_agg(value) FILTER (WHERE entry_id = ANY (prior.entry_ids)) OVER newest_first)[1] AS old_value,
           (array_agg(to_mw) FILTER (WHERE entry_id = ANY (prior.entry_ids)) OVER newest_first)[1] AS old_to_mw
    FROM ledger.input_value
    WHERE (network_id, interval_start) = (r.network_id, r.interval_start) AND entry_id = ANY (r.entry_ids)
    WINDOW newest_first AS (PARTITION BY series, key ORDER BY entry_id DESC
                            ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING)
    ORDER BY series, key, entry_id DESC) i
  WHERE (value, to_mw) IS DISTINCT FROM (old_value, old_to_mw)
  UNION ALL
  SELECT 'network', NULL, prior.version_id, r.version_id,
         format('network version %s: %s', v.version_id, v.changes),
         v.recorded_at, v.recorded_by, v.os_user, v.source_file, v.source_sha256, v.reason
  FROM history.network_version v
  WHERE v.version_id = r.version_id AND r.version_id IS DISTINCT FROM prior.version_id) c
WHERE r.revision > 1 AND r.computed_at <= audit.as_of();

CALL ledger.describe('audit.input_change', 'Each input that differs between a revision and the one before it.',
  'series', 'The view in schema input that the value belongs to, or network for a new version.',
  'key', 'The bus, area, generator or branch.',
  'old_value', 'In the unit of that view, or the version''s number; NULL if there was none.',
  'new_value', 'Likewise, for this revision.',
  'description', 'The change in words.');

CREATE VIEW audit.revision AS
SELECT n.name AS network, r.interval_start, r.revision, later.computed_at IS NULL AS is_current,
       r.computed_at, later.computed_at AS superseded_at, r.status, r.detail, r.emissions_kg, r.run_id,
       run.reason,
       CASE WHEN r.revision > 1 THEN coalesce(
         (SELECT nullif(array_to_string((array_agg(
                   description || ' (' || coalesce(source_file, 'SQL') || ', by '
                   || coalesce(os_user, recorded_by) || ')' ORDER BY series, key))[1:3], '; '), '')
                 || CASE WHEN count(*) > 3 THEN format('; and %s more', count(*) - 3) ELSE '' END
          FROM audit.input_change c
          WHERE (c.network, c.interval_start, c.revision) = (n.name, r.interval_start, r.revision)),
         (SELECT CASE WHEN prior.input_sha256 = r.input_sha256
                      THEN 'the same inputs, computed again by gridcarbon ' || run.program_version
                      ELSE 'a change in which values are expected; see history.expectation' END
          FROM ledger.revision prior
          WHERE (prior.network_id, prior.interval_start, prior.revision)
              = (r.network_id, r.interval_start, r.revision - 1))) END AS cause,
       run.program_version, r.version_id, r.input_sha256
FROM ledger.revision r
JOIN ledger.network n ON n.id = r.network_id
JOIN ledger.run ON run.id = r.run_id
LEFT JOIN ledger.revision later ON later.revision > 1 AND later.computed_at <= audit.as_of()
  AND (later.network_id, later.interval_start, later.revision) = (r.network_id, r.interval_start, r.revision + 1)
WHERE r.computed_at <= audit.as_of();

CALL ledger.describe('audit.revision', 'Every revision of each interval, with why it was made.',
  'is_current', 'True for the one that the other audit views show.',
  'computed_at', 'When it was stored.',
  'superseded_at', 'When the next one was stored; NULL if it is current.',
  'status', 'solved, infeasible, incomplete or failed.',
  'detail', 'Why it is not solved, in words.',
  'emissions_kg', 'All that was emitted, in kg CO2.',
  'reason', 'The reason given for its run.',
  'cause', 'What differs from the revision before, in words; audit.input_change has it all. NULL for revision 1.',
  'program_version', 'The version and commit of gridcarbon that computed it.',
  'input_sha256', 'The fingerprint of its network version and input values.');

CREATE VIEW audit.restatement AS
SELECT r.network, r.interval_start, b.bus, r.revision, b.old_energy_mwh, b.new_energy_mwh,
       b.old_emissions_kg, b.new_emissions_kg, b.new_emissions_kg - b.old_emissions_kg AS change_kg,
       b.old_average_kg_per_mwh, b.new_average_kg_per_mwh, once.cause, r.reason, r.computed_at, r.run_id
FROM audit.revision r
-- Works the cause out once for the revision, not once for each bus.
CROSS JOIN LATERAL (SELECT r.cause OFFSET 0) once
CROSS JOIN LATERAL (
  SELECT bus,
         min(energy_mwh) FILTER (WHERE revision < r.revision) AS old_energy_mwh,
         min(energy_mwh) FILTER (WHERE revision = r.revision) AS new_energy_mwh,
         min(emissions_kg) FILTER (WHERE revision < r.revision) AS old_emissions_kg,
         min(emissions_kg) FILTER (WHERE revision = r.revision) AS new_emissions_kg,
         min(average_kg_per_mwh) FILTER (WHERE revision < r.revision) AS old_average_kg_per_mwh,
         min(average_kg_per_mwh) FILTER (WHERE revision = r.revision) AS new_average_kg_per_mwh
  FROM history.bus_rate
  WHERE (network, interval_start) = (r.network, r.interval_start) AND revision IN (r.revision - 1, r.revision)
  GROUP BY bus) b
WHERE r.revision > 1
  AND (b.old_energy_mwh IS DISTINCT FROM b.new_energy_mwh
       OR (b.old_average_kg_per_mwh IS NULL) <> (b.new_average_kg_per_mwh IS NULL)
       OR abs(b.new_average_kg_per_mwh - b.old_average_kg_per_mwh) > 1e-9);

CALL ledger.describe('audit.restatement',
  'Each bus whose energy or average rate differs between a revision and the one before it. A side that is not solved is NULL.',
  'old_energy_mwh', 'Its energy before, in MWh.',
  'new_energy_mwh', 'Its energy in this revision, in MWh.',
  'old_emissions_kg', 'Its emissions before, in kg CO2.',
  'new_emissions_kg', 'Its emissions in this revision, in kg CO2.',
  'change_kg', 'New less old, in kg CO2.',
  'old_average_kg_per_mwh', 'Its average rate before, in kg CO2 per MWh.',
  'new_average_kg_per_mwh', 'Its average rate in this revision, in kg CO2 per MWh.',
  'cause', 'The inputs that changed, in words; audit.input_change has them all.',
  'reason', 'The reason given for the run.',
  'computed_at', 'When the revision was stored.');

CREATE VIEW audit.later_input AS
SELECT r.network, r.interval_start, i.series, i.key, i.value, i.recorded_at, i.recorded_by, i.os_user,
       i.source_file, i.source_sha256, i.reason
FROM audit.interval_summary r
JOIN ledger.input_value i USING (network, interval_start)
JOIN ledger.revision v
  ON (v.network_id, v.interval_start, v.revision) = (i.network_id, r.interval_start, r.revision)
WHERE i.entry_id <> ALL (v.entry_ids) AND i.recorded_at <= audit.as_of();

CALL ledger.describe('audit.later_input',
  'Values that arrived after the current revision read its inputs. The next run restates the interval if they change its conditions.',
  'series', 'The view in schema input that the value belongs to.',
  'key', 'The bus, area, generator or branch.',
  'value', 'In the unit of that view.');

CREATE VIEW history.expectation AS
SELECT n.name AS network, x.series, x.key, x.is_expected, o.recorded_at, o.recorded_by, o.os_user,
       o.source_file, o.source_sha256, o.reason
FROM ledger.expectation x
JOIN ledger.network n ON n.id = x.network_id
JOIN ledger.origin o ON o.id = x.origin_id
WHERE x.series IN ('demand', 'area_demand', 'availability', 'flow');

CALL ledger.describe('history.expectation',
  'When a key was first given a series, after which an interval without its value is incomplete. The latest row counts.',
  'series', 'The view in schema input.',
  'key', 'The bus, area, generator or branch.',
  'is_expected', 'False after an import with --exceptions-only.');
