-- Each view starts from the list of months, so that a filter on month or interval_start reads that
-- month alone. A rate is summed mass over summed energy, never a mean of rates.

CREATE VIEW ledger.month AS
SELECT n.name AS network, m.interval_start, m.interval_end, to_char(wall, 'YYYY-MM') AS month, n.hours,
       (ceil((extract(epoch FROM m.interval_end) - n.phase_seconds) / n.interval_seconds)
        - ceil((extract(epoch FROM m.interval_start) - n.phase_seconds) / n.interval_seconds))::int
         AS intervals_expected
FROM ledger.network n
CROSS JOIN LATERAL generate_series(
  date_trunc('month', (SELECT min(interval_start) FROM ledger.revision WHERE network_id = n.id) AT TIME ZONE n.sql_timezone),
  (SELECT max(interval_start) FROM ledger.revision WHERE network_id = n.id) AT TIME ZONE n.sql_timezone,
  interval '1 month') wall
-- Where clocks go back to midnight, the month starts at the first one; PostgreSQL would take the second.
CROSS JOIN LATERAL (
  SELECT ((wall - interval '1 second') AT TIME ZONE n.sql_timezone) + interval '1 second' AS interval_start,
         ((wall + interval '1 month -1 second') AT TIME ZONE n.sql_timezone) + interval '1 second' AS interval_end) m;

CREATE PROCEDURE ledger.describe_monthly(relation regclass, summary text, VARIADIC pairs text[] DEFAULT '{}')
LANGUAGE plpgsql AS $$
BEGIN
  CALL ledger.describe(relation, summary, VARIADIC ARRAY[
    'interval_start', 'When the month starts in the network''s time zone.',
    'month', 'The month, as 2024-07.',
    'energy_mwh', 'Positive demand in the solved intervals, in MWh.',
    'emissions_kg', 'The emissions traced to that energy, in kg CO2.',
    'average_kg_per_mwh', 'emissions_kg over energy_mwh, in kg CO2 per MWh; NULL with no energy.',
    'intervals_solved', 'The number of the month''s intervals that are solved.',
    'intervals_expected', 'The number of intervals in the month. If fewer are solved, the figures have gaps.'] || pairs);
END $$;

CREATE VIEW audit.monthly_summary AS
SELECT m.network, m.interval_start, m.interval_end, m.month, s.demand_mw * m.hours AS energy_mwh, s.cost,
       s.emissions_kg, s.demand_emissions_kg, s.loss_emissions_kg, s.charging_emissions_kg,
       s.demand_emissions_kg / nullif(s.demand_mw * m.hours, 0) AS average_kg_per_mwh,
       m.intervals_expected, s.intervals_solved, s.intervals_infeasible, s.intervals_incomplete,
       s.intervals_failed, m.intervals_expected - s.intervals_stored AS intervals_missing
FROM ledger.month m
CROSS JOIN LATERAL (
  SELECT sum(demand_mw) AS demand_mw, sum(cost) AS cost, sum(emissions_kg) AS emissions_kg,
         sum(demand_emissions_kg) AS demand_emissions_kg, sum(loss_emissions_kg) AS loss_emissions_kg,
         sum(charging_emissions_kg) AS charging_emissions_kg, count(*) AS intervals_stored,
         count(*) FILTER (WHERE status = 'solved') AS intervals_solved,
         count(*) FILTER (WHERE status = 'infeasible') AS intervals_infeasible,
         count(*) FILTER (WHERE status = 'incomplete') AS intervals_incomplete,
         count(*) FILTER (WHERE status = 'failed') AS intervals_failed
  FROM audit.interval_summary
  WHERE network = m.network AND interval_start >= m.interval_start AND interval_start < m.interval_end) s;

CALL ledger.describe_monthly('audit.monthly_summary', 'Each month''s totals and coverage.',
  'interval_end', 'When the month ends.',
  'cost', 'The dispatch''s cost, in the offers'' currency.',
  'emissions_kg', 'All that was emitted, in kg CO2: the sum of the next three.',
  'demand_emissions_kg', 'Emissions traced to demand, in kg CO2.',
  'loss_emissions_kg', 'Emissions traced to shunts, line losses and meter mismatch, in kg CO2.',
  'charging_emissions_kg', 'Emissions traced to units that consume, in kg CO2.',
  'average_kg_per_mwh', 'demand_emissions_kg over energy_mwh, in kg CO2 per MWh.',
  'intervals_infeasible', 'The number of intervals whose demand cannot be met.',
  'intervals_incomplete', 'The number of intervals that lack an input.',
  'intervals_failed', 'The number of intervals that failed a check.',
  'intervals_missing', 'The number of intervals that no run has computed.');

