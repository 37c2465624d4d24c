//! Every route. The OpenAPI document is made from this table, so the two cannot differ.

use malamar_engine::Engine;
use utoipa_axum::{router::OpenApiRouter, routes};

use super::{adapters, agents, chats, comments, document, events, health, runs, settings, tasks, workspaces};

pub fn table() -> OpenApiRouter<Engine> {
    OpenApiRouter::new()
        .routes(routes!(workspaces::list_workspaces, workspaces::create_workspace))
        .routes(routes!(workspaces::get_workspace, workspaces::update_workspace, workspaces::delete_workspace))
        .routes(routes!(workspaces::list_templates))
        .routes(routes!(agents::list_agents, agents::create_agent))
        .routes(routes!(agents::reorder_agents))
        .routes(routes!(agents::update_agent, agents::delete_agent))
        .routes(routes!(tasks::list_tasks, tasks::create_task))
        .routes(routes!(tasks::list_all_tasks))
        .routes(routes!(tasks::delete_done_tasks))
        .routes(routes!(tasks::get_task, tasks::update_task, tasks::delete_task))
        .routes(routes!(tasks::prioritize_task))
        .routes(routes!(tasks::cancel_task))
        .routes(routes!(comments::list_comments, comments::create_comment))
        .routes(routes!(comments::list_logs))
        .routes(routes!(runs::list_task_runs))
        .routes(routes!(runs::list_chat_runs))
        .routes(routes!(runs::get_run))
        .routes(routes!(runs::list_run_events))
        .routes(routes!(runs::get_usage))
        .routes(routes!(chats::list_chats, chats::create_chat))
        .routes(routes!(chats::get_chat, chats::update_chat, chats::delete_chat))
        .routes(routes!(chats::list_messages, chats::send_message))
        .routes(routes!(chats::cancel_chat))
        .routes(routes!(chats::add_attachment))
        .routes(routes!(settings::get_settings, settings::update_settings))
        .routes(routes!(health::get_health))
        .routes(routes!(health::get_cli_health))
        .routes(routes!(health::refresh_cli_health))
        .routes(routes!(adapters::list_adapters))
        .routes(routes!(events::stream_events))
        .routes(routes!(document::get_openapi))
}
