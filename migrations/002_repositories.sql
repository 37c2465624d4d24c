ALTER TABLE tasks ADD COLUMN branch TEXT;
-- The task's rows in task_dependencies as a JSON array, or null for none.
ALTER TABLE tasks ADD COLUMN depends_on TEXT;

CREATE TABLE task_dependencies (
    task_id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    depends_on_id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    PRIMARY KEY (task_id, depends_on_id)
) WITHOUT ROWID;
CREATE INDEX task_dependencies_by_target ON task_dependencies (depends_on_id);

-- No foreign key: a row outlives its task until the worktree's work is committed and the worktree removed.
CREATE TABLE task_branches (
    task_id TEXT PRIMARY KEY,
    is_abandoned INTEGER NOT NULL DEFAULT 0,
    has_operation INTEGER NOT NULL DEFAULT 0,
    json TEXT NOT NULL
);
CREATE INDEX task_branches_abandoned ON task_branches (task_id) WHERE is_abandoned;
CREATE INDEX task_branches_with_operation ON task_branches (task_id) WHERE has_operation;

CREATE TRIGGER branch_abandoned AFTER DELETE ON tasks WHEN old.branch IS NOT NULL BEGIN
    UPDATE task_branches SET is_abandoned = 1 WHERE task_id = old.id;
END;

-- Only runs that changed something have a row.
CREATE TABLE run_commits (
    seq INTEGER PRIMARY KEY,
    run_id TEXT NOT NULL UNIQUE,
    task_id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    agent_name TEXT NOT NULL,
    commit_before TEXT NOT NULL,
    commit_after TEXT NOT NULL,
    created_at INTEGER NOT NULL
);
CREATE INDEX run_commits_by_task ON run_commits (task_id);

CREATE TABLE line_comments (
    seq INTEGER PRIMARY KEY,
    task_id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    json TEXT NOT NULL
);
CREATE INDEX line_comments_by_task ON line_comments (task_id);

CREATE TABLE task_sandboxes (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL,
    task_id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    provider TEXT NOT NULL,
    directory TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    ended_at INTEGER
);
CREATE INDEX task_sandboxes_by_task ON task_sandboxes (task_id);

ALTER TABLE chats ADD COLUMN task_id TEXT REFERENCES tasks (id) ON DELETE CASCADE;
CREATE INDEX chats_by_task ON chats (task_id) WHERE task_id IS NOT NULL;
