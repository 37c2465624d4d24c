use std::sync::mpsc;

use malamar_core::{
    id::WorkspaceId,
    page::Page,
    task::{Task, TaskStatus},
    workspace::Workspace,
};

use super::*;

struct Fixture {
    store: Store,
    workspace: WorkspaceId,
    commits: mpsc::Receiver<Effects>,
    _folder: tempfile::TempDir,
}

async fn fixture() -> Fixture {
    let folder = tempfile::tempdir().unwrap();
    let (sender, commits) = mpsc::channel();
    let store = Store::open(&folder.path().join("malamar.db"), move |effects| drop(sender.send(effects))).unwrap();
    let workspace = Workspace::new("Test".to_owned().try_into().unwrap(), Default::default());
    let id = workspace.id.clone();
    store.write(Actor::System, move |tx| tx.add_workspace(&workspace)).await.unwrap();
    commits.try_iter().for_each(drop);
    Fixture { store, workspace: id, commits, _folder: folder }
}

fn file(tx: &mut Tx, workspace: &WorkspaceId, summary: &str) -> Result<Task> {
    let task = Task::new(workspace.clone(), summary.into(), String::new(), tx.now);
    tx.add_task(&task).map(|()| task)
}

#[tokio::test]
async fn a_failed_change_leaves_no_row_and_no_event_and_spares_its_neighbours() {
    let Fixture { store, workspace, commits, _folder } = fixture().await;
    let change = |summary: &'static str| {
        let workspace = workspace.clone();
        store.write(Actor::System, move |tx| {
            file(tx, &workspace, summary)?;
            assert_ne!(summary, "panics");
            if summary == "fails" { Err(Error::invalid("no")) } else { Ok(()) }
        })
    };

    let results = tokio::join!(change("first"), change("fails"), change("panics"), change("last"));

    assert!(matches!(results, (Ok(()), Err(_), Err(_), Ok(()))));
    let published: Vec<_> =
        commits.try_iter().flat_map(|effects| effects.events).map(|event| event.subject.name).collect();
    assert_eq!(published, ["first", "last"]);
    let (tasks, pagination) =
        store.read(move |db| db.tasks(Some(&workspace), &Default::default(), Page::default())).await.unwrap();
    assert_eq!((tasks.len(), pagination.total), (2, 2));
}

#[tokio::test]
async fn the_queue_takes_priority_then_last_worked_then_last_queued() {
    let Fixture { store, workspace, _folder, .. } = fixture().await;
    let order = store.write(Actor::System, move |tx| {
        let [priority, mut worked, mut commented, _, mut reviewed] =
            ["priority", "worked", "commented", "newer", "reviewed"]
                .map(|summary| file(tx, &workspace, summary).unwrap());
        tx.prioritize(&priority, true)?;
        tx.start_pass(&mut worked)?;
        tx.requeue_pass(&worked)?;
        tx.add_comment(&mut commented, "again".into())?;
        tx.apply(&mut reviewed, |task| task.on_user_move(TaskStatus::InReview))?;
        tx.runnable_tasks(&workspace, 10)
    });
    let order: Vec<_> = order.await.unwrap().into_iter().map(|task| task.summary).collect();
    assert_eq!(order, ["priority", "worked", "commented", "newer"]);
}

#[tokio::test]
async fn the_audit_log_cannot_be_changed() {
    let Fixture { store, _folder, .. } = fixture().await;
    for sql in ["DELETE FROM audit_log", "UPDATE audit_log SET actor_name = 'x'"] {
        let error = store.write(Actor::System, move |tx| tx.execute(sql, [])).await.unwrap_err();
        assert!(error.message.contains("the audit log cannot be changed"));
    }
}
