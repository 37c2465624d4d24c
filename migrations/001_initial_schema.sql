-- Times are milliseconds since 1970. `seq` orders rows by creation, since times can tie or step back.
-- Triggers keep the counts, so that a list never has to count.

CREATE TABLE users (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL
);
INSERT INTO users (id, name) VALUES ('000000000000000000000', 'User');

CREATE TABLE settings (
    id INTEGER PRIMARY KEY CHECK (id = 1),
    json TEXT NOT NULL
);
INSERT INTO settings (id, json) VALUES (1, '{}');

CREATE TABLE workspaces (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    title TEXT NOT NULL,
    working_directory TEXT,
    working_directory_mode TEXT NOT NULL,
    settings TEXT NOT NULL DEFAULT '{}',
    agent_count INTEGER NOT NULL DEFAULT 0,
    todo_count INTEGER NOT NULL DEFAULT 0,
    in_progress_count INTEGER NOT NULL DEFAULT 0,
    in_review_count INTEGER NOT NULL DEFAULT 0,
    done_count INTEGER NOT NULL DEFAULT 0,
    last_activity_at INTEGER NOT NULL,
    created_at INTEGER NOT NULL,
    updated_at INTEGER NOT NULL,
    description TEXT NOT NULL
);

CREATE TABLE agents (
    id TEXT PRIMARY KEY,
    workspace_id TEXT NOT NULL REFERENCES workspaces (id) ON DELETE CASCADE,
    name TEXT NOT NULL,
    cli_type TEXT NOT NULL,
    model TEXT,
    permission TEXT NOT NULL DEFAULT 'full',
    position INTEGER NOT NULL,
    created_at INTEGER NOT NULL,
    updated_at INTEGER NOT NULL,
    instruction TEXT NOT NULL,
    UNIQUE (workspace_id, name)
);

CREATE TRIGGER agent_counted AFTER INSERT ON agents BEGIN
    UPDATE workspaces SET agent_count = agent_count + 1 WHERE id = new.workspace_id;
END;
CREATE TRIGGER agent_uncounted AFTER DELETE ON agents BEGIN
    UPDATE workspaces SET agent_count = agent_count - 1 WHERE id = old.workspace_id;
END;

CREATE TABLE tasks (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    workspace_id TEXT NOT NULL REFERENCES workspaces (id) ON DELETE CASCADE,
    summary TEXT NOT NULL,
    status TEXT NOT NULL,
    is_priority INTEGER NOT NULL DEFAULT 0,
    comment_count INTEGER NOT NULL DEFAULT 0,
    log_count INTEGER NOT NULL DEFAULT 0,
    -- These four hold JSON, or null while there is nothing to say.
    usage TEXT,
    loop_state TEXT,
    current_run TEXT,
    wait TEXT,
    -- These three let one index answer "which task is next". The first is null without a queued item.
    queued_order INTEGER,
    worked_order INTEGER NOT NULL DEFAULT 0,
    wait_until INTEGER NOT NULL DEFAULT 0,
    created_at INTEGER NOT NULL,
    updated_at INTEGER NOT NULL,
    description TEXT NOT NULL
);
CREATE INDEX tasks_by_workspace ON tasks (workspace_id);
CREATE INDEX tasks_by_status ON tasks (status, workspace_id);
CREATE UNIQUE INDEX tasks_prioritized ON tasks (workspace_id) WHERE is_priority;
CREATE INDEX tasks_waiting ON tasks (wait_until) WHERE wait_until > 0;
CREATE INDEX tasks_runnable ON tasks (workspace_id, is_priority, worked_order, queued_order)
    WHERE queued_order IS NOT NULL AND wait_until = 0 AND status IN ('todo', 'in_progress');

CREATE TRIGGER task_counted AFTER INSERT ON tasks BEGIN
    UPDATE workspaces SET
        todo_count = todo_count + (new.status = 'todo'),
        in_progress_count = in_progress_count + (new.status = 'in_progress'),
        in_review_count = in_review_count + (new.status = 'in_review'),
        done_count = done_count + (new.status = 'done')
    WHERE id = new.workspace_id;
END;
CREATE TRIGGER task_recounted AFTER UPDATE OF status ON tasks BEGIN
    UPDATE workspaces SET
        todo_count = todo_count + (new.status = 'todo') - (old.status = 'todo'),
        in_progress_count = in_progress_count + (new.status = 'in_progress') - (old.status = 'in_progress'),
        in_review_count = in_review_count + (new.status = 'in_review') - (old.status = 'in_review'),
        done_count = done_count + (new.status = 'done') - (old.status = 'done')
    WHERE id = new.workspace_id;
END;
CREATE TRIGGER task_uncounted AFTER DELETE ON tasks BEGIN
    UPDATE workspaces SET
        todo_count = todo_count - (old.status = 'todo'),
        in_progress_count = in_progress_count - (old.status = 'in_progress'),
        in_review_count = in_review_count - (old.status = 'in_review'),
        done_count = done_count - (old.status = 'done')
    WHERE id = old.workspace_id;
END;

CREATE TABLE task_comments (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL,
    task_id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    author_type TEXT NOT NULL,
    -- No foreign key: a comment outlives its author.
    author_id TEXT,
    author_name TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    updated_at INTEGER NOT NULL,
    content TEXT NOT NULL
);
CREATE INDEX task_comments_by_task ON task_comments (task_id);

CREATE TRIGGER comment_counted AFTER INSERT ON task_comments BEGIN
    UPDATE tasks SET comment_count = comment_count + 1 WHERE id = new.task_id;
END;

