//! The command line, one file for each command. Only this crate prints or picks an exit status.
//!
//! This crate is a part of `bdvd`. Only what `bdvd` re-exports is API, and the rest may change.

mod audit;
pub mod binding;
mod bounds;
mod certificate;
mod cluster;
mod compare;
mod convert;
mod destination;
mod discover;
mod embedded;
mod ending;
mod estimate;
mod generate;
mod help;
mod history;
mod inspect;
mod limit;
mod options;
mod output;
mod prove;
mod remaining;
mod replacing;
mod report;
mod reproduce;
mod rerun;
mod run;
mod solution_file;
mod solution_text;
mod solve;
mod verify;
mod worst_case;

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::Result;
use bdvd_experiment::{monitor, slurm, worker};
use bdvd_solvers::Registry;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use destination::Destination;
pub use embedded::{Embedded, Specs};

/// A benchmarking harness for Bounded-Degree Vertex Deletion: delete at most k vertices so that
/// no degree exceeds d.
#[derive(Parser)]
#[command(
    name = "bdvd",
    version,
    after_help = "\
Examples:
  bdvd reproduce
  bdvd solve --help

Exit status: 0 for an answer, 1 when a check fails, 2 for bad usage or input, 3 at a limit."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Reproduce(reproduce::Arguments),
    Solve(solve::Arguments),
    Estimate(estimate::Arguments),
    Verify(verify::Arguments),
    Generate(generate::Arguments),
    Convert(convert::Arguments),
    Bounds(bounds::Arguments),
    Audit(audit::Arguments),
    Prove(prove::Arguments),
    Discover(discover::Arguments),
    Inspect(inspect::Arguments),
    WorstCase(worst_case::Arguments),
    Run(run::Arguments),
    Report(report::Arguments),
    Rerun(rerun::Arguments),
    Compare(compare::Arguments),
    History(history::Arguments),
    /// Print a script that completes bdvd's commands in a shell
    #[command(
        after_help = "Example:\n  bdvd completions bash > ~/.local/share/bash-completion/completions/bdvd"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    #[command(hide = true)]
    Worker,
    #[command(hide = true)]
    Monitor,
    #[command(hide = true)]
    SlurmTask {
        folder: PathBuf,
        index: usize,
    },
}

#[derive(Clone, Copy, PartialEq)]
enum Exit {
    Answer = 0,
    CheckFailed = 1,
    BadInput = 2,
    Limit = 3,
}

impl Exit {
    fn failed_if(has_failed: bool) -> Self {
        if has_failed { Self::CheckFailed } else { Self::Answer }
    }
}

/// Returns the exit status.
pub fn run(arguments: Vec<OsString>, registry: &Registry, embedded: &Embedded) -> u8 {
    let matches = help::grouped(Cli::command()).get_matches_from(arguments);
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let exit = dispatch(cli.command, registry, embedded).unwrap_or_else(|error| {
        if output::is_closed_pipe(&error) {
            return Exit::Answer;
        }
        output::note(format!("error: {error:#}"));
        Exit::BadInput
    });
    exit as u8
}

fn dispatch(command: Command, registry: &Registry, embedded: &Embedded) -> Result<Exit> {
    match command {
        Command::Reproduce(arguments) => arguments.run(registry, embedded),
        Command::Solve(arguments) => arguments.run(registry),
        Command::Estimate(arguments) => arguments.run(registry),
        Command::Verify(arguments) => arguments.run(),
        Command::Generate(arguments) => arguments.run(),
        Command::Convert(arguments) => arguments.run(),
        Command::Bounds(arguments) => arguments.run(registry),
        Command::Audit(arguments) => arguments.run(registry),
        Command::Prove(arguments) => arguments.run(registry),
        Command::Discover(arguments) => arguments.run(),
        Command::Inspect(arguments) => arguments.run(registry),
        Command::WorstCase(arguments) => arguments.run(registry),
        Command::Run(arguments) => arguments.run(registry, embedded),
        Command::Report(arguments) => arguments.run(),
        Command::Rerun(arguments) => arguments.run(),
        Command::Compare(arguments) => arguments.run(registry, embedded),
        Command::History(arguments) => arguments.run(registry, embedded),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "bdvd", &mut script);
            output::print(String::from_utf8_lossy(&script)).map(|()| Exit::Answer)
        }
        Command::Worker => worker::serve(registry).map(|()| Exit::Answer),
        Command::Monitor => monitor::serve().map(|()| Exit::Answer),
        Command::SlurmTask { folder, index } => {
            slurm::run_task(&folder, index).map(|()| Exit::Answer)
        }
    }
}

#[test]
fn every_command_has_an_example() {
    Cli::command().debug_assert();
    for command in Cli::command().get_subcommands().filter(|command| !command.is_hide_set()) {
        let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
        assert!(help.contains(&format!("bdvd {}", command.get_name())), "{command}");
    }
}
