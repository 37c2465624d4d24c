//! The server's log, on stdout.

use std::{
    fmt::Debug,
    io::Write,
    sync::{OnceLock, mpsc},
    time::Duration,
};

use clap::ValueEnum;
use malamar_core::time::Timestamp;
use serde_json::{Map, Value, json};
use tracing::{
    Event, Level, Subscriber,
    field::{Field, Visit},
};
use tracing_subscriber::{Layer, filter::Targets, layer::Context, prelude::*};

/// Lines are dropped past this, so that a log which nobody reads cannot hold up the server.
const MOST_WAITING_LINES: usize = 2048;

static PRINTER: OnceLock<mpsc::SyncSender<Order>> = OnceLock::new();

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
pub enum LogLevel {
    Debug,
    #[default]
    Info,
    Warn,
    Error,
}

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
pub enum LogFormat {
    #[default]
    Text,
    Json,
}

enum Order {
    Print(String),
    Flush(mpsc::Sender<()>),
}

pub fn init(level: LogLevel, format: LogFormat) -> anyhow::Result<()> {
    let (printer, orders) = mpsc::sync_channel(MOST_WAITING_LINES);
    std::thread::Builder::new().name("log".into()).spawn(move || {
        for order in orders {
            match order {
                Order::Print(line) => drop(std::io::stdout().write_all(line.as_bytes())),
                Order::Flush(waiting) => drop(waiting),
            }
        }
    })?;
    PRINTER.get_or_init(|| printer);
    let level = match level {
        LogLevel::Debug => Level::DEBUG,
        LogLevel::Info => Level::INFO,
        LogLevel::Warn => Level::WARN,
        LogLevel::Error => Level::ERROR,
    };
    // Libraries stay quiet: some would log the addresses of requests, and those can hold secrets.
    let own = Targets::new().with_target("malamar", level);
    Ok(tracing_subscriber::registry().with(format).with(own).try_init()?)
}

/// Waits a moment for the last lines to be printed.
pub fn flush() {
    let (waiting, flushed) = mpsc::channel();
    if PRINTER.get().is_some_and(|printer| printer.try_send(Order::Flush(waiting)).is_ok()) {
        let _ = flushed.recv_timeout(Duration::from_secs(1));
    }
}

impl<S: Subscriber> Layer<S> for LogFormat {
    fn on_event(&self, event: &Event<'_>, _: Context<'_, S>) {
        let mut fields = Fields::default();
        event.record(&mut fields);
        let (level, now) = (event.metadata().level().as_str(), Timestamp::now().to_string());
        let Fields { message, context } = fields;
        let line = match self {
            Self::Json => {
                json!({"timestamp": now, "level": level.to_lowercase(), "message": message, "context": context})
                    .to_string()
            }
            Self::Text => {
                let seconds = now.split('.').next().unwrap_or_default();
                let context = if context.is_empty() { String::new() } else { format!(" {}", Value::Object(context)) };
                format!("[{seconds}Z] [{level}] {}{context}", message.replace(char::is_control, " "))
            }
        };
        if let Some(printer) = PRINTER.get() {
            let _dropped_if_full = printer.try_send(Order::Print(line + "\n"));
        }
    }
}

#[derive(Default)]
struct Fields {
    message: String,
    context: Map<String, Value>,
}

impl Fields {
    fn add(&mut self, field: &Field, value: impl Into<Value>) {
        match (field.name(), value.into()) {
            ("message", Value::String(message)) => self.message = message,
            (name, value) => drop(self.context.insert(name.into(), value)),
        }
    }
}

impl Visit for Fields {
    fn record_debug(&mut self, field: &Field, value: &dyn Debug) {
        self.add(field, format!("{value:?}"));
    }

    fn record_str(&mut self, field: &Field, value: &str) {
        self.add(field, value);
    }

    fn record_u64(&mut self, field: &Field, value: u64) {
        self.add(field, value);
    }

    fn record_i64(&mut self, field: &Field, value: i64) {
        self.add(field, value);
    }

    fn record_bool(&mut self, field: &Field, value: bool) {
        self.add(field, value);
    }
}
