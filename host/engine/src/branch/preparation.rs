//! Gets a task's worktree ready for a run. Each step can be cut short and taken again.

use std::{sync::Arc, time::Duration};

use malamar_core::{
    Error, Result,
    actor::Actor,
    adapter::Exit,
    branch::{Branch, Merged, Operation, branch_name},
    diff::backticks_around,
    task::Task,
    text::tail,
    workspace::Workspace,
};
use malamar_sandbox::{Command, Sandbox, run_until};

use super::Checkout;
use crate::{
    Engine, cli::inherited_environment, data_dir::DataDir, execution::Trouble, runner::workers::Worker,
    workplace::Workplace,
};

const SETUP_TIMEOUT: Duration = Duration::from_secs(30 * 60);
const SETUP_OUTPUT_BYTES: usize = 4 << 20;
const SHOWN_OUTPUT_BYTES: usize = 4000;

/// The branch that a task would get. Its base is empty if the workspace leaves that to the repository.
pub(crate) fn plan_branch(data_dir: &DataDir, workspace: &Workspace, task: &Task) -> Branch {
    let settings = &workspace.settings;
    let repository_url = settings.repository_url.clone().map(String::from);
    let clone = repository_url.as_ref().map(|url| data_dir.clone_of(url).to_string_lossy().into_owned());
    Branch {
        name: branch_name(task),
        base_branch: settings.base_branch.clone().unwrap_or_default().into(),
        repository: clone.or(workspace.working_directory.clone()).unwrap_or_default(),
        repository_url,
        sandbox: settings.sandbox,
        ..Branch::default()
    }
}

impl Engine {
    pub(crate) async fn branch_workplace(
        &self,
        sandbox: Arc<dyn Sandbox>,
        workspace: &Workspace,
        task: &Task,
        worker: &Worker,
    ) -> Result<Workplace, Trouble> {
        let trouble = |error: Error| Trouble::Setup(format!("Cannot prepare the task's worktree. {error}"));
        let opened = worker.stop.run_until_cancelled(self.open_for_run(workspace, task)).await;
        let mut checkout = opened.ok_or(Trouble::Stopped)?.map_err(trouble)?;
        let directory = checkout.worktree.path().join(checkout.repository.subfolder()).components().collect();
        let mut workplace =
            Workplace { sandbox, directory, access: checkout.worktree.access().clone(), checkout: None };
        if !workplace.sandbox.is_folder(&workplace.directory).await {
            let missing =
                format!("The folder {} is not on the task's branch.", checkout.repository.subfolder().display());
            return Err(trouble(Error::conflict(missing)));
        }
        if let Some(script) = workspace.settings.setup_command.as_ref().filter(|_| !checkout.branch.is_set_up) {
            set_up(&workplace, script.as_str(), &checkout.branch, worker).await?;
        }
        checkout.save(|branch| branch.is_set_up = true).await.map_err(trouble)?;
        let head = checkout.commit_loose_changes().await.map_err(trouble)?;
        workplace.checkout = Some((checkout, head));
        Ok(workplace)
    }

    async fn open_for_run(&self, workspace: &Workspace, task: &Task) -> Result<Checkout> {
        if task.branch.is_none() {
            self.name_branch(workspace, task.clone()).await?;
        }
        let mut checkout = self.checkout(&task.id).await?;
        checkout.recover().await?;
        checkout.make_worktree().await?;
        let (id, provider) = (task.id.clone(), workspace.settings.sandbox);
        let (directory, branch) = (checkout.worktree.path().to_string_lossy().into_owned(), checkout.branch.clone());
        let write = self.write(Actor::System, move |tx| {
            tx.save_branch(&id, &branch)?;
            tx.use_sandbox(&id, provider, &directory)
        });
        write.await.map(|()| checkout)
    }

    /// Settles the name and the base for good, once the repository is known to have that base.
    async fn name_branch(&self, workspace: &Workspace, mut task: Task) -> Result<()> {
        let mut branch = plan_branch(&self.config.data_dir, workspace, &task);
        let repository = self.open_repository(&branch).await?;
        if branch.base_branch.is_empty() {
            branch.base_branch = repository.default_branch().await?;
        }
        let _turn = self.repository_turn(&repository).await;
        let base = self.latest_base(&repository, &branch).await?;
        if repository.find_branch(&branch.name).await?.is_none() {
            repository.create_branch(&branch.name, &base).await?;
        }
        self.write(Actor::System, move |tx| tx.task(&task.id).and_then(|_| tx.add_branch(&mut task, &branch))).await
    }
}

