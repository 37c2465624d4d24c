//! Turns JSON into a typed request, or into one error that names every bad field.

use serde::{Deserialize, Deserializer, de::DeserializeOwned};
use serde_json::{Map, Value};
use utoipa::PartialSchema;

use crate::{Error, Result, text::shorten};

/// A key that was left out (`None`), null (`Some(None)`) or given.
pub type Patch<T> = Option<Option<T>>;

/// For `deserialize_with`: tells a key that is null from one that is left out.
pub fn present<'de, T: Deserialize<'de>, D: Deserializer<'de>>(deserializer: D) -> Result<Option<T>, D::Error> {
    T::deserialize(deserializer).map(Some)
}

/// An empty body counts as an empty object.
pub fn from_bytes<T: DeserializeOwned + PartialSchema>(body: &[u8]) -> Result<T> {
    if body.first() == Some(&b'{')
        && let Ok(request) = serde_json::from_slice(body)
    {
        return Ok(request);
    }
    let not_json = |reason: String| Error::invalid(format!("The request body is not valid JSON: {reason}"));
    let text = crate::encoding::decode(body).map_err(not_json)?;
    let text = if text.trim().is_empty() { "{}" } else { &text };
    from_value(serde_json::from_str(text).map_err(|error| not_json(error.to_string()))?)
}

pub fn from_value<T: DeserializeOwned + PartialSchema>(value: Value) -> Result<T> {
    let Value::Object(fields) = value else {
        return Err(Error::invalid("The request body must be a JSON object"));
    };
    T::deserialize(&fields).map_err(|first| {
        let problems = problems::<T>(&fields);
        Error::invalid(if problems.is_empty() { first.to_string() } else { problems.join("; ") })
    })
}

/// Serde stops at the first bad field, so each is tried alone, beside the required fields that are good.
fn problems<T: DeserializeOwned + PartialSchema>(fields: &Map<String, Value>) -> Vec<String> {
    const MOST_FIELDS_TRIED: usize = 100;
    let required = required_keys::<T>();
    let mut good = Map::new();
    let mut problems = Vec::new();
    let optional = fields.keys().filter(|key| !required.contains(key)).take(MOST_FIELDS_TRIED);
    for key in required.iter().chain(optional) {
        let Some(value) = fields.get(key) else {
            problems.push(format!("{key} is required"));
            continue;
        };
        good.insert(key.clone(), value.clone());
        let problem = serde_path_to_error::deserialize::<_, T>(&good).err().and_then(|error| describe(key, &error));
        if problem.is_some() || !required.contains(key) {
            good.remove(key);
        }
        problems.extend(problem);
    }
    problems
}

fn describe(key: &str, error: &serde_path_to_error::Error<serde_json::Error>) -> Option<String> {
    let (path, reason) = (error.path().to_string(), error.inner().to_string());
    if path == "." && reason.starts_with("missing field") {
        return None;
    }
    let field = shorten(if path == "." { key } else { &path }, 100);
    // The rest of serde's message quotes the value, which may be long or secret.
    Some(match reason.rsplit_once(", expected ") {
        Some((_, "u32" | "u64")) => format!("{field} must be a whole number that is not negative"),
        Some((_, "f64")) => format!("{field} must be a number"),
        Some((_, "a sequence")) => format!("{field} must be an array"),
        Some((_, kind)) if kind == "a map" || kind.starts_with("struct") => format!("{field} must be an object"),
        Some((_, "string or map")) => format!("{field} must be a string"),
        Some((_, expected)) => format!("{field} must be {expected}"),
        None if reason.starts_with("must") => format!("{field} {reason}"),
        None => format!("{field}: {}", shorten(&reason, 200)),
    })
}

fn required_keys<T: PartialSchema>() -> Vec<String> {
    let schema = serde_json::to_value(T::schema()).unwrap_or_default();
    let parts = schema["allOf"].as_array().into_iter().flatten().chain([&schema]);
    parts.filter_map(|part| part["required"].as_array()).flatten().filter_map(Value::as_str).map(Into::into).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{agent::NewAgent, workspace::NewWorkspace};

    fn refusal<T: DeserializeOwned + PartialSchema + std::fmt::Debug>(body: &str) -> String {
        from_bytes::<T>(body.as_bytes()).unwrap_err().message
    }

    #[test]
    fn every_bad_field_is_named() {
        assert_eq!(
            refusal::<NewAgent>(r#"{"name": " ", "instruction": 3, "permission": "root", "unknown": 1}"#),
            "name must not be empty; instruction must be a string; cliType is required; \
             permission must be `full` or `edit`"
        );
    }

    #[test]
    fn bad_settings_are_named_although_they_are_flattened() {
        assert_eq!(
            refusal::<NewWorkspace>(r#"{"title": "a", "maxPasses": 0, "retentionDays": "x"}"#),
            "maxPasses must be between 1 and 10000; retentionDays must be a whole number that is not negative"
        );
    }

    #[test]
    fn only_an_object_is_a_request() {
        assert_eq!(refusal::<NewWorkspace>(r#"["a"]"#), "The request body must be a JSON object");
        assert!(refusal::<NewWorkspace>("{").starts_with("The request body is not valid JSON"));
    }
}
