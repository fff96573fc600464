-- The values that one origin gave for one series and interval. Arrays make a year of load by bus
-- 9,000 rows instead of ten million. For a key, the entry with the highest id counts.
CREATE TABLE ledger.entry (
  id             bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  network_id     int NOT NULL,
  interval_start timestamptz NOT NULL,
  series         text NOT NULL CHECK (series IN ('demand', 'area_demand', 'availability', 'offer',
                   'rate', 'generator_outage', 'branch_outage', 'output', 'flow')),
  origin_id      bigint NOT NULL REFERENCES ledger.origin,
  keys           text[] NOT NULL,
  -- NULL stands for an empty cell: a gap.
  vals           float8[] NOT NULL CHECK (cardinality(vals) = cardinality(keys)),
  to_mw          float8[] CHECK (cardinality(to_mw) = cardinality(keys)),
  sha256         bytea NOT NULL,
  CHECK ((series = 'flow') = (to_mw IS NOT NULL))
) WITH (toast_tuple_target = 8160);
CALL ledger.keep_arrays_plain('ledger.entry');
CREATE INDEX ON ledger.entry (network_id, interval_start, series);

CREATE FUNCTION ledger.entry_sha256(e ledger.entry) RETURNS bytea LANGUAGE plpgsql STABLE AS $$
BEGIN
  RETURN sha256(
    int8send(e.id) || int4send(e.network_id) || timestamptz_send(e.interval_start)
    || convert_to(e.series || e.keys::text, 'UTF8') || array_send(e.vals) || coalesce(array_send(e.to_mw), '')
    || (SELECT timestamptz_send(o.recorded_at) || convert_to(
          ARRAY[o.recorded_by, o.os_user, o.source_file, o.source_sha256, o.reason]::text, 'UTF8')
        FROM ledger.origin o WHERE o.id = e.origin_id));
END $$;

CREATE FUNCTION ledger.seal_entry() RETURNS trigger LANGUAGE plpgsql
SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  NEW.sha256 := ledger.entry_sha256(NEW);
  RETURN NEW;
END $$;
CREATE TRIGGER seal BEFORE INSERT ON ledger.entry FOR EACH ROW EXECUTE FUNCTION ledger.seal_entry();

-- Which keys should have a value in every interval; for a key, the highest id counts. It has no
-- unique key, so that one loader's open transaction never blocks another.
CREATE TABLE ledger.expectation (
  id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  network_id  int NOT NULL,
  series      text NOT NULL,
  key         text NOT NULL,
  is_expected boolean NOT NULL,
  origin_id   bigint NOT NULL REFERENCES ledger.origin
);
CREATE INDEX ON ledger.expectation (network_id, series, key);

CALL ledger.make_append_only('ledger.entry', 'ledger.expectation');

-- A loader cannot pass its values off as someone else's.
CREATE FUNCTION ledger.require_own_origin() RETURNS trigger LANGUAGE plpgsql
SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  IF NOT EXISTS (SELECT FROM ledger.origin
                 WHERE (id, network_id, recorded_by) = (NEW.origin_id, NEW.network_id, session_user::text)
                   AND recorded_at >= now()) THEN
    RAISE insufficient_privilege USING MESSAGE = 'an input must name an origin of its own transaction';
  END IF;
  RETURN NULL;
END $$;
CREATE TRIGGER own_origin AFTER INSERT ON ledger.entry FOR EACH ROW EXECUTE FUNCTION ledger.require_own_origin();
CREATE TRIGGER own_origin AFTER INSERT ON ledger.expectation FOR EACH ROW EXECUTE FUNCTION ledger.require_own_origin();

CREATE VIEW ledger.input_value AS
SELECT n.name AS network, e.network_id, e.interval_start, e.series, e.id AS entry_id, v.key, v.value,
       v.to_mw, o.recorded_at, o.recorded_by, o.os_user, o.source_file, o.source_sha256, o.reason,
       NOT EXISTS (
         SELECT FROM ledger.entry later
         WHERE (later.network_id, later.interval_start, later.series)
             = (e.network_id, e.interval_start, e.series)
           AND later.id > e.id AND v.key = ANY (later.keys) OFFSET 0) AS is_current
FROM ledger.entry e
JOIN ledger.network n ON n.id = e.network_id
JOIN ledger.origin o ON o.id = e.origin_id
CROSS JOIN LATERAL unnest(e.keys, e.vals, e.to_mw) v (key, value, to_mw);

-- The rows of an INSERT wait here until its statement ends, and are then folded into entries.
CREATE UNLOGGED TABLE ledger.incoming (
  id             bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  network_id     int NOT NULL,
  interval_start timestamptz NOT NULL,
  series         text NOT NULL,
  key            text NOT NULL,
  value          float8 NOT NULL,
  to_mw          float8,
  reason         text
);

