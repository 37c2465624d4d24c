//! What a task changed, and comments on its lines.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{
    id::CommentId,
    text::{Content, Title, shorten},
    time::Timestamp,
};

const MOST_QUOTED_CHARACTERS: usize = 1000;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Diff {
    pub base_commit: String,
    pub head_commit: String,
    pub additions: u64,
    pub deletions: u64,
    /// This and the counts of lines include any files past the limit of `files`.
    pub total_files: usize,
    pub files: Vec<FileChange>,
    pub comments: Vec<LineComment>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct FileChange {
    pub path: String,
    #[schema(required)]
    pub old_path: Option<String>,
    pub status: FileStatus,
    pub additions: u64,
    pub deletions: u64,
    pub is_binary: bool,
    /// The hunks in unified form. Null if they are too large: asking for this file alone raises the limit.
    #[schema(required)]
    pub patch: Option<String>,
}

text_enum! {
    FileStatus {
        Added = "added",
        Modified = "modified",
        Deleted = "deleted",
        Renamed = "renamed",
    }
}

text_enum! {
    DiffSide {
        Old = "old",
        New = "new",
    }
}

bounded!(LineNumber(u32, 1..=2000000000));

#[derive(Clone, Debug, Deserialize, ToSchema)]
pub struct NewLineComment {
    pub path: Content,
    pub line: LineNumber,
    /// `new` by default.
    pub side: Option<DiffSide>,
    /// The commit in which the line was seen. By default, that side of the task's whole diff.
    pub commit: Option<Title>,
    pub content: Content,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct LineComment {
    pub id: CommentId,
    pub path: String,
    pub line: u32,
    pub side: DiffSide,
    pub commit: String,
    pub content: String,
    pub author_name: String,
    pub created_at: Timestamp,
}

impl NewLineComment {
    /// The comment as agents read it: the file, the line and its code, then what the user said.
    pub fn markdown(&self, code: &str) -> String {
        let code = shorten(code, MOST_QUOTED_CHARACTERS);
        let fence = backticks_around(&code, 3);
        let (path, line, content) = (inline_code(self.path.as_str()), self.line.0, &self.content);
        let side = if self.side == Some(DiffSide::Old) { " (before the change)" } else { "" };
        format!("On {path}, line {line}{side}:\n\n{fence}\n{code}\n{fence}\n\n{content}")
    }
}

pub fn inline_code(text: &str) -> String {
    let (ticks, padding) = (backticks_around(text, 1), if text.contains('`') { " " } else { "" });
    format!("{ticks}{padding}{}{padding}{ticks}", text.replace('\n', "\\n"))
}

/// More backticks than any run of them in `text`, so that it cannot end its own quotation.
pub fn backticks_around(text: &str, least: usize) -> String {
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quoted_code_cannot_end_its_own_fence() {
        let comment: NewLineComment =
            serde_json::from_str(r#"{"path": "a`b", "line": 2, "side": "old", "content": "Why?"}"#).unwrap();
        assert_eq!(comment.markdown("```"), "On `` a`b ``, line 2 (before the change):\n\n````\n```\n````\n\nWhy?");
    }
}
