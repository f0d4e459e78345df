//! A range of commits as a table and as a page.

use std::collections::BTreeSet;

use anyhow::Result;

use super::Table;
use super::chart::{Axis, Chart, Style};
use super::page::{Block, Page, Section};
use super::table::{or_dash, row, seconds, shortened};
use crate::history::{Entry, Timeline};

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
            or_dash(entry.seconds.map(seconds)),
            change
        ]
    });
    Table::new("", &["commit", "subject", "status", "nodes", "seconds", "change"], rows)
}

pub fn page(timeline: &Timeline) -> Result<Page> {
    let commits = &timeline.commits;
    let chart = |title: &str, y: &str| {
        let names =
            commits.iter().map(|entry| entry.revision.name().chars().take(7).collect()).collect();
        Chart::new(title, Axis::Named("commit".into(), names), Axis::Real(y.into()))
    };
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
    let totals = vec![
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
        factors.push(chart.figure("factors", "A line that moves shows a step whose branches changed. Steps with equal factors hide each other."));
    }
    let banner = if timeline.first_regression.is_some() { Block::Alert } else { Block::Good };
    Ok(Page {
        title: "The suite over commits".into(),
        opening: vec![banner(verdict(timeline)), Block::Table(table(timeline))],
        sections: vec![
            Section::new("Nodes and time", vec![Block::Figures(totals)]),
            Section::new("Factors by step", vec![Block::Figures(factors)]),
        ],
    })
}
