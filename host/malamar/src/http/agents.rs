//! Agents.

use axum::{Json, extract::State, http::StatusCode};
use malamar_core::{
    agent::{Agent, AgentChange, AgentOrder, NewAgent},
    id::{AgentId, WorkspaceId},
    page::Page,
};
use malamar_engine::Engine;
use serde::Serialize;
use utoipa::ToSchema;

use super::{
    extract::{Body, Caller, Id, Params},
    reply::{NoContent, Reply, WithStatus, created},
};

#[derive(Serialize, ToSchema)]
pub struct AgentList {
    agents: Vec<Agent>,
}

/// List a workspace's agents, by position
#[utoipa::path(get, path = "/api/workspaces/{id}/agents", params(Page), responses((status = OK, body = AgentList)))]
pub async fn list_agents(
    State(engine): State<Engine>,
    Id(id): Id<WorkspaceId>,
    Params(page): Params<Page>,
) -> Reply<AgentList> {
    Ok(Json(AgentList { agents: engine.agents(id, page).await? }))
}

/// Add an agent
#[utoipa::path(
    post,
    path = "/api/workspaces/{id}/agents",
    request_body = NewAgent,
    responses((status = CREATED, body = Agent))
)]
pub async fn create_agent(
    State(engine): State<Engine>,
    Caller(actor): Caller,
    Id(id): Id<WorkspaceId>,
    Body(new): Body<NewAgent>,
) -> WithStatus<Agent> {
    created(engine.create_agent(actor, id, new).await?)
}

/// Put the agents in a new order
#[utoipa::path(
    put,
    path = "/api/workspaces/{id}/agents/reorder",
    request_body = AgentOrder,
    responses((status = OK, body = AgentList))
)]
pub async fn reorder_agents(
    State(engine): State<Engine>,
    Caller(actor): Caller,
    Id(id): Id<WorkspaceId>,
    Body(order): Body<AgentOrder>,
) -> Reply<AgentList> {
    Ok(Json(AgentList { agents: engine.reorder_agents(actor, id, order.agent_ids).await? }))
}

/// Change an agent, from its next run on
#[utoipa::path(put, path = "/api/agents/{id}", request_body = AgentChange, responses((status = OK, body = Agent)))]
pub async fn update_agent(
    State(engine): State<Engine>,
    Caller(actor): Caller,
    Id(id): Id<AgentId>,
    Body(change): Body<AgentChange>,
) -> Reply<Agent> {
    Ok(Json(engine.change_agent(actor, id, change).await?))
}

/// Stop an agent's runs and delete it. Its comments stay, and its chats pass to the Malamar agent
#[utoipa::path(delete, path = "/api/agents/{id}", responses((status = NO_CONTENT)))]
pub async fn delete_agent(State(engine): State<Engine>, Caller(actor): Caller, Id(id): Id<AgentId>) -> NoContent {
    engine.delete_agent(actor, id).await?;
    Ok(StatusCode::NO_CONTENT)
}
