-- Each view is written once, in schema history, for all revisions. ledger.expose_current makes its
-- twin in schema audit. A view takes interval_start from its largest table, so that a filter on
-- time prunes that table's partitions.

CREATE FUNCTION audit.as_of() RETURNS timestamptz LANGUAGE sql STABLE PARALLEL SAFE
RETURN coalesce(nullif(current_setting('gridcarbon.as_of', true), '')::timestamptz, 'infinity');
COMMENT ON FUNCTION audit.as_of IS
  'The time that the audit views are read as of: the setting gridcarbon.as_of, else infinity.';

-- The revisions that audit does not show. They are few, so excluding them is cheap and plans well.
CREATE VIEW ledger.hidden_revision AS
SELECT n.name AS network, r.interval_start,
       -- One from after that time hides itself; any other hides the one before it.
       r.revision - (r.computed_at <= audit.as_of())::int AS revision
FROM ledger.network n
JOIN ledger.revision r ON r.network_id = n.id
WHERE r.computed_at > audit.as_of() OR r.revision > 1;

CREATE PROCEDURE ledger.expose_current(view_name text, summary text, VARIADIC pairs text[])
LANGUAGE plpgsql AS $$
DECLARE
  twin regclass := format('history.%I', view_name);
BEGIN
  EXECUTE format(
    'CREATE VIEW audit.%I AS SELECT %s FROM %s v
     WHERE NOT EXISTS (SELECT FROM ledger.hidden_revision h
       WHERE (h.network, h.interval_start, h.revision) = (v.network, v.interval_start, v.revision))',
    view_name,
    (SELECT string_agg(quote_ident(attname), ', ' ORDER BY attnum) FROM pg_attribute
     WHERE attrelid = twin AND (attname <> 'revision' OR view_name = 'interval_summary')),
    twin);
  CALL ledger.describe(format('audit.%I', view_name)::regclass, summary, VARIADIC pairs);
  CALL ledger.describe(twin, format('As audit.%s, for every revision.', view_name), VARIADIC pairs);
END $$;

CREATE VIEW history.interval_summary AS
SELECT n.name AS network, r.interval_start,
       r.interval_start + make_interval(secs => n.interval_seconds) AS interval_end, r.status,
       r.detail, v.mode, r.demand_mw, r.cost, r.emissions_kg, r.demand_emissions_kg,
       r.loss_emissions_kg, r.charging_emissions_kg, r.run_id, r.revision
FROM ledger.revision r
JOIN ledger.network n ON n.id = r.network_id
LEFT JOIN ledger.network_version v ON v.id = r.version_id;

CALL ledger.expose_current('interval_summary',
  'Each interval''s status and totals. The figures are NULL unless it is solved.',
  'interval_end', 'When the interval ends.',
  'status', 'solved, infeasible, incomplete or failed.',
  'detail', 'Why it is not solved, in words.',
  'mode', 'optimal, metered or measured.',
  'demand_mw', 'The sum of positive demand, in MW.',
  'cost', 'The dispatch''s cost over the interval, in the offers'' currency; NULL unless the mode is optimal.',
  'emissions_kg', 'All that was emitted, in kg CO2: the sum of the next three.',
  'demand_emissions_kg', 'Emissions traced to demand, in kg CO2.',
  'loss_emissions_kg', 'Emissions traced to shunts, line losses and meter mismatch, in kg CO2.',
  'charging_emissions_kg', 'Emissions traced to units that consume, in kg CO2.');

CREATE VIEW history.generator_dispatch AS
SELECT n.name AS network, d.interval_start, g.generator, b.bus, g.fuel, u.output_mw,
       coalesce(u.kg_per_mwh, g.kg_per_mwh) AS kg_per_mwh,
       greatest(u.output_mw, 0) * n.hours * coalesce(u.kg_per_mwh, g.kg_per_mwh) AS emissions_kg,
       g.generator_no = ANY (d.marginal_nos) AS is_marginal, d.revision
