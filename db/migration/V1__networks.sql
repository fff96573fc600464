-- Schema ledger, which Flyway creates, holds every table and is private. The views in input, audit
-- and history are the public face.
CREATE SCHEMA input;
CREATE SCHEMA audit;
CREATE SCHEMA history;

COMMENT ON SCHEMA ledger IS 'The append-only tables behind the views. Private: may change in any version.';
COMMENT ON SCHEMA input IS 'What the jobs read. Insert to add or correct a value; select to see every value ever given.';
COMMENT ON SCHEMA audit IS 'The current revision of each interval, or that at the time in the setting gridcarbon.as_of.';
COMMENT ON SCHEMA history IS 'Every revision, every network version and every run.';

CREATE FUNCTION ledger.refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION '%.% is append-only: % is refused', TG_TABLE_SCHEMA, TG_TABLE_NAME, TG_OP
    USING ERRCODE = 'insufficient_privilege',
          HINT = 'Insert a correction into schema input. The old value is kept.';
END $$;

CREATE PROCEDURE ledger.make_append_only(VARIADIC tables regclass[]) LANGUAGE plpgsql AS $$
DECLARE
  t regclass;
BEGIN
  FOREACH t IN ARRAY tables LOOP
    EXECUTE format('CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON %s
                    FOR EACH STATEMENT EXECUTE FUNCTION ledger.refuse_change()', t);
  END LOOP;
END $$;

-- Doubles do not compress and no query filters on an array, while compressing and analysing them
-- would cost more than storing them.
CREATE PROCEDURE ledger.keep_arrays_plain(VARIADIC tables regclass[]) LANGUAGE plpgsql AS $$
DECLARE
  col record;
BEGIN
  FOR col IN SELECT attrelid::regclass AS relation, attname FROM pg_attribute
             WHERE attrelid = ANY (tables) AND format_type(atttypid, NULL) LIKE '%[]' LOOP
    EXECUTE format('ALTER TABLE %1$s ALTER %2$I SET STORAGE EXTERNAL, ALTER %2$I SET STATISTICS 0',
                   col.relation, col.attname);
  END LOOP;
END $$;

-- Who and when come from the server, whatever the client sends.
CREATE FUNCTION ledger.stamp() RETURNS trigger LANGUAGE plpgsql
SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  NEW.recorded_at := clock_timestamp();
  NEW.recorded_by := session_user;
  RETURN NEW;
END $$;

-- Comments a view and its columns, given as name, comment, name, comment, ... A column that means
-- the same in every view needs no mention.
CREATE PROCEDURE ledger.describe(relation regclass, summary text, VARIADIC pairs text[] DEFAULT '{}')
LANGUAGE plpgsql AS $$
DECLARE
  comments jsonb := jsonb_build_object(
    'network', 'The network''s name.',
    'interval_start', 'When the interval starts.',
    'revision', 'The interval''s revision, from 1.',
    'run_id', 'The run that computed it; see history.run.',
    'version_id', 'The network version; see history.network_version.',
    'bus', 'The bus''s identifier.',
    'area', 'The bus''s area; NULL if it has none.',
    'branch', 'The identifier of the branch or DC line.',
    'from_bus', 'The bus that a positive flow leaves.',
    'to_bus', 'The bus that a positive flow reaches.',
    'generator', 'The generator''s identifier.',
    'fuel', 'The generator''s fuel; NULL if none was given.',
    'in_service', 'False if left out of the model.',
    'recorded_at', 'When it was recorded.',
    'recorded_by', 'The database login that recorded it.',
    'os_user', 'The operating-system user of the command that recorded it; NULL if it came by SQL.',
    'source_file', 'The name of the imported file; NULL if it came by SQL.',
    'source_sha256', 'That file''s SHA-256, in hexadecimal.',
    'reason', 'Why, in the words of whoever did it; may be NULL.') || jsonb_object(pairs);
  col name;
BEGIN
  EXECUTE format('COMMENT ON VIEW %s IS %L', relation, summary);
  FOR col IN SELECT attname FROM pg_attribute WHERE attrelid = relation AND attnum > 0 LOOP
    IF comments ->> col IS NULL THEN
      RAISE EXCEPTION 'column %.% has no comment', relation, col;
    END IF;
    EXECUTE format('COMMENT ON COLUMN %s.%I IS %L', relation, col, comments ->> col);
  END LOOP;
END $$;

CREATE TABLE ledger.network (
  id               int GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  name             text NOT NULL UNIQUE,
  timezone         text NOT NULL,
  -- The same zone as PostgreSQL must be told it: it reads an offset with the opposite sign.
  sql_timezone     text NOT NULL,
  interval_seconds int NOT NULL CHECK (3600 % interval_seconds = 0),
  phase_seconds    int NOT NULL,
  hours            float8 NOT NULL GENERATED ALWAYS AS (interval_seconds / 3600::float8) STORED
);

-- At a given time the version in force has the latest valid_from not after it, then the highest id.
CREATE TABLE ledger.network_version (
  id                   int GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  network_id           int NOT NULL REFERENCES ledger.network,
  valid_from           timestamptz,
  mode                 text NOT NULL CHECK (mode IN ('optimal', 'metered', 'measured')),
  injection_kg_per_mwh float8 NOT NULL,
  tolerance_mw         float8 NOT NULL,
  tolerance_percent    float8 NOT NULL,
  -- Of the settings above and the tables below.
  sha256               text NOT NULL,
  changes              text NOT NULL
);

-- One imported file, or one INSERT statement.
CREATE TABLE ledger.origin (
  id            bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  network_id    int NOT NULL REFERENCES ledger.network,
  -- Set for the files of a network version.
  version_id    int REFERENCES ledger.network_version,
  recorded_at   timestamptz NOT NULL DEFAULT now(),
  recorded_by   text NOT NULL DEFAULT session_user,
  os_user       text,
  source_file   text,
  source_sha256 text,
  reason        text
);
CREATE INDEX ON ledger.origin (version_id) WHERE version_id IS NOT NULL;
CREATE TRIGGER stamp BEFORE INSERT ON ledger.origin FOR EACH ROW EXECUTE FUNCTION ledger.stamp();

-- Every identifier that any version has had: what a series may have values for.
CREATE TABLE ledger.element (
  network_id int NOT NULL REFERENCES ledger.network,
  kind       text NOT NULL CHECK (kind IN ('bus', 'area', 'generator', 'branch')),
  key        text NOT NULL,
  PRIMARY KEY (network_id, kind, key)
);

-- block and slot say where an element's results stand: in which row, and where in its arrays.
CREATE TABLE ledger.bus (
  version_id int NOT NULL REFERENCES ledger.network_version,
  bus_no     int NOT NULL,
  bus        text NOT NULL,
  name       text,
  area       text,
  demand_mw  float8 NOT NULL,
  shunt_mw   float8 NOT NULL,
  in_service boolean NOT NULL,
  latitude   float8,
  longitude  float8,
  block      int NOT NULL GENERATED ALWAYS AS (bus_no / 32) STORED,
  slot       int NOT NULL GENERATED ALWAYS AS (bus_no % 32 + 1) STORED,
  PRIMARY KEY (version_id, bus_no),
  UNIQUE (bus, version_id)
);
CREATE INDEX ON ledger.bus (version_id, block);

-- Branches, then DC lines. A branch has the first four optional columns, a DC line the others.
CREATE TABLE ledger.line (
  version_id    int NOT NULL REFERENCES ledger.network_version,
  line_no       int NOT NULL,
  branch        text NOT NULL,
  from_bus_no   int NOT NULL,
  to_bus_no     int NOT NULL,
  is_dc         boolean NOT NULL,
  in_service    boolean NOT NULL,
  reactance_pu  float8,
  limit_mw      float8,
  tap           float8,
  shift_deg     float8,
  min_mw        float8,
  max_mw        float8,
  fixed_loss_mw float8,
  loss_per_mw   float8,
  block         int NOT NULL GENERATED ALWAYS AS (line_no / 160) STORED,
  slot          int NOT NULL GENERATED ALWAYS AS (line_no % 160 + 1) STORED,
  PRIMARY KEY (version_id, line_no),
  UNIQUE (branch, version_id)
);
CREATE INDEX ON ledger.line (version_id, block);

CREATE TABLE ledger.generator (
  version_id     int NOT NULL REFERENCES ledger.network_version,
  generator_no   int NOT NULL,
  generator      text NOT NULL,
  bus_no         int NOT NULL,
  fuel           text,
  min_mw         float8 NOT NULL,
  max_mw         float8 NOT NULL,
  cost_values    float8[] NOT NULL,
  cost_points_mw float8[],
  kg_per_mwh     float8 NOT NULL,
  rate_origin    text NOT NULL,
  rate_source    text NOT NULL,
  in_service     boolean NOT NULL,
  PRIMARY KEY (version_id, generator_no),
  UNIQUE (generator, version_id)
);

CALL ledger.make_append_only('ledger.network', 'ledger.network_version', 'ledger.origin',
  'ledger.element', 'ledger.bus', 'ledger.line', 'ledger.generator');

-- What power can be traced to: a generator by its number, or a bus's injection by -1 - its number.
-- It repeats the tables above so that a contribution finds its source with one look-up.
CREATE TABLE ledger.source (
  version_id int NOT NULL REFERENCES ledger.network_version,
  source_no  int2 NOT NULL,
  generator  text NOT NULL,
  fuel       text,
  kg_per_mwh float8 NOT NULL,
  PRIMARY KEY (version_id, source_no),
  UNIQUE (generator, version_id)
);
CALL ledger.make_append_only('ledger.source');

CREATE VIEW ledger.derived_source AS
SELECT version_id, generator_no::int2 AS source_no, generator, fuel, kg_per_mwh
FROM ledger.generator
UNION ALL
SELECT b.version_id, (-1 - b.bus_no)::int2, 'injection:' || b.bus, 'unknown', v.injection_kg_per_mwh
FROM ledger.bus b
JOIN ledger.network_version v ON v.id = b.version_id;

CREATE VIEW history.network_version AS
SELECT n.name AS network, v.id AS version_id, v.valid_from, v.mode, n.timezone,
       n.interval_seconds / 60 AS interval_minutes, v.injection_kg_per_mwh, v.tolerance_mw,
       v.tolerance_percent, v.changes, o.recorded_at, o.recorded_by, o.os_user, o.source_file,
       o.source_sha256, o.reason
FROM ledger.network_version v
JOIN ledger.network n ON n.id = v.network_id
CROSS JOIN LATERAL (
  SELECT min(recorded_at) AS recorded_at, min(recorded_by) AS recorded_by, min(os_user) AS os_user,
         string_agg(source_file, ', ' ORDER BY id) AS source_file,
         string_agg(source_sha256, ', ' ORDER BY id) AS source_sha256, min(reason) AS reason
  FROM ledger.origin WHERE version_id = v.id) o;

CALL ledger.describe('history.network_version',
  'Each import of a network. At a given time the one in force has the latest valid_from not after it, then the highest version_id.',
  'version_id', 'The version''s number, unique in the database.',
  'valid_from', 'The first time that it applies to; NULL for all time.',
  'mode', 'optimal, metered or measured.',
  'timezone', 'The zone of the network''s months and local times.',
  'interval_minutes', 'The length of an interval, in minutes.',
  'injection_kg_per_mwh', 'The emission rate of negative demand, in kg CO2 per MWh.',
  'tolerance_mw', 'Meters may be this far from balance, in MW, or tolerance_percent if that is more.',
  'tolerance_percent', 'Meters may be this far from balance, in percent of the power metered.',
  'changes', 'How it differs from the version that it took over from, in words.',
  'source_file', 'The names of the imported files.',
  'source_sha256', 'Their SHA-256, in hexadecimal and in the same order.');

CREATE VIEW history.bus AS
SELECT n.name AS network, b.version_id, b.bus, b.name, b.area, b.demand_mw, b.shunt_mw,
       b.in_service, b.latitude, b.longitude
FROM ledger.bus b
JOIN ledger.network_version v ON v.id = b.version_id
JOIN ledger.network n ON n.id = v.network_id;

CALL ledger.describe('history.bus', 'The buses of each network version.',
  'name', 'The bus''s name; NULL if it has none.',
  'demand_mw', 'The case''s own demand, in MW, by which an area''s load is spread.',
  'shunt_mw', 'What shunt conductance draws, in MW.',
  'latitude', 'In degrees north; may be NULL.',
  'longitude', 'In degrees east; may be NULL.');

CREATE VIEW history.branch AS
SELECT n.name AS network, l.version_id, l.branch, f.bus AS from_bus, t.bus AS to_bus, l.is_dc,
       l.reactance_pu, l.limit_mw, l.tap, l.shift_deg, l.min_mw, l.max_mw, l.fixed_loss_mw,
       l.loss_per_mw, l.in_service
FROM ledger.line l
JOIN ledger.bus f ON (f.version_id, f.bus_no) = (l.version_id, l.from_bus_no)
JOIN ledger.bus t ON (t.version_id, t.bus_no) = (l.version_id, l.to_bus_no)
JOIN ledger.network_version v ON v.id = l.version_id
JOIN ledger.network n ON n.id = v.network_id;

CALL ledger.describe('history.branch', 'The branches and DC lines of each network version.',
  'is_dc', 'True for a DC line.',
  'reactance_pu', 'A branch''s reactance, per unit on 100 MVA.',
  'limit_mw', 'A branch''s limit, in MW; NULL for none.',
  'tap', 'A branch''s turns ratio.',
  'shift_deg', 'A branch''s phase shift, in degrees.',
  'min_mw', 'A DC line''s least signed flow, in MW.',
  'max_mw', 'A DC line''s greatest signed flow, in MW.',
  'fixed_loss_mw', 'What a DC line always loses, in MW.',
  'loss_per_mw', 'What a DC line loses for each MW sent, in MW.');

CREATE VIEW history.generator AS
SELECT n.name AS network, g.version_id, g.generator, b.bus, g.fuel, g.min_mw, g.max_mw,
       g.cost_values, g.cost_points_mw, g.kg_per_mwh, g.rate_origin, g.rate_source, g.in_service
FROM ledger.generator g
JOIN ledger.bus b USING (version_id, bus_no)
JOIN ledger.network_version v ON v.id = g.version_id
JOIN ledger.network n ON n.id = v.network_id;

CALL ledger.describe('history.generator', 'The generators of each network version.',
  'min_mw', 'The least output, in MW; negative if it can consume.',
  'max_mw', 'The greatest output, in MW.',
  'cost_values', 'In currency for an hour: the cost at each of cost_points_mw, or without those the terms for MW squared, MW and 1.',
  'cost_points_mw', 'The corners of a piecewise-linear cost, in MW; NULL for a polynomial.',
  'kg_per_mwh', 'The standing emission rate, in kg CO2 per MWh. input.rate overrides it by interval.',
  'rate_origin', 'table, default_rate, fuel_default, or none for a unit that cannot produce.',
  'rate_source', 'Where the rate came from, in words.');
