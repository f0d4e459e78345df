//! A comparison as text, as Markdown for a pull request, and as a page.

use std::cmp::Ordering::{Equal, Greater, Less};

use anyhow::Result;
use bdvd_guards::spelling::quantity;
use bdvd_ledger::with_commas;
use bdvd_plot::chart::{Axis, Chart, Style};
use bdvd_regression::comparison::{Change, Comparison, MEMORY_NOISE, Moved, Peak, Side};
use itertools::Itertools;

use super::Table;
use super::page::{Block, Page, Section};
use super::table::Cell::{Factor, Rise};
use super::table::{Cell, markdown_text, shortened, table};

/// Text and Markdown show this many rows of each other table.
const WORST_ROWS: usize = 10;

/// The title of a table that is shown whole.
const MOVED: &str = "Every case that fired differently";
const LONGEST_VECTORS: usize = 32;

fn moved(comparison: &Comparison) -> Table {
    let vectors = |side: &Side| {
        let all = side.vectors.iter().join(" ");
        (!all.is_empty()).then(|| shortened(&all, LONGEST_VECTORS))
    };
    let table = table!("", for Moved { solver, d, rule, case, runs, differing_runs, old, new, .. } in &comparison.moved => {
        "solver" => solver,
        "d" => *d,
        "rule" => format!("{rule} {case}").trim_end().to_owned(),
        "in runs" => format!("{differing_runs} of {runs}"),
        "old firings" => old.fired,
        "new firings" => new.fired,
        "old vectors" => vectors(old),
        "new vectors" => if old.vectors == new.vectors { "the same".into() } else { Cell::from(vectors(new)) },
        "old effective" => old.effective_factor.map(Factor),
        "new effective" => new.effective_factor.map(Factor),
    });
    table.without_empty("old effective").without_empty("new effective")
}

fn rows_to_show(title: &str) -> usize {
    if title == MOVED { usize::MAX } else { WORST_ROWS }
}

fn tables(comparison: &Comparison) -> Vec<(&'static str, Table)> {
    let changes = |changes: &[Change]| {
        table!("", for change in changes => {
            "run" => &change.run,
            "change" => &change.change,
            "by" => change.ratio.map(Rise),
        })
    };
    let runs = |runs: &[String]| table!("", for run in runs => { "run" => run });
    let blame = table!("", for blame in &comparison.blame => {
        "solver" => &blame.solver,
        "rule" => &blame.rule,
        "evidence" => &blame.reason,
    });
    let all = [
        ("Regressions", changes(&comparison.regressions)),
        ("Rules that changed", blame),
        (MOVED, moved(comparison)),
        ("Improvements", changes(&comparison.improvements)),
        ("Only in the old side", runs(&comparison.only_old)),
        ("Only in the new side", runs(&comparison.only_new)),
    ];
    all.into_iter().filter_map(|(title, table)| Some((title, table.if_any()?))).collect()
}

fn memory(comparison: &Comparison) -> Option<String> {
    let peaks = &comparison.memory;
    let [old, new] = [|own: &Peak| own.old, |own: &Peak| own.new]
        .map(|side| peaks.iter().map(side).fold(0.0, f64::max));
    let rose = peaks.iter().max_by(|a, b| (a.new - a.old).total_cmp(&(b.new - b.old)))?;
    let rise = (rose.new > rose.old + MEMORY_NOISE).then(|| {
        format!(
            " It rose most for {} at d = {}: {} → {} MiB.",
            rose.solver, rose.d, rose.old, rose.new
        )
    });
    Some(format!("Peak memory: {old} → {new} MiB.{}", rise.unwrap_or_default()))
}

fn facts(comparison: &Comparison) -> Vec<String> {
    let Comparison { old, new, old_nodes, new_nodes, time_method, .. } = comparison;
    let time = match comparison.time {
        _ if !comparison.times_comparable => {
            "Time: not comparable, because the runs come from different machines.".into()
        }
        Some(time) => {
            format!(
                "Time, new over old: {time}, at 95% over {} ({time_method}).",
                quantity(time.pairs, "pair", "pairs")
            )
        }
        None => "Time: not measured.".into(),
    };
    let nodes = match old_nodes.map(with_commas).zip(new_nodes.map(with_commas)) {
        Some((old, new)) => format!("Nodes in the runs that both finished: {old} → {new}."),
        None => "Nodes: no run has a count on both sides.".into(),
    };
    let instructions =
        comparison.instructions.map(|(old, new)| format!("Instructions: {old} → {new}."));
    [format!("Old: {old}. New: {new}."), nodes, time]
        .into_iter()
        .chain(memory(comparison))
        .chain(instructions)
        .chain(comparison.changed_solvers.iter().map(|own| match own.old == own.new {
            true => format!("The command of {} changed.", own.solver),
            false => format!("The file of {} changed: {} → {}.", own.solver, own.old, own.new),
        }))
        .collect()
}

fn and_more(hidden: usize) -> String {
    if hidden > 0 { format!("\n… and {hidden} more.\n") } else { String::new() }
}

pub fn text(comparison: &Comparison) -> String {
    let mut text = format!("{}\n\n", comparison.verdict());
    for (title, table) in tables(comparison) {
        let (head, hidden) = table.head(rows_to_show(title));
        text += &format!("{title}:\n{head}{}\n", and_more(hidden));
    }
    text + &facts(comparison).join("\n") + "\n"
}

pub fn markdown(comparison: &Comparison) -> String {
    let mut text = format!("**{}**\n\n", markdown_text(&comparison.verdict()));
    for (title, table) in tables(comparison) {
        let (head, hidden) = table.head(rows_to_show(title));
        text += &format!("### {title}\n\n{}{}\n", head.markdown(), and_more(hidden));
    }
    text.extend(facts(comparison).iter().map(|fact| format!("- {}\n", markdown_text(fact))));
    text
}

pub fn page(comparison: &Comparison) -> Result<Page> {
    let [x, y] = ["old nodes", "new nodes"].map(|title| Axis::Log(title.into()));
    let mut chart = Chart::new("Nodes of each run", x, y);
    let kinds = [("unchanged", Equal), ("more nodes", Greater), ("fewer nodes", Less)];
    for (colour, (name, order)) in kinds.into_iter().enumerate() {
        let pairs = comparison.node_pairs.iter().filter(|(old, new)| new.cmp(old) == order);
        chart.add(name, colour, Style::Points, pairs.map(|&(old, new)| (old as f64, new as f64)));
    }
    chart.add_diagonal();
    let figure = chart.figure("nodes", "One marker for each run that finished on both sides. Above the diagonal, the tree grew. A smaller tree is good news only if the answer stayed.");
    let banner = if comparison.has_passed() { Block::Good } else { Block::Alert };
    let mut opening = vec![banner(comparison.verdict())];
    opening.extend(facts(comparison).into_iter().map(Block::Text));
    let mut sections = vec![Section::new("Old against new", vec![Block::Figures(vec![figure])])];
    for (title, table) in tables(comparison) {
        sections.push(Section::new(title, vec![Block::Table(table)]));
    }
    Ok(Page { title: format!("{} against {}", comparison.new, comparison.old), opening, sections })
}
