//! A workspace's set-up as a file that can be shared: its instructions, limits and agents.
//!
//! It holds no secret, and nothing that belongs to one machine, such as the folder where the agents work.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::ToSchema;

use crate::{
    Error, Result,
    agent::{Agent, NewAgent},
    encoding::decode,
    request,
    text::{Content, Text, Title},
    workspace::{Workspace, WorkspaceSettings},
};

const FORMAT: &str = "malamar-workspace";
const VERSION: u64 = 1;
const MOST_AGENTS: usize = 1000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct Setup {
    /// Always `malamar-workspace`.
    pub format: String,
    pub version: u64,
    pub title: Title,
    #[serde(default)]
    pub description: Text,
    #[serde(default)]
    pub settings: WorkspaceSettings,
    /// In the order in which they run.
    pub agents: Vec<NewAgent>,
}

impl Setup {
    pub fn of(workspace: Workspace, agents: Vec<Agent>) -> Result<Self> {
        let too_long = |what: &'static str| move |why| Error::conflict(format!("Cannot export it: {what} {why}"));
        let portable = |agent: Agent| {
            Ok(NewAgent {
                name: Title::try_from(agent.name).map_err(too_long("an agent's name"))?,
                instruction: Content::try_from(agent.instruction).map_err(too_long("an agent's instruction"))?,
                cli_type: Title::try_from(agent.cli_type).map_err(too_long("an agent's CLI"))?,
                model: agent.model.map(Title::try_from).transpose().map_err(too_long("an agent's model"))?,
                permission: Some(agent.permission),
                order: None,
            })
        };
        Ok(Self {
            format: FORMAT.into(),
            version: VERSION,
            title: Title::try_from(workspace.title).map_err(too_long("the title"))?,
            description: Text::try_from(workspace.description).map_err(too_long("the description"))?,
            settings: portable_settings(workspace.settings),
            agents: agents.into_iter().map(portable).collect::<Result<_>>()?,
        })
    }

    /// Reads a file in any encoding that editors save.
    pub fn parse(file: &[u8]) -> Result<Self> {
        let refuse = |why: String| Error::invalid(format!("Cannot import the file: {why}"));
        let text = decode(file).map_err(refuse)?;
        let json: Value = serde_json::from_str(&text).map_err(|error| refuse(format!("it is not JSON ({error})")))?;
        if json["format"] != FORMAT {
            return Err(refuse(format!("it is not an exported workspace, whose \"format\" is \"{FORMAT}\"")));
        }
        if let Some(version) = json["version"].as_u64().filter(|version| *version > VERSION) {
            return Err(refuse(format!(
                "its version is {version}, and this Malamar reads up to {VERSION}. Upgrade it"
            )));
        }
        let setup: Self = request::from_value(json).map_err(|error| refuse(error.message))?;
        if setup.agents.len() > MOST_AGENTS {
            return Err(refuse(format!("it has more than {MOST_AGENTS} agents")));
        }
        let mut names = HashSet::new();
        if let Some(namesake) = setup.agents.iter().find(|agent| !names.insert(agent.name.as_str())) {
            return Err(refuse(format!("two agents are called '{}'", namesake.name)));
        }
        Ok(Self { settings: portable_settings(setup.settings), ..setup })
    }

    /// Such as `blog-team.malamar.json`: plain enough for a header and for any file system.
    pub fn file_name(&self) -> String {
        let words = self.title.as_str().split(|letter: char| !letter.is_ascii_alphanumeric());
        let stem = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-").to_lowercase();
        format!("{:.60}.malamar.json", if stem.is_empty() { "workspace" } else { &stem })
    }
}

/// A remote's URL can hold a password, and a file from a stranger must not choose what is cloned.
fn portable_settings(settings: WorkspaceSettings) -> WorkspaceSettings {
    WorkspaceSettings { repository_url: None, ..settings }
}
