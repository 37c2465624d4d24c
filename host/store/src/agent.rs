//! Agents, and their order.

use malamar_core::{
    Error, Result,
    agent::{Agent, AgentChange, NewAgent},
    event::Event,
    id::{AgentId, WorkspaceId},
};
use rusqlite::{Row, params};

use crate::{Db, Tx};

const SELECT: &str = "SELECT id, workspace_id, name, instruction, cli_type, model, permission, position, created_at, updated_at FROM agents";

fn read(row: &Row) -> rusqlite::Result<Agent> {
    Ok(Agent {
        id: row.get(0)?,
        workspace_id: row.get(1)?,
        name: row.get(2)?,
        instruction: row.get(3)?,
        cli_type: row.get(4)?,
        model: row.get(5)?,
        permission: row.get(6)?,
        order: row.get(7)?,
        created_at: row.get(8)?,
        updated_at: row.get(9)?,
    })
}

impl Db<'_> {
    pub fn has_agent(&self, id: &AgentId) -> Result<bool> {
        self.value("SELECT 1 FROM agents WHERE id = ?1", [id])
    }

    pub fn agent(&self, id: &AgentId) -> Result<Agent> {
        self.one(&format!("{SELECT} WHERE id = ?1"), [id], read)?.ok_or_else(|| Error::not_found("Agent"))
    }

    /// An agent of another workspace is not found.
    pub fn agent_in(&self, workspace: &WorkspaceId, id: &AgentId) -> Result<Agent> {
        Some(self.agent(id)?).filter(|agent| agent.workspace_id == *workspace).ok_or_else(|| Error::not_found("Agent"))
    }

    /// By position.
    pub fn agents(&self, workspace: &WorkspaceId) -> Result<Vec<Agent>> {
        self.all(&format!("{SELECT} WHERE workspace_id = ?1 ORDER BY position, rowid"), [workspace], read)
    }

    fn refuse_name_in_use(&self, agent: &Agent) -> Result<()> {
        let sql = "SELECT 1 FROM agents WHERE workspace_id = ?1 AND name = ?2 AND id != ?3";
        if self.value(sql, (&agent.workspace_id, &agent.name, &agent.id))? {
            return Err(Error::conflict(format!("Agent name '{}' already exists", agent.name)));
        }
        Ok(())
    }
}

impl Tx<'_> {
    pub fn add_agent(&mut self, workspace: &WorkspaceId, new: NewAgent) -> Result<Agent> {
        self.workspace(workspace)?;
        let last: u32 =
            self.value("SELECT coalesce(max(position), 0) FROM agents WHERE workspace_id = ?1", [workspace])?;
        let mut agent = Agent {
            id: AgentId::generate(),
            workspace_id: workspace.clone(),
            name: new.name.into(),
            instruction: new.instruction.into(),
            cli_type: new.cli_type.into(),
            model: new.model.map(Into::into),
            permission: new.permission.unwrap_or_default(),
            order: last + 1,
            created_at: self.now,
            updated_at: self.now,
        };
        self.refuse_name_in_use(&agent)?;
        self.execute(
            "INSERT INTO agents (id, workspace_id, name, instruction, cli_type, model, permission, position, created_at,
                 updated_at) VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?9)",
            params![
                agent.id, workspace, agent.name, agent.instruction, agent.cli_type, agent.model, agent.permission,
                agent.order, self.now
            ],
        )?;
        self.move_agent(&mut agent, new.order)?;
        self.agents_changed(Event::new("agent.created", &agent).with("cliType", &agent.cli_type), workspace)?;
        Ok(agent)
    }

    pub fn change_agent(&mut self, mut agent: Agent, change: AgentChange) -> Result<Agent> {
        self.move_agent(&mut agent, change.order)?;
        agent.apply(change);
        agent.updated_at = self.now;
        self.refuse_name_in_use(&agent)?;
        self.execute(
            "UPDATE agents SET name = ?2, instruction = ?3, cli_type = ?4, model = ?5, permission = ?6, updated_at = ?7
             WHERE id = ?1",
            params![agent.id, agent.name, agent.instruction, agent.cli_type, agent.model, agent.permission, self.now],
        )?;
        self.agents_changed(Event::new("agent.updated", &agent).with("cliType", &agent.cli_type), &agent.workspace_id)?;
        Ok(agent)
    }

    pub fn reorder_agents(&mut self, workspace: &WorkspaceId, order: &[AgentId]) -> Result<Vec<Agent>> {
        let (workspace, agents) = (self.workspace(workspace)?, self.agents(workspace)?);
        if order.len() != agents.len() || !agents.iter().all(|agent| order.contains(&agent.id)) {
            return Err(Error::invalid("agentIds must list each of the workspace's agents once"));
        }
        self.number_agents(order)?;
        self.agents_changed(Event::new("agent.reordered", &workspace), &workspace.id)?;
        self.agents(&workspace.id)
    }

    /// Stops the agent's runs, and gives the ids of their tasks and chats.
    pub fn delete_agent(&mut self, agent: &Agent) -> Result<Vec<String>> {
        let runs = self.unfinished_runs()?.into_iter().filter(|run| run.agent_id.as_ref() == Some(&agent.id));
        let stopped: Vec<String> = runs.map(|run| run.owner_id().into()).collect();
        self.effects.stopped.extend(stopped.iter().cloned());
        for mut chat in self.chats_of_agent(&agent.id)? {
            self.switch_chat_agent(&mut chat, None)?;
            self.save_chat(&mut chat)?;
        }
        self.execute("DELETE FROM agents WHERE id = ?1", [&agent.id])?;
        self.agents_changed(Event::new("agent.deleted", agent), &agent.workspace_id)?;
        Ok(stopped)
    }

    fn move_agent(&mut self, agent: &mut Agent, place: Option<u32>) -> Result<()> {
        let Some(place) = place.filter(|place| *place != agent.order) else { return Ok(()) };
        let others = self.agents(&agent.workspace_id)?.into_iter().map(|other| other.id);
        let mut order: Vec<_> = others.filter(|other| *other != agent.id).collect();
        agent.order = place.clamp(1, order.len() as u32 + 1);
        order.insert(agent.order as usize - 1, agent.id.clone());
        self.number_agents(&order)
    }

    fn number_agents(&mut self, order: &[AgentId]) -> Result<()> {
        for (position, id) in (1_u32..).zip(order) {
            let sql = "UPDATE agents SET position = ?2, updated_at = ?3 WHERE id = ?1 AND position != ?2";
            self.execute(sql, (id, position, self.now))?;
        }
        Ok(())
    }

    /// A task that waits for a rate-limited adapter may have another one next.
    fn agents_changed(&mut self, event: Event, workspace: &WorkspaceId) -> Result<()> {
        self.end_waits(|task, wait| task.workspace_id == *workspace && wait.cli_type.is_some())?;
        self.record(event)
    }
}
