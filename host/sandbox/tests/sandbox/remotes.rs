use std::io::{BufRead, BufReader, Write};

use malamar_sandbox::git::{Credential, Repository};

use crate::repository::*;

#[tokio::test]
async fn a_push_replaces_only_history_that_it_pushed() {
    let fixture = Fixture::new("").await;
    let push = async |commit: &str, last| fixture.repository.push(commit, BRANCH, last, None).await;
    let first = fixture.work("touch b").await;
    assert!(push(&first, None).await.unwrap_err().to_string().contains("no remote"));
    fixture.user("git clone -q --bare --single-branch . ../remote; git remote add origin ../remote");
    push(&first, None).await.unwrap();
    let rewritten = fixture.work("git commit -q --amend -m again").await;
    push(&rewritten, Some(&first)).await.unwrap();
    let theirs = fixture.user("cd ../remote; c=$(git commit-tree malamar/task^{tree} -p malamar/task -m theirs); git branch -f malamar/task $c; echo $c");
    let error = push(&first, Some(&rewritten)).await.unwrap_err();
    assert!(error.to_string().contains("has commits that are not here"), "{error}");
    assert_eq!(fixture.repository.fetch("refs/heads/malamar/task", "refs/seen", None).await.unwrap(), theirs);
}

#[tokio::test]
async fn a_clone_is_made_once_and_one_cut_short_is_made_again() {
    let fixture = Fixture::new("").await;
    let folder = fixture.root.path().join("data/repositories/one");
    crate::support::write(folder.join("HEAD"), "half");
    let open = async |url| Repository::open_clone(&fixture.git, url, &folder, None).await;
    assert!(open("--upload-pack=nothing").await.err().unwrap().to_string().contains("does not exist"));
    assert_eq!(open(fixture.checkout.to_str().unwrap()).await.unwrap().default_branch().await.unwrap(), "trunk");
    assert_eq!(open("gone").await.unwrap().tip("trunk").await.unwrap(), fixture.base().await);
}

#[tokio::test]
async fn a_credential_reaches_only_its_own_server_and_is_not_stored() {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let origin = format!("http://{}", listener.local_addr().unwrap());
    let (sender, logins) = std::sync::mpsc::channel();
    // Refuses whoever gives no login, and has no branches for whoever does.
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let headers: Vec<_> =
                BufReader::new(&stream).lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
            let login = headers.into_iter().find(|header| header.starts_with("Authorization"));
            let status = if login.is_some() { "200 OK" } else { "401 No\r\nWWW-Authenticate: Basic" };
            sender.send(login).unwrap();
            write!(stream, "HTTP/1.1 {status}\r\nContent-Length: 0\r\nConnection: close\r\n\r\n").unwrap();
        }
    });
    let fixture = Fixture::new(&format!("git remote add origin {origin}/x.git")).await;
    let store = fixture.root.path().join("stored");
    fixture.user(&format!("git config credential.helper 'store --file {}'", store.display()));
    let login_sent_with = async |origin: &str| {
        let credential = Credential { origin: origin.into(), username: "me".into(), password: "secret".into() };
        fixture.repository.fetch("refs/heads/main", "refs/seen", Some(&credential)).await.unwrap_err();
        logins.try_iter().flatten().last()
    };
    assert_eq!(login_sent_with("https://elsewhere.invalid").await, None);
    assert_eq!(login_sent_with(&origin).await.unwrap(), "Authorization: Basic bWU6c2VjcmV0");
    assert!(!store.exists());
}
