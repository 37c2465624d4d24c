-- Fills schema version 1 from the TypeScript Malamar's tables, which have been renamed to old_*.
-- Rows go in oldest first, which gives them their `seq`. Rows whose owner was deleted are left behind.

INSERT INTO workspaces (id, title, description, working_directory, working_directory_mode, settings,
    last_activity_at, created_at, updated_at)
SELECT id, title, description, nullif(working_directory, ''), iif(working_directory != '', 'static', 'temp'),
    json_object(
        'retentionDays', min(max(CAST(retention_days AS INTEGER), 0), 36500),
        'notifyOnError', json(iif(notify_on_error = 0, 'false', 'true')),
        'notifyOnInReview', json(iif(notify_on_in_review = 0, 'false', 'true'))
    ),
    last_activity_at, created_at, updated_at
FROM old_workspaces ORDER BY created_at, rowid;

UPDATE settings SET json = json_object('clis', json((
    SELECT json_group_object(cli.key, json_object(
        'binaryPath', nullif(cli.value ->> 'binaryPath', ''),
        'env', cli.value -> 'envVars'
    ))
    FROM old_settings, json_each(iif(json_valid(old_settings.value), old_settings.value, '{}')) AS cli
    WHERE old_settings.key = 'cli_settings' AND cli.type = 'object'
)));

INSERT INTO agents (id, workspace_id, name, instruction, cli_type, position, created_at, updated_at)
SELECT id, workspace_id, name, instruction, cli_type,
    row_number() OVER (PARTITION BY workspace_id ORDER BY "order", created_at, rowid), created_at, updated_at
FROM old_agents WHERE workspace_id IN (SELECT id FROM workspaces);

INSERT INTO tasks (id, workspace_id, summary, description, status, created_at, updated_at)
SELECT id, workspace_id, summary, description, status, created_at, updated_at
FROM old_tasks WHERE workspace_id IN (SELECT id FROM workspaces) ORDER BY created_at, rowid;

UPDATE old_task_logs SET metadata = NULL WHERE NOT json_valid(metadata);
UPDATE old_task_logs
SET metadata = json_set(json_remove(metadata, '$.oldStatus', '$.newStatus'),
    '$.old_status', metadata ->> 'oldStatus', '$.new_status', metadata ->> 'newStatus')
WHERE metadata ->> 'newStatus' IS NOT NULL;

-- A deleted agent's name survives only in the activity log.
CREATE TEMP TABLE agent_names (id TEXT PRIMARY KEY, name TEXT NOT NULL);
INSERT INTO agent_names SELECT id, name FROM agents;
INSERT OR IGNORE INTO agent_names
SELECT actor_id, metadata ->> 'agent_name' FROM old_task_logs WHERE actor_type = 'agent' ORDER BY created_at DESC;

INSERT INTO task_comments (id, task_id, author_type, author_id, author_name, content, created_at, updated_at)
SELECT comment.id, task_id,
    CASE WHEN user_id NOT NULL THEN 'user' WHEN agent_id NOT NULL THEN 'agent' ELSE 'system' END,
    coalesce(user_id, agent_id),
    CASE WHEN user_id NOT NULL THEN 'User' WHEN agent_id NOT NULL THEN coalesce(name, 'Deleted agent') ELSE 'System' END,
    content, created_at, updated_at
FROM old_task_comments AS comment LEFT JOIN agent_names ON agent_names.id = agent_id
WHERE task_id IN (SELECT id FROM tasks) ORDER BY created_at, comment.rowid;

INSERT INTO task_logs (id, task_id, event_type, actor_type, actor_id, actor_name, metadata, created_at)
SELECT log.id, task_id, event_type, actor_type, actor_id,
    CASE actor_type WHEN 'user' THEN 'User' WHEN 'agent' THEN coalesce(name, 'Deleted agent') ELSE 'System' END,
    metadata, created_at
FROM old_task_logs AS log LEFT JOIN agent_names ON agent_names.id = actor_id
WHERE task_id IN (SELECT id FROM tasks) ORDER BY created_at, log.rowid;

DROP TABLE agent_names;

-- A task keeps one open item, its latest, unless it is done. A pass that was in progress starts again.
INSERT INTO task_queue (id, task_id, status, created_at, updated_at)
SELECT item.id, task_id,
    CASE
        WHEN item.status IN ('completed', 'failed') THEN item.status
        WHEN tasks.status != 'done' AND row_number() OVER latest_first = 1 THEN 'queued'
        ELSE 'completed'
    END,
    item.created_at, item.updated_at
FROM old_task_queue AS item JOIN tasks ON tasks.id = task_id
WINDOW latest_first AS (PARTITION BY task_id, item.status IN ('completed', 'failed') ORDER BY item.updated_at DESC)
ORDER BY item.created_at, item.rowid;

-- Without an item, a task that the board shows as waiting would wait for ever.
INSERT INTO task_queue (id, task_id, status, created_at, updated_at)
SELECT new_id(), id, 'queued', updated_at, updated_at FROM tasks
WHERE status IN ('todo', 'in_progress') AND id NOT IN (SELECT task_id FROM task_queue WHERE status = 'queued');

UPDATE tasks SET
    queued_order = (SELECT updated_at * 1000 FROM task_queue WHERE task_id = tasks.id AND status = 'queued'),
    worked_order = iif(status = 'in_progress', updated_at * 1000, 0);

-- The priority flag was on the queue item. A workspace keeps its latest.
UPDATE tasks SET is_priority = 1 WHERE id IN (
    SELECT id FROM (
        SELECT tasks.id, max(item.updated_at) FROM old_task_queue AS item JOIN tasks ON tasks.id = task_id
        WHERE item.is_priority AND item.status IN ('queued', 'in_progress') AND tasks.status != 'done'
        GROUP BY tasks.workspace_id
    )
);

INSERT INTO chats (id, workspace_id, agent_id, cli_type, title, is_processing, created_at, updated_at)
SELECT id, workspace_id, (SELECT id FROM agents WHERE id = agent_id), cli_type, title,
    id IN (SELECT chat_id FROM old_chat_queue WHERE status IN ('queued', 'in_progress')), created_at, updated_at
FROM old_chats WHERE workspace_id IN (SELECT id FROM workspaces) ORDER BY created_at, rowid;

UPDATE old_chat_messages SET actions = NULL WHERE iif(json_valid(actions), json_type(actions) != 'array', actions NOT NULL);

INSERT INTO chat_messages (id, chat_id, role, author_id, author_name, message, actions, created_at)
SELECT old.id, chat_id, role,
    CASE role WHEN 'user' THEN '000000000000000000000' WHEN 'agent' THEN agents.id END,
    CASE role WHEN 'user' THEN 'User' WHEN 'agent' THEN coalesce(agents.name, 'Malamar') ELSE 'System' END,
    message, actions, old.created_at
FROM old_chat_messages AS old JOIN chats ON chats.id = chat_id LEFT JOIN agents ON agents.id = chats.agent_id
ORDER BY old.created_at, old.rowid;

INSERT INTO chat_queue (id, chat_id, status, created_at, updated_at)
SELECT id, chat_id,
    CASE
        WHEN status IN ('completed', 'failed') THEN status
        WHEN row_number() OVER latest_first = 1 THEN 'queued'
        ELSE 'completed'
    END,
    created_at, updated_at
FROM old_chat_queue WHERE chat_id IN (SELECT id FROM chats)
WINDOW latest_first AS (PARTITION BY chat_id, status IN ('completed', 'failed') ORDER BY updated_at DESC)
ORDER BY created_at, rowid;
