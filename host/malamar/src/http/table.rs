//! A route table to which nothing can be added without saying who may call it.

use axum::http::Method;
use malamar_core::user::Access;
use malamar_engine::Engine;
use utoipa::openapi::extensions::Extensions;
use utoipa_axum::router::{OpenApiRouter, UtoipaMethodRouter};

use super::gate::Rules;

type Routes = UtoipaMethodRouter<Engine>;

#[derive(Default)]
pub struct Table {
    pub router: OpenApiRouter<Engine>,
    pub rules: Rules,
}

impl Table {
    /// Anyone who reaches the server, signed in or not.
    pub fn public(self, routes: Routes) -> Self {
        self.add(Access::Public, routes)
    }

    pub fn member(self, routes: Routes) -> Self {
        self.add(Access::Member, routes)
    }

    pub fn admin(self, routes: Routes) -> Self {
        self.add(Access::Admin, routes)
    }

    fn add(mut self, access: Access, (schemas, mut paths, handlers): Routes) -> Self {
        for (path, item) in &mut paths.paths {
            let operations = [
                (Method::GET, &mut item.get),
                (Method::POST, &mut item.post),
                (Method::PUT, &mut item.put),
                (Method::PATCH, &mut item.patch),
                (Method::DELETE, &mut item.delete),
            ];
            for (method, operation) in operations {
                let Some(operation) = operation else { continue };
                operation.extensions = Some(Extensions::from_iter([("x-access", access.as_str())]));
                self.rules.entry(path.clone()).or_default().push((method, access));
            }
        }
        Self { router: self.router.routes((schemas, paths, handlers)), rules: self.rules }
    }
}
