//! Text that is known to be within its limits.

pub const MOST_TITLE_CHARACTERS: usize = 255;
pub const MOST_TEXT_CHARACTERS: usize = 100_000;

macro_rules! limited {
    ($(#[$meta:meta])* $name:ident, $check:expr) => {
        $(#[$meta])*
        #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        #[serde(try_from = "String")]
        pub struct $name(String);

        string_wrapper!($name);

        impl TryFrom<String> for $name {
            type Error = String;

            fn try_from(text: String) -> Result<Self, String> {
                $check(text).map(Self)
            }
        }
    };
}

limited! {
    /// A title, name or summary: trimmed, and not empty.
    #[derive(utoipa::ToSchema)]
    #[schema(min_length = 1, max_length = 255)]
    Title, |text: String| filled(text.trim().to_owned()).and_then(|text| within(text, MOST_TITLE_CHARACTERS))
}

limited! {
    /// A longer text, which may be empty.
    #[derive(Default, utoipa::ToSchema)]
    #[schema(max_length = 100_000)]
    Text, |text| within(text, MOST_TEXT_CHARACTERS)
}

limited! {
    /// A longer text that says something.
    #[derive(utoipa::ToSchema)]
    #[schema(min_length = 1, max_length = 100_000)]
    Content, |text| filled(text).and_then(|text| within(text, MOST_TEXT_CHARACTERS))
}

fn filled(text: String) -> Result<String, String> {
    if text.trim().is_empty() { Err("must not be empty".into()) } else { Ok(text) }
}

fn within(text: String, most: usize) -> Result<String, String> {
    if text.len() > most && text.chars().count() > most {
        return Err(format!("must be at most {most} characters"));
    }
    Ok(text)
}

/// The start of `text`, with an ellipsis if it has more than `most` characters.
pub fn shorten(text: &str, most: usize) -> String {
    if text.chars().nth(most).is_none() {
        return text.to_owned();
    }
    text.chars().take(most.saturating_sub(1)).chain(['…']).collect()
}

/// The last `most` bytes of `text`, or a few less where that would split a character.
pub fn tail(text: &str, most: usize) -> &str {
    &text[text.ceil_char_boundary(text.len().saturating_sub(most))..]
}

/// The form in which two texts that differ only by case are equal. Going through upper case joins ß with ss.
pub fn fold_case(text: &str) -> String {
    text.chars().flat_map(char::to_lowercase).flat_map(char::to_uppercase).flat_map(char::to_lowercase).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn limits_count_characters_not_bytes() {
        assert!(Title::try_from("🦑".repeat(255)).is_ok());
        assert_eq!(Title::try_from("a".repeat(256)), Err("must be at most 255 characters".into()));
    }

    #[test]
    fn case_folds_in_any_script() {
        assert_eq!(fold_case("ΟΔΟΣ Straße ПРИВЕТ"), fold_case("οδος STRASSE привет"));
    }

    #[test]
    fn cuts_never_split_a_character() {
        assert_eq!(shorten("ééééé", 3), "éé…");
        assert_eq!(tail("aéé", 3), "é");
    }
}
