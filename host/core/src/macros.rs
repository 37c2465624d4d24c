//! The patterns that the product's types repeat.

/// An enum that is the same text in JSON, in the database and in messages.
macro_rules! text_enum {
    ($(#[$meta:meta])* $name:ident { $($(#[$variant_meta:meta])* $variant:ident = $text:tt,)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize, utoipa::ToSchema)]
        pub enum $name {
            $($(#[$variant_meta])* #[serde(rename = $text)] $variant,)+
        }

        impl $name {
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)+
                }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.write_str(self.as_str())
            }
        }

        #[cfg(feature = "rusqlite")]
        impl rusqlite::ToSql for $name {
            fn to_sql(&self, parameter: rusqlite::types::Assign) -> rusqlite::Result<()> {
                self.as_str().to_sql(parameter)
            }
        }

        #[cfg(feature = "rusqlite")]
        impl rusqlite::types::FromSql for $name {
            fn column_result(value: rusqlite::types::ValueRef<'_>) -> rusqlite::types::FromSqlResult<Self> {
                match value.as_str()? {
                    $($text => Ok(Self::$variant),)+
                    _ => Err(rusqlite::types::FromSqlError::InvalidType),
                }
            }
        }
    };
}

/// Makes a wrapper of one value a column of that value's type.
macro_rules! column {
    ($name:ident) => {
        #[cfg(feature = "rusqlite")]
        impl rusqlite::ToSql for $name {
            fn to_sql(&self, parameter: rusqlite::types::Assign) -> rusqlite::Result<()> {
                self.0.to_sql(parameter)
            }
        }

        #[cfg(feature = "rusqlite")]
        impl rusqlite::types::FromSql for $name {
            fn column_result(value: rusqlite::types::ValueRef<'_>) -> rusqlite::types::FromSqlResult<Self> {
                rusqlite::types::FromSql::column_result(value).map(Self)
            }
        }
    };
}

/// Lets a wrapper of a `String` be read, shown and stored as that string.
macro_rules! string_wrapper {
    ($name:ident) => {
        column!($name);

        impl $name {
            pub fn as_str(&self) -> &str {
                &self.0
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.write_str(&self.0)
            }
        }

        impl From<$name> for String {
            fn from(value: $name) -> Self {
                value.0
            }
        }
    };
}

/// A number that a request can only set within its range.
macro_rules! bounded {
    ($(#[$meta:meta])* $name:ident($number:ident, $least:tt..=$most:tt)) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, PartialOrd, serde::Serialize, utoipa::ToSchema)]
        #[schema(minimum = $least, maximum = $most)]
        pub struct $name(pub $number);

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let number = <$number as serde::Deserialize>::deserialize(deserializer)?;
                if ($least..=$most).contains(&number) {
                    Ok(Self(number))
                } else {
                    Err(serde::de::Error::custom(format!("must be between {} and {}", $least, $most)))
                }
            }
        }
    };
}

/// A group of settings with their defaults, and the request that changes some of them, in which null restores the
/// default. Stored settings are read as a change to the defaults, so a new field needs no migration.
macro_rules! changeable {
    ($(#[$meta:meta])* $name:ident, $change:ident {
        $($(#[$field_meta:meta])* $field:ident: $outer:ident $(<$inner:ty>)? = $default:expr,)+
    }) => {
        $(#[$meta])*
        #[derive(Clone, Debug, PartialEq, serde::Serialize, utoipa::ToSchema)]
        #[serde(rename_all = "camelCase")]
        pub struct $name {
            $($(#[$field_meta])* #[schema(required)] pub $field: $outer $(<$inner>)?,)+
        }

        #[derive(Clone, Debug, Default, serde::Deserialize, utoipa::ToSchema)]
        #[serde(rename_all = "camelCase", remote = "Self")]
        pub struct $change {
            $(
                $(#[$field_meta])*
                #[serde(default, deserialize_with = "crate::request::present")]
                #[schema(value_type = Option<$outer $(<$inner>)?>)]
                pub $field: $crate::request::Patch<$outer $(<$inner>)?>,
            )+
        }

        impl<'de> serde::Deserialize<'de> for $change {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                Self::deserialize($crate::request::ObjectOnly(deserializer))
            }
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $default,)+ }
            }
        }

        impl $name {
            pub fn apply(&mut self, change: $change) {
                let defaults = Self::default();
                $(if let Some(value) = change.$field {
                    self.$field = value.unwrap_or(defaults.$field);
                })+
            }
        }

        impl From<$name> for $change {
            fn from(settings: $name) -> Self {
                Self { $($field: Some(Some(settings.$field)),)+ }
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let mut settings = Self::default();
                settings.apply(<$change as serde::Deserialize>::deserialize(deserializer)?);
                Ok(settings)
            }
        }
    };
}