FROM ledger.dispatch d
JOIN ledger.network n ON n.id = d.network_id
CROSS JOIN LATERAL unnest(d.output_mw, d.kg_per_mwh) WITH ORDINALITY u (output_mw, kg_per_mwh, place)
JOIN ledger.generator g ON g.version_id = d.version_id AND g.generator_no = u.place - 1
JOIN ledger.bus b ON (b.version_id, b.bus_no) = (g.version_id, g.bus_no)
WHERE g.in_service;

CALL ledger.expose_current('generator_dispatch', 'The output and emissions of each unit in service.',
  'output_mw', 'Its output, in MW; negative if it consumes.',
  'kg_per_mwh', 'Its emission rate in this interval, in kg CO2 per MWh.',
  'emissions_kg', 'What it emitted, in kg CO2; 0 if it consumes.',
  'is_marginal', 'True if it is free to follow a change in demand.');

CREATE VIEW ledger.line_result AS
SELECT n.name AS network, n.hours, k.network_id, k.interval_start, k.revision, k.version_id, l.branch,
       l.from_bus_no, l.to_bus_no, k.from_mw[l.slot] AS from_mw,
       coalesce(k.to_mw[l.slot], k.from_mw[l.slot]) AS to_mw,
       CASE WHEN NOT l.is_dc THEN l.limit_mw
            WHEN k.from_mw[l.slot] < 0 THEN nullif(abs(l.min_mw), 'Infinity')
            ELSE nullif(abs(l.max_mw), 'Infinity') END AS limit_mw,
       l.slot = ANY (k.binding_slots) AS is_binding, k.kg_per_hour[l.slot] AS kg_per_hour
FROM ledger.line_block k
JOIN ledger.network n ON n.id = k.network_id
JOIN ledger.line l ON (l.version_id, l.block) = (k.version_id, k.block)
WHERE l.in_service;

CREATE VIEW history.branch_flow AS
SELECT l.network, l.interval_start, l.branch, f.bus AS from_bus, t.bus AS to_bus,
       CASE WHEN l.from_mw >= -l.to_mw THEN l.from_mw ELSE l.to_mw END AS flow_mw,
       l.limit_mw, l.is_binding, l.kg_per_hour * l.hours AS emissions_kg, l.revision
FROM ledger.line_result l
JOIN ledger.bus f ON (f.version_id, f.bus_no) = (l.version_id, l.from_bus_no)
JOIN ledger.bus t ON (t.version_id, t.bus_no) = (l.version_id, l.to_bus_no);

CALL ledger.expose_current('branch_flow', 'The flow on each branch and DC line in service.',
  'flow_mw', 'The flow where it enters, in MW, positive from from_bus to to_bus.',
  'limit_mw', 'The limit in the flow''s direction, in MW; NULL for none.',
  'is_binding', 'True if the flow stands at a limit.',
  'emissions_kg', 'The emissions of the power that enters it, in kg CO2.');

CREATE VIEW history.branch_loss AS
SELECT network, interval_start, branch, from_mw, to_mw, from_mw - to_mw AS loss_mw, revision
FROM ledger.line_result
WHERE from_mw <> to_mw;

CALL ledger.expose_current('branch_loss', 'Both ends of each branch or DC line whose ends differ.',
  'from_mw', 'The flow at from_bus, in MW, positive towards to_bus.',
  'to_mw', 'The flow at to_bus, in MW, positive towards to_bus.',
  'loss_mw', 'What it loses, in MW.');

