CREATE TABLE ledger.run (
  id              bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  network_id      int NOT NULL REFERENCES ledger.network,
  recorded_at     timestamptz NOT NULL DEFAULT now(),
  recorded_by     text NOT NULL DEFAULT session_user,
  os_user         text NOT NULL,
  reason          text,
  program_version text NOT NULL,
  period_start    timestamptz NOT NULL,
  period_end      timestamptz NOT NULL
);
CREATE TRIGGER stamp BEFORE INSERT ON ledger.run FOR EACH ROW EXECUTE FUNCTION ledger.stamp();

-- A killed run has no row here.
CREATE TABLE ledger.run_end (
  run_id           bigint PRIMARY KEY REFERENCES ledger.run,
  ended_at         timestamptz NOT NULL DEFAULT clock_timestamp(),
  state            text NOT NULL CHECK (state IN ('finished', 'stopped', 'failed')),
  message          text,
  intervals_stored int NOT NULL
);

CREATE TABLE ledger.revision (
  interval_start        timestamptz NOT NULL,
  network_id            int NOT NULL,
  revision              int NOT NULL CHECK (revision >= 1),
  run_id                bigint NOT NULL REFERENCES ledger.run,
  computed_at           timestamptz NOT NULL,
  -- NULL before the network's first version.
  version_id            int REFERENCES ledger.network_version,
  -- The entries that were read. Ids do not follow commit order, so no highest id could stand in.
  entry_ids             bigint[] NOT NULL,
  -- Of the set of keys that had to have a value.
  expectation_crc       int NOT NULL,
  -- Of the network version and the conditions that the engine was given.
  input_sha256          text NOT NULL,
  status                text NOT NULL CHECK (status IN ('solved', 'infeasible', 'incomplete', 'failed')),
  detail                text,
  demand_mw             float8,
  cost                  float8,
  emissions_kg          float8,
  demand_emissions_kg   float8,
  loss_emissions_kg     float8,
  charging_emissions_kg float8,
  -- CRC-32C of this row and the rows below, as they were written.
  result_crc            int NOT NULL,
  PRIMARY KEY (network_id, interval_start, revision)
);
CREATE INDEX ON ledger.revision (run_id);
CREATE INDEX ON ledger.revision (computed_at);
CREATE INDEX restated ON ledger.revision (network_id, interval_start, revision) WHERE revision > 1;

-- A solved revision's figures follow, as arrays: a row for each figure would take 15 times the
-- space. They are written in the revision's transaction, and have no foreign key because checking
-- one would cost more than the write; verify finds a stray row.

-- Arrays are indexed by generator_no + 1.
CREATE TABLE ledger.dispatch (
  interval_start timestamptz NOT NULL,
  network_id     int NOT NULL,
  revision       int NOT NULL,
  version_id     int NOT NULL,
  output_mw      float8[] NOT NULL,
  -- NULL where every unit has its standing rate.
  kg_per_mwh     float8[],
  marginal_nos   int2[] NOT NULL,
  PRIMARY KEY (network_id, interval_start, revision)
) PARTITION BY RANGE (interval_start);

-- Arrays are indexed by ledger.line.slot.
CREATE TABLE ledger.line_block (
  interval_start timestamptz NOT NULL,
  network_id     int NOT NULL,
  revision       int NOT NULL,
  version_id     int NOT NULL,
  block          int NOT NULL,
  from_mw        float8[] NOT NULL,
  -- NULL where no line of the block has a loss.
  to_mw          float8[],
  kg_per_hour    float8[] NOT NULL,
  binding_slots  int2[] NOT NULL,
  PRIMARY KEY (network_id, interval_start, revision, block)
) PARTITION BY RANGE (interval_start);

-- Arrays are indexed by ledger.bus.slot. A bus's mix is the weighted sum of its terms, which stand
-- after term_end[slot] up to term_end[slot + 1]. A term is blend term_blend, or where that is -1
-- the one source term_source.
CREATE TABLE ledger.bus_block (
  interval_start             timestamptz NOT NULL,
  network_id                 int NOT NULL,
  revision                   int NOT NULL,
  version_id                 int NOT NULL,
  block                      int NOT NULL,
  demand_mw                  float8[] NOT NULL,
  -- From here to mismatch_mw an array is NULL where all its values would be NULL, or 0 for MW.
  average_kg_per_mwh         float8[],
  traced_marginal_kg_per_mwh float8[],
  system_marginal_kg_per_mwh float8[],
  price_per_mwh              float8[],
  injection_mw               float8[],
  loss_mw                    float8[],
  charging_mw                float8[],
  mismatch_mw                float8[],
  term_end                   int2[] NOT NULL,
  term_blend                 int2[] NOT NULL,
  term_source                int2[] NOT NULL,
  term_weight                float8[] NOT NULL,
  PRIMARY KEY (network_id, interval_start, revision, block)
) PARTITION BY RANGE (interval_start);

