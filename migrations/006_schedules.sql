CREATE TABLE schedules (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    workspace_id TEXT NOT NULL REFERENCES workspaces (id) ON DELETE CASCADE,
    summary TEXT NOT NULL,
    cron TEXT NOT NULL,
    time_zone TEXT NOT NULL,
    is_enabled INTEGER NOT NULL,
    -- Null while it is paused.
    next_at INTEGER,
    last_task_id TEXT REFERENCES tasks (id) ON DELETE SET NULL,
    last_filed_at INTEGER,
    last_skipped_at INTEGER,
    error TEXT,
    -- The user in whose name its tasks are filed. No foreign key: a schedule outlives its author.
    author_id TEXT,
    created_at INTEGER NOT NULL,
    updated_at INTEGER NOT NULL,
    description TEXT NOT NULL
);
CREATE INDEX schedules_by_workspace ON schedules (workspace_id);
CREATE INDEX schedules_by_time ON schedules (next_at) WHERE next_at IS NOT NULL;
CREATE INDEX schedules_by_last_task ON schedules (last_task_id) WHERE last_task_id IS NOT NULL;
