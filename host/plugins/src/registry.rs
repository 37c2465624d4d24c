//! The adapters that a server has: the bundled ones, and the files in its adapters folder.

use std::io::{self, Write};
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, mem};

use parking_lot::Mutex;
use tokio::sync::watch;

use crate::adapter::Adapter;
use crate::bundled::BUNDLED;
use crate::catalog::{Catalog, Listing, LoadState, Place, Slot, Stamp};
use crate::error::AdapterError;
use crate::loader::{Loaded, Loader, Origin};

pub struct Registry {
    folder: PathBuf,
    loader: Arc<Loader>,
    catalog: Mutex<Catalog>,
    changed: watch::Sender<()>,
    /// Held from reading the folder to recording what it had, so that an older view never follows a newer one.
    scanning: tokio::sync::Mutex<()>,
}

impl Registry {
    /// Returns at once, and loads in the background. Without a cache folder it writes nothing.
    pub fn open(adapters_dir: PathBuf, cache_dir: Option<PathBuf>) -> Result<Arc<Self>, AdapterError> {
        let registry = Arc::new(Self {
            folder: adapters_dir,
            loader: loader(cache_dir)?,
            catalog: Mutex::default(),
            changed: watch::Sender::new(()),
            scanning: tokio::sync::Mutex::default(),
        });
        for (id, bytes) in BUNDLED {
            registry.catalog.lock().slots.insert(Place::Bundled(id), Slot::default());
            registry.load(Place::Bundled(id), Stamp::default(), Origin::Bytes((*bytes).into()));
        }
        let opened = Arc::clone(&registry);
        tokio::spawn(async move { opened.scan().await });
        Ok(registry)
    }

    /// Waits until nothing is loading.
    pub async fn settled(&self) {
        self.wait_for(|catalog| catalog.is_settled().then_some(())).await;
    }

    /// Waits for the bundled adapters, which load in a moment, but not for a drop-in, which may take long.
    pub async fn bundled_settled(&self) {
        let is_loading = |(place, slot): (&Place, &Slot)| place.file().is_none() && slot.state == LoadState::Compiling;
        self.wait_for(|catalog| (catalog.is_scanned && !catalog.slots.iter().any(is_loading)).then_some(())).await;
    }

    /// Follows the adapters folder from here on, and makes it if it is missing.
    pub fn watch(self: &Arc<Self>) {
        if let Err(error) = make_folder(&self.folder) {
            tracing::warn!(folder = %self.folder.display(), %error, "Could not make the adapters folder");
        }
        tokio::spawn(crate::watch::follow(Arc::downgrade(self), self.folder.clone()));
    }

    /// Marked whenever [`Self::list`] may have changed.
    pub fn changes(&self) -> watch::Receiver<()> {
        self.changed.subscribe()
    }

    /// By rank, and last the files that are compiling or broken.
    pub fn list(&self) -> Vec<Listing> {
        self.catalog.lock().list()
    }

    /// Waits while the adapter may be compiling.
    pub async fn get(&self, id: &str) -> Result<Arc<Adapter>, AdapterError> {
        self.wait_for(|catalog| catalog.find(id)).await
    }

    /// Loads a component without installing it. `name` is for messages.
    pub async fn inspect(&self, name: &str, bytes: Vec<u8>) -> Result<Arc<Adapter>, AdapterError> {
        let loaded = self.loader.load(name, Origin::Bytes(bytes.into())).await;
        self.prune_cache(&self.catalog.lock());
        loaded.map(|loaded| loaded.adapter).map_err(|reason| AdapterError::Invalid { name: name.into(), reason })
    }

    /// Checks a component and saves it as `{id}.wasm`, in place of any other file with that id. `name` is for messages.
    pub async fn install(self: &Arc<Self>, name: &str, bytes: Vec<u8>) -> Result<Listing, AdapterError> {
        let loaded = self.loader.load(name, Origin::Bytes(bytes.clone().into())).await;
        let loaded = loaded.map_err(|reason| AdapterError::Invalid { name: name.into(), reason })?;
        let id = loaded.adapter.info().id.clone();
        let file = self.folder.join(format!("{id}.wasm"));

        self.refresh().await;
        let scanning = self.scanning.lock().await;
        if let Some(other) = self.catalog.lock().id_in(&file).filter(|other| *other != id) {
            let reason = format!("{} holds the adapter '{other}'. Rename or remove that file first", file.display());
            return Err(AdapterError::Invalid { name: name.into(), reason });
        }
        let mut replaced = self.catalog.lock().files_of(&id);
        replaced.remove(&file);
        let (folder, target) = (self.folder.clone(), file.clone());
        let stamp = on_disk(&format!("save the adapter '{id}'"), move || {
            make_folder(&folder)?;
            let mut temporary = tempfile::NamedTempFile::new_in(folder)?;
            temporary.write_all(&bytes)?;
            temporary.as_file().sync_all()?;
            let saved = temporary.persist(target)?;
            replaced.iter().try_for_each(fs::remove_file)?;
            Ok(Stamp::from(&saved.metadata()?))
        })
        .await?;
        let slot = Slot { stamp, state: LoadState::Ready, working: Some(loaded), is_starting: false };
        self.catalog.lock().slots.insert(Place::File(file), slot);
        self.changed.send_replace(());
        let listing = self.list().into_iter().find(|listing| listing.id == id);
        drop(scanning);
        self.scan().await;
        listing.ok_or(AdapterError::Missing { id })
    }

