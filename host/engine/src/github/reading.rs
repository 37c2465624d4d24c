//! Reads a pull request from GitHub: its state, what people have said, and its checks.

use std::collections::{HashMap, HashSet};

use malamar_core::{
    Error,
    actor::Actor,
    diff::DiffSide,
    github::{
        Check, CheckState, FailedCheck, OWN_MARK, Place, PullRequest, PullRequestFacts, PullRequestState, Remark,
        Review, ReviewState,
    },
    text::{shorten, tail},
};

use super::{
    Again,
    client::{Client, Failure, Outcome, encode, if_within_reach},
    feedback::{News, take_news},
    wire,
};

const MOST_SHOWN_CHECKS: usize = 200;
const MOST_LOGS_PER_READING: usize = 5;
const SEARCHED_LOG_BYTES: usize = 256 << 10;
const QUOTED_LOG_BYTES: usize = 6000;

impl Client {
    /// Gives its description too.
    pub async fn read_pull_request(&self, known: &PullRequest) -> Outcome<(PullRequestFacts, String)> {
        let path = format!("/repos/{}/pulls/{}", known.repository, known.facts.number);
        let reply: wire::DescribedPullRequest = self.get(&path).await?;
        let facts = PullRequestFacts::from(reply.pull_request);
        if facts.id != known.facts.id {
            return Err(Error::conflict(format!("{} is the name of another repository.", known.repository)).into());
        }
        Ok((facts, reply.body.unwrap_or_default()))
    }

    pub async fn sync_pull_request(&self, id: i64) -> Outcome<Again> {
        let read = self.engine.read(move |db| {
            let Some(known) = db.find_pull_request(id)? else { return Ok(None) };
            let seen = known.task_id.as_ref().map(|task| db.seen_keys(task)).transpose()?;
            Ok((!db.repository(known.facts.repository_id)?.is_gone).then_some((known, seen)))
        });
        let Some((known, seen)) = read.await? else { return Ok(None) };
        let facts = match self.read_pull_request(&known).await {
            // GitHub has removed it, as it does with spam.
            Err(Failure::Refused(reqwest::StatusCode::NOT_FOUND, _)) if seen.is_none() => {
                PullRequestFacts { state: PullRequestState::Closed, ..known.facts.clone() }
            }
            outcome => outcome?.0,
        };
        let mut news = News::default();
        if let Some(seen) = &seen {
            let repository = format!("/repos/{}", known.repository);
            self.read_remarks(&repository, facts.number, seen, &mut news).await?;
            self.read_checks(&repository, &facts.head_commit, seen, &mut news).await?;
        }
        let is_followed = self.write(Actor::System, move |tx| take_news(tx, known.task_id, &facts, news)).await?;
        Ok(is_followed.then(|| self.settings.poll_interval()))
    }

    async fn read_remarks(
        &self,
        repository: &str,
        number: i64,
        seen: &HashSet<String>,
        news: &mut News,
    ) -> Outcome<()> {
        let talk: Vec<wire::Comment> = self.list(&format!("{repository}/issues/{number}/comments")).await?;
        let mut on_code: Vec<wire::Comment> = self.list(&format!("{repository}/pulls/{number}/comments")).await?;
        let reviews: Vec<wire::Review> = self.list(&format!("{repository}/pulls/{number}/reviews")).await?;
        // The token's user can see a review of their own that they are still writing.
        let drafts: Vec<_> =
            reviews.iter().filter(|review| review.state == "PENDING").map(|review| review.id).collect();
        on_code.retain(|comment| comment.pull_request_review_id.is_none_or(|id| !drafts.contains(&id)));
        news.reviews = verdicts(&reviews);
        news.remarks.extend(reviews.into_iter().filter_map(review_remark));
        news.remarks.extend(talk.into_iter().chain(on_code).map(comment_remark));
        news.remarks.retain(|remark| {
            !seen.contains(&remark.key) && !remark.text.starts_with(OWN_MARK) && !remark.text.trim().is_empty()
        });
        news.remarks.sort_by_key(|remark| remark.created_at);
        let mut writers = HashMap::new();
        for remark in &mut news.remarks {
            let Some(login) = remark.author.clone() else { continue };
            if !writers.contains_key(&login) {
                writers.insert(login.clone(), self.has_write_access(repository, &login).await?);
            }
            remark.has_write_access = writers.get(&login) == Some(&true);
        }
        Ok(())
    }

    /// A comment's `author_association` cannot tell: a member or collaborator may have read access only.
    async fn has_write_access(&self, repository: &str, login: &str) -> Outcome<bool> {
        let path = format!("{repository}/collaborators/{}/permission", encode(login));
        let reply: wire::Permission = if_within_reach(self.get(&path).await)?;
        Ok(matches!(reply.permission.as_str(), "admin" | "write"))
    }

