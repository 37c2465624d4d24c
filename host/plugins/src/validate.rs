//! What the host refuses in an adapter's description and in its commands.

use std::path::Path;

use malamar_core::adapter::{AdapterInfo, Launch};

use crate::error::excerpt;
use crate::limits::{ARGUMENT_BYTES, DESCRIPTION_BYTES, LAUNCH_FILES};

/// Variables that change which code a program loads, or where it looks for the settings that do.
const FORBIDDEN_VARIABLES: &[&str] = &[
    "BASH_ENV",
    "BUN_OPTIONS",
    "CLASSPATH",
    "ENV",
    "GCONV_PATH",
    "GIT_EXEC_PATH",
    "GIT_SSH",
    "GIT_SSH_COMMAND",
    "HOME",
    "JAVA_TOOL_OPTIONS",
    "JDK_JAVA_OPTIONS",
    "NODE_OPTIONS",
    "NODE_PATH",
    "OPENSSL_CONF",
    "PATH",
    "PERL5LIB",
    "PERL5OPT",
    "PYTHONHOME",
    "PYTHONPATH",
    "PYTHONSTARTUP",
    "PYTHONUSERBASE",
    "RUBYLIB",
    "RUBYOPT",
    "SHELL",
    "XDG_CONFIG_HOME",
    "ZDOTDIR",
    "_JAVA_OPTIONS",
];
const FORBIDDEN_PREFIXES: &[&str] = &["LD_", "DYLD_", "GIT_CONFIG"];

/// Whether the text can be an adapter's id, and so a file's name and a part of a URL.
pub fn is_adapter_id(id: &str) -> bool {
    let is_plain = |character: char| character.is_ascii_lowercase() || character.is_ascii_digit();
    id.len() <= 64 && id.starts_with(is_plain) && id.chars().all(|other| is_plain(other) || "-_".contains(other))
}

pub(crate) fn description(info: &AdapterInfo) -> Result<(), String> {
    let texts = [&info.id, &info.name, &info.version, &info.program, &info.install_hint, &info.login_hint];
    let texts = || texts.into_iter().chain(&info.state_paths).chain(&info.billing_variables);
    if texts().map(|text| text.len() + 1).sum::<usize>() > DESCRIPTION_BYTES {
        return Err(format!("its description is longer than {DESCRIPTION_BYTES} bytes"));
    }
    // These are shown in terminals, to people deciding whether to trust the adapter.
    if let Some(text) = texts().find(|text| text.contains(char::is_control)) {
        return Err(format!("its description has a control character, in {}", quoted(text)));
    }
    if !is_adapter_id(&info.id) {
        return Err(format!("its id {} must be up to 64 lower-case letters, digits, - and _", quoted(&info.id)));
    }
    if info.name.trim().is_empty() {
        return Err("its name is empty".into());
    }
    let is_bare = is_file_name(&info.program) && info.program.bytes().all(|byte| byte.is_ascii_graphic());
    if !info.program.is_empty() && (!is_bare || info.program.starts_with('-')) {
        return Err(format!("its program {} must be a bare name, with no folder or arguments", quoted(&info.program)));
    }
    if let Some(path) = info.state_paths.iter().find(|path| !path.trim_end_matches('/').split('/').all(is_file_name)) {
        return Err(format!("its state path {} must lie inside the home folder, and be relative to it", quoted(path)));
    }
    match info.billing_variables.iter().find(|name| !is_variable_name(name)) {
        Some(name) => Err(format!("{} is not the name of a variable", quoted(name))),
        None => Ok(()),
    }
}

/// `host_files` are the paths of the files that the host itself keeps in the run folder.
pub(crate) fn launch(launch: &Launch, host_files: &[&str]) -> Result<(), String> {
    for argument in &launch.arguments {
        passable("an argument", argument, argument.len())?;
    }
    for (name, value) in &launch.variables {
        if !is_variable_name(name) {
            return Err(format!("{} is not the name of a variable", quoted(name)));
        }
        let upper = name.to_ascii_uppercase();
        if FORBIDDEN_VARIABLES.contains(&&*upper) || FORBIDDEN_PREFIXES.iter().any(|start| upper.starts_with(start)) {
            return Err(format!("the variable {} changes what code is loaded", quoted(name)));
        }
        passable(&format!("the variable {}", quoted(name)), value, name.len() + 1 + value.len())?;
    }
    if launch.files.len() > LAUNCH_FILES {
        return Err(format!("more than {LAUNCH_FILES} files"));
    }
    let mut taken: Vec<&str> = host_files.iter().filter_map(|path| Path::new(path).file_name()?.to_str()).collect();
    for file in &launch.files {
        if !is_file_name(&file.name) {
            return Err(format!("the file {} must be a plain name inside the run folder", quoted(&file.name)));
        }
        // macOS ignores case.
        if taken.iter().any(|name| name.eq_ignore_ascii_case(&file.name)) {
            return Err(format!("the file {} would replace another in the run folder", quoted(&file.name)));
        }
        taken.push(&file.name);
    }
    Ok(())
}

fn passable(what: &str, text: &str, bytes: usize) -> Result<(), String> {
    if bytes > ARGUMENT_BYTES {
        Err(format!("{what} is longer than {ARGUMENT_BYTES} bytes"))
    } else if text.contains('\0') {
        Err(format!("{what} has a NUL character"))
    } else {
        Ok(())
    }
}

fn is_file_name(name: &str) -> bool {
    !matches!(name, "" | "." | "..") && name.len() <= 255 && !name.contains(['/', '\\', '\0'])
}

fn is_variable_name(name: &str) -> bool {
    name.starts_with(|first: char| !first.is_ascii_digit())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

fn quoted(text: &str) -> String {
    format!("'{}'", excerpt(text, 100).escape_debug())
}
