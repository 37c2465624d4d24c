//! Joins the contract's functions to the [`Adapter`] trait.

use std::any::Any;
use std::cell::RefCell;
use std::marker::PhantomData;

use crate::bindings::exports::malamar::adapter::cli::Guest;
use crate::*;

thread_local! {
    /// An instance serves one run. A static cannot be generic, so the adapter's type is erased.
    static SESSION: RefCell<Option<Box<dyn Any>>> = const { RefCell::new(None) };
}

pub(crate) struct Session<A> {
    adapter: A,
    run: Run,
}

impl<A: Adapter> Session<A> {
    pub(crate) fn start(request: &RunRequest) -> Result<(Self, Launch), String> {
        if let Some(model) = request.model.as_ref().filter(|model| model.starts_with('-')) {
            return Err(format!("'{model}' is not the name of a model."));
        }
        let (adapter, launch) = A::start(request)?;
        Ok((Self { adapter, run: Run::default() }, launch))
    }

    pub(crate) fn read(&mut self, line: Line) {
        let Self { adapter, run } = self;
        let is_object = line.pipe == Pipe::Stdout && line.text.trim_start().starts_with('{');
        let understood = is_object && Json::read(&line.text, |event| adapter.read_json(event, run)) == Some(true);
        if !understood && !adapter.read_text(&line, run) {
            run.raw(line);
        }
    }

    pub(crate) fn conclude(self, exit: Exit) -> Conclusion {
        self.adapter.conclude(exit, self.run)
    }
}

pub struct Exported<A>(PhantomData<A>);

impl<A: Adapter + 'static> Guest for Exported<A> {
    fn describe() -> Description {
        A::describe()
    }

    fn start(request: RunRequest) -> Result<Launch, String> {
        let (session, launch) = Session::<A>::start(&request)?;
        SESSION.set(Some(Box::new(session)));
        Ok(launch)
    }

    fn parse(lines: Vec<Line>) -> Parsed {
        SESSION.with_borrow_mut(|session| match session.as_mut().and_then(|any| any.downcast_mut::<Session<A>>()) {
            Some(session) => {
                lines.into_iter().for_each(|line| session.read(line));
                session.run.take_parsed()
            }
            None => Run::default().take_parsed(),
        })
    }

    fn conclude(exit: Exit) -> Conclusion {
        match SESSION.take().and_then(|any| any.downcast::<Session<A>>().ok()) {
            Some(session) => session.conclude(exit),
            None => Run::default().conclude(exit),
        }
    }

    fn check(request: CheckRequest) -> Option<Launch> {
        A::check(&request)
    }

    fn read_check(kind: CheckKind, output: CheckOutput) -> CheckReading {
        A::read_check(kind, &output)
    }
}
