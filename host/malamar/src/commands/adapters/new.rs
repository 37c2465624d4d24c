//! `malamar adapters new`.

use std::{fs, io::ErrorKind, path::Path};

use anyhow::{Context, Result, bail, ensure};
use malamar_engine::adapters::{
    is_adapter_id,
    scaffold::{self, Language},
};

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum Lang {
    Rust,
    Python,
}

pub fn run(name: &str, lang: Lang) -> Result<()> {
    ensure!(is_adapter_id(name), "The name must be up to 64 lower-case letters, digits, - and _, such as my-cli");
    let language = match lang {
        Lang::Rust => Language::Rust,
        Lang::Python => Language::Python,
    };
    match fs::create_dir(name) {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => bail!("{name} already exists. Choose another name"),
        result => result.with_context(|| format!("Cannot make the folder {name}"))?,
    }
    for (path, contents) in scaffold::project(name, language) {
        let file = Path::new(name).join(path);
        let folder = file.parent().map_or(Ok(()), fs::create_dir_all);
        folder.and_then(|()| fs::write(&file, contents)).with_context(|| format!("Cannot write {}", file.display()))?;
    }
    say!("Made {name}/. The adapter is {name}/{}.\n", language.main_file());
    say!("  cd {name}");
    say!("  sh build.sh");
    say!("  malamar adapters test {name}.wasm --recordings recordings");
    say!("  malamar adapters add {name}.wasm");
    Ok(())
}
