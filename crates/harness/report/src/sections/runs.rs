//! The end of a record's page: how its graphs were read, its runs, what made them, and which of them
//! did not finish.

use std::collections::{BTreeMap, HashSet};

use bdvd_analysis::league::League;
use bdvd_guards::spelling::quantity;
use bdvd_ledger::with_commas;
use bdvd_record::{JudgedRun, Results, Status, group_by};
use itertools::Itertools;

use super::league::graphs::linked_runs;
use crate::Table;
use crate::page::{Block, Section};
use crate::table::Cell::{Named, RunId, Seconds};
use crate::table::table;

/// A page lists no more, so that it opens at once.
pub const MOST_RUNS: usize = 2000;

pub fn statuses(results: &Results) -> BTreeMap<Status, usize> {
    let groups = group_by(&results.runs, |run| run.found.status);
    groups.into_iter().map(|(status, runs)| (status, runs.len())).collect()
}

pub fn tally(results: &Results) -> String {
    let count = |(status, n): (Status, usize)| format!("{} {status}", with_commas(n));
    let counts = statuses(results).into_iter().map(count).join(", ");
    let colon = if counts.is_empty() { "" } else { ": " };
    format!("{}{colon}{counts}.", quantity(with_commas(results.runs.len()), "run", "runs"))
}

/// For the terminal, which does not list the runs.
pub fn first_crash(runs: &[JudgedRun]) -> Option<String> {
    let run = runs.iter().find(|run| run.found.status == Status::Crashed)?;
    Some(format!("The first run that crashed ({}): {}", run.describe(), run.reason()))
}

fn provenance(results: &Results) -> String {
    let (build, machine) = (&results.manifest.build, &results.manifest.machine);
    let jobs = results.runs.iter().map(|run| run.conditions.jobs).max().unwrap_or(1);
    format!(
        "{} Made by bdvd {} at {}{}, built with {}, on {} with {} ({}), and at most {jobs} at a time. runs.csv has every run, and this command repeats one by its id:",
        tally(results),
        build.version,
        build.describe(),
        if build.optimized { "" } else { ", not optimised" },
        build.compiler,
        machine.cpu,
        quantity(machine.cores, "core", "cores"),
        machine.system
    )
}

/// Of very many, the `linked` ones and the first others.
fn listed_runs<'a>(results: &'a Results, linked: impl Iterator<Item = &'a JudgedRun>) -> Table {
    let mut listed: HashSet<_> = linked.map(|run| &run.id).collect();
    let others = results.runs.iter().map(|run| &run.id).filter(|id| !listed.contains(id));
    listed.extend(others.take(MOST_RUNS.saturating_sub(listed.len())).collect_vec());
    let table = table!("", for run in results.runs.iter().filter(|run| listed.contains(&run.id)) => {
        "id" => RunId(run.id.clone()),
        "instance" => &run.asked.graph.name,
        "d" => run.asked.d,
        "budget" => run.asked.budget,
        "k" => run.asked.k,
        "solver" => &run.asked.solver,
        "status" => run.found.status.to_string(),
        "size" => run.found.size,
        "lower bound" => run.found.lower_bound,
        "nodes" => run.cost.nodes,
        "leaves" => run.cost.leaves,
        results.manifest.clock.unit() => run.seconds().map(Seconds),
        "certified" => run.found.certified.map(|is_certified| if is_certified { "yes" } else { "no" }),
    });
    let others = results.runs.len() - listed.len();
    let note = (others > 0).then(|| format!("runs.csv has {} more.", with_commas(others)));
    Table {
        most_rows: listed.len(),
        ..table.without_empty("certified").noted(note.unwrap_or_default())
    }
}

fn unfinished<'a>(name: &str, runs: impl Iterator<Item = &'a JudgedRun>) -> Option<Table> {
    let table = table!(name, for run in runs => {
        "id" => &run.id,
        "run" => Named(run.describe()),
        "status" => run.found.status.to_string(),
        "lower bound" => run.found.lower_bound,
        "best size" => run.found.size,
        "last output" => &run.found.output,
    });
    table.if_any()
}

pub fn reader_notes(results: &Results) -> Option<Section> {
    let about = "A graph here is simple, undirected and unweighted. This is what was dropped from the files, or chosen where they left a choice.";
    let table =
        table!("reader-notes", for note in &results.manifest.notes => { "file and note" => note });
    let blocks = vec![Block::text(about), Block::Table(table.if_any()?)];
    Some(Section::new("How the files were read", blocks))
}

/// It lists the runs to which the table of a `league` leads. Without one it only links to the files.
pub fn section(results: &Results, league: Option<&League>) -> Section {
    let runs = &results.runs;
    let mut blocks = vec![
        Block::Text(provenance(results)),
        Block::Code(format!("bdvd rerun FOLDER {}", runs.first().map_or("ID", |run| &run.id))),
    ];
    if let Some(league) = league {
        let spec = vec![Block::Code(results.manifest.spec.clone())];
        blocks.push(Block::folded("The runs", listed_runs(results, linked_runs(league))));
        blocks.push(Block::Folded("The spec".into(), spec));
    } else {
        let files = ["runs.csv", "rules.csv", "manifest.json"].map(String::from);
        blocks.push(Block::Links("The runs, their firings and their spec".into(), files.into()));
    }
    let failed = runs
        .iter()
        .filter(|run| run.found.status > Status::Skipped || run.found.status == Status::Unreliable);
    // The section on growth names each series whose estimates are unreliable.
    if let Some(shown) =
        unfinished("", failed.clone().filter(|run| run.found.status != Status::Unreliable))
    {
        let about = format!(
            "{} that did not finish",
            quantity(with_commas(shown.rows.len()), "run", "runs")
        );
        blocks.push(Block::folded(&about, shown));
    }
    if let Some(all) = unfinished("unfinished", failed) {
        let files = vec![Block::Table(all)];
        blocks.push(Block::Files("Each run without a result, and why".into(), files));
    }
    Section::new("Runs, and how to repeat them", blocks)
}
