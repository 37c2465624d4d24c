//! The OpenAPI document.

use axum::Json;
use malamar_core::task::TaskStatus;
use serde_json::{Value, json};
use utoipa::OpenApi;

use super::{reply::ApiError, routes};

#[derive(OpenApi)]
#[openapi(
    info(
        title = "Malamar",
        description = "Unknown request keys are ignored. PUT changes only the keys that it is given."
    ),
    components(schemas(ApiError, TaskStatus))
)]
struct Frame;

/// Adds what every route shares, so that no handler has to repeat it: its path parameters, errors and security.
pub fn openapi() -> Value {
    let document = Frame::openapi().merge_from(routes::table().into_openapi());
    let mut document = serde_json::to_value(document).unwrap_or_default();
    let error = json!({
        "description": "An error, with a message that is fit to show",
        "content": {"application/json": {"schema": {"$ref": "#/components/schemas/ApiError"}}},
    });
    for (path, operations) in document["paths"].as_object_mut().into_iter().flatten() {
        let names = path.split('/').filter_map(|part| part.strip_prefix('{')?.strip_suffix('}'));
        let in_path = names.map(
            |name| json!({"name": name, "in": "path", "required": true, "schema": {"type": "string", "minLength": 1}}),
        );
        for (_, operation) in operations.as_object_mut().into_iter().flatten() {
            let declared =
                operation["parameters"].as_array().into_iter().flatten().filter(|parameter| parameter["in"] != "path");
            operation["parameters"] = in_path.clone().chain(declared.cloned()).collect();
            if operation["x-access"] != "public" {
                operation["security"] = json!([{"token": []}, {"session": []}]);
            }
            operation["responses"]["4XX"] = error.clone();
            operation["responses"]["5XX"] = error.clone();
        }
    }
    document["components"]["securitySchemes"] = json!({
        "token": {"type": "http", "scheme": "bearer", "description": "An API token. None is needed without accounts."},
        "session": {"type": "apiKey", "in": "cookie", "name": "malamar_session"},
    });
    document
}

/// This document
#[utoipa::path(get, path = "/api/openapi.json", responses((status = OK, body = Object)))]
pub async fn get_openapi() -> Json<Value> {
    Json(openapi())
}
