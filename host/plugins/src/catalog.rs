//! Which components are known, and which of them answers to each id.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::Metadata;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use malamar_core::adapter::AdapterInfo;

use crate::adapter::Adapter;
use crate::error::AdapterError;
use crate::loader::Loaded;

/// An adapter, or a file that is not one yet. While a file that replaced a working version is compiling or broken,
/// both are listed, the working one first.
#[derive(Clone, Debug, PartialEq)]
pub struct Listing {
    /// The adapter's id, or without `info` the file's name less `.wasm`.
    pub id: String,
    pub info: Option<AdapterInfo>,
    pub source: Source,
    pub file: Option<PathBuf>,
    pub state: LoadState,
    pub overrides_bundled: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Bundled,
    DropIn,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum LoadState {
    Ready,
    #[default]
    Compiling,
    Failed(String),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Place {
    Bundled(&'static str),
    File(PathBuf),
}

impl Place {
    pub(crate) fn name(&self) -> String {
        match self {
            Self::Bundled(id) => (*id).into(),
            Self::File(path) => path.file_stem().unwrap_or_default().to_string_lossy().into(),
        }
    }

    pub(crate) fn file(&self) -> Option<&Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }
}

/// Changes whenever a file does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Stamp(u64, u64, i64, i64);

impl From<&Metadata> for Stamp {
    fn from(metadata: &Metadata) -> Self {
        Self(metadata.ino(), metadata.len(), metadata.ctime(), metadata.ctime_nsec())
    }
}

#[derive(Default)]
pub(crate) struct Slot {
    /// The version of the file that `state` is about.
    pub(crate) stamp: Stamp,
    pub(crate) state: LoadState,
    /// The last version that loaded.
    pub(crate) working: Option<Loaded>,
    /// It has been loading ever since start-up.
    pub(crate) is_starting: bool,
}

impl Slot {
    fn id(&self) -> Option<&str> {
        self.working.as_ref().map(|loaded| loaded.adapter.info().id.as_str())
    }
}

#[derive(Default)]
pub(crate) struct Catalog {
    pub(crate) slots: BTreeMap<Place, Slot>,
    pub(crate) is_scanned: bool,
}

impl Catalog {
    pub(crate) fn is_settled(&self) -> bool {
        self.is_scanned && self.slots.values().all(|slot| slot.state != LoadState::Compiling)
    }

    /// A drop-in beats a bundled adapter, and the file that is named for the id beats other files.
    fn provider(&self, id: &str) -> Option<(&Place, &Slot)> {
        let providers = self.slots.iter().filter(|(_, slot)| slot.id() == Some(id));
        providers.min_by_key(|(place, _)| (place.file().is_none(), place.name() != id))
    }

    /// None while the answer may depend on something that is still loading.
    pub(crate) fn find(&self, id: &str) -> Option<Result<Arc<Adapter>, AdapterError>> {
        // A drop-in that was there at start-up may override this id, and no run may slip past it.
        if !self.is_scanned || self.slots.values().any(|slot| slot.is_starting) {
            return None;
        }
        if let Some(loaded) = self.provider(id).and_then(|(_, slot)| slot.working.as_ref()) {
            return Some(Ok(Arc::clone(&loaded.adapter)));
        }
        let broken = self.slots.iter().find_map(|(place, slot)| match &slot.state {
            LoadState::Failed(reason) if place.name() == id => Some(reason.clone()),
            _ => None,
        });
        self.is_settled().then(|| match broken {
            Some(reason) => Err(AdapterError::Invalid { name: id.into(), reason }),
            None => Err(AdapterError::Missing { id: id.into() }),
        })
    }

    /// The files that are listed under this id.
    pub(crate) fn files_of(&self, id: &str) -> BTreeSet<PathBuf> {
        let holders = self.slots.iter().filter(|(_, slot)| slot.id() == Some(id));
        let holders = holders.filter_map(|(place, _)| place.file().map(PathBuf::from));
        let listed = self.list().into_iter().filter(|listing| listing.id == id).filter_map(|listing| listing.file);
        holders.chain(listed).collect()
    }

    /// The id of the adapter that a file holds.
    pub(crate) fn id_in(&self, file: &Path) -> Option<&str> {
        self.slots.get(&Place::File(file.into()))?.id()
    }

    pub(crate) fn cache_keys(&self) -> Vec<String> {
        self.slots.values().filter_map(|slot| Some(slot.working.as_ref()?.cache_key.clone())).collect()
    }

    pub(crate) fn list(&self) -> Vec<Listing> {
        let mut listings = Vec::new();
        for (place, slot) in &self.slots {
            let listing = |id: String, info: Option<AdapterInfo>, state: LoadState| Listing {
                overrides_bundled: info.is_some()
                    && place.file().is_some()
                    && self.slots.keys().any(|other| matches!(other, Place::Bundled(bundled) if *bundled == id)),
                source: if place.file().is_some() { Source::DropIn } else { Source::Bundled },
                file: place.file().map(PathBuf::from),
                id,
                info,
                state,
            };
            if let Some(info) = slot.working.as_ref().map(|loaded| loaded.adapter.info()) {
                match self.provider(&info.id) {
                    Some((winner, _)) if winner == place => {
                        listings.push(listing(info.id.clone(), Some(info.clone()), LoadState::Ready));
                    }
                    Some((winner, _)) if place.file().is_some() => {
                        let reason =
                            format!("{}.wasm has the same id, '{}'. Remove one of them", winner.name(), info.id);
                        listings.push(listing(place.name(), None, LoadState::Failed(reason)));
                    }
                    _ => {}
                }
            }
            if slot.state != LoadState::Ready {
                listings.push(listing(place.name(), None, slot.state.clone()));
            }
        }
        listings.sort_by_key(|listing| {
            (listing.info.as_ref().map_or(u64::MAX, |info| info.rank.into()), listing.id.clone())
        });
        listings
    }
}