CREATE VIEW ledger.bus_result AS
SELECT n.name AS network, n.hours, k.network_id, k.interval_start, k.revision, k.version_id, k.block,
       b.bus_no, b.bus, b.area, k.demand_mw[b.slot] AS demand_mw,
       k.average_kg_per_mwh[b.slot] AS average_kg_per_mwh,
       k.traced_marginal_kg_per_mwh[b.slot] AS traced_marginal_kg_per_mwh,
       k.system_marginal_kg_per_mwh[b.slot] AS system_marginal_kg_per_mwh,
       k.price_per_mwh[b.slot] AS price_per_mwh,
       coalesce(k.injection_mw[b.slot], 0) AS injection_mw,
       coalesce(k.loss_mw[b.slot], 0) AS loss_mw,
       coalesce(k.charging_mw[b.slot], 0) AS charging_mw,
       coalesce(k.mismatch_mw[b.slot], 0) AS mismatch_mw,
       k.term_blend[k.term_end[b.slot] + 1 : k.term_end[b.slot + 1]] AS term_blend,
       k.term_source[k.term_end[b.slot] + 1 : k.term_end[b.slot + 1]] AS term_source,
       k.term_weight[k.term_end[b.slot] + 1 : k.term_end[b.slot + 1]] AS term_weight
FROM ledger.bus_block k
JOIN ledger.network n ON n.id = k.network_id
JOIN ledger.bus b ON (b.version_id, b.block) = (k.version_id, k.block)
WHERE b.in_service;

CREATE VIEW history.bus_rate AS
SELECT network, interval_start, bus, area, demand_mw, greatest(demand_mw, 0) * hours AS energy_mwh,
       -- No rate means that nothing flows through the bus, so that nothing is emitted for it.
       greatest(demand_mw, 0) * hours * coalesce(average_kg_per_mwh, 0) AS emissions_kg,
       average_kg_per_mwh, traced_marginal_kg_per_mwh, system_marginal_kg_per_mwh, price_per_mwh,
       revision
FROM ledger.bus_result;

CALL ledger.expose_current('bus_rate', 'The demand, emissions and rates of each bus in service.',
  'demand_mw', 'Its demand as given, in MW; negative for power of unknown origin.',
  'energy_mwh', 'Its positive demand over the interval, in MWh.',
  'emissions_kg', 'The emissions traced to that energy, in kg CO2.',
  'average_kg_per_mwh', 'The rate of the mix at the bus, in kg CO2 per MWh; NULL if nothing flows through it.',
  'traced_marginal_kg_per_mwh', 'The change in the emissions traced to this bus for more demand here, in kg CO2 per MWh; NULL if no more can be served or the mode is not optimal.',
  'system_marginal_kg_per_mwh', 'The change in all emissions for more demand here, in kg CO2 per MWh; NULL likewise.',
  'price_per_mwh', 'The change in cost for more demand here, in currency per MWh; NULL likewise.');

CREATE VIEW history.bus_balance AS
SELECT network, interval_start, bus, injection_mw, loss_mw, charging_mw, mismatch_mw,
       loss_mw * hours * coalesce(average_kg_per_mwh, 0) AS loss_emissions_kg,
       charging_mw * hours * coalesce(average_kg_per_mwh, 0) AS charging_emissions_kg, revision
FROM ledger.bus_result;

CALL ledger.expose_current('bus_balance', 'What enters and leaves each bus besides output, demand and flows.',
  'injection_mw', 'Power of unknown origin that enters here, in MW.',
  'loss_mw', 'What is lost of this bus''s mix, in MW: its shunt, the losses of the lines that it feeds, and mismatch_mw.',
  'charging_mw', 'What units here consume, in MW.',
  'mismatch_mw', 'Metered power that is not accounted for, in MW; negative for a shortfall.',
  'loss_emissions_kg', 'The emissions of loss_mw, in kg CO2.',
  'charging_emissions_kg', 'The emissions of charging_mw, in kg CO2.');

-- Each bus's shares by source. The subquery is run for each bus by index, whatever the statistics.
CREATE VIEW ledger.bus_share AS
SELECT b.network, b.hours, b.network_id, b.interval_start, b.revision, b.version_id, b.block, b.bus_no,
       b.bus, b.demand_mw, mix.source_no, mix.share
