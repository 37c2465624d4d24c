//! Runs, and what they used.

use malamar_core::{
    Error, Result,
    agent::Agent,
    event::Event,
    id::{ChatId, RunId, TaskId, WorkspaceId},
    page::Page,
    run::{DailyUsage, Run},
    task::{CurrentRun, Task},
    transcript::Usage,
};
use rusqlite::{Row, params};
use serde_json::json;

use crate::{
    Db, Tx,
    db::{Json, json},
};

pub(crate) const SELECT: &str =
    "SELECT id, workspace_id, task_id, chat_id, agent_id, agent_name, cli_type, model, pass, status,
    action_type, error, usage, event_count, command, started_at, finished_at FROM runs";

pub(crate) fn read(row: &Row) -> rusqlite::Result<Run> {
    Ok(Run {
        id: row.get(0)?,
        workspace_id: row.get(1)?,
        task_id: row.get(2)?,
        chat_id: row.get(3)?,
        agent_id: row.get(4)?,
        agent_name: row.get(5)?,
        cli_type: row.get(6)?,
        model: row.get(7)?,
        pass: row.get(8)?,
        status: row.get(9)?,
        action_type: row.get(10)?,
        error: row.get(11)?,
        usage: json(row, 12)?,
        event_count: row.get(13)?,
        command: json(row, 14)?,
        started_at: row.get(15)?,
        finished_at: row.get(16)?,
    })
}

impl Db<'_> {
    pub fn run(&self, id: &RunId) -> Result<Run> {
        self.one(&format!("{SELECT} WHERE id = ?1"), [id], read)?.ok_or_else(|| Error::not_found("Run"))
    }

    /// Newest first.
    pub fn task_runs(&self, task: &TaskId, page: Page) -> Result<Vec<Run>> {
        let sql = format!("{SELECT} WHERE task_id = ?1 ORDER BY seq DESC LIMIT ?2 OFFSET ?3");
        self.all(&sql, (task, page.sql_limit(), page.sql_offset()), read)
    }

    /// Newest first.
    pub fn chat_runs(&self, chat: &ChatId, page: Page) -> Result<Vec<Run>> {
        let sql = format!("{SELECT} WHERE chat_id = ?1 ORDER BY seq DESC LIMIT ?2 OFFSET ?3");
        self.all(&sql, (chat, page.sql_limit(), page.sql_offset()), read)
    }

    pub fn unfinished_runs(&self) -> Result<Vec<Run>> {
        self.all(&format!("{SELECT} WHERE finished_at IS NULL ORDER BY started_at"), [], read)
    }

    /// Oldest first, from the UTC date `first_day`.
    pub fn daily_usage(&self, workspace: &WorkspaceId, first_day: &str) -> Result<Vec<DailyUsage>> {
        self.all(
            "SELECT day, agent_name, cli_type, runs, duration_ms, usage FROM daily_usage
             WHERE workspace_id = ?1 AND day >= ?2 ORDER BY day, agent_name, cli_type",
            (workspace, first_day),
            |row| {
                Ok(DailyUsage {
                    day: row.get(0)?,
                    agent_name: row.get(1)?,
                    cli_type: row.get(2)?,
                    runs: row.get(3)?,
                    duration_ms: row.get(4)?,
                    usage: json(row, 5)?,
                })
            },
        )
    }
}

fn execution_event(kind: &'static str, task: &Task, run: &Run) -> Event {
    Event::new(kind, task).with("runId", &run.id).with("agentId", &run.agent_id).with("agentName", &run.agent_name)
}

impl Tx<'_> {
    pub fn start_task_run(&mut self, task: &mut Task, agent: &Agent) -> Result<Run> {
        let run = Run {
            task_id: Some(task.id.clone()),
            agent_id: Some(agent.id.clone()),
            model: agent.model.clone(),
            pass: task.loop_state.passes + 1,
            ..Run::new(task.workspace_id.clone(), agent.name.clone(), agent.cli_type.clone(), self.now)
        };
        self.add_run(&run)?;
        task.loop_state = task.on_run_started().state;
        task.current_run = Some(CurrentRun {
            id: run.id.clone(),
            agent_id: agent.id.clone(),
            agent_name: agent.name.clone(),
            started_at: self.now,
        });
        self.save_progress(task)?;
        self.acting_as(agent.actor(), |tx| {
            tx.log(task, "agent_started", Some(json!({"agent_name": agent.name})))?;
            tx.record(execution_event("agent.execution_started", task, &run))
        })?;
        Ok(run)
    }

    /// Saves how the run ended, and charges the task for it.
    pub fn finish_task_run(&mut self, task: &mut Task, run: &Run) -> Result<()> {
        self.finish_run(run)?;
        task.current_run = None;
        task.usage = task.usage + run.usage;
        task.loop_state.spent = task.loop_state.spent + run.usage;
        self.save_progress(task)?;
        if let Some(action_type) = run.action_type {
            self.log(task, "agent_finished", Some(json!({"agent_name": run.agent_name, "action_type": action_type})))?;
        }
        let event = execution_event("agent.execution_finished", task, run);
        self.record(event.with("status", run.status).with("actionType", run.action_type))
    }

    pub(crate) fn add_run(&mut self, run: &Run) -> Result<()> {
        self.execute(
            "INSERT INTO runs (id, workspace_id, task_id, chat_id, agent_id, agent_name, cli_type, model, pass, status,
                 started_at) VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11)",
            params![
                run.id,
                run.workspace_id,
                run.task_id,
                run.chat_id,
                run.agent_id,
                run.agent_name,
                run.cli_type,
                run.model,
                run.pass,
                run.status,
                run.started_at
            ],
        )?;
        Ok(())
    }

    pub(crate) fn finish_run(&mut self, run: &Run) -> Result<()> {
        let finished_at = run.finished_at.unwrap_or(self.now);
        self.execute(
            "UPDATE runs SET status = ?2, action_type = ?3, error = ?4, usage = ?5, event_count = ?6, command = ?7,
                 finished_at = ?8 WHERE id = ?1",
            params![
                run.id,
                run.status,
                run.action_type,
                run.error,
                Json(&run.usage),
                run.event_count,
                Json(&run.command),
                finished_at
            ],
        )?;
        let day = finished_at.day();
        let earlier: Option<Usage> = self.one(
            "SELECT usage FROM daily_usage WHERE workspace_id = ?1 AND day = ?2 AND agent_name = ?3 AND cli_type = ?4",
            (&run.workspace_id, &day, &run.agent_name, &run.cli_type),
            |row| json(row, 0),
        )?;
        self.execute(
            "INSERT INTO daily_usage (workspace_id, day, agent_name, cli_type, runs, duration_ms, usage)
             VALUES (?1, ?2, ?3, ?4, 1, ?5, ?6)
             ON CONFLICT DO UPDATE SET runs = runs + 1, duration_ms = duration_ms + ?5, usage = ?6",
            params![
                run.workspace_id,
                day,
                run.agent_name,
                run.cli_type,
                (finished_at.0 - run.started_at.0).max(0),
                Json(earlier.unwrap_or_default() + run.usage)
            ],
        )?;
        Ok(())
    }
}