-- The network's id, once the place of a value has been checked.
CREATE FUNCTION ledger.checked_network_id(
  network_name text, start timestamptz, element_kind text, element_key text)
RETURNS int LANGUAGE plpgsql STABLE AS $$
DECLARE
  n ledger.network;
BEGIN
  SELECT * INTO n FROM ledger.network WHERE name = network_name;
  IF NOT FOUND THEN
    RAISE foreign_key_violation USING MESSAGE = format('there is no network %L', network_name);
  END IF;
  IF NOT EXISTS (SELECT FROM ledger.element
                 WHERE (network_id, kind, key) = (n.id, element_kind, element_key)) THEN
    RAISE foreign_key_violation USING MESSAGE =
      format('network %L has no %s %L', network_name, element_kind, element_key);
  END IF;
  IF start IS NULL OR start NOT BETWEEN '1900-01-01Z' AND '2200-01-01Z'
     OR (extract(epoch FROM start) - n.phase_seconds) % n.interval_seconds <> 0 THEN
    RAISE check_violation USING MESSAGE =
      format('interval_start %L is not the start of one of the %s-minute intervals of network %L',
             start, n.interval_seconds / 60, network_name);
  END IF;
  RETURN n.id;
END $$;

CREATE FUNCTION ledger.receive(
  series text, kind text, network text, start timestamptz, key text, value float8, to_mw float8,
  reason text)
RETURNS void LANGUAGE plpgsql AS $$
DECLARE
  network_id int := ledger.checked_network_id(network, start, kind, key);
  fault text := CASE
    WHEN value IS NULL OR series = 'flow' AND to_mw IS NULL
      THEN 'is NULL; leave the row out for a gap'
    -- NaN sorts above Infinity.
    WHEN abs(value) >= 'Infinity' OR abs(to_mw) >= 'Infinity' THEN 'is not a finite number'
    WHEN series = 'availability' AND value < 0 THEN 'is negative'
    WHEN series = 'rate' AND abs(value) > 20000 THEN 'is beyond any real rate in kg per MWh'
  END;
  row_id bigint;
BEGIN
  IF fault IS NOT NULL THEN
    RAISE check_violation USING MESSAGE =
      format('input.%s: the value for %s %L at %s %s', series, kind, key, start, fault);
  END IF;
  INSERT INTO ledger.incoming VALUES (DEFAULT, network_id, start, series, key, value, to_mw, reason)
  RETURNING id INTO row_id;
  -- Lets the fold skip the dead rows of earlier statements.
  IF coalesce(current_setting('gridcarbon.first_incoming', true), '') = '' THEN
    PERFORM set_config('gridcarbon.first_incoming', row_id::text, true);
  END IF;
END $$;

CREATE FUNCTION ledger.fold_incoming() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
SET search_path = pg_catalog, pg_temp SET enable_seqscan = off SET jit = off AS $$
DECLARE
  first_id bigint := nullif(current_setting('gridcarbon.first_incoming', true), '');
BEGIN
  WITH taken AS (
    DELETE FROM ledger.incoming WHERE id >= first_id RETURNING *
  ), with_stored AS (
    SELECT true AS is_new, id, network_id, interval_start, series, key, value, to_mw, reason
    FROM taken
    UNION ALL
    SELECT false, e.id, t.network_id, t.interval_start, t.series, v.key, v.value, v.to_mw, NULL
    FROM (SELECT network_id, interval_start, series, array_agg(key) AS keys
          FROM taken GROUP BY 1, 2, 3) t
    CROSS JOIN LATERAL (
      SELECT * FROM ledger.entry
      WHERE (network_id, interval_start, series) = (t.network_id, t.interval_start, t.series)
        AND (cardinality(t.keys) > 16 OR keys && t.keys) OFFSET 0) e
    CROSS JOIN LATERAL unnest(e.keys, e.vals, e.to_mw) v (key, value, to_mw)
  ), compared AS (
    SELECT *, value IS DISTINCT FROM lag(value) OVER same_key
           OR to_mw IS DISTINCT FROM lag(to_mw) OVER same_key AS differs
    FROM with_stored
    WINDOW same_key AS (PARTITION BY network_id, interval_start, series, key COLLATE "C" ORDER BY is_new, id)
  ), changed AS (
    -- A key given twice goes into two entries, the later one last.
    SELECT *, row_number() OVER (PARTITION BY network_id, interval_start, series, key COLLATE "C" ORDER BY id) AS turn
    FROM compared WHERE is_new AND differs
  ), origins AS (
    INSERT INTO ledger.origin (network_id, reason)
    SELECT DISTINCT network_id, reason FROM changed
    RETURNING id, network_id, reason
  ), placed AS (
    SELECT c.*, o.id AS origin_id
    FROM changed c
    JOIN origins o ON o.network_id = c.network_id AND o.reason IS NOT DISTINCT FROM c.reason
  ), expected AS (
    INSERT INTO ledger.expectation (network_id, series, key, is_expected, origin_id)
    SELECT network_id, series, key, true, min(origin_id)
    FROM placed p
    GROUP BY network_id, series, key
    HAVING NOT EXISTS (SELECT FROM ledger.expectation x
                       WHERE (x.network_id, x.series, x.key) = (p.network_id, p.series, p.key))
  )
  INSERT INTO ledger.entry (network_id, interval_start, series, origin_id, keys, vals, to_mw)
  SELECT network_id, interval_start, series, origin_id, array_agg(key ORDER BY id),
         array_agg(value ORDER BY id), array_agg(to_mw ORDER BY id) FILTER (WHERE series = 'flow')
  FROM placed
  GROUP BY turn, network_id, interval_start, series, origin_id
  ORDER BY turn;
  PERFORM set_config('gridcarbon.first_incoming', '', true);
  RETURN NULL;
