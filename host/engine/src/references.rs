//! The fields of a request that name something, which parsing cannot check.

use malamar_core::{template::Template, text::Text, workspace::WorkspaceOptions};

use crate::Engine;

impl Engine {
    /// For a request that is refused anyway, so that its one reply names all of its faults.
    pub async fn unknown_references(&self, field: impl Fn(&str) -> Option<String>) -> Vec<String> {
        let mut problems = Vec::new();
        if let Some(id) = field("cliType") {
            problems.extend(self.require_cli(id.trim()).await.err());
        }
        problems.extend(field("template").and_then(|id| Template::find(&id).err()));
        if let Some(path) = field("workingDirectory") {
            let mut options =
                WorkspaceOptions { working_directory: Some(Text::try_from(path).ok()), ..Default::default() };
            problems.extend(self.check_working_directory(&mut options, None).await.err());
        }
        problems.into_iter().map(|problem| problem.message).collect()
    }
}
