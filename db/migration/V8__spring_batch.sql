-- The tables that Spring Batch 6 expects of a job repository, under the prefix "batch.".
CREATE SCHEMA batch;
COMMENT ON SCHEMA batch IS 'Spring Batch''s record of jobs and steps. Private; no figure depends on it.';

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
