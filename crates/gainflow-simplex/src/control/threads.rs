//! Sharing work between threads, in ways that cannot change its result.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};
use std::thread::available_parallelism;

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::settings::Settings;

/// With fewer arcs, starting threads costs more than they save.
const LEAST_ARCS: usize = 20_000;

/// More threads than this take longer to start than a solve can use them for.
const MOST_THREADS: usize = 64;

/// The threads of one solve. They start when they are first wanted.
pub(crate) struct Threads {
    /// 0 for those of rayon's current pool.
    count: usize,
    pool: OnceLock<Option<ThreadPool>>,
}

impl Threads {
    pub fn new(settings: &Settings, arcs: usize) -> Threads {
        // Which thread meets an iteration limit would depend on timing.
        let is_alone = settings.iteration_limit().is_some()
            || (arcs < LEAST_ARCS && settings.regions() != super::Regions::Always);
        let count = match settings.threads() {
            _ if is_alone => 1,
            0 if is_global_pool_lost() => available_parallelism()
                .map_or(1, usize::from)
                .min(MOST_THREADS),
            count => count.min(MOST_THREADS),
        };
        Threads {
            count,
            pool: OnceLock::new(),
        }
    }

    /// Whether there is more than one.
    pub fn are_several(&self) -> bool {
        match self.count {
            0 => rayon::current_num_threads() > 1,
            _ => self.pool().is_some(),
        }
    }

    /// Runs `work` on one of the threads, from where handing work to the others is cheap.
    pub fn enter<R: Send>(&self, work: impl FnOnce() -> R + Send) -> R {
        match self.pool() {
            Some(pool) => pool.install(work),
            None if self.are_several() => rayon::scope(|_| work()),
            None => work(),
        }
    }

    /// The results of `work` for the items, in order.
    pub fn map<T: Send, R: Send>(
        &self,
        items: Vec<T>,
        work: impl Fn(T) -> R + Send + Sync,
    ) -> Vec<R> {
        match self.are_several() {
            true => self.enter(|| items.into_par_iter().map(work).collect()),
            false => items.into_iter().map(work).collect(),
        }
    }

    fn pool(&self) -> Option<&ThreadPool> {
        let start = || {
            ThreadPoolBuilder::new()
                .num_threads(self.count)
                .build()
                .ok()
        };
        self.pool
            .get_or_init(|| (self.count > 1).then(start).flatten())
            .as_ref()
    }
}

/// Whether this process is a fork of one that used rayon's global pool. It has inherited the pool
/// without its threads, so work sent there would wait for ever.
fn is_global_pool_lost() -> bool {
    static OWNER: AtomicU32 = AtomicU32::new(0);
    if !cfg!(unix) || rayon::current_thread_index().is_some() {
        return false;
    }
    let process = std::process::id();
    let claim = OWNER.compare_exchange(0, process, Ordering::Relaxed, Ordering::Relaxed);
    claim.is_err_and(|owner| owner != process)
}
