//! Recurring tasks.

use std::time::Duration;

use malamar_core::{
    Error, Result,
    actor::Actor,
    id::{ScheduleId, WorkspaceId},
    page::Page,
    schedule::{NewSchedule, Schedule, ScheduleChange},
    task::Task,
    time::Timestamp,
};
use malamar_store::Tx;

use crate::Engine;

/// Timers stand still while a laptop sleeps, and the clock can be set, so it is the clock that is watched.
const CLOCK_INTERVAL: Duration = Duration::from_secs(1);
const DATABASE_RETRY: Duration = Duration::from_secs(10);

impl Engine {
    pub async fn schedules(&self, workspace: WorkspaceId, page: Page) -> Result<Vec<Schedule>> {
        self.read(move |db| db.schedules(&db.workspace(&workspace)?.id, page)).await
    }

    pub async fn schedule(&self, id: ScheduleId) -> Result<Schedule> {
        self.read(move |db| db.schedule(&id)).await
    }

    pub async fn create_schedule(&self, actor: Actor, workspace: WorkspaceId, new: NewSchedule) -> Result<Schedule> {
        self.write(actor, move |tx| {
            let schedule = Schedule::new(workspace, new, &tx.actor, tx.now)?;
            tx.add_schedule(&schedule)?;
            Ok(schedule)
        })
        .await
    }

    pub async fn change_schedule(&self, actor: Actor, id: ScheduleId, change: ScheduleChange) -> Result<Schedule> {
        self.write(actor, move |tx| {
            let mut schedule = tx.schedule(&id)?;
            schedule.apply(change, &tx.actor, tx.now)?;
            tx.save_schedule(&schedule, "schedule.updated")?;
            Ok(schedule)
        })
        .await
    }

    /// The tasks that it has filed stay.
    pub async fn delete_schedule(&self, actor: Actor, id: ScheduleId) -> Result<()> {
        self.write(actor, move |tx| tx.delete_schedule(&tx.schedule(&id)?)).await
    }

    /// Files its task at once, and leaves its next time as it is.
    pub async fn run_schedule(&self, actor: Actor, id: ScheduleId) -> Result<Task> {
        let task = self.write(actor, move |tx| tx.file_scheduled_task(&mut tx.schedule(&id)?)).await?;
        task.ok_or_else(|| Error::conflict("The agents have not finished this schedule's last task"))
    }

    pub(crate) async fn keep_schedules(self) {
        loop {
            if let Err(error) = self.wait_for_schedule().await {
                tracing::warn!(%error, "Cannot keep the schedules");
                self.jobs.report::<()>("Schedules", &Err(error), Some(DATABASE_RETRY));
                tokio::time::sleep(DATABASE_RETRY).await;
            }
        }
    }

    /// Returns when one has been kept, or when they have changed.
    async fn wait_for_schedule(&self) -> Result<()> {
        let changed = self.schedules_changed.notified();
        let next = self.read(|db| db.next_scheduled_time()).await?;
        self.jobs.report("Schedules", &Ok(()), next.map(|next| next.since(Timestamp::now())));
        let Some(next) = next else {
            changed.await;
            return Ok(());
        };
        let due = async {
            while Timestamp::now() < next {
                tokio::time::sleep(next.since(Timestamp::now()).min(CLOCK_INTERVAL)).await;
            }
        };
        tokio::select! {
            () = changed => Ok(()),
            () = due => self.write(Actor::System, keep_due_schedule).await,
        }
    }
}

/// The task and the next time are one transaction, so a crash can neither lose a task nor file it twice. The next time
/// is counted from now, so any length of downtime is made up for once.
fn keep_due_schedule(tx: &mut Tx) -> Result<()> {
    let Some(mut schedule) = tx.due_schedule(tx.now)? else { return Ok(()) };
    match schedule.timetable().and_then(|timetable| timetable.next_after(tx.now)) {
        Ok(next) => schedule.next_at = Some(next),
        Err(error) => {
            tracing::warn!(schedule = %schedule.id, %error, "Paused a schedule");
            (schedule.is_enabled, schedule.next_at, schedule.error) = (false, None, Some(error.message));
            return tx.save_schedule(&schedule, "schedule.updated");
        }
    }
    match tx.file_scheduled_task(&mut schedule)? {
        Some(_) => Ok(()),
        None => tx.skip_scheduled_task(&mut schedule),
    }
}
