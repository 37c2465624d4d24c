//! Agents run with the user's own CLI configuration, so they may have `malamar mcp` among their tools. A comment through
//! it would count as a user's and reset the loop's limits, and a task could file tasks without end.

use axum::{
    extract::{Request, State},
    middleware::Next,
    response::Response,
};
use malamar_core::Error;
use malamar_engine::Engine;

use super::reply::ApiError;

/// The markers of the runs that the caller is a part of, with commas between them.
pub const RUNS_HEADER: &str = "x-malamar-runs";

/// This prevents an accident. It is no defence, since a caller can leave the header out.
pub async fn refuse_changes(State(engine): State<Engine>, request: Request, next: Next) -> Result<Response, ApiError> {
    let markers = request.headers().get(RUNS_HEADER).and_then(|markers| markers.to_str().ok());
    if !request.method().is_safe()
        && markers.is_some_and(|markers| markers.split(',').any(|one| engine.is_own_run(one)))
    {
        let advice = "Malamar's own agents can only read through this tool. Say it in your answer instead.";
        return Err(Error::forbidden(advice).into());
    }
    Ok(next.run(request).await)
}
