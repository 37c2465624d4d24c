//! Carries out what a chat's agent asks for, through the same changes as the API.

use malamar_core::{
    Error, Result,
    chat::{Chat, ChatAction},
    workspace::Workspace,
};
use malamar_store::Tx;
use serde_json::Value;

use crate::{Engine, workspace::change_workspace};

/// An action's type, and the action or why it is refused.
pub(super) type Checked = (String, Result<ChatAction>);

impl Engine {
    /// Does the checks that cannot be made inside a transaction.
    pub(super) async fn check_actions(
        &self,
        actions: &[Value],
        workspace: &Workspace,
        is_malamar: bool,
    ) -> Vec<Checked> {
        let mut checked = Vec::new();
        for action in actions {
            checked.push((ChatAction::type_of(action), self.check_action(action, workspace, is_malamar).await));
        }
        checked
    }

    async fn check_action(&self, action: &Value, workspace: &Workspace, is_malamar: bool) -> Result<ChatAction> {
        let mut action = ChatAction::from_json(action)?;
        match &mut action {
            ChatAction::RenameChat(_) => {}
            _ if !is_malamar => return Err(Error::forbidden("Only the Malamar agent can do that")),
            ChatAction::CreateAgent(new) => drop(self.require_cli(new.cli_type.as_str()).await?),
            ChatAction::UpdateAgent(id, change) => self.check_agent_change(id.clone(), change).await?,
            ChatAction::UpdateWorkspace(change) => {
                self.check_working_directory(&mut change.options, Some(workspace)).await?
            }
            ChatAction::DeleteAgent(_) | ChatAction::ReorderAgents(_) => {}
        }
        Ok(action)
    }
}

/// Applies each action on its own, and gives a line for each that failed.
pub(super) fn apply_all(tx: &mut Tx, chat: &Chat, actions: Vec<Checked>) -> Result<Vec<String>> {
    let mut failures = Vec::new();
    for (kind, action) in actions {
        if let Err(error) = tx.attempt(|tx| apply(tx, chat, action?))? {
            failures.push(format!("Action failed: {kind} - {error}"));
        }
    }
    Ok(failures)
}

fn apply(tx: &mut Tx, chat: &Chat, action: ChatAction) -> Result<()> {
    let workspace = &chat.workspace_id;
    match action {
        ChatAction::RenameChat(title) => tx.save_chat(&mut Chat { title: title.into(), ..tx.chat(&chat.id)? }),
        ChatAction::CreateAgent(new) => tx.add_agent(workspace, new).map(drop),
        ChatAction::UpdateAgent(id, change) => tx.change_agent(tx.agent_in(workspace, &id)?, change).map(drop),
        ChatAction::DeleteAgent(id) => tx.delete_agent(&tx.agent_in(workspace, &id)?).map(drop),
        ChatAction::ReorderAgents(order) => {
            // An agent that this same answer created has no id that it could know, so names are taken too.
            let agents = tx.agents(workspace)?;
            let resolve = |given: malamar_core::id::AgentId| {
                agents.iter().find(|agent| agent.name == given.as_str()).map_or(given, |agent| agent.id.clone())
            };
            tx.reorder_agents(workspace, &order.into_iter().map(resolve).collect::<Vec<_>>()).map(drop)
        }
        ChatAction::UpdateWorkspace(change) => {
            let before = tx.workspace(workspace)?;
            if before.is_less_confined_as(&change_workspace(tx, workspace, *change)?) {
                return Err(Error::forbidden("Only a user can move a sandboxed workspace or change its sandbox"));
            }
            Ok(())
        }
    }
}
