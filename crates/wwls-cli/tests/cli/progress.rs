use std::sync::mpsc::{Sender, channel};

use itertools::Itertools;
use wwls_runner::{Config, Context, Observer};

use crate::{SMALL, Sandbox};

struct JobCounter(Sender<(usize, usize)>);

impl Observer for JobCounter {
    fn overall(&self, done: usize, all: usize) {
        self.0.send((done, all)).unwrap();
    }
}

#[test]
fn overall_progress_counts_every_job_and_those_that_fail_too() {
    let sandbox = Sandbox::with_config(&SMALL.replace("'MUTAG'", "['MUTAG', 'BZR']"));
    let plan = Config::load(&sandbox.path("c.toml"), &[]).unwrap().plan().unwrap();
    let (sender, counts) = channel();
    let mut context = Context::offline(sandbox.path("data"));
    context.observer = Box::new(JobCounter(sender));

    let records = wwls_runner::run(&context, &plan);

    assert_eq!(records.summary.len(), 2, "BZR is missing, so only MUTAG's jobs have results");
    assert_eq!(counts.try_iter().dedup().collect_vec(), [(0, 4), (1, 4), (2, 4), (4, 4)]);
}
