//! Turns JSON into a typed request, or into one error that names every bad field.

mod problems;

use serde::{
    Deserialize, Deserializer,
    de::{DeserializeOwned, Visitor},
};
use serde_json::Value;
use utoipa::PartialSchema;

use self::problems::Checker;
use crate::{Error, Result};

/// A key that was left out (`None`), null (`Some(None)`) or given.
pub type Patch<T> = Option<Option<T>>;

/// For `deserialize_with`: tells a key that is null from one that is left out.
pub fn present<'de, T: Deserialize<'de>, D: Deserializer<'de>>(deserializer: D) -> Result<Option<T>, D::Error> {
    T::deserialize(deserializer).map(Some)
}

/// Serde would also read a struct from an array, field by field, and so take `["x"]` for a change of settings.
pub(crate) struct ObjectOnly<D>(pub D);

impl<'de, D: Deserializer<'de>> Deserializer<'de> for ObjectOnly<D> {
    type Error = D::Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        self.0.deserialize_map(visitor)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit unit_struct
        newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}

/// An empty body counts as an empty object.
pub fn from_bytes<T: DeserializeOwned + PartialSchema>(body: &[u8]) -> Result<T> {
    if body.first() == Some(&b'{')
        && let Ok(text) = str::from_utf8(body)
        && let Ok(request) = serde_json::from_str(text)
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
        let problems = Checker::of::<T>().problems(&fields);
        Error::invalid(if problems.is_empty() { first.to_string() } else { problems.join("; ") })
    })
}

/// The text in `body` under `key`, if that is a field of `T` and the text is well formed.
pub fn text_field<T: DeserializeOwned + PartialSchema>(body: &[u8], key: &str) -> Option<String> {
    let text = serde_json::from_slice::<Value>(body).ok()?.get(key)?.as_str()?.to_owned();
    let checker = Checker::of::<T>();
    let is_field = !checker.accepts(key, false.into());
    (is_field && checker.accepts(key, text.as_str().into())).then_some(text)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{agent::NewAgent, settings::SettingsChange, workspace::NewWorkspace};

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
    fn a_bad_required_field_does_not_hide_the_flattened_ones() {
        let expected = "title must be a string; maxPasses must be between 1 and 10000";
        assert_eq!(refusal::<NewWorkspace>(r#"{"title": 3, "maxPasses": 0}"#), expected);
        assert_eq!(refusal::<NewWorkspace>(r#"{"description": 3}"#), "title is required; description must be a string");
    }

    #[test]
    fn every_bad_part_of_a_field_is_named() {
        assert_eq!(
            refusal::<SettingsChange>(r#"{"clis": {"a": {"args": [1, "b", 2], "name": 3}, "b": 4}}"#),
            "clis.a.args[0] must be a string; clis.a.args[2] must be a string; clis.a.name must be a string; \
             clis.b must be an object"
        );
    }

    #[test]
    fn only_an_object_is_a_request() {
        assert_eq!(refusal::<NewWorkspace>(r#"["a"]"#), "The request body must be a JSON object");
        assert!(refusal::<NewWorkspace>("{").starts_with("The request body is not valid JSON"));
    }
}