CREATE VIEW audit.monthly_bus AS
SELECT m.network, m.interval_start, m.month, t.bus, t.area, t.energy_mwh, t.emissions_kg,
       t.emissions_kg / nullif(t.energy_mwh, 0) AS average_kg_per_mwh, m.intervals_solved, m.intervals_expected
FROM audit.monthly_summary m
CROSS JOIN LATERAL (
  SELECT bus, area, sum(energy_mwh) AS energy_mwh, sum(emissions_kg) AS emissions_kg
  FROM audit.bus_rate
  WHERE network = m.network AND interval_start >= m.interval_start AND interval_start < m.interval_end
  GROUP BY bus, area) t;

CALL ledger.describe_monthly('audit.monthly_bus',
  'Each bus''s month. A bus that moved to another area has a row for each.');

CREATE VIEW audit.monthly_area AS
SELECT network, interval_start, month, area, sum(energy_mwh) AS energy_mwh, sum(emissions_kg) AS emissions_kg,
       sum(emissions_kg) / nullif(sum(energy_mwh), 0) AS average_kg_per_mwh, intervals_solved, intervals_expected
FROM audit.monthly_bus
GROUP BY network, interval_start, month, area, intervals_solved, intervals_expected;

CALL ledger.describe_monthly('audit.monthly_area', 'Each area''s month.');

CREATE VIEW audit.monthly_generator AS
SELECT m.network, m.interval_start, m.month, t.generator, t.fuel, t.output_mw * m.hours AS energy_mwh,
       t.emissions_kg, t.emissions_kg / nullif(t.output_mw * m.hours, 0) AS average_kg_per_mwh,
       t.charging_mw * m.hours AS charging_mwh, s.intervals_solved, m.intervals_expected
FROM ledger.month m
CROSS JOIN LATERAL (
  SELECT count(*) AS intervals_solved FROM audit.interval_summary
  WHERE network = m.network AND interval_start >= m.interval_start AND interval_start < m.interval_end
    AND status = 'solved') s
CROSS JOIN LATERAL (
  SELECT generator, fuel, sum(greatest(output_mw, 0)) AS output_mw,
         sum(greatest(-output_mw, 0)) AS charging_mw, sum(emissions_kg) AS emissions_kg
  FROM audit.generator_dispatch
  WHERE network = m.network AND interval_start >= m.interval_start AND interval_start < m.interval_end
  GROUP BY generator, fuel
  UNION ALL
  SELECT i.generator, i.fuel, sum(u.injection_mw), 0, sum(u.injection_mw * i.kg_per_mwh) * m.hours
  FROM ledger.bus_block k
  JOIN ledger.network n ON n.id = k.network_id
  CROSS JOIN LATERAL unnest(k.injection_mw) WITH ORDINALITY u (injection_mw, slot)
  JOIN ledger.source i ON (i.version_id, i.source_no) = (k.version_id, -(k.block * 32 + u.slot))
  WHERE n.name = m.network AND k.interval_start >= m.interval_start AND k.interval_start < m.interval_end
    AND k.injection_mw IS NOT NULL AND u.injection_mw > 0
    AND NOT EXISTS (SELECT FROM ledger.hidden_revision h
                    WHERE (h.network, h.interval_start, h.revision) = (n.name, k.interval_start, k.revision))
  GROUP BY i.generator, i.fuel) t;

CALL ledger.describe_monthly('audit.monthly_generator',
  'Each source''s month. The emissions add up to those of audit.monthly_summary.',
  'generator', 'The generator, or injection:<bus> for power of unknown origin.',
  'fuel', 'The generator''s fuel, NULL if none was given, or unknown for an injection.',
  'energy_mwh', 'What it produced in the solved intervals, in MWh.',
  'emissions_kg', 'What it emitted, in kg CO2.',
  'charging_mwh', 'What it consumed, in MWh.');

CREATE VIEW audit.monthly_fuel AS
SELECT network, interval_start, month, fuel, sum(energy_mwh) AS energy_mwh, sum(emissions_kg) AS emissions_kg,
       sum(emissions_kg) / nullif(sum(energy_mwh), 0) AS average_kg_per_mwh,
       sum(charging_mwh) AS charging_mwh, intervals_solved, intervals_expected
FROM audit.monthly_generator
GROUP BY network, interval_start, month, fuel, intervals_solved, intervals_expected;

CALL ledger.describe_monthly('audit.monthly_fuel', 'Each fuel''s month.',
  'fuel', 'The fuel, NULL for units that have none, or unknown for injections.',
  'energy_mwh', 'What its units produced in the solved intervals, in MWh.',
  'emissions_kg', 'What they emitted, in kg CO2.',
  'charging_mwh', 'What they consumed, in MWh.');
