//! What the event stream and the audit log say about a change.

use serde_json::{Map, Value};

use crate::{
    agent::Agent,
    chat::Chat,
    id::{ChatId, TaskId, UserId, WorkspaceId},
    task::Task,
    workspace::Workspace,
};

/// The thing that a change was made to.
#[derive(Clone, Debug, PartialEq)]
pub struct Subject {
    pub noun: &'static str,
    pub id: Option<String>,
    pub name: String,
    pub workspace_id: Option<WorkspaceId>,
    pub task_id: Option<TaskId>,
    pub chat_id: Option<ChatId>,
}

impl Subject {
    /// Something that belongs to the whole server, such as its settings.
    pub fn global(noun: &'static str, id: Option<&str>, name: &str) -> Self {
        Self { noun, id: id.map(Into::into), name: name.into(), workspace_id: None, task_id: None, chat_id: None }
    }

    pub fn within(workspace: &WorkspaceId, noun: &'static str, id: &str, name: &str) -> Self {
        Self { workspace_id: Some(workspace.clone()), ..Self::global(noun, Some(id), name) }
    }
}

impl From<&Workspace> for Subject {
    fn from(workspace: &Workspace) -> Self {
        Self::within(&workspace.id, "workspace", workspace.id.as_str(), &workspace.title)
    }
}

impl From<&Agent> for Subject {
    fn from(agent: &Agent) -> Self {
        Self::within(&agent.workspace_id, "agent", agent.id.as_str(), &agent.name)
    }
}

impl From<&Task> for Subject {
    fn from(task: &Task) -> Self {
        Self {
            task_id: Some(task.id.clone()),
            ..Self::within(&task.workspace_id, "task", task.id.as_str(), &task.summary)
        }
    }
}

impl From<&Chat> for Subject {
    fn from(chat: &Chat) -> Self {
        Self {
            chat_id: Some(chat.id.clone()),
            task_id: chat.task_id.clone(),
            ..Self::within(&chat.workspace_id, "chat", chat.id.as_str(), &chat.title)
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Event {
    /// Such as `task.status_changed`. It is also the audit log's action.
    pub kind: &'static str,
    pub subject: Subject,
    /// Small facts about the change. Never a secret, and never a long text.
    pub details: Map<String, Value>,
    /// The one user whose streams carry it. Without one, all do.
    pub audience: Option<UserId>,
}

impl Event {
    pub fn new(kind: &'static str, subject: impl Into<Subject>) -> Self {
        Self { kind, subject: subject.into(), details: Map::new(), audience: None }
    }

    pub fn only_for(self, user: &UserId) -> Self {
        Self { audience: Some(user.clone()), ..self }
    }

    pub fn is_for(&self, user: &UserId) -> bool {
        self.audience.as_ref().is_none_or(|audience| audience == user)
    }

    pub fn with(mut self, key: &str, value: impl serde::Serialize) -> Self {
        self.details.insert(key.into(), serde_json::to_value(value).unwrap_or_default());
        self
    }

    /// The event's `data` in the stream.
    pub fn into_data(self) -> Value {
        let Self { subject, details: mut data, .. } = self;
        let name_key = match subject.noun {
            "task" => "taskSummary".into(),
            "chat" | "workspace" => format!("{}Title", subject.noun),
            noun => format!("{noun}Name"),
        };
        let ids = [
            ("workspaceId".into(), subject.workspace_id.map(String::from)),
            ("taskId".into(), subject.task_id.map(String::from)),
            ("chatId".into(), subject.chat_id.map(String::from)),
            (name_key, subject.id.is_some().then_some(subject.name)),
            (format!("{}Id", subject.noun), subject.id),
        ];
        data.extend(ids.into_iter().filter_map(|(key, value)| Some((key, Value::String(value?)))));
        Value::Object(data)
    }
}
