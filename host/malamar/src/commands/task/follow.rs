//! `malamar task follow`: all that has happened since a user last spoke, then what happens, until a human is needed.

use std::{
    process::ExitCode,
    time::{Duration, Instant},
};

use anyhow::Result;
use malamar_core::{
    actor::ActorType,
    agent_loop::StopReason,
    run::{Run, RunEvent},
    task::{Comment, Task, TaskStatus, Wait},
    time::Timestamp,
};
use serde::de::DeserializeOwned;

use super::printer::{News, Printer};
use crate::client::{Client, Unreachable};

const UNFINISHED: u8 = 3;
/// Long enough for a restart or an upgrade.
const LONGEST_OUTAGE: Duration = Duration::from_secs(60);
const RECONNECT_PAUSE: Duration = Duration::from_millis(250);

pub async fn run(client: &Client, id: &str, json: bool) -> Result<ExitCode> {
    let mut follower = Follower::start(client, id, Printer::new(json)).await?;
    let task = loop {
        match follower.follow_stream().await {
            Ok(Some(task)) => break task,
            Err(error) if !error.is::<Unreachable>() => return Err(error),
            Err(error) if follower.lost_at.is_some_and(|at| at.elapsed() > LONGEST_OUTAGE) => return Err(error),
            _ if follower.lost_at.is_some() => {}
            _ => {
                eprintln!("Lost the connection to Malamar. Trying again…");
                follower.lost_at = Some(Instant::now());
            }
        }
        tokio::time::sleep(RECONNECT_PAUSE).await;
    };
    follower.printer.print(News::Stopped(&task))?;
    let is_finished = task.loop_state.stop_reason.is_none_or(|reason| reason == StopReason::Finished);
    Ok(if is_finished || task.status == TaskStatus::Done { ExitCode::SUCCESS } else { UNFINISHED.into() })
}

struct Follower<'a> {
    client: &'a Client,
    id: &'a str,
    printer: Printer,
    /// Runs that had ended by this time are not shown.
    since: Timestamp,
    /// The latest run that was shown, and how many of its events.
    run: Option<(Run, u64)>,
    /// The latest comment that was shown or passed over, and how many those are.
    comment: Option<Comment>,
    comment_count: usize,
    wait: Option<Wait>,
    lost_at: Option<Instant>,
}

impl<'a> Follower<'a> {
    async fn start(client: &'a Client, id: &'a str, mut printer: Printer) -> Result<Self> {
        let task = client.task(id).await?;
        printer.print(News::Started(&task))?;
        let comments: Vec<Comment> = client.list(client.get(&["tasks", id, "comments"]), "comments").await?;
        let users = comments.iter().position(|comment| comment.author_type == ActorType::User);
        let since = users.map_or(task.created_at, |index| comments[index].created_at);
        let earlier = users.map_or(&[][..], |index| &comments[index + 1..]);
        let (comment, comment_count) = (earlier.first().cloned(), earlier.len());
        Ok(Self { client, id, printer, since, run: None, comment, comment_count, wait: None, lost_at: None })
    }

    /// Gives the task once it has stopped, or nothing if the event stream ends first.
    async fn follow_stream(&mut self) -> Result<Option<Task>> {
        let mut changes = self.client.changes(self.id).await?;
        loop {
            let task = self.catch_up().await?;
            self.lost_at = None;
            if !task.status.is_open() {
                return Ok(Some(task));
            }
            if !changes.next().await {
                return Ok(None);
            }
        }
    }

    async fn catch_up(&mut self) -> Result<Task> {
        let task = self.client.task(self.id).await?;
        let is_old = |run: &Run| match &self.run {
            Some((shown, _)) => shown.id == run.id,
            None => run.finished_at.is_some_and(|at| at < self.since),
        };
        let runs = self.newer("runs", is_old).await?;
        let is_old = |comment: &Comment| self.comment.as_ref().is_some_and(|shown| shown.id == comment.id);
        let comments = self.newer("comments", is_old).await?;

        self.print_transcript().await?;
        let mut runs = runs.into_iter().peekable();
        let mut until = Timestamp(i64::MAX);
        for comment in comments {
            // A comment from after `task` was read may belong to a run that is not listed yet, so it waits its turn.
            if self.comment_count >= task.comment_count as usize {
                until = comment.created_at;
                break;
            }
            while let Some(run) = runs.next_if(|run| run.started_at < comment.created_at) {
                self.print_run(run).await?;
            }
            self.printer.print(News::Comment(&comment))?;
            (self.comment, self.comment_count) = (Some(comment), self.comment_count + 1);
        }
        for run in runs.take_while(|run| run.started_at < until) {
            self.print_run(run).await?;
        }
        if let Some(wait) = task.wait.as_ref().filter(|_| task.wait != self.wait) {
            self.printer.print(News::Wait(wait))?;
        }
        self.wait.clone_from(&task.wait);
        Ok(task)
    }

    /// The items of one of the task's lists that are newer than the newest old one, oldest first.
    async fn newer<T: DeserializeOwned>(&self, list: &str, is_old: impl Fn(&T) -> bool) -> Result<Vec<T>> {
        let mut limit = 2;
        loop {
            let request = self.client.get(&["tasks", self.id, list]).query(&[("limit", limit)]);
            let items: Vec<T> = self.client.list(request, list).await?;
            if items.len() < limit || items.iter().any(&is_old) {
                let mut newer: Vec<_> = items.into_iter().take_while(|item| !is_old(item)).collect();
                newer.reverse();
                return Ok(newer);
            }
            limit *= 8;
        }
    }

    async fn print_run(&mut self, run: Run) -> Result<()> {
        self.printer.print(News::Run(&run))?;
        self.run = Some((run, 0));
        self.print_transcript().await
    }

    async fn print_transcript(&mut self) -> Result<()> {
        let Some((run, shown)) = &mut self.run else { return Ok(()) };
        loop {
            let request = self.client.get(&["runs", run.id.as_str(), "events"]).query(&[("after", *shown)]);
            let events: Vec<RunEvent> = self.client.list(request, "events").await?;
            if events.is_empty() {
                return Ok(());
            }
            for event in events {
                self.printer.print(News::Event(run, &event))?;
                *shown = event.seq;
            }
        }
    }
}
