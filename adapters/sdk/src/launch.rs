//! Reading a request and building a command.

use crate::{Json, Launch, LaunchFile, Pair, RunRequest};

impl RunRequest {
    /// The value of one of the user's options.
    pub fn option(&self, name: &str) -> Option<&str> {
        self.options.iter().find(|option| option.name == name).map(|option| option.value.as_str())
    }

    /// The folders outside the working directory that the agent must reach: the run's own and the readable ones.
    pub fn folders(&self) -> impl Iterator<Item = &str> {
        std::iter::once(&self.run_folder).chain(&self.readable_folders).map(String::as_str)
    }

    /// The id of the session to continue.
    pub fn session_id(&self) -> Option<&str> {
        self.resume.as_ref().map(|resume| resume.session_id.as_str())
    }

    /// The answer's schema. The prompt of a health check has none.
    pub fn schema(&self) -> Option<&str> {
        Some(self.answer_schema.as_str()).filter(|schema| !schema.is_empty())
    }

    /// The same, but a key that may be null may also be left out. The strict form is for OpenAI; a CLI that checks
    /// answers against it would refuse `{"type": "skip"}`.
    pub fn lenient_schema(&self) -> Option<String> {
        let mut schema: Json = serde_json::from_str(self.schema()?).ok()?;
        excuse_nullable_keys(&mut schema);
        Some(schema.to_string())
    }

    /// Where the host will write the launch file of this name.
    pub fn path_of(&self, name: &str) -> String {
        format!("{}/{name}", self.run_folder)
    }
}

fn excuse_nullable_keys(schema: &mut Json) {
    let is_nullable = |property: &Json| property["type"].items().iter().any(|kind| kind.text() == "null");
    let properties = schema["properties"].fields().iter();
    let nullable: Vec<_> =
        properties.filter(|(_, property)| is_nullable(property)).map(|(key, _)| key.to_string()).collect();
    let Json::Object(fields) = schema else { return };
    for (name, value) in fields {
        match value {
            Json::Array(keys) if name == "required" => {
                keys.retain(|key| !nullable.iter().any(|name| name == key.text()))
            }
            _ => excuse_nullable_keys(value),
        }
    }
}

impl Launch {
    /// A command with these arguments, whose stdin is closed at once.
    pub fn new(arguments: &[&str]) -> Self {
        let (variables, files) = (Vec::new(), Vec::new());
        Self { arguments: Vec::new(), variables, files, stdin: String::new(), keep_stdin_open: false }.with(arguments)
    }

    /// Adds arguments.
    pub fn with(mut self, arguments: &[&str]) -> Self {
        self.arguments.extend(arguments.iter().map(|argument| String::from(*argument)));
        self
    }

    /// Adds `flag value` for each value, so not at all for `None`.
    pub fn flag(self, flag: &str, values: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        values.into_iter().fold(self, |launch, value| launch.with(&[flag, value.as_ref()]))
    }

    /// Adds an environment variable.
    pub fn variable(mut self, name: &str, value: &str) -> Self {
        self.variables.push(Pair { name: name.into(), value: value.into() });
        self
    }

    /// Has the host write a file in the run folder.
    pub fn file(mut self, name: &str, contents: &str) -> Self {
        self.files.push(LaunchFile { name: name.into(), contents: contents.into() });
        self
    }

    /// Sets the text that is sent to stdin at the start.
    pub fn stdin(mut self, text: &str) -> Self {
        self.stdin = text.into();
        self
    }
}