CREATE TABLE task_logs (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL,
    task_id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    event_type TEXT NOT NULL,
    actor_type TEXT NOT NULL,
    actor_id TEXT,
    actor_name TEXT NOT NULL,
    metadata TEXT,
    created_at INTEGER NOT NULL
);
CREATE INDEX task_logs_by_task ON task_logs (task_id);

CREATE TRIGGER log_counted AFTER INSERT ON task_logs BEGIN
    UPDATE tasks SET log_count = log_count + 1 WHERE id = new.task_id;
END;

CREATE TABLE task_queue (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL,
    task_id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    status TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    updated_at INTEGER NOT NULL
);
CREATE INDEX task_queue_by_task ON task_queue (task_id, status);
CREATE INDEX task_queue_in_progress ON task_queue (task_id) WHERE status = 'in_progress';

CREATE TABLE chats (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    workspace_id TEXT NOT NULL REFERENCES workspaces (id) ON DELETE CASCADE,
    agent_id TEXT REFERENCES agents (id) ON DELETE SET NULL,
    cli_type TEXT,
    title TEXT NOT NULL,
    is_processing INTEGER NOT NULL DEFAULT 0,
    current_run_id TEXT,
    -- The CLI's own conversation, as JSON, while it can be resumed.
    session TEXT,
    created_at INTEGER NOT NULL,
    updated_at INTEGER NOT NULL
);
CREATE INDEX chats_by_workspace ON chats (workspace_id);
CREATE INDEX chats_by_agent ON chats (agent_id);

CREATE TABLE chat_messages (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL,
    chat_id TEXT NOT NULL REFERENCES chats (id) ON DELETE CASCADE,
    role TEXT NOT NULL,
    author_id TEXT,
    author_name TEXT NOT NULL,
    run_id TEXT,
    created_at INTEGER NOT NULL,
    actions TEXT,
    message TEXT NOT NULL
);
CREATE INDEX chat_messages_by_chat ON chat_messages (chat_id);

CREATE TABLE chat_queue (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL,
    chat_id TEXT NOT NULL REFERENCES chats (id) ON DELETE CASCADE,
    status TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    updated_at INTEGER NOT NULL
);
CREATE INDEX chat_queue_by_chat ON chat_queue (chat_id);
CREATE UNIQUE INDEX chat_queue_open ON chat_queue (chat_id) WHERE status IN ('queued', 'in_progress');

CREATE TABLE runs (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    workspace_id TEXT NOT NULL,
    task_id TEXT REFERENCES tasks (id) ON DELETE CASCADE,
    chat_id TEXT REFERENCES chats (id) ON DELETE CASCADE,
    agent_id TEXT,
    agent_name TEXT NOT NULL,
    cli_type TEXT NOT NULL,
    model TEXT,
    pass INTEGER NOT NULL,
    status TEXT NOT NULL,
    action_type TEXT,
    error TEXT,
    usage TEXT,
    event_count INTEGER NOT NULL DEFAULT 0,
    command TEXT,
    started_at INTEGER NOT NULL,
    finished_at INTEGER
);
CREATE INDEX runs_by_task ON runs (task_id) WHERE task_id IS NOT NULL;
CREATE INDEX runs_by_chat ON runs (chat_id) WHERE chat_id IS NOT NULL;
CREATE INDEX runs_unfinished ON runs (started_at) WHERE finished_at IS NULL;

-- Apart from the runs, so that deleting a task does not erase what it cost.
CREATE TABLE daily_usage (
    workspace_id TEXT NOT NULL REFERENCES workspaces (id) ON DELETE CASCADE,
    day TEXT NOT NULL,
    agent_name TEXT NOT NULL,
    cli_type TEXT NOT NULL,
    runs INTEGER NOT NULL,
    duration_ms INTEGER NOT NULL,
    usage TEXT NOT NULL,
    PRIMARY KEY (workspace_id, day, agent_name, cli_type)
) WITHOUT ROWID;

CREATE TABLE adapter_pauses (
    cli_type TEXT PRIMARY KEY,
    until INTEGER NOT NULL,
    -- Rate limits in a row, from which the next wait grows.
    strikes INTEGER NOT NULL
);

-- What is yet to be sent. An item goes when it has been.
CREATE TABLE notification_queue (
    seq INTEGER PRIMARY KEY AUTOINCREMENT,
    task_id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    channel TEXT NOT NULL,
    recipient TEXT,
    failures INTEGER NOT NULL DEFAULT 0,
    due_at INTEGER NOT NULL DEFAULT 0,
    created_at INTEGER NOT NULL,
    alert TEXT NOT NULL
);
CREATE INDEX notification_queue_by_task ON notification_queue (task_id);
CREATE INDEX notification_queue_by_turn ON notification_queue (channel, due_at, failures);

-- No foreign keys: an entry outlives its subject.
CREATE TABLE audit_log (
    seq INTEGER PRIMARY KEY,
    at INTEGER NOT NULL,
    actor_type TEXT NOT NULL,
    actor_id TEXT,
    actor_name TEXT NOT NULL,
    action TEXT NOT NULL,
    subject_type TEXT NOT NULL,
    subject_id TEXT,
    subject_name TEXT NOT NULL,
    workspace_id TEXT,
    details TEXT NOT NULL
);

CREATE TRIGGER audit_log_is_never_changed BEFORE UPDATE ON audit_log BEGIN
    SELECT RAISE(ABORT, 'the audit log cannot be changed');
END;
CREATE TRIGGER audit_log_is_never_deleted BEFORE DELETE ON audit_log BEGIN
    SELECT RAISE(ABORT, 'the audit log cannot be changed');
END;