impl Checkout {
    /// Makes whatever is missing of the branch and its worktree.
    pub(super) async fn make_worktree(&mut self) -> Result<()> {
        if let Some(reason) = &self.branch.hold {
            return Err(Error::conflict(reason));
        }
        let was_merged = self.whole_merge().await?.is_some();
        if !self.worktree.exists().await? {
            self.make_branch().await?;
            self.note_catching_up(was_merged).await?;
            self.save(|branch| branch.is_set_up = false).await?;
            let turn = self.engine.repository_turn(&self.repository).await;
            let problems = self.worktree.create(&self.copy_files).await?;
            drop(turn);
            self.save(|branch| branch.problems = problems).await?;
        }
        self.catch_up_with_merge().await
    }

    /// After a squash, the base does not know the branch's commits, and further work would conflict with them.
    async fn catch_up_with_merge(&mut self) -> Result<()> {
        let Some(Merged { commit, .. }) = self.branch.merged.clone() else { return Ok(()) };
        let head = self.commit_loose_changes().await?;
        if self.repository.find_commit(&commit).await?.is_none() || self.repository.is_ancestor(&commit, &head).await? {
            return Ok(());
        }
        let was_merged = self.whole_merge().await?.is_some();
        self.save(|branch| branch.operation = Some(Operation::Rewrite)).await?;
        let merged = self.worktree.merge_in(&commit, "Go on from the merged work").await;
        self.end_rewrite(merged).await??;
        self.note_catching_up(was_merged).await
    }

    /// So that a task still counts as merged after a question in its chat.
    async fn note_catching_up(&mut self, was_merged: bool) -> Result<()> {
        let tip = self.repository.find_branch(&self.branch.name).await?.filter(|_| was_merged);
        self.save(|branch| branch.caught_up_commit = tip).await
    }

    /// Makes the branch if it is missing. It is then where the work was merged, or where the task starts.
    pub async fn make_branch(&mut self) -> Result<()> {
        if self.repository.find_branch(&self.branch.name).await?.is_some() {
            return Ok(());
        }
        let _turn = self.engine.repository_turn(&self.repository).await;
        let base = self.latest_base().await?;
        let Some(reference) = &self.branch.start_reference else {
            return Ok(self.repository.create_branch(&self.branch.name, &base).await?);
        };
        let (local, credential) = (format!("refs/heads/{}", self.branch.name), self.engine.git_credential().await?);
        Ok(self.repository.fetch(reference, &local, credential.as_ref()).await.map(drop)?)
    }
}

async fn set_up(workplace: &Workplace, script: &str, branch: &Branch, worker: &Worker) -> Result<(), Trouble> {
    let mut command = Command {
        program: "/bin/sh".into(),
        arguments: vec!["-c".into(), format!("exec 2>&1; {script}")],
        environment: inherited_environment().collect(),
        directory: workplace.directory.clone(),
        ..Command::default()
    };
    command.environment.push(("PWD".into(), workplace.directory.clone().into()));
    command.environment.push(("MALAMAR_REPOSITORY".into(), branch.repository.clone().into()));
    workplace.access.grant_to(&mut command);
    let give_up = async { drop(tokio::time::timeout(SETUP_TIMEOUT, worker.stop.cancelled()).await) };
    let output = run_until(&*workplace.sandbox, command, Vec::new(), SETUP_OUTPUT_BYTES, give_up).await;
    let output = output.map_err(Trouble::cannot("start the set-up command"))?;
    let ending = match output.exit {
        _ if worker.stop.is_cancelled() => return Err(Trouble::Stopped),
        _ if output.timed_out => format!("did not finish in {} minutes", SETUP_TIMEOUT.as_secs() / 60),
        Exit::Code(0) => return Ok(()),
        Exit::Code(code) => format!("exited with code {code}"),
        Exit::Signal(_) | Exit::Ended => "was killed".into(),
    };
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    let printed = tail(printed.trim_end(), SHOWN_OUTPUT_BYTES);
    let fence = backticks_around(printed, 3);
    Err(Trouble::Setup(format!("The set-up command {ending}.\n\n{fence}\n{printed}\n{fence}")))
}
