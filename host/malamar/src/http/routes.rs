//! Every route, and who may call it. The OpenAPI document is made from this table, so the two cannot differ.

use utoipa_axum::routes;

use super::{
    adapters, agents, branches, chats, comments, document, events, health, runs, sandboxes, settings, setups,
    table::Table, tasks, workspaces,
};

pub fn table() -> Table {
    Table::default()
        .member(routes!(workspaces::list_workspaces, workspaces::create_workspace))
        .member(routes!(workspaces::get_workspace, workspaces::update_workspace, workspaces::delete_workspace))
        .member(routes!(workspaces::list_templates))
        .member(routes!(setups::export_workspace))
        .member(routes!(setups::import_workspace))
        .member(routes!(agents::list_agents, agents::create_agent))
        .member(routes!(agents::reorder_agents))
        .member(routes!(agents::update_agent, agents::delete_agent))
        .member(routes!(tasks::list_tasks, tasks::create_task))
        .member(routes!(tasks::list_all_tasks))
        .member(routes!(tasks::delete_done_tasks))
        .member(routes!(tasks::get_task, tasks::update_task, tasks::delete_task))
        .member(routes!(tasks::prioritize_task))
        .member(routes!(tasks::cancel_task))
        .member(routes!(comments::list_comments, comments::create_comment))
        .member(routes!(comments::list_logs))
        .member(routes!(branches::get_branch))
        .member(routes!(branches::get_diff))
        .member(routes!(branches::create_line_comment))
        .member(routes!(branches::merge_task))
        .member(routes!(branches::rebase_task))
        .member(routes!(branches::push_task))
        .member(routes!(branches::resolve_conflicts))
        .member(routes!(branches::revert_run))
        .member(routes!(sandboxes::list_providers))
        .member(routes!(sandboxes::list_sandboxes))
        .member(routes!(sandboxes::list_folders))
        .member(routes!(runs::list_task_runs))
        .member(routes!(runs::list_chat_runs))
        .member(routes!(runs::get_run))
        .member(routes!(runs::list_run_events))
        .member(routes!(runs::get_usage))
        .member(routes!(chats::list_chats, chats::create_chat))
        .member(routes!(chats::list_task_chats, chats::create_task_chat))
        .member(routes!(chats::get_chat, chats::update_chat, chats::delete_chat))
        .member(routes!(chats::list_messages, chats::send_message))
        .member(routes!(chats::cancel_chat))
        .member(routes!(chats::add_attachment))
        .admin(routes!(settings::get_settings, settings::update_settings))
        .admin(routes!(settings::send_test_email))
        .admin(routes!(settings::send_test_webhook))
        .public(routes!(health::get_health))
        .member(routes!(health::get_cli_health))
        .admin(routes!(health::refresh_cli_health))
        .member(routes!(adapters::list_adapters))
        .member(routes!(events::stream_events))
        .member(routes!(document::get_openapi))
}
