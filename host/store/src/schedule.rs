//! Schedules, and the tasks that they file.

use malamar_core::{
    Error, Result,
    actor::Actor,
    event::Event,
    id::{ScheduleId, UserId, WorkspaceId},
    page::Page,
    schedule::{MOST_SCHEDULES_PER_WORKSPACE, Schedule},
    task::Task,
    time::Timestamp,
    timetable::Timetable,
};
use rusqlite::{Row, params};

use crate::{Db, Tx};

const SELECT: &str =
    "SELECT id, workspace_id, summary, description, cron, time_zone, is_enabled, next_at, last_task_id,
    last_filed_at, last_skipped_at, error, author_id, created_at, updated_at FROM schedules";

fn read(row: &Row) -> rusqlite::Result<Schedule> {
    let (cron, time_zone): (String, String) = (row.get(4)?, row.get(5)?);
    Ok(Schedule {
        id: row.get(0)?,
        workspace_id: row.get(1)?,
        summary: row.get(2)?,
        description: row.get(3)?,
        when: Timetable::new(&cron, &time_zone).map_or_else(|_| cron.clone(), |timetable| timetable.describe()),
        cron,
        time_zone,
        is_enabled: row.get(6)?,
        next_at: row.get(7)?,
        last_task_id: row.get(8)?,
        last_filed_at: row.get(9)?,
        last_skipped_at: row.get(10)?,
        error: row.get(11)?,
        author_id: row.get(12)?,
        created_at: row.get(13)?,
        updated_at: row.get(14)?,
    })
}

impl Db<'_> {
    pub fn schedule(&self, id: &ScheduleId) -> Result<Schedule> {
        self.one(&format!("{SELECT} WHERE id = ?1"), [id], read)?.ok_or_else(|| Error::not_found("Schedule"))
    }

    /// Newest first.
    pub fn schedules(&self, workspace: &WorkspaceId, page: Page) -> Result<Vec<Schedule>> {
        let sql = format!("{SELECT} WHERE workspace_id = ?1 ORDER BY seq DESC LIMIT ?2 OFFSET ?3");
        self.all(&sql, (workspace, page.sql_limit(), page.sql_offset()), read)
    }

    pub fn next_scheduled_time(&self) -> Result<Option<Timestamp>> {
        self.value("SELECT min(next_at) FROM schedules WHERE next_at IS NOT NULL", [])
    }

    pub fn due_schedule(&self, now: Timestamp) -> Result<Option<Schedule>> {
        self.one(&format!("{SELECT} WHERE next_at <= ?1 ORDER BY next_at LIMIT 1"), [now], read)
    }

    fn author_of(&self, schedule: &Schedule) -> Result<Actor> {
        let read = |row: &Row| Ok(Actor::User { id: row.get::<_, UserId>(0)?, name: row.get(1)? });
        Ok(self.one("SELECT id, name FROM users WHERE id = ?1", [&schedule.author_id], read)?.unwrap_or(Actor::System))
    }
}

impl Tx<'_> {
    pub fn add_schedule(&mut self, schedule: &Schedule) -> Result<()> {
        let workspace = self.workspace(&schedule.workspace_id)?.id;
        let count: usize = self.value("SELECT count(*) FROM schedules WHERE workspace_id = ?1", [&workspace])?;
        if count >= MOST_SCHEDULES_PER_WORKSPACE {
            return Err(Error::conflict(format!(
                "A workspace can have at most {MOST_SCHEDULES_PER_WORKSPACE} schedules"
            )));
        }
        self.save_schedule(schedule, "schedule.created")
    }

    /// `change` is the kind of event to record.
    pub fn save_schedule(&mut self, schedule: &Schedule, change: &'static str) -> Result<()> {
        self.put_schedule(schedule)?;
        self.effects.wakes_scheduler = true;
        self.record(Event::new(change, schedule).with("cron", &schedule.cron).with("isEnabled", schedule.is_enabled))
    }

    pub fn delete_schedule(&mut self, schedule: &Schedule) -> Result<()> {
        self.execute("DELETE FROM schedules WHERE id = ?1", [&schedule.id])?;
        self.record(Event::new("schedule.deleted", schedule))
    }

    /// Files nothing while the agents have yet to finish its last task.
    pub fn file_scheduled_task(&mut self, schedule: &mut Schedule) -> Result<Option<Task>> {
        let last = schedule.last_task_id.as_ref().map(|id| self.task(id)).transpose()?;
        if last.is_some_and(|task| task.status.is_open()) {
            return Ok(None);
        }
        let mut task = schedule.task(self.now)?;
        let author = if self.actor == Actor::System { self.author_of(schedule)? } else { self.actor.clone() };
        task.owner = author.as_owner();
        self.acting_as(author, |tx| tx.add_task(&task))?;
        schedule.last_task_id = Some(task.id.clone());
        (schedule.last_filed_at, schedule.last_skipped_at) = (Some(self.now), None);
        self.put_schedule(schedule)?;
        self.record(Event::new("schedule.filed", &*schedule).with("taskId", &task.id))?;
        Ok(Some(task))
    }

    /// It is not audited, since one stuck task would add an entry every minute.
    pub fn skip_scheduled_task(&mut self, schedule: &mut Schedule) -> Result<()> {
        schedule.last_skipped_at = Some(self.now);
        self.emit(Event::new("schedule.skipped", &*schedule));
        self.put_schedule(schedule)
    }

    fn put_schedule(&mut self, schedule: &Schedule) -> Result<()> {
        self.execute(
            "INSERT INTO schedules (id, workspace_id, summary, description, cron, time_zone, is_enabled, next_at,
                 last_task_id, last_filed_at, last_skipped_at, error, author_id, created_at, updated_at)
             VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12, ?13, ?14, ?15)
             ON CONFLICT (id) DO UPDATE SET summary = ?3, description = ?4, cron = ?5, time_zone = ?6, is_enabled = ?7,
                 next_at = ?8, last_task_id = ?9, last_filed_at = ?10, last_skipped_at = ?11, error = ?12,
                 author_id = ?13, updated_at = ?15",
            params![
                schedule.id,
                schedule.workspace_id,
                schedule.summary,
                schedule.description,
                schedule.cron,
                schedule.time_zone,
                schedule.is_enabled,
                schedule.next_at,
                schedule.last_task_id,
                schedule.last_filed_at,
                schedule.last_skipped_at,
                schedule.error,
                schedule.author_id,
                schedule.created_at,
                schedule.updated_at
            ],
        )?;
        Ok(())
    }
}
