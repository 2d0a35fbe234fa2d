-- Times are microseconds since 1970. BYTEA is a blob in both SQLite and PostgreSQL.

CREATE TABLE runs (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    created BIGINT NOT NULL,
    -- The scenario's files, zipped.
    inputs BYTEA NOT NULL
);

-- A row is at once a step's result, its outbox entry and the claim check for its payload.
CREATE TABLE messages (
    run_id TEXT NOT NULL REFERENCES runs (id),
    type TEXT NOT NULL,
    idx INTEGER NOT NULL,
    sender TEXT NOT NULL,
    step TEXT NOT NULL,
    caused_by TEXT NOT NULL,
    trace_parent TEXT NOT NULL,
    started BIGINT NOT NULL,
    stored BIGINT NOT NULL,
    payload BYTEA NOT NULL,
    PRIMARY KEY (run_id, type, idx)
);

-- Messages that are stored but may not have reached the bus.
CREATE TABLE outbox (
    run_id TEXT NOT NULL,
    type TEXT NOT NULL,
    idx INTEGER NOT NULL,
    stored BIGINT NOT NULL,
    PRIMARY KEY (run_id, type, idx)
);

-- What each service has received. A service reads only its own rows.
CREATE TABLE inbox (
    run_id TEXT NOT NULL,
    service TEXT NOT NULL,
    type TEXT NOT NULL,
    idx INTEGER NOT NULL,
    received BIGINT NOT NULL,
    finished BIGINT NOT NULL,
    PRIMARY KEY (run_id, service, type, idx)
);

-- Steps that have begun and not finished, so that one which kills its process is not tried for ever.
CREATE TABLE attempts (
    run_id TEXT NOT NULL,
    type TEXT NOT NULL,
    idx INTEGER NOT NULL,
    attempts INTEGER NOT NULL,
    PRIMARY KEY (run_id, type, idx)
);