FROM ledger.bus_result b
CROSS JOIN LATERAL (
  SELECT coalesce(part.source_no, term.source_no) AS source_no,
         sum(term.weight * coalesce(part.share, 1)) AS share
  FROM unnest(b.term_blend, b.term_source, b.term_weight) term (blend_no, source_no, weight)
  LEFT JOIN LATERAL (
    SELECT unnest(x.source_nos) AS source_no, unnest(x.shares) AS share
    FROM (SELECT source_nos, shares FROM ledger.blend
          WHERE term.blend_no >= 0 AND (network_id, interval_start, revision, blend_no)
              = (b.network_id, b.interval_start, b.revision, term.blend_no)
          -- Without it the planner expects a row from each month, and plans worse as they grow.
          LIMIT 1) x) part ON true
  GROUP BY 1) mix;

CREATE VIEW history.bus_contribution AS
SELECT m.network, m.interval_start, m.bus, s.generator, s.fuel, m.share * m.demand_mw AS power_mw,
       m.share * m.demand_mw * m.hours AS energy_mwh,
       m.share * m.demand_mw * m.hours * coalesce(d.kg_per_mwh[m.source_no + 1], s.kg_per_mwh) AS emissions_kg,
       m.revision
FROM ledger.bus_share m
-- OFFSET 0 makes this a look-up. As a join it may read every source again for each bus.
CROSS JOIN LATERAL (
  SELECT * FROM ledger.source WHERE (version_id, source_no) = (m.version_id, m.source_no) OFFSET 0) s
LEFT JOIN ledger.dispatch d ON d.kg_per_mwh IS NOT NULL
  AND (d.network_id, d.interval_start, d.revision) = (m.network_id, m.interval_start, m.revision)
WHERE m.demand_mw > 0;

CALL ledger.expose_current('bus_contribution', 'What each source supplies of each bus''s demand.',
  'generator', 'The generator, or injection:<bus> for power of unknown origin.',
  'fuel', 'The generator''s fuel, NULL if none was given, or unknown for an injection.',
  'power_mw', 'The power supplied, in MW.',
  'energy_mwh', 'The same over the interval, in MWh.',
  'emissions_kg', 'Its emissions, in kg CO2.');

CREATE VIEW history.branch_contribution AS
SELECT l.network, l.interval_start, l.branch, s.generator, s.fuel, c.power_mw,
       c.power_mw * l.hours AS energy_mwh,
       c.power_mw * l.hours * coalesce(d.kg_per_mwh[c.source_no + 1], s.kg_per_mwh) AS emissions_kg,
       l.revision
FROM ledger.line_result l
CROSS JOIN LATERAL (
  -- A lightly loaded line can be fed from both ends.
  SELECT m.source_no, sum(m.share * feed.power_mw) AS power_mw
  FROM (VALUES (l.from_bus_no, l.from_mw), (l.to_bus_no, -l.to_mw)) feed (bus_no, power_mw)
  CROSS JOIN LATERAL (
    SELECT source_no, share FROM ledger.bus_share
    WHERE (network_id, interval_start, revision, version_id, block, bus_no)
        = (l.network_id, l.interval_start, l.revision, l.version_id, feed.bus_no / 32, feed.bus_no)
    OFFSET 0) m
  WHERE feed.power_mw > 0
  GROUP BY 1) c
CROSS JOIN LATERAL (
  SELECT * FROM ledger.source WHERE (version_id, source_no) = (l.version_id, c.source_no) OFFSET 0) s
LEFT JOIN ledger.dispatch d ON d.kg_per_mwh IS NOT NULL
  AND (d.network_id, d.interval_start, d.revision) = (l.network_id, l.interval_start, l.revision);

CALL ledger.expose_current('branch_contribution', 'What each source supplies of the power that enters each branch.',
  'generator', 'The generator, or injection:<bus> for power of unknown origin.',
  'fuel', 'The generator''s fuel, NULL if none was given, or unknown for an injection.',
  'power_mw', 'The power carried, in MW; always positive.',
  'energy_mwh', 'The same over the interval, in MWh.',
  'emissions_kg', 'Its emissions, in kg CO2.');

