//! What a chat's agent answers, and the actions that it can ask for.

use serde::Deserialize;
use serde_json::{Map, Value, json};
use utoipa::ToSchema;

use crate::{
    Error, Result,
    agent::{AgentChange, NewAgent},
    answer::Answer,
    id::AgentId,
    request::from_value,
    text::{MOST_TEXT_CHARACTERS, Title, shorten},
    workspace::WorkspaceChange,
};

const MOST_ACTIONS: usize = 100;

/// The keys that actions have: in snake_case, as the API spells them, and their type. Nothing else gets through, so
/// the Malamar agent cannot touch a workspace's limits or its sandbox.
const KEYS: &[(&str, &str, &str)] = &[
    ("title", "title", "string"),
    ("agent_id", "agentId", "string"),
    ("agent_ids", "agentIds", "array"),
    ("name", "name", "string"),
    ("instruction", "instruction", "string"),
    ("cli_type", "cliType", "string"),
    ("model", "model", "string"),
    ("order", "order", "integer"),
    ("description", "description", "string"),
    ("working_directory", "workingDirectory", "string"),
    ("notify_on_in_review", "notifyOnInReview", "boolean"),
    ("notify_on_error", "notifyOnError", "boolean"),
];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ChatAnswer {
    pub message: String,
    /// Each is checked on its own later, so that a bad one spoils neither the message nor the others.
    pub actions: Vec<Value>,
}

impl ChatAnswer {
    pub fn schema_for(is_malamar: bool) -> String {
        const TYPES: &[&str] =
            &["rename_chat", "create_agent", "update_agent", "delete_agent", "reorder_agents", "update_workspace"];
        let (types, keys) = if is_malamar { (TYPES, KEYS) } else { (&TYPES[..1], &KEYS[..1]) };
        let mut properties = Map::from_iter([("type".into(), json!({"type": "string", "enum": types}))]);
        for (key, _, kind) in keys {
            let mut property = json!({"type": [kind, "null"]});
            if *kind == "array" {
                property["items"] = json!({"type": "string"});
            }
            properties.insert((*key).into(), property);
        }
        let required: Vec<_> = properties.keys().collect();
        let action =
            json!({"type": "object", "properties": properties, "required": required, "additionalProperties": false});
        let schema = json!({
            "type": "object",
            "properties": {"message": {"type": ["string", "null"]}, "actions": {"type": ["array", "null"], "items": action}},
            "required": ["message", "actions"],
            "additionalProperties": false,
        });
        schema.to_string()
    }
}

impl Answer for ChatAnswer {
    fn schema() -> String {
        Self::schema_for(false)
    }

    /// An agent that answers in prose may well quote JSON that has a `message`, such as an error.
    fn is_meant(value: &Value) -> bool {
        let is_own = |key: &String| key == "message" || key == "actions";
        value
            .as_object()
            .is_some_and(|object| object.contains_key("actions") || (!object.is_empty() && object.keys().all(is_own)))
    }

    fn from_json(value: &Value) -> Result<Self, String> {
        value.as_object().ok_or("the answer must be an object")?;
        let message = match &value["message"] {
            Value::Null => "",
            message => message.as_str().ok_or("message must be a string")?,
        };
        let mut actions = match &value["actions"] {
            Value::Null => Vec::new(),
            actions => actions.as_array().ok_or("actions must be an array")?.clone(),
        };
        if actions.len() > MOST_ACTIONS {
            return Err(format!("there must be at most {MOST_ACTIONS} actions"));
        }
        for action in &mut actions {
            // A strict schema makes the model give every key, with null for those that it does not mean.
            action.as_object_mut().ok_or("each action must be an object")?.retain(|_, value| !value.is_null());
        }
        Ok(Self { message: shorten(message, MOST_TEXT_CHARACTERS), actions })
    }

    fn from_prose(text: &str) -> Option<Self> {
        let message = Some(text.trim()).filter(|text| !text.is_empty())?;
        Some(Self { message: shorten(message, MOST_TEXT_CHARACTERS), actions: Vec::new() })
    }
}

#[derive(Clone, Debug)]
pub enum ChatAction {
    RenameChat(Title),
    CreateAgent(NewAgent),
    UpdateAgent(AgentId, AgentChange),
    DeleteAgent(AgentId),
    ReorderAgents(Vec<AgentId>),
    UpdateWorkspace(Box<WorkspaceChange>),
}

#[derive(Deserialize, ToSchema)]
struct Rename {
    title: Title,
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Target {
    agent_id: AgentId,
}

impl ChatAction {
    pub fn type_of(action: &Value) -> String {
        shorten(action["type"].as_str().unwrap_or("unknown"), 50)
    }

    pub fn from_json(action: &Value) -> Result<Self> {
        let fields = || {
            Value::Object(
                KEYS.iter()
                    .filter_map(|(key, api_key, _)| Some(((*api_key).into(), action.get(key)?.clone())))
                    .collect(),
            )
        };
        let target = || from_value::<Target>(fields()).map(|target| target.agent_id);
        let parsed = match action["type"].as_str() {
            Some("rename_chat") => from_value::<Rename>(fields()).map(|rename| Self::RenameChat(rename.title)),
            Some("create_agent") => from_value(fields()).map(Self::CreateAgent),
            Some("update_agent") => target().and_then(|id| Ok(Self::UpdateAgent(id, from_value(fields())?))),
            Some("delete_agent") => target().map(Self::DeleteAgent),
            Some("reorder_agents") => {
                from_value::<crate::agent::AgentOrder>(fields()).map(|order| Self::ReorderAgents(order.agent_ids))
            }
            Some("update_workspace") => from_value(fields()).map(|change| Self::UpdateWorkspace(Box::new(change))),
            _ => Err(Error::invalid("There is no such action")),
        };
        parsed.map_err(|error| {
            Error::invalid(KEYS.iter().fold(error.message, |text, (key, api_key, _)| text.replace(api_key, key)))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_refusal_names_keys_as_the_agent_spells_them() {
        let refusal =
            ChatAction::from_json(&json!({"type": "create_agent", "name": "A", "instruction": "B"})).unwrap_err();
        assert_eq!(refusal.message, "cli_type is required");
    }

    #[test]
    fn a_workspaces_limits_are_out_of_an_agents_reach() {
        let action = json!({"type": "update_workspace", "title": "T", "maxPasses": 999, "max_passes": 999});
        let ChatAction::UpdateWorkspace(change) = ChatAction::from_json(&action).unwrap() else { panic!() };
        assert_eq!((change.title.unwrap().as_str(), change.options.settings.max_passes), ("T", None));
    }
}
