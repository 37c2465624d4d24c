//! A task's own checkout: making it, committing what changed in it, and removing it without losing anything.

use std::path::{Path, PathBuf};

use super::command::{Call, branch_reference, fields};
use super::{GitError, Repository, Result};
use crate::{Command, Sandbox};

const COPIED_FILE_LIMIT: u64 = 16 << 20;
const MOST_COPIED_FILES: usize = 1000;
/// In the worktree's git folder. Without it, the checkout was interrupted and no agent has been there.
const FINISHED_MARK: &str = "malamar-checked-out";

/// What a confined command may touch.
#[derive(Clone, Debug, Default)]
pub struct Access {
    writable: Vec<PathBuf>,
    readable: Vec<PathBuf>,
    lockable: Vec<PathBuf>,
}

impl Access {
    /// For work in any folder. If it is a checkout, its hooks and configuration stay read-only.
    pub fn to_folder(folder: &Path) -> Self {
        let git_folder = folder.join(".git");
        let readable = ["hooks", "config", "config.worktree", "modules", "worktrees"].map(|name| git_folder.join(name));
        // As a grant of its own, `.git` cannot be renamed and replaced.
        Self { writable: vec![folder.to_owned(), git_folder], readable: readable.into(), lockable: Vec::new() }
    }

    pub fn grant_to(&self, command: &mut Command) {
        command.writable.extend_from_slice(&self.writable);
        command.readable.extend_from_slice(&self.readable);
        command.lockable.extend_from_slice(&self.lockable);
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Snapshot {
    pub commit: String,
    /// Submodules and nested repositories with changes that a commit on this branch cannot hold.
    pub left_out: Vec<String>,
}

#[derive(Clone)]
pub struct Worktree {
    pub(super) repository: Repository,
    path: PathBuf,
    pub(super) branch: String,
    /// This worktree's own folder in the repository.
    pub(super) git_folder: PathBuf,
    access: Access,
}

impl Repository {
    /// The last part of `path` must be a plain name that no other worktree of the repository has.
    pub fn worktree(&self, path: &Path, branch: &str) -> Worktree {
        let shared = &self.git_folder;
        let git_folder = shared.join("worktrees").join(path.file_name().unwrap_or_default());
        // Git replaces a branch's file by renaming, so its whole folder must be writable.
        let branches = Path::new(&branch_reference(branch)).parent().map(Path::to_owned).unwrap_or_default();
        let mut writable = vec![path.to_owned(), git_folder.clone(), shared.join("objects"), shared.join("lfs")];
        writable.extend([shared.join(&branches), shared.join("logs").join(&branches)]);
        // Each of these could point a later git command at a configuration of the agent's making.
        let mut readable = vec![path.join(".git")];
        readable.extend(["commondir", "gitdir", "config.worktree", FINISHED_MARK].map(|name| git_folder.join(name)));
        // Git locks the shared list of references even to delete one of a worktree's own, as every rebase does.
        let access = Access { writable, readable, lockable: vec![shared.clone()] };
        Worktree { repository: self.clone(), path: path.to_owned(), branch: branch.to_owned(), git_folder, access }
    }
}

impl Worktree {
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Enough to edit files and to commit on the branch.
    pub fn access(&self) -> &Access {
        &self.access
    }

    pub(super) fn files(&self) -> &dyn Sandbox {
        &*self.repository.confined.sandbox
    }

    /// Names the folders outright, so that git can never stray into a repository further up.
    pub(super) fn call(&self, arguments: &[&str]) -> Call<'_> {
        let call = self.repository.confined.call(&self.path, arguments).access(&self.access);
        call.variable("GIT_DIR", &self.git_folder).variable("GIT_WORK_TREE", &self.path)
    }

    pub async fn exists(&self) -> Result<bool> {
        let is_finished = self.files().read_file(&self.git_folder.join(FINISHED_MARK), 0).await?.is_some();
        if !is_finished || !self.files().is_folder(&self.path).await {
            return Ok(false);
        }
        self.mend_links().await.map(|()| true)
    }

    /// The worktree and its repository name each other by path, and either may have been moved.
    async fn mend_links(&self) -> Result<()> {
        let (files, link, back_link) = (self.files(), self.path.join(".git"), self.git_folder.join("gitdir"));
        let wanted = format!("gitdir: {}\n", self.git_folder.display()).into_bytes();
        if files.read_file(&link, 1 << 16).await.is_ok_and(|found| found.as_ref() != Some(&wanted)) {
            files.write_file(&link, wanted).await?;
        }
        let recorded = files.read_file(&back_link, 1 << 16).await?.unwrap_or_default();
        let recorded = self.git_folder.join(String::from_utf8_lossy(&recorded).trim_end());
        if matches!(files.read_file(&recorded, 1 << 16).await, Ok(None)) {
            files.write_file(&back_link, format!("{}\n", link.display()).into()).await?;
        }
        Ok(())
    }

    /// Checks the branch out, with its submodules and the ignored files that `copied` names. Gives what went amiss
    /// without stopping it. Only one may run at a time in a repository, because git trips over half-made worktrees.
    pub async fn create(&self, copied: &[String]) -> Result<Vec<String>> {
        let (repository, files) = (&self.repository, self.files());
        if files.is_folder(&self.path).await && !files.is_folder(&self.git_folder).await {
            return Err(GitError::Failed(format!(
                "The repository no longer knows the worktree {}. Save what you need from that folder, then delete it.",
                self.path.display()
            )));
        }
        self.discard().await?;
        if let Some(parent) = self.path.parent() {
            files.create_private_folder(parent).await?;
        }
        repository
            .call(&["worktree", "add", "--quiet", "--", &self.path.to_string_lossy(), &self.branch])
            .run()
            .await?;
        // Only a file that exists can be kept read-only. A confined `git gc` would otherwise move every task's branch
        // into a list that ends with its sandbox.
        if matches!(files.read_file(&repository.git_folder.join("packed-refs"), 0).await, Ok(None)) {
            repository.call(&["pack-refs", "--no-prune"]).run().await?;
        }
        let settings = self.git_folder.join("config.worktree");
        if files.read_file(&settings, 1 << 20).await?.is_none() {
            files.write_file(&settings, Vec::new()).await?;
        }
        let mut problems = Vec::new();
        if !matches!(files.read_file(&self.path.join(".gitmodules"), 0).await, Ok(None)) {
            let update = repository.git.call(&self.path, &["submodule", "update", "--quiet", "--init", "--recursive"]);
            problems.extend(update.run().await.err().map(|error| format!("Submodules were not checked out. {error}")));
        }
        for pattern in copied {
            problems.extend(
                self.copy_ignored(pattern).await.err().map(|error| format!("Could not copy {pattern}. {error}")),
            );
        }
        files.write_file(&self.git_folder.join(FINISHED_MARK), Vec::new()).await?;
        Ok(problems)
    }

    async fn copy_ignored(&self, pattern: &str) -> Result<()> {
        let (repository, files) = (&self.repository, self.files());
        let pattern = repository.subfolder().join(pattern);
        let list = ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--", &pattern.to_string_lossy()];
        let found = repository.call(&list).bytes().await?;
        match fields(&found).count() {
            0 => return Err(GitError::Failed("No ignored file has that name.".into())),
            1..=MOST_COPIED_FILES => {}
            _ => return Err(GitError::Failed(format!("It names more than {MOST_COPIED_FILES} files."))),
        }
        // A file that this branch does not ignore would be committed. The check also refuses a path through a link.
        let ignored = self.call(&["check-ignore", "-z", "--stdin"]).stdin(found).answer().await?;
        let ignored = ignored.ok_or_else(|| GitError::Failed("The task's branch does not ignore it.".into()))?;
        for name in fields(ignored.as_bytes()) {
            let Some(contents) = files.read_file(&repository.root.join(&name), COPIED_FILE_LIMIT).await? else {
                continue;
            };
            let target = self.path.join(name);
            if let Some(parent) = target.parent()
                && !files.is_folder(parent).await
            {
                files.create_private_folder(parent).await?;
            }
            files.write_file(&target, contents).await?;
        }
        Ok(())
    }

    /// Commits every change to the task's branch, wherever an agent left HEAD. No hook runs and nothing is signed,
    /// since this must not fail. Nothing else may be using the worktree.
    pub async fn snapshot(&self, author: &str, message: &str) -> Result<Snapshot> {
        self.remove_stale_locks().await?;
        let mut status = self.status().await?;
        if status.branch != self.branch {
            self.return_to_branch(&status.commit).await?;
            status = self.status().await?;
        }
        let is_merging = self.files().read_file(&self.git_folder.join("MERGE_HEAD"), 1 << 16).await?.is_some();
        if status.has_changes || is_merging {
            let excluded: String = status.nested.iter().map(|path| format!(":(exclude,literal){path}\0")).collect();
            let add = self.call(&["add", "--all", "--pathspec-from-file=-", "--pathspec-file-nul"]);
            add.stdin(format!(".\0{excluded}")).run().await?;
            if is_merging || self.call(&["diff-index", "--cached", "--quiet", "HEAD", "--"]).answer().await?.is_none() {
                self.commit(author, message).await?;
                status.commit = self.head().await?;
            }
        }
        Ok(Snapshot { commit: status.commit, left_out: [status.nested, status.dirty_submodules].concat() })
    }

    pub(super) async fn commit(&self, author: &str, message: &str) -> Result<()> {
        let commit = self.call(&["commit", "--quiet", "--no-gpg-sign", "--cleanup=whitespace", "--file=-"]);
        commit.authored_by(author).stdin(message.replace('\0', "")).run().await
    }

    pub(super) async fn head(&self) -> Result<String> {
        self.repository.tip(&self.branch).await
    }

    /// A git command that was killed leaves its locks.
    pub(super) async fn remove_stale_locks(&self) -> Result<()> {
        let branch_lock = self.repository.git_folder.join(format!("{}.lock", branch_reference(&self.branch)));
        for lock in [self.git_folder.join("index.lock"), self.git_folder.join("HEAD.lock"), branch_lock] {
            self.files().remove_file(&lock).await?;
        }
        Ok(())
    }

    /// Keeps the files as they are, and all that the branch had. It gains the stray commits if they follow from it.
    async fn return_to_branch(&self, stray: &str) -> Result<()> {
        if self.is_rebasing().await {
            self.call(&["rebase", "--quit"]).run().await?;
        }
        let reference = branch_reference(&self.branch);
        let follows = match self.repository.find_branch(&self.branch).await? {
            Some(tip) => self.repository.is_ancestor(&tip, stray).await.unwrap_or(false),
            None => true,
        };
        if follows {
            self.call(&["update-ref", &reference, "HEAD"]).run().await?;
        }
        self.call(&["symbolic-ref", "HEAD", &reference]).run().await
    }

    pub async fn has_changes(&self) -> Result<bool> {
        Ok(self.status().await?.has_changes)
    }

    async fn status(&self) -> Result<Status> {
        let options =
            ["--porcelain=v2", "-z", "--branch", "--no-ahead-behind", "--no-renames", "--untracked-files=all"];
        let output = self.call(&["status", "--ignore-submodules=none"]).arguments(options).bytes().await?;
        let mut status = Status::default();
        for record in fields(&output) {
            if let Some(commit) = record.strip_prefix("# branch.oid ") {
                status.commit = commit.to_owned();
            } else if let Some(branch) = record.strip_prefix("# branch.head ") {
                status.branch = branch.to_owned();
            } else if let Some(path) = record.strip_prefix("? ").and_then(|path| path.strip_suffix('/')) {
                // With every untracked file listed, only a repository is shown as a folder.
                status.nested.push(path.to_owned());
            } else if !record.starts_with('#') {
                status.has_changes = true;
                if let ["1", _, state, _, _, _, _, _, path] = record.splitn(9, ' ').collect::<Vec<_>>()[..]
                    && state.contains(['M', 'U'])
                {
                    status.dirty_submodules.push(path.to_owned());
                }
            }
        }
        Ok(status)
    }

    /// Commits what changed and removes the worktree. If it holds work that the branch cannot, it stays, and the paths
    /// of that work are given.
    pub async fn remove(&self, message: &str) -> Result<Vec<String>> {
        if self.exists().await? {
            let mut unsaved = self.snapshot("Malamar", message).await?.left_out;
            unsaved.extend(self.repositories_with_own_commits().await?);
            if !unsaved.is_empty() {
                return Ok(unsaved);
            }
        } else if !self.files().is_folder(&self.git_folder).await && self.files().is_folder(&self.path).await {
            return Ok(vec![".".into()]);
        }
        self.discard().await?;
        Ok(Vec::new())
    }

    /// Submodules and nested repositories whose commits exist nowhere else.
    async fn repositories_with_own_commits(&self) -> Result<Vec<String>> {
        let index = self.call(&["ls-files", "--stage", "-z"]).bytes().await?;
        let mut paths = Vec::new();
        for entry in fields(&index).filter(|entry| entry.starts_with("160000 ")) {
            let Some((_, path)) = entry.split_once('\t') else { continue };
            let own_commits = self.call(&["rev-list", "-1", "HEAD", "--branches", "--not", "--remotes"]);
            let folder = self.path.join(path);
            let own_commits = own_commits.variable("GIT_DIR", folder.join(".git")).variable("GIT_WORK_TREE", folder);
            // It fails for a submodule that was never checked out.
            if !own_commits.outcome().await?.stdout.is_empty() {
                paths.push(path.to_owned());
            }
        }
        Ok(paths)
    }

    /// `git worktree prune` would also forget the user's worktrees on a disk that is unplugged.
    async fn discard(&self) -> Result<()> {
        // The mark goes first, so that a folder that is half removed is never committed.
        self.files().remove_file(&self.git_folder.join(FINISHED_MARK)).await?;
        self.files().remove_folder(&self.path).await?;
        Ok(self.files().remove_folder(&self.git_folder).await?)
    }
}

#[derive(Default)]
struct Status {
    commit: String,
    branch: String,
    has_changes: bool,
    nested: Vec<String>,
    dirty_submodules: Vec<String>,
}
