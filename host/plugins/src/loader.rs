//! From a component's bytes to an adapter that is ready to call.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tokio::sync::{Semaphore, oneshot};
use wasmtime::component::{Component, Linker};
use wasmtime::{Config, Engine};

use crate::adapter::Adapter;
use crate::cache::{self, Cache};
use crate::contract::{BindingsPre, CONTRACT_VERSION, INTERFACE};
use crate::error::excerpt;
use crate::instance::{Linked, State};
use crate::limits::{COMPONENT_BYTES, MEBIBYTE, STACK_BYTES};
use crate::ticker::Ticker;

const CORE_MODULE_HEADER: &[u8] = b"\0asm\x01\0\0\0";
const LOADS_AT_ONCE: usize = 8;
/// A larger component is compiled on all cores. A smaller one has a thread to itself, so as not to queue behind that.
const LARGE_BYTES: usize = 2 * MEBIBYTE;

pub(crate) enum Origin {
    Bytes(Cow<'static, [u8]>),
    File(PathBuf),
}

pub(crate) struct Loaded {
    pub(crate) adapter: Arc<Adapter>,
    pub(crate) cache_key: String,
}

pub(crate) struct Loader {
    linker: Linker<State>,
    ticker: Arc<Ticker>,
    pub(crate) cache: Option<Cache>,
    turns: Semaphore,
    /// The bundled adapters all load at start-up, and leave one core to the server's first requests.
    bundled_turns: Semaphore,
}

fn config() -> Config {
    let mut config = Config::new();
    config.epoch_interruption(true).max_wasm_stack(STACK_BYTES).async_stack_size(STACK_BYTES + 2 * MEBIBYTE);
    // Without backtraces, compiled code needs no map back to its source, which is a fifth of its size.
    config.wasm_backtrace_max_frames(None).generate_address_map(false);
    config
}

impl Loader {
    pub(crate) fn new(cache_folder: Option<PathBuf>) -> wasmtime::Result<Self> {
        let engine = Engine::new(&config())?;
        let mut linker = Linker::new(&engine);
        wasmtime_wasi::p2::add_to_linker_async(&mut linker)?;
        let ticker = Arc::new(Ticker::start(engine)?);
        let spare_cores = std::thread::available_parallelism().map_or(1, |cores| cores.get() - 1).max(1);
        let (turns, bundled_turns) = (Semaphore::new(LOADS_AT_ONCE), Semaphore::new(spare_cores));
        Ok(Self { linker, ticker, cache: cache_folder.map(Cache::new), turns, bundled_turns })
    }

    /// The error says what is wrong with the component and, where it can, what to do.
    pub(crate) async fn load(self: &Arc<Self>, name: &str, origin: Origin) -> Result<Loaded, String> {
        let is_bundled = matches!(origin, Origin::Bytes(Cow::Borrowed(_)));
        let _turn = if is_bundled { &self.bundled_turns } else { &self.turns }.acquire().await;
        let (sender, receiver) = oneshot::channel();
        let loader = Arc::clone(self);
        // Not on tokio's blocking pool, which a server that is shutting down would wait for.
        std::thread::Builder::new()
            .name("adapter-loader".into())
            .stack_size(8 * MEBIBYTE)
            .spawn(move || sender.send(loader.link(origin)).ok())
            .map_err(|error| format!("no thread could be started to compile it ({error})"))?;
        let (bindings, cache_key) = receiver.await.map_err(|_| "the compiler failed on it")??;
        let linked = Linked { name: name.into(), bindings, ticker: Arc::clone(&self.ticker) };
        Ok(Loaded { adapter: Arc::new(Adapter::describe(linked).await?), cache_key })
    }

    fn link(&self, origin: Origin) -> Result<(BindingsPre<State>, String), String> {
        let bytes = match origin {
            Origin::Bytes(bytes) => bytes,
            Origin::File(path) => read_component(&path)?.into(),
        };
        check_header(&bytes)?;
        let key = cache::key(self.linker.engine(), &bytes);
        let component = self
            .compile(&bytes, &key)
            .map_err(|error| format!("it is incomplete or damaged, so copy or build it again ({})", cause(&error)))?;
        check_contract(&component)?;
        let linked = self.linker.instantiate_pre(&component).map_err(|error| {
            format!("it imports something other than WASI 0.2, which is all that adapters get ({})", cause(&error))
        })?;
        let bindings = BindingsPre::new(linked).map_err(|error| {
            format!("it does not match malamar:adapter@{CONTRACT_VERSION}, so build it again ({})", cause(&error))
        })?;
        Ok((bindings, key))
    }

    fn compile(&self, bytes: &[u8], key: &str) -> wasmtime::Result<Component> {
        let engine = self.linker.engine();
        if let Some(entry) = self.cache.as_ref().and_then(|cache| cache.read(key)) {
            // SAFETY: the checksum shows that this is what `precompile_component` gave for these bytes and settings.
            if let Ok(component) = unsafe { Component::deserialize(engine, entry.code()) } {
                return Ok(component);
            }
        }
        let compiler = Engine::new(config().parallel_compilation(bytes.len() > LARGE_BYTES))?;
        let code = compiler.precompile_component(bytes)?;
        if let Some(cache) = &self.cache {
            cache.write(key, &code);
        }
        // SAFETY: the code comes straight from the compiler.
        unsafe { Component::deserialize(engine, &code) }
    }
}

/// Reads a component's file, but no further than shows that it is too large.
pub fn read_component(path: &Path) -> Result<Vec<u8>, String> {
    let read = || -> std::io::Result<Vec<u8>> {
        let file = File::open(path)?;
        let mut bytes = Vec::with_capacity(file.metadata()?.len().min(COMPONENT_BYTES as u64) as usize);
        file.take(COMPONENT_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    read().map_err(|error| format!("the file cannot be read ({error})"))
}

fn check_header(bytes: &[u8]) -> Result<(), String> {
    if bytes.len() > COMPONENT_BYTES {
        Err(format!("it is larger than {} MiB. Build it in release mode", COMPONENT_BYTES / MEBIBYTE))
    } else if bytes.is_empty() {
        Err("the file is empty, so copy or build it again".into())
    } else if bytes.starts_with(CORE_MODULE_HEADER) {
        Err("it is a core WebAssembly module, not a component. Build it with `--target wasm32-wasip2`, or convert it \
             with `wasm-tools component new`"
            .into())
    } else if !bytes.starts_with(b"\0asm") {
        Err("it is not WebAssembly. Give the .wasm file that the adapter's build made; `malamar adapters new` starts one"
            .into())
    } else {
        Ok(())
    }
}

fn check_contract(component: &Component) -> Result<(), String> {
    let component_type = component.component_type();
    let exports = component_type.exports(component.engine());
    let versions: Vec<&str> = exports.filter_map(|(name, _)| name.strip_prefix(INTERFACE)).collect();
    match versions.first() {
        _ if versions.contains(&CONTRACT_VERSION) => Ok(()),
        Some(version) => Err(format!(
            "it was built for version {} of the adapter contract, and this Malamar runs {CONTRACT_VERSION}. \
             Update Malamar, or build the adapter against {CONTRACT_VERSION}",
            excerpt(version, 40)
        )),
        None => Err(format!(
            "it is a component, but does not export {INTERFACE}{CONTRACT_VERSION}. `malamar adapters new` starts one \
             that does"
        )),
    }
}

fn cause(error: &wasmtime::Error) -> String {
    excerpt(&format!("{error:#}"), 300).split_whitespace().collect::<Vec<_>>().join(" ")
}
