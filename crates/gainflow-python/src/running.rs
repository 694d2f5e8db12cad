//! Long work without the interpreter's lock, which Ctrl-C can stop and a callback can watch.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

use gainflow::simplex::Progress;
use gainflow::{Network, Settings, Tolerance, decomposition};
use pyo3::prelude::*;

use crate::error::bad_input;

const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// Work on fewer nodes and arcs than this is over in milliseconds, and a thread would slow it.
const BRIEF: usize = 1000;

/// The keywords of a solve, which `_settings.py` has checked.
#[derive(Default, FromPyObject)]
#[pyo3(from_item_all)]
pub struct Keywords {
    threads: Option<usize>,
    time_limit: Option<f64>,
    iteration_limit: Option<u64>,
    tolerance: Option<f64>,
    progress: Option<Py<PyAny>>,
}

/// The arguments of the callback in `_settings.py`.
pub struct Glimpse {
    phase: String,
    iterations: u64,
    objective: Option<f64>,
    bound: Option<f64>,
    elapsed: Duration,
}

impl From<&Progress> for Glimpse {
    fn from(now: &Progress) -> Glimpse {
        Glimpse {
            phase: now.phase().to_string(),
            iterations: now.iterations(),
            objective: now.objective(),
            bound: None,
            elapsed: now.elapsed(),
        }
    }
}

impl From<&decomposition::Progress> for Glimpse {
    fn from(now: &decomposition::Progress) -> Glimpse {
        Glimpse {
            phase: "decomposition".to_owned(),
            iterations: now.iterations,
            objective: now.objective,
            bound: now.bound,
            elapsed: now.elapsed,
        }
    }
}

/// Passes a glimpse on to the caller's thread.
type Show = Box<dyn Fn(Glimpse) + Send + Sync>;

enum Message<T> {
    Progress(Glimpse),
    Done(T),
}

impl Keywords {
    pub fn settings(&self) -> PyResult<Settings> {
        let mut settings = Settings::default().with_threads(self.threads.unwrap_or(0));
        if let Some(seconds) = self.time_limit {
            let limit = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
            settings = settings.with_time_limit(limit);
        }
        if let Some(limit) = self.iteration_limit {
            settings = settings.with_iteration_limit(limit);
        }
        if let Some(tolerance) = self.tolerance {
            settings = settings.with_tolerance(Tolerance::new(tolerance).map_err(bad_input)?);
        }
        Ok(settings)
    }

    /// Does `work` on a network like `network`, with these settings.
    pub fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        network: &Network,
        work: impl FnOnce(Settings) -> T + Send + 'static,
    ) -> PyResult<T> {
        if self.progress.is_some() || network.node_count() + network.arc_count() >= BRIEF {
            return self.run_aside(py, work);
        }
        let settings = self.settings()?;
        Ok(py.detach(|| work(settings)))
    }

    /// Does `work` in a thread of its own, since Python hears signals only in the calling one.
    ///
    /// An exception cancels the work and is raised at once. The thread owns its data and never
    /// touches Python, so it can be left to end in its own time.
    pub fn run_aside<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(Settings) -> T + Send + 'static,
    ) -> PyResult<T> {
        self.run_watched(py, |settings, show| match show {
            Some(show) => work(settings.with_progress(move |now| show(now.into()))),
            None => work(settings),
        })
    }

    /// As [`run_aside`](Self::run_aside), for work that shows its own progress, if that is wanted.
    pub fn run_watched<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(Settings, Option<Show>) -> T + Send + 'static,
    ) -> PyResult<T> {
        let (sender, mut receiver) = mpsc::channel();
        let cancel = Arc::new(AtomicBool::new(false));
        let settings = self.settings()?.with_cancel(cancel.clone());
        let show = self.progress.as_ref().map(|_| {
            let sender = sender.clone();
            Box::new(move |now| drop(sender.send(Message::Progress(now)))) as Show
        });
        let worker = thread::Builder::new()
            .name("gainflow".to_owned())
            .spawn(move || drop(sender.send(Message::Done(work(settings, show)))))?;
        loop {
            let (has_ended, receiver) = (worker.is_finished(), &mut receiver);
            let heard = match py.detach(move || receiver.recv_timeout(SIGNAL_INTERVAL)) {
                Ok(Message::Done(result)) => return Ok(result),
                Ok(Message::Progress(now)) => self.report(py, now),
                Err(_) if has_ended => return Err(broken()),
                Err(_) => Ok(()),
            };
            if let Err(exception) = heard.and_then(|()| py.check_signals()) {
                cancel.store(true, Ordering::Relaxed);
                return Err(exception);
            }
        }
    }

    fn report(&self, py: Python<'_>, now: Glimpse) -> PyResult<()> {
        let seconds = now.elapsed.as_secs_f64();
        if let Some(callback) = &self.progress {
            callback.call1(
                py,
                (now.phase, now.iterations, now.objective, seconds, now.bound),
            )?;
        }
        Ok(())
    }
}

/// For a thread that has panicked, which only a bug can cause.
pub fn broken() -> PyErr {
    pyo3::exceptions::PyRuntimeError::new_err("a solve ended with an internal error")
}
