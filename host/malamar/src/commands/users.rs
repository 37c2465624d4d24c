//! `malamar users`. It works on the database, so it needs no server and no sign-in, and lets a locked-out admin back in.

use std::io::{BufRead, IsTerminal, Read};

use anyhow::{Context, Result, anyhow, ensure};
use clap::Subcommand;
use malamar_core::{
    actor::Actor,
    text::Title,
    user::{NewUser, Password, UserChange},
};
use malamar_engine::{Engine, Role};

use super::table;
use crate::config::Config;

const MOST_PASSWORD_BYTES: u64 = 8 << 10;

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Add an account. The first switches sign-in on, is an admin, and takes over the single user's data
    Add {
        name: String,
        /// Let them manage users, settings and adapters
        #[arg(long)]
        admin: bool,
        /// Read the password from the first line of standard input, in place of asking
        #[arg(long)]
        password_stdin: bool,
        /// Give them no password, so that they sign in only with GitHub
        #[arg(long, requires = "github", conflicts_with = "password_stdin")]
        no_password: bool,
        /// Where the emails about their tasks go
        #[arg(long, value_name = "ADDRESS")]
        email: Option<String>,
        /// The GitHub account that may sign in as them
        #[arg(long, value_name = "LOGIN")]
        github: Option<String>,
    },
    /// List the accounts
    List {
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Change an account's role, email address or GitHub login
    #[command(group = clap::ArgGroup::new("change").required(true).multiple(true))]
    Edit {
        name: String,
        /// Make them an admin
        #[arg(long, group = "change", conflicts_with = "member")]
        admin: bool,
        /// Make them a member
        #[arg(long, group = "change")]
        member: bool,
        /// An empty value removes it
        #[arg(long, group = "change", value_name = "ADDRESS")]
        email: Option<String>,
        /// An empty value removes it
        #[arg(long, group = "change", value_name = "LOGIN")]
        github: Option<String>,
    },
    /// Give an account a new password, and sign it out of every browser
    ResetPassword {
        name: String,
        /// Read the password from the first line of standard input, in place of asking
        #[arg(long)]
        password_stdin: bool,
    },
    /// Remove an account, with its sessions and tokens. What its user wrote stays
    Remove { name: String },
}

pub async fn run(command: Command, config: Config) -> Result<()> {
    let engine = match command {
        Command::Add { .. } => Engine::open(config.engine, Role::Command).await?,
        _ => open_existing(config).await?,
    };
    let outcome = carry_out(command, &engine).await;
    engine.shutdown().await;
    outcome
}

/// Refuses a data directory that is not there, so that a slip in its name does not make a new one.
pub async fn open_existing(config: Config) -> Result<Engine> {
    let data_dir = &config.engine.data_dir;
    ensure!(
        data_dir.database().exists(),
        "There is no Malamar database in {}. Check --data-dir.",
        data_dir.0.display()
    );
    Ok(Engine::open(config.engine, Role::Command).await?)
}

async fn carry_out(command: Command, engine: &Engine) -> Result<()> {
    match command {
        Command::Add { name, admin, password_stdin, no_password, email, github } => {
            let new = NewUser {
                name: title("name", name)?,
                email: email.map(|email| title("email", email)).transpose()?,
                github_login: github.map(|login| title("GitHub login", login)).transpose()?,
                password: (!no_password).then(|| read_password(password_stdin)).transpose()?,
                is_admin: Some(admin),
            };
            let is_first = !engine.has_accounts();
            let user = engine.add_user(Actor::System, new).await?;
            say!("Added {} as {}.", user.name, if user.is_admin { "an admin" } else { "a member" });
            if is_first {
                say!("Everyone must sign in from here on. The single user's data belongs to {}.", user.name);
            }
        }
        Command::List { json } => list(engine, json).await?,
        Command::Edit { name, admin, member, email, github } => {
            let patch = |what, text: Option<String>| {
                text.map(|text| (!text.is_empty()).then(|| title(what, text)).transpose()).transpose()
            };
            let change = UserChange {
                is_admin: (admin || member).then_some(admin),
                email: patch("email", email)?,
                github_login: patch("GitHub login", github)?,
                password: None,
            };
            let user = engine.user_by_name(name).await?;
            say!("Changed {}.", engine.change_user(Actor::System, user.id, change, None).await?.name);
        }
        Command::ResetPassword { name, password_stdin } => {
            let user = engine.user_by_name(name).await?;
            let change = UserChange { password: Some(read_password(password_stdin)?), ..UserChange::default() };
            engine.change_user(Actor::System, user.id, change, None).await?;
            say!("{} has a new password, and is signed out of every browser.", user.name);
        }
        Command::Remove { name } => {
            let user = engine.user_by_name(name).await?;
            engine.remove_user(Actor::System, user.id).await?;
            say!("Removed {}.", user.name);
        }
    }
    Ok(())
}

async fn list(engine: &Engine, json: bool) -> Result<()> {
    let users = engine.users().await?;
    if json {
        say!("{:#}", serde_json::json!({"users": users}));
        return Ok(());
    }
    if users.is_empty() {
        say!("There are no accounts, so nobody has to sign in. Add one with `malamar users add NAME`.");
        return Ok(());
    }
    let rows = users.into_iter().map(|user| {
        let role = if user.is_admin { "admin" } else { "member" };
        [user.name, role.into(), user.email.unwrap_or("-".into()), user.github_login.unwrap_or("-".into())]
    });
    table::print(["NAME", "ROLE", "EMAIL", "GITHUB"], rows)
}

pub fn title(what: &str, text: String) -> Result<Title> {
    text.try_into().map_err(|problem| anyhow!("The {what} {problem}"))
}

fn read_password(from_stdin: bool) -> Result<Password> {
    let mut text = String::new();
    if from_stdin {
        let mut input = std::io::stdin().lock().take(MOST_PASSWORD_BYTES);
        input.read_line(&mut text).context("Cannot read the password")?;
        text.truncate(text.trim_end_matches(['\r', '\n']).len());
    } else {
        ensure!(std::io::stdin().is_terminal(), "There is no terminal to ask for a password. Pass --password-stdin.");
        text = rpassword::prompt_password("Password: ")?;
        ensure!(text == rpassword::prompt_password("The same again: ")?, "The two passwords differ");
    }
    text.try_into().map_err(|problem| anyhow!("The password {problem}"))
}
