//! Tasks that wait for other tasks to be done.

use malamar_core::{
    Error, Result,
    event::Event,
    id::TaskId,
    task::{Task, Wait, WaitReason},
};

use crate::{
    Db, Tx,
    db::Json,
    task::{SELECT, read},
};

const MOST_DEPENDENCIES: usize = 100;

impl Db<'_> {
    fn dependents(&self, task: &TaskId) -> Result<Vec<Task>> {
        self.all(
            &format!("{SELECT} WHERE id IN (SELECT task_id FROM task_dependencies WHERE depends_on_id = ?1)"),
            [task],
            read,
        )
    }

    fn depends_on_itself(&self, task: &TaskId) -> Result<bool> {
        self.value(
            "WITH RECURSIVE needed (id) AS (
                 SELECT depends_on_id FROM task_dependencies WHERE task_id = ?1
                 UNION SELECT depends_on_id FROM task_dependencies JOIN needed ON task_id = needed.id
             ) SELECT 1 FROM needed WHERE id = ?1",
            [task],
        )
    }

    /// A pass that has begun is allowed to finish.
    fn is_blocked(&self, task: &Task) -> Result<bool> {
        let unfinished = "SELECT 1 FROM task_dependencies JOIN tasks ON tasks.id = depends_on_id
            WHERE task_id = ?1 AND status != 'done'";
        Ok(!task.depends_on.is_empty()
            && task.status.is_open()
            && self.value(unfinished, [&task.id])?
            && !self.has_pass_in_progress(&task.id)?)
    }
}

impl Tx<'_> {
    pub fn set_dependencies(&mut self, task: &mut Task, mut ids: Vec<TaskId>) -> Result<()> {
        if ids.len() > MOST_DEPENDENCIES {
            return Err(Error::invalid(format!("dependsOn must have at most {MOST_DEPENDENCIES} entries")));
        }
        let mut seen = std::collections::HashSet::new();
        ids.retain(|id| seen.insert(id.clone()));
        if ids == task.depends_on {
            return Ok(());
        }
        self.execute("DELETE FROM task_dependencies WHERE task_id = ?1", [&task.id])?;
        for id in &ids {
            let insert = "INSERT INTO task_dependencies SELECT ?1, id FROM tasks WHERE id = ?2 AND workspace_id = ?3";
            if self.execute(insert, (&task.id, id, &task.workspace_id))? == 0 {
                return Err(Error::invalid("dependsOn must name tasks of the same workspace"));
            }
        }
        if self.depends_on_itself(&task.id)? {
            return Err(Error::invalid("dependsOn would make a cycle, in which the task waits for itself"));
        }
        task.depends_on = ids;
        self.execute("UPDATE tasks SET depends_on = ?2 WHERE id = ?1", (&task.id, Json(&task.depends_on)))?;
        self.settle_wait(task)?;
        self.record(Event::new("task.updated", &*task).with("dependsOn", &task.depends_on))
    }

    /// Starts or ends the task's wait for its dependencies, as they stand.
    pub(crate) fn settle_wait(&mut self, task: &mut Task) -> Result<()> {
        match (&task.wait, self.is_blocked(task)?) {
            (None, true) => task.wait = Some(Wait { reason: WaitReason::Dependencies, until: None, cli_type: None }),
            (Some(Wait { reason: WaitReason::Dependencies, .. }), false) => {
                task.wait = None;
                self.wake_runner();
            }
            _ => return Ok(()),
        }
        self.save_progress(task)
    }

    pub(crate) fn settle_dependents(&mut self, task: &TaskId) -> Result<()> {
        self.dependents(task)?.iter_mut().try_for_each(|dependent| self.settle_wait(dependent))
    }

    /// Nothing waits for a task that is deleted.
    pub(crate) fn release_dependents(&mut self, task: &TaskId) -> Result<()> {
        for mut dependent in self.dependents(task)? {
            let others = dependent.depends_on.iter().filter(|id| *id != task).cloned().collect();
            self.set_dependencies(&mut dependent, others)?;
        }
        Ok(())
    }
}
