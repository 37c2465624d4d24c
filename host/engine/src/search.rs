//! Full-text search. Writes leave indexing for later: a quiet moment, or the next search.

use std::time::{Duration, Instant};

use malamar_core::{
    Result,
    actor::Actor,
    search::{SearchRequest, SearchResults, SearchTerms},
};

use crate::Engine;

const LONGEST_CATCH_UP: Duration = Duration::from_secs(2);
const INDEX_INTERVAL: Duration = Duration::from_secs(10);
const BATCH_PAUSE: Duration = Duration::from_millis(50);
/// More events than this in one pause mean that the writer has better things to do.
const MOST_EVENTS_WHEN_QUIET: u64 = 20;

impl Engine {
    pub async fn search(&self, request: SearchRequest) -> Result<SearchResults> {
        let terms = SearchTerms::parse(&request.q)?;
        // With a full disk, what is already in the index can still be found.
        let is_complete = terms.is_none() || self.catch_up_index().await.unwrap_or(false);
        self.read(move |db| {
            let workspace = request.workspace_id.as_ref();
            workspace.map(|id| db.workspace(id)).transpose()?;
            let hits = terms.map(|terms| db.search(&terms, workspace, request.most_hits())).transpose()?;
            Ok(SearchResults { hits: hits.unwrap_or_default(), is_complete })
        })
        .await
    }

    /// Says whether it got there in time.
    async fn catch_up_index(&self) -> Result<bool> {
        let start = Instant::now();
        let mut is_current = self.read(|db| db.is_search_index_current()).await?;
        while !is_current && start.elapsed() < LONGEST_CATCH_UP {
            is_current = self.index_batch().await?;
        }
        Ok(is_current)
    }

    pub(crate) async fn index_when_quiet(self) {
        loop {
            let round = self.index_until_busy().await;
            self.jobs.report("Search index", &round, Some(INDEX_INTERVAL));
            if let Err(error) = round {
                tracing::warn!(%error, "Cannot update the search index");
            }
            tokio::time::sleep(INDEX_INTERVAL).await;
        }
    }

    async fn index_until_busy(&self) -> Result<()> {
        let mut is_current = self.read(|db| db.is_search_index_current()).await?;
        while !is_current {
            let before = self.events.last_id();
            tokio::time::sleep(BATCH_PAUSE).await;
            if self.events.last_id() - before > MOST_EVENTS_WHEN_QUIET {
                break;
            }
            is_current = self.index_batch().await?;
        }
        Ok(())
    }

    /// Says whether the index is now current.
    async fn index_batch(&self) -> Result<bool> {
        self.write(Actor::System, |tx| tx.index_batch().and_then(|()| tx.is_search_index_current())).await
    }
}
