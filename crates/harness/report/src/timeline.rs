//! A history of commits or records as a table and as a page.

use std::collections::BTreeSet;
use std::iter::repeat;

use anyhow::Result;
use bdvd_guards::spelling::quantity;
use bdvd_plot::Figure;
use bdvd_plot::chart::{Axis, Chart, INK, Style};
use bdvd_record::group_by;
use bdvd_regression::history::{Entry, Label, Timeline, Totals};
use itertools::Itertools;

use super::Table;
use super::page::{Block, Page, Section};
use super::sections::remarks::some_of;
use super::table::Cell::{Rounded, Seconds};
use super::table::{shortened, table};

/// With more, the colours and markers would repeat.
const MOST_LINES: usize = 7;
/// A legend has no room for more.
const MOST_CHANGES: usize = 12;

/// What its entries are.
fn kind(timeline: &Timeline) -> &'static str {
    if timeline.commits.iter().any(|entry| entry.label.record.is_some()) {
        "record"
    } else {
        "commit"
    }
}

fn verdict(timeline: &Timeline) -> String {
    let (kind, entries) = (kind(timeline), &timeline.commits);
    if let Some(first) = &timeline.first_regression {
        let skipped = timeline.untested.iter().map(Label::name).join(", ");
        let doubt = (!skipped.is_empty()).then(|| format!(" Skipped just before it: {skipped}."));
        let subject = first.record.is_none().then(|| format!(" ({})", first.revision.subject));
        let rest = String::from_iter(subject.into_iter().chain([".".into()]).chain(doubt));
        return format!("The first {kind} that regressed is {}{rest}", first.name());
    }
    let compared = entries.iter().filter(|entry| entry.change.is_some()).collect_vec();
    let verdict = match compared.iter().filter(|entry| entry.is_time_judged).count() {
        _ if compared.is_empty() => {
            return format!("No verdict: it takes two {kind}s that have all their runs.");
        }
        0 if kind == "commit" => "No commit regressed.".into(),
        0 => "No record regressed in its answers or its counters. Times were not judged.".into(),
        timed => format!(
            "No record regressed. Times were judged in {timed} of {}.",
            quantity(compared.len(), "comparison", "comparisons")
        ),
    };
    let skipped =
        some_of(entries.iter().filter(|own| !own.is_whole).map(|own| own.label.name()).collect());
    if skipped.is_empty() { verdict } else { format!("{verdict} Not compared: {skipped}.") }
}

fn table(timeline: &Timeline) -> Table {
    let (kind, seconds) =
        (kind(timeline), |entry: &Entry| entry.totals.seconds.filter(|_| timeline.release_builds));
    let table = table!("history", for entry in &timeline.commits => {
        kind => entry.label.name(),
        "subject" => shortened(&entry.label.revision.subject, 44),
        "status" => &entry.status,
        "solved" => entry.solved,
        "nodes" => entry.totals.nodes,
        "seconds" => seconds(entry).map(Seconds),
        "change" => match (&entry.log, &entry.change) {
            (Some(log), _) => format!("does not build; see {}", log.display()),
            (None, Some(change)) if entry.changed => change.clone(),
            (None, Some(_)) => "no change".into(),
            (None, None) if entry.is_whole => "the starting point".into(),
            (None, None) => "not compared".into(),
        },
    });
    let has_times = timeline.commits.iter().any(|entry| seconds(entry).is_some());
    let notes = [
        Some(format!("Totals are over the runs that each {kind} solved.")),
        has_times.then(|| format!("Times are {}.", timeline.clock.unit())),
        (has_times && timeline.machines > 1).then(|| {
            format!("They come from {} machines, so they may not be comparable.", timeline.machines)
        }),
    ];
    table
        .keeping_if("subject", kind == "commit")
        .keeping_if("solved", kind == "record")
        .noted(notes.into_iter().flatten().join(" "))
}

pub fn text(timeline: &Timeline) -> String {
    let table = table(timeline);
    format!("{table}{}\n\n{}\n", table.note, verdict(timeline))
}

fn cost_table(timeline: &Timeline) -> Table {
    let costs = timeline.commits.iter().flat_map(|entry| repeat(entry).zip(&entry.costs));
    table!("instructions", for (entry, cost) in costs => {
        "commit" => entry.label.name(),
        "run" => &cost.run,
        "instructions" => cost.instructions,
        "per_node" => cost.per_node.map(|per_node| Rounded(per_node, 1)),
    })
}

/// Each commit with its place on the axis.
fn placed(commits: &[Entry]) -> impl Iterator<Item = (f64, &Entry)> {
    (0..).map(f64::from).zip(commits)
}

