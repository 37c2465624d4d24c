//! A workspace: a team of agents, where they work, and the limits on their loop.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{
    Error, Result,
    id::WorkspaceId,
    request::{Patch, present},
    sandbox::SandboxProvider,
    task::TaskCounts,
    text::{Text, Title},
    time::{Seconds, Timestamp},
};

text_enum! {
    WorkingDirectoryMode {
        /// A folder of its own for each task and chat, in the temp directory.
        Temp = "temp",
        /// The one folder that `workingDirectory` names.
        Static = "static",
        /// A branch and a worktree for each task, of the repository at `workingDirectory` or `repositoryUrl`.
        Worktree = "worktree",
    }
}

bounded!(Count(u32, 1..=10000));
bounded!(ParallelTasks(u32, 1..=64));
bounded!(Days(u32, 0..=36500));
bounded!(Dollars(f64, 0.0..=1000000000.0));
bounded!(Tokens(u64, 0..=2000000000));

changeable! {
    WorkspaceSettings, WorkspaceSettingsChange {
        /// Done tasks are deleted after this many days. 0 keeps them for ever.
        retention_days: Days = Days(0),
        /// The loop stops after this many passes without a comment from a user.
        max_passes: Count = Count(10),
        /// The loop stops after this many failures in a row.
        max_failures: Count = Count(5),
        /// The wait before each retry. The last one repeats.
        retry_delays_seconds: Vec<Seconds> = [2.0, 8.0, 30.0, 120.0].map(Seconds).into(),
        /// A run that prints nothing for this long is ended, and fails. 0 switches this off.
        idle_timeout_seconds: Seconds = Seconds(1800.0),
        /// A run that takes this long is ended, and fails, however much it prints. 0 switches this off.
        run_timeout_seconds: Seconds = Seconds(28800.0),
        /// How long a CLI that has answered may take to exit.
        linger_seconds: Seconds = Seconds(5.0),
        /// The first wait after a rate limit that names no reset time. It doubles, up to 30 minutes.
        rate_limit_wait_seconds: Seconds = Seconds(30.0),
        /// What a task may cost between two comments from a user.
        budget_usd: Option<Dollars> = None,
        /// The tokens that a task may use between two comments from a user, not counting cache reads.
        budget_tokens: Option<Tokens> = None,
        notify_on_in_review: bool = true,
        notify_on_error: bool = true,
        sandbox: SandboxProvider = SandboxProvider::Local,
        /// A remote to clone, in place of a `workingDirectory`. This and the settings below are for `worktree` mode.
        repository_url: Option<Text> = None,
        /// The branch that tasks start from and merge into. By default, the one checked out when a task starts.
        base_branch: Option<Text> = None,
        /// A shell command that prepares each new worktree.
        setup_command: Option<Text> = None,
        /// Ignored files, such as `.env`, to copy into each new worktree. Wildcards are allowed.
        copy_files: Vec<Text> = Vec::new(),
        parallel_tasks: ParallelTasks = ParallelTasks(1),
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Workspace {
    pub id: WorkspaceId,
    pub title: String,
    /// An instruction that every agent reads.
    pub description: String,
    #[schema(required)]
    pub working_directory: Option<String>,
    pub working_directory_mode: WorkingDirectoryMode,
    #[serde(flatten)]
    pub settings: WorkspaceSettings,
    pub agent_count: u32,
    pub task_counts: TaskCounts,
    pub last_activity_at: Timestamp,
    pub created_at: Timestamp,
    pub updated_at: Timestamp,
}

#[derive(Clone, Debug, Deserialize, ToSchema)]
pub struct NewWorkspace {
    pub title: Title,
    /// The id of a template whose agents the workspace starts with.
    pub template: Option<String>,
    #[serde(flatten)]
    pub options: WorkspaceOptions,
}

#[derive(Clone, Debug, Default, Deserialize, ToSchema)]
pub struct WorkspaceChange {
    #[serde(default, deserialize_with = "present")]
    #[schema(nullable = false)]
    pub title: Option<Title>,
    #[serde(flatten)]
    pub options: WorkspaceOptions,
}

#[derive(Clone, Debug, Default, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct WorkspaceOptions {
    #[serde(default, deserialize_with = "present")]
    #[schema(value_type = Option<Text>)]
    pub description: Patch<Text>,
    /// Without a mode, a path means `static` and null means `temp`.
    #[serde(default, deserialize_with = "present")]
    #[schema(value_type = Option<Text>)]
    pub working_directory: Patch<Text>,
    pub working_directory_mode: Option<WorkingDirectoryMode>,
    #[serde(flatten)]
    pub settings: WorkspaceSettingsChange,
}

impl Workspace {
    pub fn new(title: Title, now: Timestamp) -> Self {
        Self {
            id: WorkspaceId::generate(),
            title: title.into(),
            description: String::new(),
            working_directory: None,
            working_directory_mode: WorkingDirectoryMode::Temp,
            settings: WorkspaceSettings::default(),
            agent_count: 0,
            task_counts: TaskCounts::default(),
            last_activity_at: now,
            created_at: now,
            updated_at: now,
        }
    }

    pub fn apply(&mut self, options: WorkspaceOptions) -> Result<()> {
        use WorkingDirectoryMode::{Static, Temp, Worktree};
        if let Some(description) = options.description {
            self.description = description.unwrap_or_default().into();
        }
        let sets_url =
            matches!(&options.settings.repository_url, Some(Some(Some(url))) if !url.as_str().trim().is_empty());
        self.settings.apply(options.settings);
        self.settings.check_repository()?;
        if sets_url {
            (self.working_directory, self.working_directory_mode) = (None, Worktree);
        }
        if let Some(directory) = options.working_directory {
            self.working_directory = directory.map(String::from).filter(|path| !path.trim().is_empty());
            self.working_directory_mode = match (&self.working_directory, self.working_directory_mode) {
                (None, _) if self.settings.repository_url.is_some() => Worktree,
                (None, _) => Temp,
                (Some(_), Temp) => Static,
                (Some(_), mode) => mode,
            };
        }
        let mode = options.working_directory_mode.unwrap_or(self.working_directory_mode);
        if mode != Worktree || self.working_directory.is_some() {
            if sets_url && mode == Worktree {
                return Err(Error::invalid("repositoryUrl and workingDirectory cannot both be given"));
            }
            self.settings.repository_url = None;
        }
        if mode == Temp {
            self.working_directory = None;
        } else if self.working_directory.is_none() && self.settings.repository_url.is_none() {
            return Err(Error::invalid(format!("workingDirectory is required when workingDirectoryMode is {mode}")));
        }
        self.working_directory_mode = mode;
        Ok(())
    }

    /// Whether a change gives sandboxed agents another sandbox, or another place to write in.
    pub fn is_less_confined_as(&self, changed: &Self) -> bool {
        let confinement = |workspace: &Self| {
            let (settings, directory) = (&workspace.settings, workspace.working_directory.clone());
            (settings.sandbox, workspace.working_directory_mode, directory, settings.repository_url.clone())
        };
        self.settings.sandbox != SandboxProvider::Local && confinement(self) != confinement(changed)
    }

    /// How many of its tasks may run at once.
    pub fn parallel_tasks(&self) -> usize {
        if self.working_directory_mode == WorkingDirectoryMode::Worktree {
            self.settings.parallel_tasks.0 as usize
        } else {
            1
        }
    }
}
