//! One instance of a component, and the limits on it.

use std::io;
use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::task::{Context, Poll};

use tokio::io::AsyncWrite;
use wasmtime::component::ResourceTable;
use wasmtime::{ResourceLimiter, Store, Trap, UpdateDeadline, bail};
use wasmtime_wasi::cli::{IsTerminal, StdoutStream};
use wasmtime_wasi::{WasiCtx, WasiCtxView, WasiView};

use crate::contract::{Bindings, BindingsPre, Guest};
use crate::error::excerpt;
use crate::limits::*;
use crate::ticker::Ticker;

/// A component that is compiled and linked.
pub(crate) struct Linked {
    pub(crate) name: Arc<str>,
    pub(crate) bindings: BindingsPre<State>,
    pub(crate) ticker: Arc<Ticker>,
}

pub(crate) struct Instance {
    store: Store<State>,
    bindings: Bindings,
    ticker: Arc<Ticker>,
}

pub(crate) struct State {
    wasi: WasiCtx,
    handles: ResourceTable,
    allowance: Allowance,
}

impl Linked {
    /// Errors here and in [`Instance::call`] say what the adapter did, as in "it ran out of stack".
    pub(crate) async fn instantiate(&self) -> Result<Instance, String> {
        let log = DebugLog { adapter: Arc::clone(&self.name), written: Arc::default() };
        let wasi = WasiCtx::builder()
            .stdout(log.clone())
            .stderr(log)
            .allow_tcp(false)
            .allow_udp(false)
            .allow_ip_name_lookup(false)
            .max_random_size(MEBIBYTE as u64)
            .build();
        let mut handles = ResourceTable::new();
        handles.set_max_capacity(HANDLES);

        let mut store = Store::new(self.bindings.engine(), State { wasi, handles, allowance: Allowance::default() });
        store.limiter(|state| &mut state.allowance);
        store.set_hostcall_fuel(RETURNED_BYTES);
        // Yielding lets other tasks run, and lets the deadline's timer drop the call.
        store.epoch_deadline_callback(|_| Ok(UpdateDeadline::YieldCustom(1, Box::pin(tokio::task::yield_now()))));
        store.set_epoch_deadline(1);
        let bindings = within_deadline(&self.ticker, self.bindings.instantiate_async(&mut store)).await?;
        Ok(Instance { store, bindings, ticker: Arc::clone(&self.ticker) })
    }
}

impl Instance {
    pub(crate) async fn call<'a, T, Call: Future<Output = wasmtime::Result<T>>>(
        &'a mut self,
        call: impl FnOnce(&'a Guest, &'a mut Store<State>) -> Call,
    ) -> Result<T, String> {
        self.store.set_epoch_deadline(1);
        within_deadline(&self.ticker, call(self.bindings.malamar_adapter_cli(), &mut self.store)).await
    }
}

async fn within_deadline<T>(ticker: &Ticker, call: impl Future<Output = wasmtime::Result<T>>) -> Result<T, String> {
    let _ticking = ticker.tick();
    match tokio::time::timeout(CALL_DEADLINE, call).await {
        Ok(result) => result.map_err(|error| explain(&error)),
        Err(_) => Err(format!("it took more than {} seconds over one call", CALL_DEADLINE.as_secs())),
    }
}

fn explain(error: &wasmtime::Error) -> String {
    let cause = error.root_cause().to_string();
    match error.downcast_ref::<Trap>() {
        Some(Trap::StackOverflow) => "it ran out of stack".into(),
        Some(_) => format!("it crashed ({cause}). What it printed is in the log at level debug"),
        // wasmtime keeps the type of this error to itself.
        None if cause.contains("fuel allocated for hostcalls") => {
            format!("it returned more than {} MiB from one call", RETURNED_BYTES / MEBIBYTE)
        }
        None if error.is::<wasmtime_wasi::ResourceTableError>() => {
            format!("it misused WASI handles, of which it may hold {HANDLES} ({cause})")
        }
        None => excerpt(&cause, 500),
    }
}

impl WasiView for State {
    fn ctx(&mut self) -> WasiCtxView<'_> {
        WasiCtxView { ctx: &mut self.wasi, table: &mut self.handles }
    }
}

/// Counts across all memories and tables. wasmtime's own limiter caps each, and a component may have many.
#[derive(Default)]
struct Allowance {
    memory_bytes: usize,
    table_elements: usize,
}

impl ResourceLimiter for Allowance {
    fn memory_growing(&mut self, current: usize, desired: usize, _most: Option<usize>) -> wasmtime::Result<bool> {
        self.memory_bytes = self.memory_bytes.saturating_add(desired.saturating_sub(current));
        if self.memory_bytes > MEMORY_BYTES {
            bail!("it asked for more than {} MiB of memory", MEMORY_BYTES / MEBIBYTE);
        }
        Ok(true)
    }

    fn table_growing(&mut self, current: usize, desired: usize, _most: Option<usize>) -> wasmtime::Result<bool> {
        self.table_elements = self.table_elements.saturating_add(desired.saturating_sub(current));
        if self.table_elements > TABLE_ELEMENTS {
            bail!("it asked for more than {TABLE_ELEMENTS} table elements");
        }
        Ok(true)
    }

    fn instances(&self) -> usize {
        200
    }

    /// Each memory reserves 4 GiB of addresses, however small it is.
    fn memories(&self) -> usize {
        8
    }
}

/// Where an adapter's stdout and stderr go.
#[derive(Clone)]
struct DebugLog {
    adapter: Arc<str>,
    written: Arc<AtomicUsize>,
}

impl IsTerminal for DebugLog {
    fn is_terminal(&self) -> bool {
        false
    }
}

impl StdoutStream for DebugLog {
    fn async_stream(&self) -> Box<dyn AsyncWrite + Send + Sync> {
        Box::new(self.clone())
    }
}

impl AsyncWrite for DebugLog {
    fn poll_write(self: Pin<&mut Self>, _: &mut Context<'_>, bytes: &[u8]) -> Poll<io::Result<usize>> {
        if self.written.fetch_add(bytes.len(), Ordering::Relaxed) < LOGGED_BYTES && !bytes.trim_ascii().is_empty() {
            let text = String::from_utf8_lossy(bytes);
            tracing::debug!(adapter = &*self.adapter, text = text.trim_end(), "An adapter printed");
        }
        Poll::Ready(Ok(bytes.len()))
    }

    fn poll_flush(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }

    fn poll_shutdown(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }
}
