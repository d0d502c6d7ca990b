//! Where data and the cache are, what memory there is, and who is told of progress.

use std::path::PathBuf;
use std::sync::Mutex;

use sysinfo::{CpuRefreshKind, System};
use wwls_graph::{Dataset, ReadOptions, Store};
use wwls_report::records::Machine;

use crate::cache::{Key, Lookup};
use crate::{Cache, Error, Result, Settings};

/// Hears of one task at a time.
pub trait Observer: Sync {
    fn begin(&self, _task: &str) {}
    /// `share` of the task's remaining work has been done. Cached work does not count, so rates are honest.
    fn advance(&self, _share: f64) {}
    fn end(&self) {}
    fn download(&self, _dataset: &str, _bytes: u64, _total: Option<u64>) {}
    fn warn(&self, _message: &str) {}
    fn note(&self, _message: &str) {}
}

impl Observer for () {}

pub struct Context {
    pub store: Store,
    /// The attribute names for GraphML, GML and JSON.
    pub read: ReadOptions,
    pub cache: Option<Cache>,
    /// In bytes. By default, what the machine has available.
    pub memory_limit: Option<u64>,
    /// Give no result for a job rather than compute any of its folds.
    pub cached_only: bool,
    pub observer: Box<dyn Observer>,
    /// The first failure to write to the cache.
    pub(crate) cache_failure: Mutex<Option<String>>,
}

impl Context {
    /// Without a cache or an observer.
    pub fn new(store: Store) -> Self {
        let observer = Box::new(());
        Self {
            store,
            read: ReadOptions::default(),
            cache: None,
            memory_limit: None,
            cached_only: false,
            observer,
            cache_failure: Mutex::default(),
        }
    }

    pub fn offline(data: impl Into<PathBuf>) -> Self {
        Self::new(Store::offline(data))
    }

    /// Loads what `settings` need of a dataset, and passes its warnings on.
    pub fn load(&self, dataset: &str, settings: &Settings) -> Result<Dataset> {
        self.load_with(dataset, &settings.read_options(&self.read))
    }

    pub(crate) fn load_with(&self, name: &str, options: &ReadOptions) -> Result<Dataset> {
        let dataset = self.during(&format!("{name}: loading"), || {
            self.store.load(name, options, &|bytes, total| self.observer.download(name, bytes, total))
        })?;
        dataset
            .warnings
            .iter()
            .for_each(|warning| self.observer.warn(&format!("{}: {warning}", dataset.name)));
        Ok(dataset)
    }

    /// Shows `task` to the observer while `work` runs.
    pub fn during<T>(&self, task: &str, work: impl FnOnce() -> T) -> T {
        self.observer.begin(task);
        let result = work();
        self.observer.end();
        result
    }

    /// Refuses work that needs more bytes than there are.
    pub fn require_memory(&self, needed: u64) -> Result<()> {
        let available = self.memory_limit.unwrap_or_else(available_memory);
        if needed > available { Err(Error::Memory { needed, available }) } else { Ok(()) }
    }

    pub(crate) fn is_cached(&self, key: &Key, part: usize) -> bool {
        self.cache.as_ref().is_some_and(|cache| cache.has(key, part))
    }

    pub(crate) fn recall(&self, key: &Key, part: usize) -> Option<Vec<u8>> {
        match self.cache.as_ref()?.get(key, part) {
            Lookup::Found(content) => return Some(content),
            Lookup::Damaged(path) => self
                .observer
                .warn(&format!("{}: this cache entry is damaged; recomputing it", path.display())),
            Lookup::Absent => {}
        }
        None
    }

    /// A cache that cannot be written costs time later, but is no reason to stop now.
    pub(crate) fn remember(&self, key: &Key, part: usize, content: impl FnOnce() -> Vec<u8>) {
        if let Some(Err(error)) = self.cache.as_ref().map(|cache| cache.put(key, part, &content())) {
            self.cache_failure.lock().expect("no holder of the lock panics").get_or_insert_with(|| {
                self.observer.warn(&format!("the cache is not being filled: {error}"));
                error.to_string()
            });
        }
    }
}

fn available_memory() -> u64 {
    let mut system = System::new();
    system.refresh_memory();
    let in_group = system.cgroup_limits().map(|limits| limits.total_memory);
    // Zero means that the platform does not say.
    [Some(system.available_memory()), in_group]
        .into_iter()
        .flatten()
        .filter(|&bytes| bytes > 0)
        .min()
        .unwrap_or(u64::MAX)
}

pub(crate) fn machine() -> Machine {
    let mut system = System::new();
    system.refresh_cpu_list(CpuRefreshKind::nothing());
    Machine {
        cpu: system.cpus().first().map_or("unknown", |cpu| cpu.brand().trim()).to_owned(),
        os: format!("{} {}", std::env::consts::OS, std::env::consts::ARCH),
        threads: rayon::current_num_threads(),
    }
}

pub fn format_bytes(bytes: u64) -> String {
    let (unit, size) = [("TB", 1e12), ("GB", 1e9), ("MB", 1e6)]
        .into_iter()
        .find(|&(_, size)| bytes as f64 >= size)
        .unwrap_or(("kB", 1e3));
    format!("{:.1} {unit}", bytes as f64 / size)
}
