//! A route table to which nothing can be added without saying who may call it.

use malamar_core::user::Access;
use malamar_engine::Engine;
use utoipa::openapi::{extensions::Extensions, path::Operation};
use utoipa_axum::router::{OpenApiRouter, UtoipaMethodRouter};

type Routes = UtoipaMethodRouter<Engine>;

#[derive(Default)]
pub struct Table {
    pub router: OpenApiRouter<Engine>,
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

    fn add(self, access: Access, (schemas, mut paths, handlers): Routes) -> Self {
        for item in paths.paths.values_mut() {
            let operations: [&mut Option<Operation>; 5] =
                [&mut item.get, &mut item.post, &mut item.put, &mut item.patch, &mut item.delete];
            for operation in operations.into_iter().flatten() {
                operation.extensions = Some(Extensions::from_iter([("x-access", access.as_str())]));
            }
        }
        Self { router: self.router.routes((schemas, paths, handlers)) }
    }
}