/// For an axis: the start of a commit's hash, or the end of a record's path.
fn short_name(label: &Label) -> String {
    match &label.record {
        Some(folder) => {
            shortened(&folder.file_name().unwrap_or(folder.as_os_str()).to_string_lossy(), 24)
        }
        None => label.name().chars().take(7).collect(),
    }
}

fn chart(timeline: &Timeline, title: &str, y: Axis) -> Chart {
    let names = timeline.commits.iter().map(|entry| short_name(&entry.label));
    Chart::new(title, Axis::Listed(kind(timeline).into(), names.collect()), y)
}

/// The total over all solvers with each change marked, and that of each solver if there are several.
fn trends(
    timeline: &Timeline,
    [name, unit, caption]: [&str; 3],
    of: fn(&Totals) -> Option<f64>,
) -> Vec<Figure> {
    let commits = &timeline.commits;
    let mut all = chart(timeline, "", Axis::Real(unit.into()));
    let totals = placed(commits).filter_map(|(x, entry)| Some((x, of(&entry.totals)?)));
    all.add("the suite's total", INK, Style::LineAndPoints, totals);
    let changes = placed(commits).filter(|(_, entry)| entry.changed).take(MOST_CHANGES);
    let solvers = BTreeSet::from_iter(commits.iter().flat_map(|entry| entry.by_solver.keys()));
    // The first colours and markers are the solvers'.
    for ((x, entry), colour) in changes.zip((solvers.len()..).filter(|&colour| colour != INK)) {
        let verb = if entry.regressed { "regressed" } else { "changed" };
        let subject = entry.label.record.is_none().then_some(&entry.label.revision.subject);
        let cause = entry.rule.as_ref().or(subject).map(|cause| format!(": {cause}"));
        let name = format!("{} {verb}{}", short_name(&entry.label), cause.unwrap_or_default());
        all.add(name, colour, Style::Points, of(&entry.totals).map(|y| (x, y)));
    }
    let mut each = chart(timeline, "", Axis::Log(unit.into()));
    for (colour, &solver) in solvers.iter().enumerate().filter(|_| solvers.len() > 1) {
        let own =
            placed(commits).filter_map(|(x, entry)| Some((x, of(entry.by_solver.get(solver)?)?)));
        each.add(solver, colour, Style::LineAndPoints, own);
    }
    let of_each = "Each solver's own total, over the runs that it solved each time.";
    let charts =
        [(all, name.to_owned(), caption), (each, format!("{name}-by-solver"), of_each)].into_iter();
    charts
        .filter(|own| !own.0.is_empty())
        .map(|(chart, name, caption)| chart.figure(&name, caption))
        .collect()
}

fn instructions(timeline: &Timeline) -> Option<Figure> {
    let commits = &timeline.commits;
    let mut chart = chart(timeline, "Instructions per node", Axis::Log("instructions".into()));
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
fn factors(timeline: &Timeline) -> Vec<Figure> {
    let commits = &timeline.commits;
    let lists = commits.iter().flat_map(|entry| &entry.factors).flat_map(|(solver, by_d)| {
        by_d.iter().filter(|(_, steps)| steps.len() > 1).map(move |(d, _)| (solver, d))
    });
    let figure = |(solver, d): (&String, &usize)| {
        let y = Axis::Real("largest emitted factor".into());
        let mut chart = chart(timeline, &format!("{solver}, d = {d}"), y);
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
    let exact = "Exact, over the runs that were solved each time. The first changes are marked and named. One that does not build, or is unfinished, has no marker.";
    let mut totals = trends(timeline, ["nodes", "nodes", exact], |own| Some(own.nodes? as f64));
    if timeline.release_builds {
        let once =
            "One measurement of each, taken at different times. Use compare for an interval.";
        totals
            .extend(trends(timeline, ["seconds", timeline.clock.unit(), once], |own| own.seconds));
    }
    totals.extend(instructions(timeline));
    let banner = if timeline.first_regression.is_some() { Block::Alert } else { Block::Good };
    let sections = [("Totals", totals), ("Factors by step", factors(timeline))].into_iter();
    let sections = sections.filter(|(_, figures)| !figures.is_empty());
    Ok(Page {
        title: format!("The suite over {}s", kind(timeline)),
        opening: vec![
            banner(verdict(timeline)),
            Block::Table(table(timeline)),
            Block::Data(cost_table(timeline)),
        ],
        sections: sections
            .map(|(title, own)| Section::new(title, vec![Block::Figures(own)]))
            .collect(),
    })
}
