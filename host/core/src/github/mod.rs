//! What Malamar knows of GitHub: the connection, repositories and pull requests.

mod connection;
mod feedback;
mod job;
mod pull_request;
mod repository;

pub use self::{connection::*, feedback::*, job::*, pull_request::*, repository::*};