-- The paper's two checks and the mass balance, from the stored figures alone. It sums the terms by
-- blend first, and so reads far fewer rows than bus_contribution would.
CREATE VIEW history.conservation AS
SELECT n.name AS network, r.interval_start, c.bus_error_mw, c.generator_error_mw,
       greatest(abs(r.emissions_kg - r.demand_emissions_kg - r.loss_emissions_kg - r.charging_emissions_kg),
                abs(r.demand_emissions_kg - c.demand_kg_per_hour * n.hours)) AS emissions_error_kg,
       r.revision
FROM ledger.revision r
JOIN ledger.network n ON n.id = r.network_id
CROSS JOIN LATERAL (
  WITH bus AS (
    SELECT bus_no, greatest(demand_mw, 0) AS demand_mw, injection_mw, average_kg_per_mwh,
           greatest(demand_mw, 0) + loss_mw + charging_mw AS drawn_mw, term_blend, term_source, term_weight
    FROM ledger.bus_result
    WHERE (network_id, interval_start, revision) = (r.network_id, r.interval_start, r.revision)
  ), term AS (
    SELECT bus_no, demand_mw, drawn_mw, unnest(term_blend) AS blend_no, unnest(term_source) AS source_no,
           unnest(term_weight) AS weight
    FROM bus WHERE demand_mw <> 0 OR drawn_mw <> 0
  ), blend AS (
    SELECT t.*, x.source_nos, x.shares, (SELECT sum(share) FROM unnest(x.shares) share) AS total
    FROM (SELECT blend_no, sum(drawn_mw * weight) AS drawn_mw, array_agg(bus_no) AS bus_nos,
                 array_agg(demand_mw * weight) AS demands_mw
          FROM term WHERE blend_no >= 0 GROUP BY 1) t
    CROSS JOIN LATERAL (
      SELECT source_nos, shares FROM ledger.blend
      WHERE (network_id, interval_start, revision, blend_no)
          = (r.network_id, r.interval_start, r.revision, t.blend_no) OFFSET 0) x
  ), by_bus AS (
    SELECT bus_no, -demand_mw AS power_mw FROM bus
    UNION ALL
    SELECT bus_no, demand_mw * weight FROM term WHERE blend_no < 0
    UNION ALL
    SELECT unnest(bus_nos), unnest(demands_mw) * total FROM blend
  ), by_source AS (
    SELECT source_no::int, drawn_mw * weight AS power_mw FROM term WHERE blend_no < 0
    UNION ALL
    SELECT unnest(source_nos), unnest(shares) * drawn_mw FROM blend
    UNION ALL
    SELECT -1 - bus_no, -injection_mw FROM bus WHERE injection_mw <> 0
    UNION ALL
    SELECT u.place::int - 1, -greatest(u.output_mw, 0)
    FROM ledger.dispatch d, unnest(d.output_mw) WITH ORDINALITY u (output_mw, place)
    WHERE (d.network_id, d.interval_start, d.revision) = (r.network_id, r.interval_start, r.revision)
  )
  SELECT (SELECT max(abs(sum)) FROM (SELECT sum(power_mw) FROM by_bus GROUP BY bus_no) e) AS bus_error_mw,
         (SELECT max(abs(sum)) FROM (SELECT sum(power_mw) FROM by_source GROUP BY source_no) e) AS generator_error_mw,
         (SELECT coalesce(sum(demand_mw * average_kg_per_mwh), 0) FROM bus) AS demand_kg_per_hour) c
WHERE r.status = 'solved';

CALL ledger.expose_current('conservation', 'How far each solved interval''s stored figures are from adding up.',
  'bus_error_mw', 'The largest difference between a bus''s demand and the sum of its contributions, in MW.',
  'generator_error_mw', 'The largest difference between a source''s output and what demand, losses and charging take of it, in MW.',
  'emissions_error_kg', 'The largest difference between the interval''s totals and the sums of their parts, in kg CO2.');
