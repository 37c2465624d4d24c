use malamar_sandbox::find_program;

use crate::support::*;

#[test]
fn the_path_wins_over_install_folders_and_those_over_the_newest_node() {
    let home = tempfile::tempdir().unwrap();
    let path = home.path().join("on-path");
    for folder in [".nvm/versions/node/v9.0.0/bin", ".nvm/versions/node/v20.1.0/bin", ".local/bin", "on-path"] {
        let program = home.path().join(folder).join("some-cli");
        write_executable(&program, "");
        assert_eq!(find_program("some-cli", Some(path.as_os_str()), Some(home.path())), Some(program));
    }
}

#[test]
fn system_folders_count_only_when_on_the_path() {
    assert_eq!(find_program("env", Some("/nowhere:.:".as_ref()), None), None);
    assert_eq!(find_program("env", Some("/usr/bin".as_ref()), None), Some("/usr/bin/env".into()));
}

#[test]
fn a_path_may_begin_at_home_and_must_be_an_executable_file() {
    let home = tempfile::tempdir().unwrap();
    write_executable(home.path().join("tools/cli"), "");
    write(home.path().join("tools/notes"), "");
    let find = |path| find_program(path, None, Some(home.path()));
    assert_eq!(find("~/tools/cli"), Some(home.path().join("tools/cli")));
    assert_eq!((find("~/tools/notes"), find("~/tools"), find("")), (None, None, None));
}
