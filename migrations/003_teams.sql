-- The single user's row becomes the first account, and so keeps all that refers to it.
-- `name_key` is the name with its case folded, and null until then.
ALTER TABLE users ADD COLUMN name_key TEXT;
ALTER TABLE users ADD COLUMN is_admin INTEGER NOT NULL DEFAULT 1;
ALTER TABLE users ADD COLUMN email TEXT;
ALTER TABLE users ADD COLUMN password_hash TEXT;
ALTER TABLE users ADD COLUMN github_login TEXT COLLATE NOCASE;
-- The host and the id that the login had at its first sign-in. A login can pass to someone else, and an id cannot.
ALTER TABLE users ADD COLUMN github_id TEXT;
ALTER TABLE users ADD COLUMN created_at INTEGER NOT NULL DEFAULT 0;
CREATE UNIQUE INDEX users_by_name ON users (name_key);
CREATE UNIQUE INDEX users_by_github_login ON users (github_login);

-- Browser sessions and API tokens. Only a hash of each secret is kept.
CREATE TABLE credentials (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    user_id TEXT NOT NULL REFERENCES users (id) ON DELETE CASCADE,
    kind TEXT NOT NULL,
    name TEXT NOT NULL,
    hash TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    last_used_at INTEGER
);
CREATE INDEX credentials_by_user ON credentials (user_id, kind);

-- A server keeps users and credentials in memory, and reads them again when this has grown.
CREATE TABLE accounts_version (version INTEGER NOT NULL);
INSERT INTO accounts_version (version) VALUES (1);
CREATE TRIGGER user_added AFTER INSERT ON users BEGIN UPDATE accounts_version SET version = version + 1; END;
CREATE TRIGGER user_changed AFTER UPDATE ON users BEGIN UPDATE accounts_version SET version = version + 1; END;
CREATE TRIGGER user_removed AFTER DELETE ON users BEGIN UPDATE accounts_version SET version = version + 1; END;
CREATE TRIGGER credential_added AFTER INSERT ON credentials BEGIN UPDATE accounts_version SET version = version + 1; END;
CREATE TRIGGER credential_removed AFTER DELETE ON credentials BEGIN UPDATE accounts_version SET version = version + 1; END;

ALTER TABLE tasks ADD COLUMN owner_id TEXT;
ALTER TABLE tasks ADD COLUMN owner_name TEXT;
UPDATE tasks SET owner_id = '000000000000000000000', owner_name = 'User';

-- A task is unread while it has more comments than the user has seen, so a comment writes nothing for its readers.
CREATE TABLE feed (
    task_id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    user_id TEXT NOT NULL REFERENCES users (id) ON DELETE CASCADE,
    -- In microseconds, and never the same twice.
    bumped_at INTEGER NOT NULL,
    seen_comments INTEGER NOT NULL,
    PRIMARY KEY (task_id, user_id)
) WITHOUT ROWID;
CREATE INDEX feed_by_user ON feed (user_id, bumped_at);
INSERT INTO feed (task_id, user_id, bumped_at, seen_comments)
    SELECT id, owner_id, updated_at * 1000, comment_count FROM tasks ORDER BY updated_at DESC LIMIT 50;

CREATE TABLE chat_marks (
    chat_id TEXT NOT NULL REFERENCES chats (id) ON DELETE CASCADE,
    user_id TEXT NOT NULL REFERENCES users (id) ON DELETE CASCADE,
    -- The chat's task, or else its workspace. The open chat is the one last opened there.
    place_id TEXT NOT NULL,
    opened_at INTEGER NOT NULL,
    seen_message INTEGER NOT NULL,
    PRIMARY KEY (chat_id, user_id)
) WITHOUT ROWID;
CREATE INDEX chat_marks_by_place ON chat_marks (user_id, place_id, opened_at);

CREATE TABLE notifications (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL,
    user_id TEXT NOT NULL REFERENCES users (id) ON DELETE CASCADE,
    task_id TEXT NOT NULL REFERENCES tasks (id) ON DELETE CASCADE,
    kind TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    read_at INTEGER,
    message TEXT NOT NULL
);
CREATE INDEX notifications_by_user ON notifications (user_id);
CREATE INDEX notifications_by_task ON notifications (task_id);
CREATE UNIQUE INDEX notifications_unread ON notifications (user_id, task_id, kind) WHERE read_at IS NULL;

-- `subject_id` repeats the one of the next three that is set, so that a draft goes with what it is about.
CREATE TABLE drafts (
    user_id TEXT NOT NULL REFERENCES users (id) ON DELETE CASCADE,
    subject_id TEXT NOT NULL,
    workspace_id TEXT REFERENCES workspaces (id) ON DELETE CASCADE,
    task_id TEXT REFERENCES tasks (id) ON DELETE CASCADE,
    chat_id TEXT REFERENCES chats (id) ON DELETE CASCADE,
    field TEXT NOT NULL,
    text TEXT NOT NULL,
    PRIMARY KEY (user_id, subject_id, field)
);
CREATE INDEX drafts_by_workspace ON drafts (workspace_id) WHERE workspace_id IS NOT NULL;
CREATE INDEX drafts_by_task ON drafts (task_id) WHERE task_id IS NOT NULL;
CREATE INDEX drafts_by_chat ON drafts (chat_id) WHERE chat_id IS NOT NULL;