END $$;

-- One view for each series, with the triggers that let users insert into it.
DO $views$
DECLARE
  s record;
BEGIN
  FOR s IN SELECT * FROM (VALUES
    ('demand', 'bus', 'demand_mw', 'The bus''s demand, in MW; negative for power of unknown origin.',
     'Demand by bus. It takes the place of the bus''s share of its area''s demand.'),
    ('area_demand', 'area', 'demand_mw', 'The area''s demand, in MW.',
     'Demand by area, spread over its buses in proportion to the case''s own demand.'),
    ('availability', 'generator', 'available_mw', 'The most that the unit can produce, in MW.',
     'Availability. It replaces the unit''s maximum, and lowers its minimum if need be.'),
    ('offer', 'generator', 'cost_per_mwh', 'The unit''s price, in currency per MWh.',
     'Offers. Each replaces the unit''s cost curve for one interval.'),
    ('rate', 'generator', 'kg_co2_per_mwh', 'The unit''s emission rate, in kg CO2 per MWh.',
     'Emission rates. Each replaces the unit''s standing rate for one interval.'),
    ('generator_outage', 'generator', 'is_out', 'True if out, which is the default; false takes an outage back.',
     'Units that are out for an interval.'),
    ('branch_outage', 'branch', 'is_out', 'True if out, which is the default; false takes an outage back.',
     'Branches and DC lines that are out for an interval.'),
    ('output', 'generator', 'output_mw', 'The unit''s metered output, in MW; negative if it consumes.',
     'Metered output, for the modes metered and measured.'),
    ('flow', 'branch', 'from_mw', 'The flow at from_bus, in MW, positive towards to_bus.',
     'Measured flows: of every branch in mode measured, of DC lines in mode metered.')
  ) v (series, kind, value_column, value_comment, summary) LOOP
    EXECUTE format(
      'CREATE VIEW input.%1$I AS
       SELECT network, interval_start, key AS %2$I, %3$s AS %4$I, %5$s reason, is_current, recorded_at,
              recorded_by, os_user, source_file, source_sha256
       FROM ledger.input_value WHERE series = %1$L',
      s.series, s.kind, CASE WHEN s.value_column = 'is_out' THEN 'value <> 0' ELSE 'value' END,
      s.value_column, CASE WHEN s.series = 'flow' THEN 'to_mw,' END);
    EXECUTE format(
      'CREATE FUNCTION ledger.%1$I() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
       SET search_path = pg_catalog, pg_temp AS $$
       BEGIN
         PERFORM ledger.receive(%2$L, %3$L, NEW.network, NEW.interval_start, NEW.%3$I, %4$s, %5$s, NEW.reason);
         RETURN NEW;
       END $$;
       REVOKE ALL ON FUNCTION ledger.%1$I FROM PUBLIC;
       CREATE TRIGGER receive INSTEAD OF INSERT ON input.%2$I FOR EACH ROW EXECUTE FUNCTION ledger.%1$I();
       CREATE TRIGGER fold AFTER INSERT ON input.%2$I FOR EACH STATEMENT EXECUTE FUNCTION ledger.fold_incoming();
       CREATE TRIGGER no_change INSTEAD OF UPDATE OR DELETE ON input.%2$I FOR EACH ROW EXECUTE FUNCTION ledger.refuse_change()',
      'receive_' || s.series, s.series, s.kind,
      CASE WHEN s.value_column = 'is_out' THEN 'coalesce(NEW.is_out, true)::int'
           ELSE format('NEW.%I', s.value_column) END,
      CASE WHEN s.series = 'flow' THEN 'NEW.to_mw' ELSE 'NULL' END);
    CALL ledger.describe(format('input.%I', s.series)::regclass, s.summary,
      s.value_column, s.value_comment,
      'area', 'The area''s identifier.',
      'to_mw', 'The flow at to_bus, in MW, positive towards to_bus.',
      'is_current', 'False once a later row for the same key has superseded this one.');
  END LOOP;
END $views$;

REVOKE ALL ON FUNCTION ledger.fold_incoming FROM PUBLIC;
