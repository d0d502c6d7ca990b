//! The `wwls` command. Exit status: 0 success, 1 `check` found a difference, 2 any other failure.

mod commands;
mod flags;
mod shipped;
mod terminal;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::commands::{cache, check, datasets, evaluate, explain, matrix, model, run};

/// The system allocator returns each fold's kernel to the operating system, and page faults then take half the time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Wasserstein Weisfeiler-Lehman subtree distances between graphs, and the experiments of their paper
#[derive(Parser)]
#[command(name = "wwls", version, max_term_width = 110)]
#[command(after_help = "Examples:
  wwls run configs/quick.toml
  wwls evaluate MUTAG --protocol nested
  wwls distance my-graphs/ --depth 2 --out distances.npy

A DATASET is a TU name, or the path of a TU folder or zip, or of a folder of GraphML, GML or JSON files.")]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: flags::Common,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Run),
    Report(run::Redraw),
    Check(check::Check),
    Evaluate(evaluate::Evaluate),
    Distance(matrix::Distance),
    Kernel(matrix::Kernel),
    Train(model::Train),
    Predict(model::Predict),
    Explain(explain::Explain),
    #[command(subcommand)]
    Datasets(datasets::Datasets),
    Cache(cache::Cache),
    Init(shipped::Init),
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  wwls completions bash > ~/.local/share/bash-completion/completions/wwls"
    )]
    Completions {
        shell: clap_complete::Shell,
    },
}

fn dispatch(cli: Cli) -> anyhow::Result<ExitCode> {
    let context = &mut cli.common.context();
    match cli.command {
        Command::Check(command) => return command.execute(cli.common),
        Command::Run(command) => command.execute(context),
        Command::Report(command) => command.execute(),
        Command::Evaluate(command) => command.execute(context),
        Command::Distance(command) => command.execute(context),
        Command::Kernel(command) => command.execute(context),
        Command::Train(command) => command.execute(context),
        Command::Predict(command) => command.execute(context),
        Command::Explain(command) => command.execute(context),
        Command::Datasets(command) => command.execute(context),
        Command::Cache(command) => command.execute(context),
        Command::Init(command) => command.execute(context),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "wwls", &mut script);
            terminal::print(String::from_utf8_lossy(&script))
        }
    }?;
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    let cli = Cli::parse();
    cli.common.start_threads().and_then(|()| dispatch(cli)).unwrap_or_else(|error| {
        terminal::say(format_args!("error: {error}"));
        ExitCode::from(2)
    })
}
