//! `malamar tokens`. Like `malamar users`, it works on the database.

use anyhow::Result;
use clap::Subcommand;
use malamar_core::{actor::Actor, id::CredentialId};
use malamar_engine::Engine;

use super::{
    table,
    users::{open_existing, title},
};
use crate::config::Config;

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Make an API token that acts as a user, and print it. It cannot be shown again
    Add {
        user: String,
        /// What it is for
        #[arg(long, default_value = "Command line")]
        name: String,
    },
    /// List everyone's API tokens
    List {
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Revoke an API token, and end its open streams
    Revoke {
        #[arg(allow_hyphen_values = true)]
        id: String,
    },
}

pub async fn run(command: Command, config: Config) -> Result<()> {
    let engine = open_existing(config).await?;
    let outcome = carry_out(command, &engine).await;
    engine.shutdown().await;
    outcome
}

async fn carry_out(command: Command, engine: &Engine) -> Result<()> {
    match command {
        Command::Add { user, name } => {
            let user = engine.user_by_name(user).await?;
            say!("{}", engine.add_token(Actor::System, user.id, title("name", name)?).await?.1);
        }
        Command::List { json: true } => say!("{:#}", serde_json::json!({"tokens": engine.tokens(None).await?})),
        Command::List { json: false } => {
            let users = engine.users().await?;
            let rows = engine.tokens(None).await?.into_iter().map(|token| {
                let user = users.iter().find(|user| user.id == token.user_id).map(|user| user.name.clone());
                let last_used = token.last_used_at.map_or("never".into(), |at| at.day());
                [token.id.into(), user.unwrap_or_default(), token.name, token.created_at.day(), last_used]
            });
            table::print(["ID", "USER", "NAME", "CREATED", "LAST USED"], rows)?;
        }
        Command::Revoke { id } => {
            engine.revoke_token(Actor::System, CredentialId(id), None).await?;
            say!("Revoked.");
        }
    }
    Ok(())
}
