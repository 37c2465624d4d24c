//! A loaded adapter, and one run of it.

use std::fmt;

use malamar_core::adapter::*;

use crate::contract::wit;
use crate::error::{AdapterError, excerpt};
use crate::instance::{Instance, Linked};
use crate::limits::MEBIBYTE;
use crate::validate;

/// The limits hold per call, so a flood of output is parsed in parts of about this size.
const BATCH_BYTES: usize = MEBIBYTE;
/// What a line costs beside its text.
const LINE_OVERHEAD: usize = 64;

/// Holding one keeps its code alive, whatever happens to its file.
pub struct Adapter {
    info: AdapterInfo,
    linked: Linked,
}

impl Adapter {
    pub(crate) async fn describe(mut linked: Linked) -> Result<Self, String> {
        let info = linked.instantiate().await?.call(|guest, store| guest.call_describe(store)).await?.into();
        validate::description(&info)?;
        linked.name = info.id.as_str().into();
        Ok(Self { info, linked })
    }

    pub fn info(&self) -> &AdapterInfo {
        &self.info
    }

    /// Builds the command of a run, in an instance that the run has to itself.
    pub async fn start(&self, request: &RunRequest) -> Result<(Session, Launch), AdapterError> {
        let id = self.info.id.clone();
        let mut instance = self.instantiate().await?;
        let argument = request.into();
        let result = instance.call(|guest, store| guest.call_start(store, &argument)).await;
        let launch = result
            .map_err(|reason| self.stopped(reason))?
            .map_err(|reason| AdapterError::Refused { id: id.clone(), reason: excerpt(&reason, 4000) })?;
        let launch = self.allowed(launch, &[&request.input_path, &request.output_path])?;
        Ok((Session { id, instance: Ok(instance), progress: Progress::Working }, launch))
    }

    /// Builds the command of a health check, if the CLI has that check.
    pub async fn check(&self, request: &CheckRequest) -> Result<Option<Launch>, AdapterError> {
        let argument = request.into();
        let result = self.instantiate().await?.call(|guest, store| guest.call_check(store, &argument)).await;
        result.map_err(|reason| self.stopped(reason))?.map(|launch| self.allowed(launch, &[])).transpose()
    }

    pub async fn read_check(&self, kind: CheckKind, output: &CheckOutput) -> Result<CheckReading, AdapterError> {
        let (kind, output) = (kind.into(), output.into());
        let result = self.instantiate().await?.call(|guest, store| guest.call_read_check(store, kind, &output)).await;
        result.map(CheckReading::from).map_err(|reason| self.stopped(reason))
    }

    async fn instantiate(&self) -> Result<Instance, AdapterError> {
        self.linked.instantiate().await.map_err(|reason| self.stopped(reason))
    }

    fn allowed(&self, launch: wit::Launch, host_files: &[&str]) -> Result<Launch, AdapterError> {
        let launch = launch.into();
        match validate::launch(&launch, host_files) {
            Ok(()) => Ok(launch),
            Err(reason) => Err(AdapterError::Forbidden { id: self.info.id.clone(), reason }),
        }
    }

    fn stopped(&self, reason: String) -> AdapterError {
        AdapterError::Stopped { id: self.info.id.clone(), reason }
    }
}

/// An adapter's state during one run. Once a call has failed, every later one fails alike.
pub struct Session {
    id: String,
    instance: Result<Instance, AdapterError>,
    progress: Progress,
}

impl Session {
    /// The progress in the result never goes back.
    pub async fn parse(&mut self, lines: Vec<Line>) -> Result<Parsed, AdapterError> {
        let mut parsed = Parsed::default();
        let mut lines = lines.into_iter().peekable();
        while lines.peek().is_some() {
            let mut batch = Vec::with_capacity(lines.len().min(BATCH_BYTES / LINE_OVERHEAD));
            let mut bytes = 0;
            while let Some(line) = lines.next_if(|_| bytes < BATCH_BYTES) {
                bytes += line.text.len() + LINE_OVERHEAD;
                batch.push(wit::Line::from(line));
            }
            let result = self.instance()?.call(|guest, store| guest.call_parse(store, &batch)).await;
            let part = result.map_err(|reason| self.stop(reason))?;
            parsed.events.extend(part.events.into_iter().map(Into::into));
            parsed.reply += &part.reply;
            self.progress = self.progress.max(part.progress.into());
        }
        Ok(Parsed { progress: self.progress, ..parsed })
    }

    pub async fn conclude(mut self, exit: Exit) -> Result<Conclusion, AdapterError> {
        let result = self.instance()?.call(|guest, store| guest.call_conclude(store, exit.into())).await;
        result.map(Conclusion::from).map_err(|reason| self.stop(reason))
    }

    fn instance(&mut self) -> Result<&mut Instance, AdapterError> {
        self.instance.as_mut().map_err(|error| error.clone())
    }

    fn stop(&mut self, reason: String) -> AdapterError {
        let error = AdapterError::Stopped { id: self.id.clone(), reason };
        self.instance = Err(error.clone());
        error
    }
}

impl fmt::Debug for Adapter {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_tuple("Adapter").field(&self.info.id).finish()
    }
}

impl fmt::Debug for Session {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_tuple("Session").field(&self.id).finish()
    }
}
