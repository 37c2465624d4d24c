//! Full-text search: what is asked, how text is prepared for the index, and what is found.

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::{
    Error, Result,
    id::{CommentId, TaskId, WorkspaceId},
    task::TaskStatus,
    text::{MOST_TITLE_CHARACTERS, fold_case},
};

const DEFAULT_HITS: u32 = 20;
const MOST_HITS: u32 = 100;
const EXCERPT_CHARACTERS: usize = 160;
const EXCERPT_LEAD: usize = 30;

#[derive(Clone, Debug, Deserialize, IntoParams)]
#[serde(rename_all = "camelCase")]
#[into_params(parameter_in = Query)]
pub struct SearchRequest {
    /// Words that must all be in one task or one comment. Quotes make a phrase, and the last word may be unfinished.
    #[serde(default)]
    pub q: String,
    #[param(value_type = Option<String>)]
    pub workspace_id: Option<WorkspaceId>,
    /// 20 if left out, and at most 100.
    pub limit: Option<u32>,
}

impl SearchRequest {
    pub fn most_hits(&self) -> usize {
        self.limit.unwrap_or(DEFAULT_HITS).min(MOST_HITS) as usize
    }
}

/// A task appears once, by its own text or else by its newest comment that matches.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct SearchHit {
    pub task_id: TaskId,
    pub workspace_id: WorkspaceId,
    pub summary: String,
    pub status: TaskStatus,
    /// Null if the task's own text matched.
    #[schema(required)]
    pub comment_id: Option<CommentId>,
    #[schema(required)]
    pub author_name: Option<String>,
    /// Plain text from around the match, on one line.
    pub excerpt: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct SearchResults {
    /// The tasks whose own text matches, the best first. Then those with a comment that does, the newest first.
    pub hits: Vec<SearchHit>,
    /// False while the index is catching up with a very large number of changes.
    pub is_complete: bool,
}

#[derive(Clone, Debug)]
pub struct SearchTerms {
    terms: Vec<String>,
    is_unfinished: bool,
}

impl SearchTerms {
    /// Nothing, if there is no word to look for.
    pub fn parse(query: &str) -> Result<Option<Self>> {
        if query.chars().count() > MOST_TITLE_CHARACTERS {
            return Err(Error::invalid(format!("q must be at most {MOST_TITLE_CHARACTERS} characters")));
        }
        let query = query.replace(char::is_control, " ").replace(['“', '”'], "\"");
        let parts = query.split('"').zip([false, true].into_iter().cycle());
        let terms =
            parts.flat_map(|(part, is_quoted)| if is_quoted { vec![part] } else { part.split_whitespace().collect() });
        let terms: Vec<_> =
            terms.filter(|term| term.contains(char::is_alphanumeric)).map(|term| term.trim().into()).collect();
        Ok((!terms.is_empty()).then(|| Self { terms, is_unfinished: !query.trim_end().ends_with('"') }))
    }

    /// For FTS5. Every term is quoted, so none is an operator.
    pub fn expression(&self) -> String {
        let phrases: Vec<_> = self.terms.iter().map(|term| format!("\"{}\"", indexable(term))).collect();
        phrases.join(" ") + if self.is_unfinished { "*" } else { "" }
    }

    /// From around the first term that is there as it was typed, or else from the start.
    pub fn excerpt(&self, text: &str) -> String {
        let lower = |letter: char| letter.to_lowercase().next().unwrap_or(letter);
        let letters: Vec<_> =
            text.split_whitespace().flat_map(|word| [' '].into_iter().chain(word.chars())).skip(1).collect();
        let lowered: String = letters.iter().copied().map(lower).collect();
        let found = self.terms.iter().find_map(|term| lowered.find(&term.chars().map(lower).collect::<String>()));
        let start = lowered[..found.unwrap_or(0)].chars().count().saturating_sub(EXCERPT_LEAD);
        let end = letters.len().min(start + EXCERPT_CHARACTERS);
        let mark = |is_cut: bool| is_cut.then_some(&'…');
        mark(start > 0).into_iter().chain(&letters[start..end]).chain(mark(end < letters.len())).collect()
    }
}

/// In scripts that have no spaces between words each letter becomes a word, so that any run of them is a phrase.
pub fn indexable(text: &str) -> String {
    if text.is_ascii() {
        return text.into();
    }
    let mut spaced = String::with_capacity(text.len());
    for letter in fold_case(text).chars() {
        if is_unspaced(letter) { spaced.extend([' ', letter, ' ']) } else { spaced.push(letter) }
    }
    spaced
}

/// Thai and Lao, Myanmar, Khmer, kana and Han, and Hangul, which joins particles to its words.
fn is_unspaced(letter: char) -> bool {
    matches!(u32::from(letter),
        0xE00..=0xEFF | 0x1000..=0x109F | 0x1780..=0x17FF | 0x3040..=0x9FFF | 0xAC00..=0xD7AF | 0xF900..=0xFAFF
        | 0xFF66..=0xFF9F | 0x20000..=0x323AF)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn terms(query: &str) -> SearchTerms {
        SearchTerms::parse(query).unwrap().unwrap()
    }

    #[test]
    fn nothing_that_is_typed_is_an_operator() {
        assert_eq!(terms(r#"a OR "b c" -d:e* ( f"#).expression(), r#""a" "OR" "b c" "-d:e*" "f"*"#);
        assert_eq!(terms("“whole word”").expression(), r#""whole word""#);
        assert!(SearchTerms::parse("\" * \0").unwrap().is_none());
    }

    #[test]
    fn an_excerpt_is_one_line_from_around_the_match() {
        let text = format!("{} the\n\nNeedle {}", "İ".repeat(100), "z".repeat(200));
        assert_eq!(terms("needle").excerpt(&text), format!("…{} the Needle {}…", "İ".repeat(25), "z".repeat(123)));
        assert_eq!(terms("absent").excerpt(" a\tb "), "a b");
    }
}