-- A mix of many sources that the buses downstream of one point share. See ledger.source.
CREATE TABLE ledger.blend (
  interval_start timestamptz NOT NULL,
  network_id     int NOT NULL,
  revision       int NOT NULL,
  blend_no       int NOT NULL,
  source_nos     int2[] NOT NULL,
  shares         float8[] NOT NULL,
  PRIMARY KEY (network_id, interval_start, revision, blend_no)
) PARTITION BY RANGE (interval_start);

CALL ledger.keep_arrays_plain('ledger.revision', 'ledger.dispatch', 'ledger.line_block',
  'ledger.bus_block', 'ledger.blend');
CALL ledger.make_append_only('ledger.run', 'ledger.run_end', 'ledger.revision', 'ledger.dispatch',
  'ledger.line_block', 'ledger.bus_block', 'ledger.blend');

CREATE SCHEMA ledger_month;
COMMENT ON SCHEMA ledger_month IS 'The partitions of the result tables, one for each month in UTC. Private.';

-- Attaching a finished table, unlike CREATE TABLE ... PARTITION OF, blocks no reader or writer.
CREATE PROCEDURE ledger.prepare_month(moment timestamptz) LANGUAGE plpgsql
SET timezone = 'UTC' SET datestyle = 'ISO' AS $$
DECLARE
  month timestamptz := date_trunc('month', moment);
  parent text;
  child text;
BEGIN
  FOREACH parent IN ARRAY '{dispatch, line_block, bus_block, blend}'::text[] LOOP
    child := format('%s_%s', parent, to_char(month, 'YYYY_MM'));
    CONTINUE WHEN EXISTS (SELECT FROM pg_tables WHERE schemaname = 'ledger_month' AND tablename = child);
    EXECUTE format(
      'CREATE TABLE ledger_month.%1$I (LIKE ledger.%2$I INCLUDING STORAGE) WITH (toast_tuple_target = 8160);
       ALTER TABLE ledger.%2$I ATTACH PARTITION ledger_month.%1$I FOR VALUES FROM (%3$L) TO (%4$L)',
      child, parent, month, month + interval '1 month');
    CALL ledger.keep_arrays_plain(format('ledger_month.%I', child)::regclass);
    CALL ledger.make_append_only(format('ledger_month.%I', child)::regclass);
  END LOOP;
END $$;

CREATE VIEW history.run AS
SELECT n.name AS network, r.id AS run_id, r.recorded_at AS started_at, e.ended_at,
       coalesce(e.state, CASE WHEN EXISTS (
         -- A live run holds this advisory lock; the server frees it when the run's process dies.
         SELECT FROM pg_locks
         WHERE locktype = 'advisory' AND objsubid = 2 AND classid = (-1)::oid AND objid = r.id::oid
           AND database = (SELECT oid FROM pg_database WHERE datname = current_database()))
         THEN 'running' ELSE 'interrupted' END) AS state,
       e.message, r.period_start, r.period_end,
       (SELECT count(*) FROM ledger.revision v WHERE v.run_id = r.id) AS intervals_stored,
       r.reason, r.program_version, r.recorded_by, r.os_user
FROM ledger.run r
JOIN ledger.network n ON n.id = r.network_id
LEFT JOIN ledger.run_end e ON e.run_id = r.id;

CALL ledger.describe('history.run', 'Each run that had something to compute.',
  'run_id', 'The run''s number, unique in the database.',
  'started_at', 'When it started.',
  'ended_at', 'When it ended; NULL while it runs or if it was interrupted.',
  'state', 'running, finished, stopped (on request), failed, or interrupted (killed or cut off).',
  'message', 'Why it failed.',
  'period_start', 'The start of the period that it was asked for.',
  'period_end', 'The end of that period, not included.',
  'intervals_stored', 'The number of revisions that it stored.',
  'program_version', 'The version and commit of gridcarbon that ran.');
