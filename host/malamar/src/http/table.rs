//! A route table to which nothing can be added without saying who may call it.

use axum::{
    Router,
    handler::Handler,
    http::Method,
    routing::{MethodRouter, on},
};
use malamar_core::user::Access;
use malamar_engine::Engine;
use utoipa::openapi::{HttpMethod, OpenApi, extensions::Extensions};
use utoipa_axum::{
    PathItemExt,
    router::{OpenApiRouter, UtoipaMethodRouter},
};

use super::gate::Rules;

/// Like `utoipa_axum::routes!`, but builds the schemas only when they are asked for, since they are slow to make.
macro_rules! routes {
    ($($module:ident::$handler:ident),+ $(,)?) => {
        utoipa_axum::paste! {
            vec![$($crate::http::table::Route::new::<$module::[<__path_ $handler>], _>(
                $module::$handler,
                || utoipa_axum::routes!($module::$handler),
            )),+]
        }
    };
}
pub(super) use routes;

type Describe = fn() -> UtoipaMethodRouter<Engine>;

pub struct Route {
    path: String,
    method: HttpMethod,
    handler: MethodRouter<Engine>,
    describe: Describe,
}

impl Route {
    pub fn new<Declared: utoipa::Path, T: 'static>(handler: impl Handler<T, Engine>, describe: Describe) -> Self {
        let method = Declared::methods().pop().unwrap_or(HttpMethod::Get);
        Self { path: Declared::path(), handler: on(method.to_method_filter(), handler), method, describe }
    }
}

#[derive(Default)]
pub struct Table(Vec<(Access, Route)>);

impl Table {
    /// Anyone who reaches the server, signed in or not.
    pub fn public(self, routes: Vec<Route>) -> Self {
        self.add(Access::Public, routes)
    }

    pub fn member(self, routes: Vec<Route>) -> Self {
        self.add(Access::Member, routes)
    }

    pub fn admin(self, routes: Vec<Route>) -> Self {
        self.add(Access::Admin, routes)
    }

    fn add(mut self, access: Access, routes: Vec<Route>) -> Self {
        self.0.extend(routes.into_iter().map(|route| (access, route)));
        self
    }

    pub fn into_router(self) -> (Router<Engine>, Rules) {
        let (mut router, mut rules) = (Router::new(), Rules::new());
        for (access, Route { path, method, handler, .. }) in self.0 {
            router = router.route(&path, handler);
            rules.entry(path).or_default().push((http_method(&method), access));
        }
        (router, rules)
    }

    pub fn into_openapi(self) -> OpenApi {
        let mut document = OpenApiRouter::new();
        for (access, route) in self.0 {
            let (schemas, mut paths, handler) = (route.describe)();
            for item in paths.paths.values_mut() {
                let operations = [&mut item.get, &mut item.post, &mut item.put, &mut item.patch, &mut item.delete];
                for operation in operations.into_iter().flatten() {
                    operation.extensions = Some(Extensions::from_iter([("x-access", access.as_str())]));
                }
            }
            document = document.routes((schemas, paths, handler));
        }
        document.into_openapi()
    }
}

fn http_method(method: &HttpMethod) -> Method {
    match method {
        HttpMethod::Post => Method::POST,
        HttpMethod::Put => Method::PUT,
        HttpMethod::Patch => Method::PATCH,
        HttpMethod::Delete => Method::DELETE,
        _ => Method::GET,
    }
}
