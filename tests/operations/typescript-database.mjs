// A database as the TypeScript Malamar left it. It never switched foreign keys on, so rows outlive their owners.
const TIMES = "created_at DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP, updated_at DATETIME DEFAULT CURRENT_TIMESTAMP";
const owner = (noun) => `${noun}_id TEXT NOT NULL REFERENCES ${noun}s (id) ON DELETE CASCADE`;
const table = (name, ...columns) => `CREATE TABLE ${name} (id TEXT PRIMARY KEY, ${columns.join(", ")}, ${TIMES});`;

export const CHAT_SCHEMA = [
  table("workspaces", "title TEXT NOT NULL", "description TEXT DEFAULT ''", "last_activity_at, working_directory"),
  table("agents", owner("workspace"), `name TEXT NOT NULL, instruction TEXT NOT NULL, cli_type, "order" INTEGER`),
  table("chats", owner("workspace"), "agent_id REFERENCES agents (id) ON DELETE SET NULL, cli_type, title"),
  table("chat_messages", owner("chat"), "role, message, actions"),
  table("chat_queue", owner("chat"), owner("workspace"), "status"),
  "CREATE INDEX idx_agents_workspace_id ON agents (workspace_id);",
  "CREATE TABLE _migrations (version INTEGER PRIMARY KEY, applied_at DATETIME DEFAULT CURRENT_TIMESTAMP);",
  "INSERT INTO _migrations (version) VALUES (1737384600), (1737470400), (1737556800), (1737643200);",
].join("\n");

export const TASK_SCHEMA = [
  table("tasks", owner("workspace"), "summary TEXT NOT NULL, description TEXT DEFAULT '', status"),
  table("task_comments", owner("task"), owner("workspace"), "user_id, agent_id, content"),
  table("task_logs", owner("task"), owner("workspace"), "event_type, actor_type, actor_id, metadata"),
  table("task_queue", owner("task"), owner("workspace"), "status, is_priority INTEGER DEFAULT 0"),
  "INSERT INTO _migrations (version) VALUES (1738200000);",
].join("\n");

const literal = (value) => (typeof value === "string" ? `'${value.replaceAll("'", "''")}'` : String(value));

/** SQL that inserts the rows of each table, a second apart unless they have their own time. */
export function insert(tables) {
  let seconds = 0;
  const statement = (name, fields) => {
    const time = new Date(Date.UTC(2025, 0, 18, 10, 30, seconds++, 250)).toISOString();
    const row = { created_at: time, updated_at: time, ...fields };
    const columns = Object.keys(row).map((column) => `"${column}"`);
    return `INSERT INTO ${name} (${columns}) VALUES (${Object.values(row).map(literal)});`;
  };
  return Object.entries(tables)
    .flatMap(([name, rows]) => rows.map((row) => statement(name, row)))
    .join("\n");
}
