//! A range of commits as a table and as a page.

use std::collections::BTreeSet;
use std::iter::repeat;

use anyhow::Result;
use bdvd_plot::Figure;
use bdvd_plot::chart::{Axis, Chart, Style};
use bdvd_record::group_by;
use bdvd_regression::history::{Entry, Timeline};
use itertools::Itertools;

use super::Table;
use super::page::{Block, Page, Section};
use super::table::Cell::{Rounded, Seconds};
use super::table::{shortened, table};

/// With more, the colours and markers would repeat.
const MOST_LINES: usize = 7;

pub fn verdict(timeline: &Timeline) -> String {
    let Some(first) = &timeline.first_regression else { return "No commit regressed.".into() };
    let skipped = timeline.untested.iter().map(|revision| revision.name()).join(", ");
    let doubt = (!skipped.is_empty()).then(|| format!(" Skipped just before it: {skipped}."));
    let doubt = doubt.unwrap_or_default();
    format!("The first commit that regressed is {} ({}).{doubt}", first.name(), first.subject)
}

pub fn table(timeline: &Timeline) -> Table {
    table!("history", for entry in &timeline.commits => {
        "commit" => entry.revision.name(),
        "subject" => shortened(&entry.revision.subject, 44),
        "status" => &entry.status,
        "nodes" => entry.nodes,
        "seconds" => entry.seconds.filter(|_| timeline.release_builds).map(Seconds),
        "change" => match (&entry.log, &entry.change) {
            (Some(log), _) => format!("does not build; see {}", log.display()),
            (None, Some(change)) if entry.changed => change.clone(),
            (None, Some(_)) => "no change".into(),
            (None, None) => "the starting point".into(),
        },
    })
}

fn cost_table(timeline: &Timeline) -> Table {
    let costs = timeline.commits.iter().flat_map(|entry| repeat(entry).zip(&entry.costs));
    table!("instructions", for (entry, cost) in costs => {
        "commit" => entry.revision.name(),
        "run" => &cost.run,
        "instructions" => cost.instructions,
        "per_node" => cost.per_node.map(|per_node| Rounded(per_node, 1)),
    })
}

/// Each commit with its place on the axis.
fn placed(commits: &[Entry]) -> impl Iterator<Item = (f64, &Entry)> {
    (0..).map(f64::from).zip(commits)
}

fn chart(commits: &[Entry], title: &str, y: Axis) -> Chart {
    let names = commits.iter().map(|entry| entry.revision.name().chars().take(7).collect());
    Chart::new(title, Axis::Listed("commit".into(), names.collect()), y)
}

fn total(commits: &[Entry], title: &str, unit: &str, of: fn(&Entry) -> Option<f64>) -> Chart {
    let mut chart = chart(commits, title, Axis::Real(unit.into()));
    let totals = placed(commits).filter_map(|(x, entry)| Some((x, of(entry)?)));
    chart.add("the suite's total", 0, Style::LineAndPoints, totals);
    for (index, (x, entry)) in placed(commits).filter(|(_, entry)| entry.changed).enumerate() {
        let verb = if entry.regressed { "regressed" } else { "changed" };
        let cause = entry.rule.as_ref().unwrap_or(&entry.revision.subject);
        let name = format!("{} {verb}: {cause}", entry.revision.name());
        chart.add(name, 1 + index % 6, Style::Points, of(entry).map(|y| (x, y)));
    }
    chart
}

fn instructions(commits: &[Entry]) -> Option<Figure> {
    let mut chart = chart(commits, "Instructions per node", Axis::Log("instructions".into()));
    let costs = placed(commits).flat_map(|(x, entry)| repeat(x).zip(&entry.costs));
    let points = costs.filter_map(|(x, cost)| Some((&cost.run, (x, cost.per_node?))));
    for (colour, (run, own)) in group_by(points, |own| own.0).iter().take(MOST_LINES).enumerate() {
        chart.add(run, colour, Style::LineAndPoints, own.iter().map(|own| own.1));
    }
    let caption = format!(
        "Counted by valgrind, without what a run takes at k = 0. At most {MOST_LINES} runs are drawn."
    );
    (!chart.is_empty()).then(|| chart.figure("instructions", caption))
}

/// One figure for each solver and d that has several steps.
fn factors(commits: &[Entry]) -> Vec<Figure> {
    let lists = commits.iter().flat_map(|entry| &entry.factors).flat_map(|(solver, by_d)| {
        by_d.iter().filter(|(_, steps)| steps.len() > 1).map(move |(d, _)| (solver, d))
    });
    let figure = |(solver, d): (&String, &usize)| {
        let y = Axis::Real("largest emitted factor".into());
        let mut chart = chart(commits, &format!("{solver}, d = {d}"), y);
        let by_commit =
            placed(commits).filter_map(|(x, entry)| Some((x, entry.factors.get(solver)?.get(d)?)));
        let points = by_commit.flat_map(|(x, steps)| repeat(x).zip(steps));
        for (step, own) in group_by(points, |(_, (step, _))| **step) {
            let points = own.into_iter().map(|(x, (_, &factor))| (x, factor));
            chart.add(format!("Step {step}"), step as usize + 6, Style::LineAndPoints, points);
        }
        chart.figure(&format!("factors-{solver}-d{d}"), "A line that moves shows a step whose branches changed. Steps with equal factors hide each other.")
    };
    BTreeSet::from_iter(lists).into_iter().map(figure).collect()
}

pub fn page(timeline: &Timeline) -> Result<Page> {
    let commits = &timeline.commits;
    let nodes = total(commits, "Nodes", "nodes", |entry| Some(entry.nodes? as f64));
    let mut totals = vec![nodes.figure("nodes", "Exact, over the runs that all commits finished. Each change is marked and named. A commit that does not build has no marker.")];
    if timeline.release_builds {
        let time = total(commits, "Time", "seconds", |entry| entry.seconds);
        totals.push(time.figure("seconds", "One measurement for each commit, taken at different times. Use compare for an interval."));
    }
    totals.extend(instructions(commits));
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
            Section::new("Factors by step", vec![Block::Figures(factors(commits))]),
        ],
    })
}
