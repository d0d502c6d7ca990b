//! The binary, run as a user would in an empty folder, offline.

mod accuracy;
mod cache;
mod cases;
mod check;
mod configs;
mod golden;
mod molecules;
mod own_graphs;
mod progress;
mod reports;
mod results;
mod reuse;
mod scale;
mod scores;
mod shell;
mod splits;
mod stored;
mod unused;

use std::collections::HashMap;
use std::path::PathBuf;
use std::process::Command;

use ndarray::Array2;

/// A grid and repeats small enough to take a blink.
const SMALL: &str = "[[experiment]]\ndatasets = 'MUTAG'\nmethods = ['wwls', 'wl']\nrepeats = 2\nfolds = 4\nselect.depth = [1, 2]\n";

struct Sandbox(tempfile::TempDir);

struct Output {
    out: String,
    err: String,
}

impl Sandbox {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn with_config(text: &str) -> Self {
        let sandbox = Self::new();
        sandbox.write("c.toml", text);
        sandbox
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        wwls_graph::files::write(&self.path(name), content.as_ref()).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// `arguments` are split at spaces.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_wwls"));
        command.current_dir(self.0.path()).args(arguments.split(' '));
        command.envs([("WWLS_OFFLINE", "1"), ("WWLS_CACHE_DIR", "cache"), ("WWLS_DATA_DIR", "data")]);
        command
    }

    #[track_caller]
    fn exits(&self, status: i32, arguments: &str) -> Output {
        let output = self.command(arguments).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(status), "wwls {arguments}\n{out}\n{err}");
        // A slow machine adds lines of progress.
        let err = err.split_inclusive('\n').filter(|line| !line.ends_with(" jobs done\n")).collect();
        Output { out, err }
    }

    #[track_caller]
    fn run(&self, arguments: &str) -> String {
        self.exits(0, arguments).out
    }

    #[track_caller]
    fn fails(&self, arguments: &str, expected: &str) {
        let message = self.exits(2, arguments).err;
        assert!(message.contains(expected), "{message:?} lacks {expected:?}");
    }

    fn json(&self, arguments: &str) -> serde_json::Value {
        serde_json::from_str(&self.run(&format!("{arguments} --json"))).unwrap()
    }

    fn rows(&self, name: &str) -> Vec<HashMap<String, String>> {
        csv::Reader::from_path(self.path(name)).unwrap().into_deserialize().map(Result::unwrap).collect()
    }

    fn matrix(&self, name: &str) -> Array2<f64> {
        let text = self.read(name);
        let values: Vec<f64> =
            text.lines().flat_map(|line| line.split(',')).map(|value| value.parse().unwrap()).collect();
        Array2::from_shape_vec((text.lines().count(), values.len() / text.lines().count()), values).unwrap()
    }

    /// The records that must not depend on how a run was carried out.
    fn records(&self, folder: &str) -> [String; 2] {
        ["summary", "folds"].map(|name| self.read(&format!("{folder}/{name}.csv")))
    }
}
