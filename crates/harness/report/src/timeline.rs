//! A range of commits as a table and as a page.

use std::collections::BTreeSet;

use anyhow::Result;
use bdvd_plot::chart::{Axis, Chart, Style};
use bdvd_record::group_by;
use bdvd_regression::history::{Entry, Timeline};

use super::Table;
use super::page::{Block, Page, Section};
use super::table::{or_dash, row, seconds, shortened};

/// With more, the colours and markers would repeat.
const MOST_LINES: usize = 7;

pub fn verdict(timeline: &Timeline) -> String {
    let Some(first) = &timeline.first_regression else { return "No commit regressed.".into() };
    let doubts: Vec<_> = timeline.untested.iter().map(|revision| revision.name()).collect();
    let doubt = if doubts.is_empty() {
        String::new()
    } else {
        format!(" Skipped just before it: {}.", doubts.join(", "))
    };
    format!("The first commit that regressed is {} ({}).{doubt}", first.name(), first.subject)
}

pub fn table(timeline: &Timeline) -> Table {
    let rows = timeline.commits.iter().map(|entry| {
        let change = match (&entry.log, &entry.change) {
            (Some(log), _) => format!("does not build; see {}", log.display()),
            (_, Some(change)) if entry.changed => change.clone(),
            (_, change) => if change.is_some() { "no change" } else { "the starting point" }.into(),
        };
        row![
            entry.revision.name(),
            shortened(&entry.revision.subject, 44),
            entry.status,
            or_dash(entry.nodes),
            or_dash(entry.seconds.filter(|_| timeline.release_builds).map(seconds)),
            change
        ]
    });
    Table::new("history", &["commit", "subject", "status", "nodes", "seconds", "change"], rows)
}

fn cost_table(timeline: &Timeline) -> Table {
    let rows = timeline.commits.iter().flat_map(|entry| {
        entry.costs.iter().map(|cost| {
            let per_node = cost.per_node.map(|per_node| format!("{per_node:.1}"));
            row![entry.revision.name(), cost.run, cost.instructions, or_dash(per_node)]
        })
    });
    Table::new("instructions", &["commit", "run", "instructions", "per_node"], rows)
}

pub fn page(timeline: &Timeline) -> Result<Page> {
    let commits = &timeline.commits;
    let axis = || {
        let names = commits.iter().map(|entry| entry.revision.name().chars().take(7).collect());
        Axis::Listed("commit".into(), names.collect())
    };
    let chart = |title: &str, y: &str| Chart::new(title, axis(), Axis::Real(y.into()));
    let placed = || (0..).map(f64::from).zip(commits);
    let total = |title: &str, y: &str, of: fn(&Entry) -> Option<f64>, caption: &str| {
        let mut chart = chart(title, y);
        chart.add(
            "the suite's total",
            0,
            Style::LineAndPoints,
            placed().filter_map(|(x, entry)| Some((x, of(entry)?))),
        );
        for (index, (x, entry)) in placed().filter(|(_, entry)| entry.changed).enumerate() {
            let name = format!(
                "{} {}: {}",
                entry.revision.name(),
                if entry.regressed { "regressed" } else { "changed" },
                entry.rule.as_ref().unwrap_or(&entry.revision.subject)
            );
            chart.add(name, 1 + index % 6, Style::Points, of(entry).map(|y| (x, y)));
        }
        chart.figure(y, caption)
    };
    let mut totals = vec![
        total(
            "Nodes",
            "nodes",
            |entry| entry.nodes.map(|nodes| nodes as f64),
            "Exact, over the runs that all commits finished. Each change is marked and named. A commit that does not build has no marker.",
        ),
        total(
            "Time",
            "seconds",
            |entry| entry.seconds,
            "One measurement for each commit, taken at different times. Use compare for an interval.",
        ),
    ];
    totals.truncate(if timeline.release_builds { 2 } else { 1 });
    let mut costs = Chart::new("Instructions per node", axis(), Axis::Log("instructions".into()));
    let by_run = placed().flat_map(|(x, entry)| entry.costs.iter().map(move |cost| (x, cost)));
    let by_run =
        group_by(by_run.filter(|(_, cost)| cost.per_node.is_some()), |(_, cost)| &cost.run);
    for (colour, (run, own)) in by_run.into_iter().take(MOST_LINES).enumerate() {
        let points = own.iter().filter_map(|(x, cost)| Some((*x, cost.per_node?)));
        costs.add(run, colour, Style::LineAndPoints, points);
    }
    let caption = format!(
        "Counted by valgrind, without what a run takes at k = 0. At most {MOST_LINES} runs are drawn."
    );
    totals.extend((!costs.is_empty()).then(|| costs.figure("instructions", caption)));
    let lists = commits.iter().flat_map(|entry| &entry.factors).flat_map(|(solver, by_d)| {
        by_d.iter().filter(|(_, steps)| steps.len() > 1).map(move |(d, _)| (solver, d))
    });
    let mut factors = Vec::new();
    for (solver, d) in lists.collect::<BTreeSet<_>>() {
        let mut chart = chart(&format!("{solver}, d = {d}"), "largest emitted factor");
        let by_commit: Vec<_> = placed()
            .filter_map(|(x, entry)| Some((x, entry.factors.get(solver)?.get(d)?)))
            .collect();
        for step in by_commit.iter().flat_map(|(_, steps)| steps.keys()).collect::<BTreeSet<_>>() {
            chart.add(
                format!("Step {step}"),
                *step as usize + 6,
                Style::LineAndPoints,
                by_commit.iter().filter_map(|(x, steps)| Some((*x, *steps.get(step)?))),
            );
        }
        factors.push(chart.figure(&format!("factors-{solver}-d{d}"), "A line that moves shows a step whose branches changed. Steps with equal factors hide each other."));
    }
    let banner = if timeline.first_regression.is_some() { Block::Alert } else { Block::Good };
    Ok(Page {
        title: "The suite over commits".into(),
        opening: vec![
            banner(verdict(timeline)),
            Block::Table(table(timeline)),
            Block::Data(cost_table(timeline)),
        ],
        sections: vec![
            Section::new("Totals", vec![Block::Figures(totals)]),
            Section::new("Factors by step", vec![Block::Figures(factors)]),
        ],
    })
}
