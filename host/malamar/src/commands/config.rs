//! `malamar config`.

use anyhow::Result;

use super::table;
use crate::config::Config;

pub fn run(config: &Config, json: bool) -> Result<()> {
    if json {
        say!("{:#}", serde_json::json!({"config": config.origins}));
        return Ok(());
    }
    let rows = config.origins.iter().map(|origin| {
        let source = match origin.source {
            "environment" => format!("environment ({})", origin.variable),
            "flag" => format!("flag (--{})", origin.name),
            source => source.into(),
        };
        [origin.name.into(), if origin.value.is_empty() { "none".into() } else { origin.value.clone() }, source]
    });
    table::print(["SETTING", "VALUE", "FROM"], rows)
}
