//! Agents.

use malamar_core::{
    Result,
    actor::Actor,
    agent::{Agent, AgentChange, NewAgent},
    id::{AgentId, WorkspaceId},
    page::Page,
};

use crate::Engine;

impl Engine {
    pub async fn agents(&self, workspace: WorkspaceId, page: Page) -> Result<Vec<Agent>> {
        let agents = self.read(move |db| db.agents(&db.workspace(&workspace)?.id)).await?;
        let limit = page.limit.map_or(usize::MAX, |limit| limit as usize);
        Ok(agents.into_iter().skip(page.sql_offset() as usize).take(limit).collect())
    }

    pub async fn create_agent(&self, actor: Actor, workspace: WorkspaceId, new: NewAgent) -> Result<Agent> {
        self.workspace(workspace.clone()).await?;
        self.require_cli(new.cli_type.as_str()).await?;
        self.write(actor, move |tx| tx.add_agent(&workspace, new)).await
    }

    pub async fn change_agent(&self, actor: Actor, id: AgentId, change: AgentChange) -> Result<Agent> {
        self.check_agent_change(id.clone(), &change).await?;
        self.write(actor, move |tx| tx.change_agent(tx.agent(&id)?, change)).await
    }

    pub async fn reorder_agents(
        &self,
        actor: Actor,
        workspace: WorkspaceId,
        order: Vec<AgentId>,
    ) -> Result<Vec<Agent>> {
        self.write(actor, move |tx| tx.reorder_agents(&workspace, &order)).await
    }

    /// Returns once the agent's processes are gone. A task that it was working on goes on with the next agent.
    pub async fn delete_agent(&self, actor: Actor, id: AgentId) -> Result<()> {
        for stopped in self.write(actor, move |tx| tx.delete_agent(&tx.agent(&id)?)).await? {
            self.workers.wait_if_stopping(&stopped).await;
        }
        Ok(())
    }

    /// An agent whose adapter has gone can still be edited.
    pub(crate) async fn check_agent_change(&self, id: AgentId, change: &AgentChange) -> Result<()> {
        let agent = self.read(move |db| db.agent(&id)).await?;
        match change.cli_type.as_ref().filter(|cli_type| cli_type.as_str() != agent.cli_type) {
            Some(cli_type) => self.require_cli(cli_type.as_str()).await.map(drop),
            None => Ok(()),
        }
    }
}