    async fn read_checks(
        &self,
        repository: &str,
        commit: &str,
        seen: &HashSet<String>,
        news: &mut News,
    ) -> Outcome<()> {
        let (runs, statuses) =
            (format!("{repository}/commits/{commit}/check-runs"), format!("{repository}/commits/{commit}/status"));
        let runs = if_within_reach(self.list_within(&runs, |page: wire::CheckRuns| page.check_runs).await)?;
        let statuses = if_within_reach(self.list_within(&statuses, |page: wire::Statuses| page.statuses).await)?;
        for run in runs {
            let state = match run.conclusion.as_deref() {
                None | Some("action_required") => CheckState::Pending,
                Some("success") => CheckState::Passed,
                Some("failure" | "timed_out" | "startup_failure") => CheckState::Failed,
                Some(_) => CheckState::Skipped,
            };
            let (key, check) =
                (format!("check:{}", run.id), Check { name: shorten(&run.name, 200), state, url: run.html_url });
            if state == CheckState::Failed && !seen.contains(&key) {
                let mut parts: Vec<_> =
                    [run.output.title, run.output.summary, run.output.text].into_iter().flatten().collect();
                let is_action = run.app.and_then(|app| app.slug).as_deref() == Some("github-actions");
                if is_action && news.failures.len() < MOST_LOGS_PER_READING {
                    parts.extend(self.read_log(repository, run.id).await?);
                }
                news.failures.push(FailedCheck {
                    key,
                    name: check.name.clone(),
                    url: check.url.clone(),
                    output: parts.join("\n"),
                });
            }
            news.checks.push(check);
        }
        for status in statuses {
            let state = match status.state.as_str() {
                "success" => CheckState::Passed,
                "pending" => CheckState::Pending,
                _ => CheckState::Failed,
            };
            let (key, name, url) = (format!("status:{}", status.id), shorten(&status.context, 200), status.target_url);
            if state == CheckState::Failed && !seen.contains(&key) {
                let output = status.description.unwrap_or_default();
                news.failures.push(FailedCheck { key, name: name.clone(), url: url.clone(), output });
            }
            news.checks.push(Check { name, state, url });
        }
        news.checks.sort_by_key(|check| (check.state != CheckState::Failed, check.state != CheckState::Pending));
        news.checks.truncate(MOST_SHOWN_CHECKS);
        Ok(())
    }

    /// A job of GitHub Actions says what failed only in its log. The failure is reported with or without it.
    async fn read_log(&self, repository: &str, job: i64) -> Outcome<Option<String>> {
        match self.get_end(&format!("{repository}/actions/jobs/{job}/logs"), SEARCHED_LOG_BYTES).await {
            Err(paused @ Failure::Paused(_)) => Err(paused),
            outcome => Ok(outcome.ok().map(|log| up_to_last_error(&log))),
        }
    }
}

/// Without the clean-up that follows the error, or the time that begins each line.
fn up_to_last_error(log: &str) -> String {
    let lines = log.lines().map(|line| match line.split_once("Z ") {
        Some((time, text)) if time.len() < 32 && time.starts_with(|first: char| first.is_ascii_digit()) => text,
        _ => line,
    });
    let mut lines: Vec<_> = lines.collect();
    if let Some(last) = lines.iter().rposition(|line| line.starts_with("##[error]")) {
        lines.truncate(last + 1);
    }
    tail(&lines.join("\n"), QUOTED_LOG_BYTES).into()
}

/// Anyone can approve a public pull request, so only the verdicts of the repository's own people are shown.
fn verdicts(reviews: &[wire::Review]) -> Vec<Review> {
    let mut verdicts: Vec<Review> = Vec::new();
    for review in reviews {
        let is_insider = matches!(review.author_association.as_deref(), Some("OWNER" | "MEMBER" | "COLLABORATOR"));
        let Some(user) = review.user.as_ref().filter(|_| is_insider) else { continue };
        let state = match review.state.as_str() {
            "APPROVED" => Some(ReviewState::Approved),
            "CHANGES_REQUESTED" => Some(ReviewState::ChangesRequested),
            "DISMISSED" => None,
            _ => continue,
        };
        verdicts.retain(|verdict| verdict.author != user.login);
        verdicts.extend(state.map(|state| Review { author: user.login.clone(), state }));
    }
    verdicts
}

fn review_remark(review: wire::Review) -> Option<Remark> {
    let (verdict, asks_for_work) = match review.state.as_str() {
        "APPROVED" => ("**Approved.**", false),
        "CHANGES_REQUESTED" => ("**Requested changes.**", true),
        "COMMENTED" => ("", true),
        _ => return None,
    };
    Some(Remark {
        key: format!("review:{}", review.id),
        author: review.user.map(|user| user.login),
        text: format!("{verdict}\n\n{}", review.body.unwrap_or_default()).trim().into(),
        place: None,
        asks_for_work,
        has_write_access: false,
        created_at: review.submitted_at?,
    })
}

fn comment_remark(comment: wire::Comment) -> Remark {
    // The hunk ends with the line that was commented on, as it was then.
    let last_line = comment.diff_hunk.as_deref().and_then(|hunk| hunk.lines().rfind(|line| !line.starts_with('\\')));
    let place = comment.path.map(|path| Place {
        path,
        line: comment.original_line.filter(|_| comment.subject_type.as_deref() != Some("file")),
        side: if comment.side.as_deref() == Some("LEFT") { DiffSide::Old } else { DiffSide::New },
        commit: comment.original_commit_id.unwrap_or_default(),
        code: last_line.unwrap_or_default().chars().skip(1).collect(),
    });
    Remark {
        key: format!("{}:{}", if place.is_some() { "code" } else { "comment" }, comment.id),
        author: comment.user.map(|user| user.login),
        text: comment.body.unwrap_or_default(),
        place,
        asks_for_work: true,
        has_write_access: false,
        created_at: comment.created_at,
    }
}
