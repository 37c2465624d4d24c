//! Finds an agent's answer in what its run left behind, and checks it.

use serde_json::{Deserializer, Value};

use crate::{
    adapter::Reply,
    encoding::decode,
    run::ActionType,
    text::{Content, shorten, tail},
};

/// The largest output file that is read.
pub const MOST_ANSWER_BYTES: usize = 4 << 20;

pub trait Answer: Sized {
    /// A JSON Schema in the strict form that OpenAI demands: every key required, and no others.
    fn schema() -> String;
    /// Whether an object in a final message is meant as the answer, and is not just quoted JSON.
    fn is_meant(value: &Value) -> bool;
    fn from_json(value: &Value) -> Result<Self, String>;

    /// The answer that a final message with no JSON in it stands for.
    fn from_prose(_text: &str) -> Option<Self> {
        None
    }
}

/// Takes the CLI's structured output, else the output file, else the JSON in the final message.
pub fn judge<A: Answer>(reply: &Reply, output_file: Option<&[u8]>, output_path: &str) -> Result<A, String> {
    let not_json = |reason: String| format!("CLI output was not valid JSON: {reason}");
    let check = |value: &Value| A::from_json(value).map_err(|why| format!("CLI output structure was invalid: {why}"));
    let parse = |text: &str| check(&serde_json::from_str(text).map_err(|error| not_json(error.to_string()))?);

    if let Some(structured) = &reply.structured {
        return parse(structured);
    }
    let file = output_file.map(decode).transpose().map_err(not_json)?;
    if let Some(text) = file.as_deref().filter(|text| !text.trim().is_empty()) {
        return parse(text);
    }
    let message = reply.final_text.as_deref().unwrap_or_default();
    // An agent may quote the format before it answers, so the last object counts.
    if let Some(value) = objects_in(tail(message, MOST_ANSWER_BYTES)).filter(A::is_meant).last() {
        return check(&value);
    }
    A::from_prose(message).ok_or_else(|| match file {
        None => format!("CLI completed but output file was not created at {output_path}"),
        Some(_) => "CLI completed but output file was empty".into(),
    })
}

/// The outermost JSON objects in `text`.
fn objects_in(mut text: &str) -> impl Iterator<Item = Value> {
    // Each false start may read to the end of the text, so their number is bounded.
    let mut false_starts_left = 1_000;
    std::iter::from_fn(move || {
        while false_starts_left > 0 {
            text = &text[text.find('{')?..];
            if text[1..].trim_start().starts_with(['"', '}']) {
                let mut values = Deserializer::from_str(text).into_iter::<Value>();
                if let Some(Ok(value)) = values.next() {
                    text = &text[values.byte_offset()..];
                    return Some(value);
                }
                false_starts_left -= 1;
            }
            text = &text[1..];
        }
        None
    })
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TaskAnswer {
    pub comments: Vec<String>,
    pub wants_review: bool,
}

impl TaskAnswer {
    const MOST_ACTIONS: usize = 100;

    pub fn action_type(&self) -> ActionType {
        match (self.wants_review, self.comments.is_empty()) {
            (true, _) => ActionType::InReview,
            (false, false) => ActionType::Comment,
            (false, true) => ActionType::Skip,
        }
    }

    fn add(&mut self, action: &Value) -> Result<(), String> {
        match action["type"].as_str() {
            Some("skip") => {}
            Some("comment") => {
                let content = action["content"].as_str().ok_or("content must be a string")?;
                self.comments
                    .push(Content::try_from(content.to_owned()).map_err(|why| format!("content {why}"))?.into());
            }
            Some("change_status") if action["status"] == "in_review" => self.wants_review = true,
            Some("change_status") => return Err("status must be \"in_review\"".into()),
            _ => {
                let given = shorten(&action["type"].to_string(), 50);
                return Err(format!("type must be \"skip\", \"comment\" or \"change_status\", not {given}"));
            }
        }
        Ok(())
    }
}

impl Answer for TaskAnswer {
    fn schema() -> String {
        let action = serde_json::json!({
            "type": "object",
            "properties": {
                "type": {"type": "string", "enum": ["skip", "comment", "change_status"]},
                "content": {"type": ["string", "null"], "description": "Markdown, for a comment"},
                "status": {"type": ["string", "null"], "description": "\"in_review\", for change_status"},
            },
            "required": ["type", "content", "status"],
            "additionalProperties": false,
        });
        let schema = serde_json::json!({
            "type": "object",
            "properties": {"actions": {"type": "array", "items": action}},
            "required": ["actions"],
            "additionalProperties": false,
        });
        schema.to_string()
    }

    fn is_meant(value: &Value) -> bool {
        value.get("actions").is_some()
    }

    fn from_json(value: &Value) -> Result<Self, String> {
        let actions = value["actions"].as_array().ok_or("the answer must be an object with an \"actions\" array")?;
        if actions.len() > Self::MOST_ACTIONS {
            return Err(format!("there must be at most {} actions", Self::MOST_ACTIONS));
        }
        let mut answer = Self::default();
        for (index, action) in actions.iter().enumerate() {
            answer.add(action).map_err(|why| format!("actions[{index}].{why}"))?;
        }
        Ok(answer)
    }
}

#[cfg(test)]
mod tests;
