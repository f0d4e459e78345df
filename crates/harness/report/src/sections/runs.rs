//! The end of a record's page: how its graphs were read, its runs, what made them, and which of them
//! did not finish.

use std::collections::BTreeMap;

use bdvd_ledger::with_commas;
use bdvd_record::{JudgedRun, Results, Status, group_by};
use itertools::Itertools;

use crate::Table;
use crate::page::{Block, Section};
use crate::table::{or_dash, row, seconds};

pub fn statuses(results: &Results) -> BTreeMap<Status, usize> {
    let groups = group_by(&results.runs, |run| run.status);
    groups.into_iter().map(|(status, runs)| (status, runs.len())).collect()
}

pub fn tally(results: &Results) -> String {
    let counts = statuses(results)
        .iter()
        .map(|(status, n)| format!("{} {status}", with_commas(n)))
        .join(", ");
    format!(
        "{} runs{}{counts}.",
        with_commas(results.runs.len()),
        if counts.is_empty() { "" } else { ": " }
    )
}

/// For the terminal, which does not list the runs.
pub fn first_crash(runs: &[JudgedRun]) -> Option<String> {
    let run = runs.iter().find(|run| run.status == Status::Crashed)?;
    Some(format!("The first run that crashed ({}): {}", run.describe(), run.reason()))
}

fn provenance(results: &Results) -> String {
    let (build, machine) = (&results.manifest.build, &results.manifest.machine);
    format!(
        "{} Made by bdvd {} at {}{}, built with {}, on {} with {} cores ({}). runs.csv has every run, and this command repeats one by its id:",
        tally(results),
        build.version,
        build.describe(),
        if build.optimized { "" } else { ", not optimised" },
        build.compiler,
        machine.cpu,
        machine.cores,
        machine.system
    )
}

fn every_run(runs: &[JudgedRun]) -> Table {
    let rows = runs.iter().map(|run| {
        row![
            run.id,
            run.instance,
            run.d,
            run.budget,
            or_dash(run.k),
            run.solver,
            run.status,
            or_dash(run.size),
            or_dash(run.nodes),
            or_dash(run.leaves),
            or_dash(run.seconds.map(seconds)),
            or_dash(run.certified.map(|is_certified| if is_certified { "yes" } else { "no" }))
        ]
    });
    let columns = [
        "id",
        "instance",
        "d",
        "budget",
        "k",
        "solver",
        "status",
        "size",
        "nodes",
        "leaves",
        "seconds",
        "certified",
    ];
    let has_certificates = runs.iter().any(|run| run.certified.is_some());
    Table::new("", &columns, rows).only(&columns[..columns.len() - usize::from(!has_certificates)])
}

fn unfinished<'a>(name: &str, runs: impl Iterator<Item = &'a JudgedRun>) -> Table {
    let rows = runs.map(|run| {
        row![
            run.id,
            run.describe(),
            run.status,
            or_dash(run.lower_bound),
            or_dash(run.size),
            run.output
        ]
    });
    Table::new(name, &["id", "run", "status", "lower bound", "best size", "last output"], rows)
}

pub fn reader_notes(results: &Results) -> Option<Section> {
    let notes = &results.manifest.notes;
    let about = "A graph here is simple, undirected and unweighted. This is what was dropped from the files, or chosen where they left a choice.";
    let table = Table::new("reader-notes", &["file and note"], notes.iter().map(|note| row![note]));
    let blocks = vec![Block::Text(about.into()), Block::Table(table)];
    (!notes.is_empty()).then(|| Section::new("How the files were read", blocks))
}

/// Without `lists_runs` it only links to the files.
pub fn section(results: &Results, lists_runs: bool) -> Section {
    let runs = &results.runs;
    let mut blocks = vec![
        Block::Text(provenance(results)),
        Block::Code(format!("bdvd rerun FOLDER {}", runs.first().map_or("ID", |run| &run.id))),
    ];
    if lists_runs {
        let spec = vec![Block::Code(results.manifest.spec.clone())];
        blocks.push(Block::folded("The runs", every_run(runs)));
        blocks.push(Block::Folded("The spec".into(), spec));
    } else {
        let files = ["runs.csv", "rules.csv", "manifest.json"].map(String::from);
        blocks.push(Block::Links("The runs, their firings and their spec".into(), files.into()));
    }
    let failed =
        runs.iter().filter(|run| run.status > Status::Skipped || run.status == Status::Unreliable);
    // The section on growth names each series whose estimates are unreliable.
    let shown = unfinished("", failed.clone().filter(|run| run.status != Status::Unreliable));
    if !shown.rows.is_empty() {
        blocks.extend([Block::Heading("Runs that did not finish".into()), Block::Table(shown)]);
    }
    let all = unfinished("unfinished", failed);
    if !all.rows.is_empty() {
        blocks.push(Block::Files(
            "Each run without a result, and why".into(),
            vec![Block::Table(all)],
        ));
    }
    Section::new("Runs, and how to repeat them", blocks)
}
