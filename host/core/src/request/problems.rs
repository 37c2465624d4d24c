//! Finds everything that is wrong with a request. Serde stops at the first bad field, so each is tried alone.

use serde::de::DeserializeOwned;
use serde_json::{Map, Value, json};
use utoipa::PartialSchema;

use crate::text::shorten;

const MOST_FIELDS_TRIED: usize = 100;
/// For all that is nested in one field.
const MOST_PARTS_TRIED: usize = 200;

type Refusal = serde_path_to_error::Error<serde_json::Error>;

pub struct Checker {
    required: Vec<String>,
    /// A good value for each required field. Serde does not look at flattened fields while one of those is missing.
    stand_ins: Map<String, Value>,
    refuse: fn(&Map<String, Value>) -> Option<Refusal>,
}

impl Checker {
    pub fn of<T: DeserializeOwned + PartialSchema>() -> Self {
        let refuse = |fields: &Map<String, Value>| serde_path_to_error::deserialize::<_, T>(fields).err();
        let mut checker = Self { required: required_keys::<T>(), stand_ins: Map::new(), refuse };
        for key in checker.required.clone() {
            let candidates = [json!("a"), json!(1), json!(true), json!([]), json!({})];
            let good = candidates.into_iter().find(|value| checker.accepts(&key, value.clone()));
            checker.stand_ins.extend(good.map(|value| (key, value)));
        }
        checker
    }

    pub fn accepts(&self, key: &str, value: Value) -> bool {
        self.refusal(key, value).is_none()
    }

    pub fn problems(&self, fields: &Map<String, Value>) -> Vec<String> {
        let optional = fields.keys().filter(|key| !self.required.contains(key)).take(MOST_FIELDS_TRIED);
        let problems = self.required.iter().chain(optional).flat_map(|key| match fields.get(key) {
            Some(value) => self.problems_of(key, value),
            None => vec![format!("{key} is required")],
        });
        problems.take(MOST_FIELDS_TRIED).collect()
    }

    fn problems_of(&self, key: &str, value: &Value) -> Vec<String> {
        let Some(first) = self.refusal(key, value.clone()) else { return Vec::new() };
        let mut tries_left = MOST_PARTS_TRIED;
        let nested = problems_inside(key, value, &|value| self.refusal(key, value), &mut tries_left);
        let path = first.path().to_string();
        if nested.len() > 1 { nested } else { vec![describe(if path == "." { key } else { &path }, &first)] }
    }

    fn refusal(&self, key: &str, value: Value) -> Option<Refusal> {
        let mut fields = self.stand_ins.clone();
        fields.insert(key.into(), value);
        (self.refuse)(&fields).filter(|refusal| !(refusal.path().to_string() == "." && is_missing_field(refusal)))
    }
}

/// Tries each part of an object or array as the only part of it.
fn problems_inside(
    path: &str,
    value: &Value,
    refuse: &dyn Fn(Value) -> Option<Refusal>,
    tries_left: &mut usize,
) -> Vec<String> {
    let (empty, parts): (_, Vec<_>) = match value {
        Value::Object(fields) => {
            (json!({}), fields.iter().map(|(key, part)| (Some(key), part)).take(*tries_left).collect())
        }
        Value::Array(items) => (json!([]), items.iter().map(|part| (None, part)).take(*tries_left).collect()),
        _ => return Vec::new(),
    };
    if refuse(empty).is_some_and(|refusal| !is_missing_field(&refusal)) {
        return Vec::new();
    }
    *tries_left -= parts.len();
    let mut problems = Vec::new();
    for (index, (key, part)) in parts.into_iter().enumerate() {
        let refuse_part = |part: Value| match key {
            Some(key) => refuse(json!({key: part})).filter(|refusal| !is_missing_field(refusal)),
            None => refuse(json!([part])),
        };
        let Some(refusal) = refuse_part(part.clone()) else { continue };
        let path = key.map_or_else(|| format!("{path}[{index}]"), |key| format!("{path}.{key}"));
        let nested = problems_inside(&path, part, &refuse_part, tries_left);
        problems.extend(if nested.is_empty() { vec![describe(&path, &refusal)] } else { nested });
    }
    problems
}

fn is_missing_field(refusal: &Refusal) -> bool {
    refusal.inner().to_string().starts_with("missing field")
}

fn describe(field: &str, refusal: &Refusal) -> String {
    let (field, reason) = (shorten(field, 100), refusal.inner().to_string());
    // The rest of serde's message quotes the value, which may be long or secret.
    match reason.rsplit_once(", expected ") {
        Some((_, "u32" | "u64")) => format!("{field} must be a whole number that is not negative"),
        Some((_, "f64")) => format!("{field} must be a number"),
        Some((_, "a sequence")) => format!("{field} must be an array"),
        Some((_, kind)) if kind == "a map" || kind.starts_with("struct") => format!("{field} must be an object"),
        Some((_, "string or map")) => format!("{field} must be a string"),
        Some((_, expected)) => format!("{field} must be {expected}"),
        None if reason.starts_with("must") => format!("{field} {reason}"),
        None => format!("{field}: {}", shorten(&reason, 200)),
    }
}

fn required_keys<T: PartialSchema>() -> Vec<String> {
    let schema = serde_json::to_value(T::schema()).unwrap_or_default();
    let parts = schema["allOf"].as_array().into_iter().flatten().chain([&schema]);
    parts.filter_map(|part| part["required"].as_array()).flatten().filter_map(Value::as_str).map(Into::into).collect()
}