    /// Deletes the files that are listed under this id. Runs in flight carry on.
    pub async fn remove(self: &Arc<Self>, id: &str) -> Result<(), AdapterError> {
        self.refresh().await;
        let files = self.catalog.lock().files_of(id);
        if files.is_empty() {
            let is_bundled = BUNDLED.iter().any(|(bundled, _)| *bundled == id);
            let id = id.into();
            return Err(if is_bundled { AdapterError::Bundled { id } } else { AdapterError::Missing { id } });
        }
        on_disk(&format!("remove the adapter '{id}'"), move || files.iter().try_for_each(fs::remove_file)).await?;
        self.scan().await;
        Ok(())
    }

    /// Reads the folder again, and waits for its files to load.
    pub async fn refresh(self: &Arc<Self>) {
        self.scan().await;
        self.settled().await;
    }

    pub(crate) async fn scan(self: &Arc<Self>) {
        let _scanning = self.scanning.lock().await;
        let folder = self.folder.clone();
        let found = on_disk(&format!("read {}", folder.display()), move || component_files(&folder)).await;

        let mut catalog = self.catalog.lock();
        let is_first = !mem::replace(&mut catalog.is_scanned, true);
        let mut has_changed = is_first;
        match found {
            // A passing error, such as too many open files, must not unload anything.
            Err(error) => tracing::warn!(%error, "Could not look for adapters"),
            Ok(files) => {
                let known = catalog.slots.len();
                let exists = |path: &Path| files.iter().any(|(file, _)| file == path);
                catalog.slots.retain(|place, _| place.file().is_none_or(exists));
                has_changed |= catalog.slots.len() != known;
                for (file, stamp) in files {
                    let slot = catalog.slots.entry(Place::File(file.clone())).or_default();
                    if slot.stamp != stamp {
                        (slot.stamp, slot.state, has_changed) = (stamp, LoadState::Compiling, true);
                        slot.is_starting |= is_first;
                        self.load(Place::File(file.clone()), stamp, Origin::File(file));
                    }
                }
            }
        }
        if has_changed {
            self.changed.send_replace(());
        }
    }

    fn load(self: &Arc<Self>, place: Place, stamp: Stamp, origin: Origin) {
        let registry = Arc::clone(self);
        tokio::spawn(async move {
            let result = registry.loader.load(&place.name(), origin).await;
            registry.record(&place, stamp, result);
        });
    }

    fn record(&self, place: &Place, stamp: Stamp, result: Result<Loaded, String>) {
        let mut catalog = self.catalog.lock();
        // The file may have changed or gone meanwhile.
        let Some(slot) = catalog.slots.get_mut(place).filter(|slot| slot.stamp == stamp) else { return };
        slot.is_starting = false;
        match result {
            Ok(loaded) => {
                let info = loaded.adapter.info();
                if let Some(file) = place.file() {
                    tracing::info!(adapter = info.id, program = info.program, file = %file.display(), "Adapter loaded");
                }
                (slot.state, slot.working) = (LoadState::Ready, Some(loaded));
            }
            Err(reason) => {
                tracing::warn!(adapter = place.name(), reason, "An adapter could not be loaded");
                slot.state = LoadState::Failed(reason);
            }
        }
        self.prune_cache(&catalog);
        self.changed.send_replace(());
    }

    fn prune_cache(&self, catalog: &Catalog) {
        if catalog.is_settled() && self.loader.cache.is_some() {
            let (loader, keys) = (Arc::clone(&self.loader), catalog.cache_keys());
            tokio::task::spawn_blocking(move || loader.cache.iter().for_each(|cache| cache.prune(&keys)));
        }
    }

    async fn wait_for<T>(&self, answer: impl Fn(&Catalog) -> Option<T>) -> T {
        let mut changes = self.changes();
        loop {
            if let Some(answer) = answer(&self.catalog.lock()) {
                return answer;
            }
            // The sender is a field of `self`, so this cannot fail.
            changes.changed().await.ok();
        }
    }
}

impl Adapter {
    /// Loads one component, outside any registry. `name` is for messages.
    pub async fn load(name: &str, bytes: Vec<u8>, cache_dir: Option<PathBuf>) -> Result<Arc<Self>, AdapterError> {
        let loaded = loader(cache_dir)?.load(name, Origin::Bytes(bytes.into())).await;
        loaded.map(|loaded| loaded.adapter).map_err(|reason| AdapterError::Invalid { name: name.into(), reason })
    }
}

fn loader(cache_dir: Option<PathBuf>) -> Result<Arc<Loader>, AdapterError> {
    let failed = |error| AdapterError::Host(format!("Could not start the WebAssembly engine: {error:#}"));
    Loader::new(cache_dir).map(Arc::new).map_err(failed)
}

fn make_folder(folder: &Path) -> io::Result<()> {
    fs::DirBuilder::new().recursive(true).mode(0o700).create(folder)
}

/// Hidden files are passed over: editors, copying tools and macOS leave them about.
fn component_files(folder: &Path) -> io::Result<Vec<(PathBuf, Stamp)>> {
    let entries = match fs::read_dir(folder) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Vec::new()),
        entries => entries?,
    };
    let mut files = Vec::new();
    for entry in entries {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if name.ends_with(".wasm")
            && !name.starts_with('.')
            && let Some(metadata) = fs::metadata(&path).ok().filter(fs::Metadata::is_file)
        {
            files.push((path, Stamp::from(&metadata)));
        }
    }
    Ok(files)
}

async fn on_disk<T: Send + 'static>(
    purpose: &str,
    work: impl FnOnce() -> io::Result<T> + Send + 'static,
) -> Result<T, AdapterError> {
    let result = tokio::task::spawn_blocking(work).await.unwrap_or_else(|error| Err(io::Error::other(error)));
    result.map_err(|error| AdapterError::Host(format!("Could not {purpose}: {error}")))
}
