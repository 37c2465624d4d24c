-- What a card shows of the task's pull request, as JSON.
ALTER TABLE tasks ADD COLUMN pull_request TEXT;

CREATE TABLE github_connection (
    -- The server whose repositories these are.
    api_url TEXT NOT NULL DEFAULT '',
    json TEXT NOT NULL
);
INSERT INTO github_connection (json) VALUES ('{}');

-- The ids of repositories and pull requests are GitHub's, which outlast a rename.
CREATE TABLE github_repositories (
    id INTEGER PRIMARY KEY,
    full_name TEXT NOT NULL,
    workspace_id TEXT REFERENCES workspaces (id) ON DELETE SET NULL,
    open_count INTEGER NOT NULL DEFAULT 0,
    synced_at INTEGER,
    -- Since when GitHub has not listed it.
    gone_at INTEGER,
    json TEXT NOT NULL
);
CREATE INDEX github_repositories_by_workspace ON github_repositories (workspace_id) WHERE workspace_id IS NOT NULL;

CREATE TRIGGER workspace_left_repository AFTER UPDATE OF settings ON workspaces
WHEN old.settings ->> 'repositoryUrl' IS NOT new.settings ->> 'repositoryUrl' BEGIN
    UPDATE github_repositories SET workspace_id = NULL WHERE workspace_id = new.id;
END;

-- A row without a task is a virtual task.
CREATE TABLE github_pull_requests (
    id INTEGER PRIMARY KEY,
    repository_id INTEGER NOT NULL REFERENCES github_repositories (id) ON DELETE CASCADE,
    task_id TEXT REFERENCES tasks (id) ON DELETE SET NULL,
    state TEXT NOT NULL,
    updated_at INTEGER NOT NULL,
    number INTEGER NOT NULL,
    title TEXT NOT NULL,
    json TEXT NOT NULL,
    tracking TEXT
);
CREATE INDEX github_pull_requests_by_repository ON github_pull_requests (repository_id, state, updated_at);
CREATE INDEX github_pull_requests_by_state ON github_pull_requests (state, updated_at, repository_id);
CREATE UNIQUE INDEX github_pull_requests_by_task ON github_pull_requests (task_id) WHERE task_id IS NOT NULL;

CREATE TRIGGER pull_request_counted AFTER INSERT ON github_pull_requests WHEN new.state = 'open' BEGIN
    UPDATE github_repositories SET open_count = open_count + 1 WHERE id = new.repository_id;
END;
CREATE TRIGGER pull_request_recounted AFTER UPDATE OF state ON github_pull_requests WHEN old.state != new.state BEGIN
    UPDATE github_repositories SET open_count = open_count + (new.state = 'open') - (old.state = 'open')
    WHERE id = new.repository_id;
END;

-- The comments, reviews and failed checks that a task has been given.
CREATE TABLE github_seen (
    task_id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    key TEXT NOT NULL,
    PRIMARY KEY (task_id, key)
) WITHOUT ROWID;

-- The queue, and the schedule of polls. A job that was asked for is due at 0.
CREATE TABLE github_jobs (
    kind TEXT NOT NULL,
    subject_id INTEGER NOT NULL,
    due_at INTEGER NOT NULL DEFAULT 0,
    -- Grows whenever the job is asked for, so that a request during its run earns another.
    asked_order INTEGER NOT NULL,
    failures INTEGER NOT NULL DEFAULT 0,
    error TEXT,
    PRIMARY KEY (kind, subject_id)
) WITHOUT ROWID;
CREATE INDEX github_jobs_by_turn ON github_jobs (due_at, asked_order);

-- What Malamar uses of each reply, for as long as GitHub says that its ETag holds.
CREATE TABLE github_replies (
    path TEXT PRIMARY KEY,
    saved_at INTEGER NOT NULL,
    etag TEXT NOT NULL,
    has_next INTEGER NOT NULL,
    json TEXT NOT NULL
);
CREATE INDEX github_replies_by_age ON github_replies (saved_at);

CREATE TABLE github_deliveries (
    id TEXT PRIMARY KEY,
    received_at INTEGER NOT NULL
) WITHOUT ROWID;
CREATE INDEX github_deliveries_by_age ON github_deliveries (received_at);
