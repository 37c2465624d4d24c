//! Runs, their transcripts, and what they used.

use malamar_core::{
    Error, Result,
    id::{ChatId, RunId, TaskId, WorkspaceId},
    page::Page,
    run::{DailyUsage, Run},
    time::Timestamp,
};

use crate::{Engine, TranscriptPage, transcript};

impl Engine {
    pub async fn run(&self, id: RunId) -> Result<Run> {
        self.read(move |db| db.run(&id)).await
    }

    /// Whether one of [`crate::enclosing_runs`] is this server's.
    pub fn is_own_run(&self, marker: &str) -> bool {
        self.processes.is_own_run(marker)
    }

    pub async fn task_runs(&self, task: TaskId, page: Page) -> Result<Vec<Run>> {
        self.read(move |db| db.task_runs(&db.task(&task)?.id, page)).await
    }

    pub async fn chat_runs(&self, chat: ChatId, page: Page) -> Result<Vec<Run>> {
        self.read(move |db| db.chat_runs(&db.chat(&chat)?.id, page)).await
    }

    pub async fn transcript(&self, run: RunId, after: u64, limit: usize) -> Result<TranscriptPage> {
        let path = self.config.data_dir.transcript(&self.run(run).await?);
        let page = tokio::task::spawn_blocking(move || transcript::read_page(&path, after, limit)).await;
        page.map_err(Error::internal)?.map_err(|error| Error::internal(format!("Cannot read the transcript: {error}")))
    }

    /// The last `days` days, today included.
    pub async fn daily_usage(&self, workspace: WorkspaceId, days: u32) -> Result<Vec<DailyUsage>> {
        let first_day = Timestamp::now().days_earlier(days.clamp(1, 36_500) - 1).day();
        self.read(move |db| db.daily_usage(&db.workspace(&workspace)?.id, &first_day)).await
    }
}
