use anyhow::Result;
use wwls_graph::{Statistics, catalogue};
use wwls_report::Table;
use wwls_runner::{Context, Settings};
use wwls_svm::Split;

use crate::terminal;

/// List, describe and download datasets
#[derive(clap::Subcommand)]
#[command(
    after_help = "Examples:\n  wwls datasets fetch PTC_MR ENZYMES\n  wwls datasets info my-graphs/ --json"
)]
pub enum Datasets {
    /// The paper's ten datasets, and which of them are here
    List,
    /// Load a dataset and count what is in it
    Info {
        /// A TU name or a path
        dataset: String,
        /// Print one JSON object
        #[arg(long)]
        json: bool,
    },
    /// Print the folds that every method shares, as CSV, to evaluate other methods on them
    Splits {
        /// A TU name or a path
        dataset: String,
        /// Repeats of the cross-validation
        #[arg(long, default_value_t = Settings::default().repeats)]
        repeats: usize,
        /// Folds in each repeat
        #[arg(long, default_value_t = Settings::default().folds)]
        folds: usize,
        /// Seeds the splits
        #[arg(long, default_value_t = 0)]
        seed: u64,
    },
    /// Download datasets that are not here yet
    Fetch {
        /// Any names on the TU site
        #[arg(required = true, value_name = "NAME")]
        names: Vec<String>,
    },
}

impl Datasets {
    pub fn execute(self, context: &Context) -> Result<()> {
        match self {
            Self::List => list(context),
            Self::Info { dataset, json } => info(context, &dataset, json),
            Self::Splits { dataset, repeats, folds, seed } => {
                splits(context, &dataset, &Settings { repeats, folds, seed, ..Settings::default() })
            }
            Self::Fetch { names } => {
                let mut failures = Vec::new();
                for name in names {
                    let fetch = || {
                        context
                            .store
                            .fetch(&name, &|bytes, total| context.observer.download(&name, bytes, total))
                    };
                    match context.during(&name, fetch) {
                        Ok(path) => terminal::print(format_args!(
                            "{name}: {}\n",
                            path.map_or("built in".into(), |path| path.display().to_string())
                        ))?,
                        Err(error) => failures.push(error.to_string()),
                    }
                }
                super::check_jobs(&failures)
            }
        }
    }
}

fn list(context: &Context) -> Result<()> {
    let mut table =
        Table::new("", "", ["Name", "In the paper", "Graphs", "Classes", "Nodes", "Edges", "Here"]);
    for entry in catalogue::entries() {
        let Statistics { graphs, classes, nodes, edges } = entry.statistics;
        let here = if context.store.has(&entry.name) { "yes" } else { "no" };
        let counts = [graphs, classes, nodes, edges].map(|count| count.to_string());
        table.rows.push(
            [entry.name.clone(), entry.paper_name.clone()]
                .into_iter()
                .chain(counts)
                .chain([here.into()])
                .collect(),
        );
    }
    terminal::print(table.text())
}

fn splits(context: &Context, dataset: &str, settings: &Settings) -> Result<()> {
    settings.check()?;
    let dataset = context.load(dataset, settings)?;
    let classes = dataset.classes()?.of_graph;
    let mut table = Table::new("", "", ["repeat", "fold", "graph", "role"]);
    for repeat in 0..settings.repeats {
        for (fold, split) in Split::outer(&classes, settings.folds, settings.seed, repeat)?.iter().enumerate()
        {
            let inner = split.holdout(&classes);
            for (role, items) in [("train", &inner.train), ("validation", &inner.test), ("test", &split.test)]
            {
                let row = |&item: &usize| {
                    vec![
                        (repeat + 1).to_string(),
                        (fold + 1).to_string(),
                        dataset.numbers[item].to_string(),
                        role.into(),
                    ]
                };
                table.rows.extend(items.iter().map(row));
            }
        }
    }
    terminal::print(table.csv())
}

fn info(context: &Context, dataset: &str, json: bool) -> Result<()> {
    let dataset = context.load(dataset, &Settings::default())?;
    let mut facts = serde_json::json!(dataset.statistics());
    facts["name"] = dataset.name.clone().into();
    facts["node_labels"] = dataset.node_labels.names().len().into();
    facts["largest_graph"] = dataset.graphs.iter().map(|graph| graph.node_count()).max().into();
    facts["class_names"] = dataset.classes().map(|classes| classes.names).unwrap_or_default().into();
    facts["fingerprint"] = dataset.fingerprint().into();
    if json {
        return terminal::print(format_args!("{facts}\n"));
    }
    let mut table = Table::new("", "", ["Dataset", &dataset.name]);
    for key in
        ["graphs", "classes", "class_names", "nodes", "edges", "largest_graph", "node_labels", "fingerprint"]
    {
        table.rows.push(vec![key.replace('_', " "), facts[key].to_string().replace(['"', '[', ']'], "")]);
    }
    terminal::print(table.text())
}
