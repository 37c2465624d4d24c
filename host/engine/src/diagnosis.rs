//! What `doctor` finds out about the data directory, without changing it.

use malamar_store::{LATEST_VERSION, TYPESCRIPT_VERSIONS, check_integrity, schema_version};

use crate::data_dir::DataDir;

impl DataDir {
    pub fn diagnose(&self) -> Result<String, String> {
        let path = self.0.display();
        let nearest = self.0.ancestors().find(|folder| folder.exists()).unwrap_or(&self.0);
        if !nearest.is_dir() {
            return Err(format!("{} is not a folder", nearest.display()));
        }
        tempfile::tempfile_in(nearest)
            .map_err(|error| format!("{} cannot be written to: {}", nearest.display(), error.kind()))?;
        Ok(if nearest == self.0 { path.to_string() } else { format!("{path} (the first launch creates it)") })
    }

    pub fn diagnose_database(&self) -> Result<String, String> {
        let path = self.database();
        if !path.exists() {
            return Ok("none yet (the first launch creates it)".into());
        }
        let version = check_integrity(&path).and_then(|()| schema_version(&path)).map_err(|error| error.message)?;
        match version {
            LATEST_VERSION => Ok(format!("{} (migrations current)", path.display())),
            _ if version < LATEST_VERSION || TYPESCRIPT_VERSIONS.contains(&version) => Err(format!(
                "{} has migrations pending. Start Malamar, which keeps a copy and applies them.",
                path.display()
            )),
            _ => Err(format!(
                "{} is at version {version}, which is newer than this Malamar. Upgrade Malamar.",
                path.display()
            )),
        }
    }
}
