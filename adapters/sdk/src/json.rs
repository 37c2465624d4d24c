//! A forgiving view of JSON. CLIs change their output from release to release, so a missing field or one of another
//! type reads as empty. It borrows from the line, which spares most of the allocations of `serde_json::Value`.

use std::borrow::Cow;
use std::fmt;
use std::ops::Index;

use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde::ser::{Serialize, Serializer};
use serde_json::Number;

/// A JSON value. Index it by key, as in `event["message"]["id"].text()`; `to_string` gives JSON again.
#[derive(Debug, PartialEq)]
pub enum Json<'a> {
    Null,
    Bool(bool),
    Number(Number),
    String(Cow<'a, str>),
    Array(Vec<Json<'a>>),
    Object(Vec<(Cow<'a, str>, Json<'a>)>),
}

impl<'a> Json<'a> {
    /// Hands the parsed text to `reader`, if it is JSON.
    pub fn read<T>(text: &str, reader: impl FnOnce(&Json) -> T) -> Option<T> {
        let mended;
        let value = match serde_json::from_str(text) {
            Ok(value) => value,
            Err(_) => {
                mended = without_lone_surrogates(text)?;
                serde_json::from_str(&mended).ok()?
            }
        };
        Some(reader(&value))
    }

    /// The string, or an empty one.
    pub fn text(&self) -> &str {
        if let Self::String(text) = self { text } else { "" }
    }

    /// The number, if it is one.
    pub fn number(&self) -> Option<f64> {
        if let Self::Number(number) = self { number.as_f64() } else { None }
    }

    /// The number as a count, or 0.
    pub fn count(&self) -> u64 {
        self.number().map_or(0, |number| number as u64)
    }

    /// The array's items, or none.
    pub fn items(&self) -> &[Json<'a>] {
        if let Self::Array(items) = self { items } else { &[] }
    }

    /// The object's keys and values, or none.
    pub fn fields(&self) -> &[(Cow<'a, str>, Json<'a>)] {
        if let Self::Object(fields) = self { fields } else { &[] }
    }

    pub fn is_true(&self) -> bool {
        matches!(self, Self::Bool(true))
    }

    /// Whether it is null or missing.
    pub fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    /// This value, or the other if this one is null or missing.
    pub fn or<'b>(&'b self, other: &'b Json<'a>) -> &'b Json<'a> {
        if self.is_null() { other } else { self }
    }

    /// Text for people: a string as it is, content blocks by their `text`, and anything else as JSON.
    pub fn readable(&self) -> String {
        match self {
            Self::Null => String::new(),
            Self::String(text) => text.as_ref().into(),
            Self::Array(items) => items.iter().map(Self::readable).collect::<Vec<_>>().join("\n"),
            _ => match (&self["text"], self["type"].text()) {
                (Self::String(text), _) => text.as_ref().into(),
                (_, kind @ ("image" | "audio" | "document")) => format!("[{kind}]"),
                _ => self.to_string(),
            },
        }
    }

    /// A tool's arguments for people: the command or the path alone, where that says it all.
    pub fn tool_input(&self) -> String {
        let mut telling = self.fields().iter().filter(|(key, _)| !matches!(key.as_ref(), "description" | "timeout"));
        match (telling.next(), telling.next(), self) {
            (Some((_, Self::String(only))), None, _) => only.as_ref().into(),
            (_, _, Self::Null | Self::String(_)) => self.text().into(),
            _ => self.to_string(),
        }
    }
}

/// JavaScript CLIs cut strings in the middle of an emoji and escape the half that is left, which Rust's strings
/// cannot hold. None if the text has no such half.
fn without_lone_surrogates(text: &str) -> Option<String> {
    let unit_at = |at: usize| u16::from_str_radix(text.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok();
    let mut mended = None;
    let mut at = 0;
    while let Some(offset) = text.as_bytes().get(at..).and_then(|rest| rest.iter().position(|byte| *byte == b'\\')) {
        at += offset;
        at += match (unit_at(at), unit_at(at + 6)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => 12,
            (Some(0xD800..=0xDFFF), _) => {
                mended.get_or_insert_with(|| text.to_owned()).replace_range(at..at + 6, "\\ufffd");
                6
            }
            _ => 2,
        };
    }
    mended
}

impl<'a> Index<&str> for Json<'a> {
    type Output = Json<'a>;

    fn index(&self, key: &str) -> &Json<'a> {
        static NULL: Json<'static> = Json::Null;
        self.fields().iter().find(|(name, _)| name == key).map_or(&NULL, |(_, value)| value)
    }
}

impl fmt::Display for Json<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&serde_json::to_string(self).map_err(|_| fmt::Error)?)
    }
}

impl Serialize for Json<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_unit(),
            Self::Bool(value) => serializer.serialize_bool(*value),
            Self::Number(number) => number.serialize(serializer),
            Self::String(text) => serializer.serialize_str(text),
            Self::Array(items) => serializer.collect_seq(items),
            Self::Object(fields) => serializer.collect_map(fields.iter().map(|(key, value)| (key, value))),
        }
    }
}

impl<'a> Deserialize<'a> for Json<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(JsonVisitor)
    }
}

struct JsonVisitor;

impl<'a> Visitor<'a> for JsonVisitor {
    type Value = Json<'a>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("JSON")
    }

    fn visit_unit<E>(self) -> Result<Json<'a>, E> {
        Ok(Json::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Json<'a>, E> {
        Ok(Json::Bool(value))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Json<'a>, E> {
        Ok(Json::Number(value.into()))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Json<'a>, E> {
        Ok(Json::Number(value.into()))
    }

    fn visit_f64<E>(self, value: f64) -> Result<Json<'a>, E> {
        Ok(Number::from_f64(value).map_or(Json::Null, Json::Number))
    }

    fn visit_borrowed_str<E>(self, text: &'a str) -> Result<Json<'a>, E> {
        Ok(Json::String(Cow::Borrowed(text)))
    }

    fn visit_str<E>(self, text: &str) -> Result<Json<'a>, E> {
        Ok(Json::String(Cow::Owned(text.into())))
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut sequence: A) -> Result<Json<'a>, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = sequence.next_element()? {
            items.push(item);
        }
        Ok(Json::Array(items))
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Json<'a>, A::Error> {
        let mut fields = Vec::with_capacity(8);
        while let Some((Json::String(key), value)) = map.next_entry()? {
            fields.push((key, value));
        }
        Ok(Json::Object(fields))
    }
}
