-- The tables that Spring Batch 6 expects of a job repository, under the prefix "batch.".
CREATE SCHEMA batch;
COMMENT ON SCHEMA batch IS 'The record of jobs, steps, workers and schedules. Private; no figure depends on it.';

CREATE SEQUENCE batch.job_instance_seq;
CREATE SEQUENCE batch.job_execution_seq;
CREATE SEQUENCE batch.step_execution_seq;

CREATE TABLE batch.job_instance (
  job_instance_id bigint PRIMARY KEY,
  version         bigint,
  job_name        text NOT NULL,
  job_key         text NOT NULL,
  UNIQUE (job_name, job_key)
);

CREATE TABLE batch.job_execution (
  job_execution_id bigint PRIMARY KEY,
  job_instance_id  bigint NOT NULL REFERENCES batch.job_instance,
  version          bigint,
  status           text,
  exit_code        text,
  exit_message     text,
  create_time      timestamp NOT NULL,
  start_time       timestamp,
  end_time         timestamp,
  last_updated     timestamp
);
CREATE INDEX ON batch.job_execution (job_instance_id);

CREATE TABLE batch.job_execution_params (
  job_execution_id bigint NOT NULL REFERENCES batch.job_execution,
  parameter_name   text NOT NULL,
  parameter_type   text NOT NULL,
  parameter_value  text,
  identifying      char(1) NOT NULL
);
CREATE INDEX ON batch.job_execution_params (job_execution_id);

CREATE TABLE batch.job_execution_context (
  job_execution_id   bigint PRIMARY KEY REFERENCES batch.job_execution,
  short_context      text NOT NULL,
  serialized_context text
);

CREATE TABLE batch.step_execution (
  step_execution_id  bigint PRIMARY KEY,
  job_execution_id   bigint NOT NULL REFERENCES batch.job_execution,
  version            bigint NOT NULL,
  step_name          text NOT NULL,
  status             text,
  exit_code          text,
  exit_message       text,
  create_time        timestamp NOT NULL,
  start_time         timestamp,
  end_time           timestamp,
  last_updated       timestamp,
  commit_count       bigint,
  rollback_count     bigint,
  read_count         bigint,
  filter_count       bigint,
  write_count        bigint,
  read_skip_count    bigint,
  process_skip_count bigint,
  write_skip_count   bigint
);
CREATE INDEX ON batch.step_execution (job_execution_id);

CREATE TABLE batch.step_execution_context (
  step_execution_id  bigint PRIMARY KEY REFERENCES batch.step_execution,
  short_context      text NOT NULL,
  serialized_context text
);

-- The table that Spring Integration 7 expects of a channel's message store.
CREATE TABLE batch.channel_message (
  message_id       char(36) NOT NULL,
  group_key        char(36) NOT NULL,
  created_date     bigint NOT NULL,
  message_priority bigint,
  message_sequence bigint GENERATED ALWAYS AS IDENTITY,
  message_content  bytea,
  region           text NOT NULL,
  PRIMARY KEY (region, group_key, created_date, message_sequence)
);

-- The keys of the advisory locks that are held now. The kinds are listed in the class Locks.
CREATE VIEW batch.held_lock AS
SELECT classid::int AS kind, objid::int AS key
FROM pg_locks
WHERE locktype = 'advisory' AND objsubid = 2 AND granted
  AND database = (SELECT oid FROM pg_database WHERE datname = current_database());

-- A manager's call for workers. Its requests are the messages of its group.
CREATE TABLE batch.call (
  group_key        char(36) PRIMARY KEY,
  job_execution_id bigint NOT NULL,
  run_id           bigint NOT NULL,
  program_version  text NOT NULL,
  -- Why a worker gave it up.
  failure          text
);

-- How often a request was taken with nothing to show for it. It outlives a worker that dies.
CREATE TABLE batch.delivery (
  group_key         char(36) REFERENCES batch.call ON DELETE CASCADE,
  step_execution_id bigint,
  attempts          int NOT NULL,
  PRIMARY KEY (group_key, step_execution_id)
);

CREATE TABLE batch.worker (
  id              int GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  host            text NOT NULL,
  pid             bigint NOT NULL,
  threads         int NOT NULL,
  program_version text NOT NULL,
  started_at      timestamptz NOT NULL DEFAULT now()
);

CREATE VIEW history.worker AS
SELECT id AS worker_id, host, pid, threads, program_version, started_at
FROM batch.worker
WHERE id IN (SELECT key FROM batch.held_lock WHERE kind = -10);

CALL ledger.describe('history.worker', 'Each worker process that is connected now.',
  'worker_id', 'Its number, which is new each time that it connects.',
  'host', 'The name of its machine.',
  'pid', 'Its process id there.',
  'threads', 'How many partitions it computes at once.',
  'program_version', 'Its version and commit of gridcarbon. It serves only runs of the same.',
  'started_at', 'When it connected.');

-- One attempt at a scheduled job for one network. Times are by the scheduler's clock.
CREATE TABLE batch.firing (
  id           int GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  job          text NOT NULL,
  -- A name, since a job file may name a network that does not exist.
  network      text NOT NULL,
  -- The month of a report; empty for a run.
  month        text NOT NULL,
  due_at       timestamptz NOT NULL,
  -- The due time of the last firing that finished, from which a run looks back.
  since        timestamptz NOT NULL,
  attempt      int NOT NULL,
  started_at   timestamptz NOT NULL,
  ended_at     timestamptz,
  -- NULL while it runs, and after a kill.
  state        text CHECK (state IN ('finished', 'stopped', 'failed')),
  message      text
);
CREATE INDEX ON batch.firing (job, network, month, id DESC);

CREATE VIEW history.firing AS
SELECT network, job, id AS firing_id, nullif(month, '') AS month, due_at, attempt,
       coalesce(state, CASE WHEN id IN (SELECT key FROM batch.held_lock WHERE kind = -12)
                            THEN 'running' ELSE 'interrupted' END) AS state,
       started_at, ended_at, message
FROM batch.firing;

CALL ledger.describe('history.firing', 'Each attempt at a scheduled job, for one network.',
  'job', 'The job: its file''s name, less the ending.',
  'firing_id', 'The attempt''s number, unique in the database.',
  'month', 'The month that a report is for, as 2024-07; NULL for a run.',
  'due_at', 'When the job''s cron expression made it due.',
  'attempt', 'Which attempt at that due time it is, from 1.',
  'state', 'running, finished, stopped (on request), failed, or interrupted (killed or cut off).',
  'started_at', 'When it started.',
  'ended_at', 'When it ended; NULL while it runs or if it was interrupted.',
  'message', 'What it did, or why it failed.');
