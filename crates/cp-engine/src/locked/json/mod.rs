//! JSON that keeps the order of keys and every digit of a number.
//!
//! `serde_json::Value` does that only under features that would also change users' own crates.

mod damage;
mod read;
mod write;

use std::fmt::Display;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Json {
    Null,
    Bool(bool),
    /// As written.
    Number(String),
    String(String),
    Array(Vec<Json>),
    /// No key appears twice.
    Object(Vec<(String, Json)>),
}

impl Json {
    /// An error ends in its line and column.
    pub fn parse(text: &str) -> Result<Json, String> {
        read::parse(text)
    }

    pub fn get(&self, key: &str) -> Option<&Json> {
        let Json::Object(members) = self else {
            return None;
        };
        let member = members.iter().find(|(known, _)| known == key);
        member.map(|(_, value)| value)
    }

    /// A string's content, or a number's digits.
    pub fn text(&self) -> Option<&str> {
        match self {
            Json::String(text) | Json::Number(text) => Some(text),
            _ => None,
        }
    }

    pub(super) fn string(text: &str) -> Json {
        Json::String(text.to_owned())
    }

    pub(super) fn number(number: impl Display) -> Json {
        Json::Number(number.to_string())
    }

    pub(super) fn object<'a>(members: impl IntoIterator<Item = (&'a str, Json)>) -> Json {
        let members = members.into_iter();
        Json::Object(members.map(|(key, value)| (key.into(), value)).collect())
    }
}
