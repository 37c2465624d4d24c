//! A part of a list.

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

#[derive(Clone, Copy, Debug, Default, Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Page {
    /// Everything, if left out.
    pub limit: Option<u32>,
    pub offset: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Pagination {
    pub total: u64,
    pub offset: u64,
    /// The total, if no limit was asked for.
    pub limit: u64,
    pub has_more: bool,
}

pub type Paged<T> = (Vec<T>, Pagination);

impl Page {
    pub fn first(limit: u32) -> Self {
        Self { limit: Some(limit), offset: None }
    }

    /// In SQLite, -1 is no limit.
    pub fn sql_limit(self) -> i64 {
        self.limit.map_or(-1, i64::from)
    }

    pub fn sql_offset(self) -> u32 {
        self.offset.unwrap_or(0)
    }

    pub fn of<T>(self, items: Vec<T>, total: u64) -> Paged<T> {
        let offset = u64::from(self.sql_offset());
        let has_more = offset + (items.len() as u64) < total;
        (items, Pagination { total, offset, limit: self.limit.map_or(total, u64::from), has_more })
    }
}
