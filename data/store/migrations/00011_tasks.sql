-- +goose Up

-- What the tasks of a batch share, by its hash.
CREATE TABLE task_commons (
    key  text PRIMARY KEY,
    data bytea NOT NULL
);

-- A task and, once it is done, its result. The key is a hash of the program's build and all inputs.
CREATE TABLE tasks (
    key     text PRIMARY KEY,
    build   text NOT NULL,
    kind    text NOT NULL,
    common  text NOT NULL REFERENCES task_commons,
    input   bytea NOT NULL,
    output  bytea,
    failure bytea,
    share   real NOT NULL DEFAULT 0,    -- of the work that is done
    losses  integer NOT NULL DEFAULT 0, -- of workers that died at it
    used_at timestamptz NOT NULL DEFAULT now()
);
CREATE INDEX ON tasks (common);

-- A run in progress. It counts as stopped once seen_at is old.
CREATE TABLE assessments (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    study      text NOT NULL,
    started_at timestamptz NOT NULL DEFAULT now(),
    seen_at    timestamptz NOT NULL DEFAULT now(),
    step       text NOT NULL DEFAULT '',
    share      real NOT NULL DEFAULT 0,
    cancelled  boolean NOT NULL DEFAULT false
);

CREATE TABLE assessment_tasks (
    assessment bigint REFERENCES assessments ON DELETE CASCADE,
    task       text REFERENCES tasks,
    PRIMARY KEY (assessment, task)
);
CREATE INDEX ON assessment_tasks (task);

CREATE VIEW live_assessments AS
    SELECT * FROM assessments WHERE seen_at > now() - interval '15 seconds';

-- The tasks that a run is waiting for.
CREATE VIEW wanted_tasks AS
    SELECT w.task, w.assessment FROM assessment_tasks w JOIN live_assessments a ON a.id = w.assessment WHERE NOT a.cancelled;

CREATE TABLE workers (
    id      text PRIMARY KEY,
    build   text NOT NULL,
    threads integer NOT NULL,
    seen_at timestamptz NOT NULL DEFAULT now()
);

CREATE VIEW live_workers AS
    SELECT * FROM workers WHERE seen_at > now() - interval '6 seconds';
