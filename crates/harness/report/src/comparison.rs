//! A comparison as text, as Markdown for a pull request, and as a page.

use anyhow::Result;
use bdvd_ledger::with_commas;
use bdvd_plot::chart::{Axis, Chart, Style};
use bdvd_regression::comparison::{Change, Comparison, MEMORY_NOISE, Peak};

use super::Table;
use super::page::{Block, Page, Section};
use super::table::{markdown_text, or_dash, row};

/// Text and Markdown show this many rows of each table.
const WORST_ROWS: usize = 10;

fn tables(comparison: &Comparison) -> Vec<(&'static str, Table)> {
    let changes = |changes: &[Change]| {
        let rows = changes.iter().map(|change| {
            row![
                change.run,
                change.change,
                or_dash(change.ratio.map(|ratio| format!("{:+.2}%", 100.0 * (ratio - 1.0))))
            ]
        });
        Table::new("", &["run", "change", "by"], rows)
    };
    let runs = |runs: &[String]| Table::new("", &["run"], runs.iter().map(|run| row![run]));
    let blame = Table::new(
        "",
        &["solver", "rule", "evidence"],
        comparison.blame.iter().map(|blame| row![blame.solver, blame.rule, blame.reason]),
    );
    let all = [
        ("Regressions", changes(&comparison.regressions)),
        ("Rules that changed", blame),
        ("Improvements", changes(&comparison.improvements)),
        ("Only in the old side", runs(&comparison.only_old)),
        ("Only in the new side", runs(&comparison.only_new)),
    ];
    all.into_iter().filter(|(_, table)| !table.rows.is_empty()).collect()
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
            format!("Time, new over old: {time}, at 95% over {} pairs ({time_method}).", time.pairs)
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

fn written(
    comparison: &Comparison,
    verdict: String,
    table: impl Fn(&str, Table) -> String,
    fact: fn(&str) -> String,
) -> String {
    let tables = tables(comparison).into_iter().map(|(title, whole)| {
        let (head, hidden) = whole.head(WORST_ROWS);
        table(title, head)
            + &if hidden > 0 { format!("\n… and {hidden} more.\n") } else { String::new() }
    });
    let facts = facts(comparison).iter().map(|line| fact(line)).collect();
    [verdict + "\n"].into_iter().chain(tables).chain([facts]).collect::<Vec<String>>().join("\n")
}

pub fn text(comparison: &Comparison) -> String {
    written(
        comparison,
        comparison.verdict(),
        |title, table| format!("{title}:\n{table}"),
        |fact| format!("{fact}\n"),
    )
}

pub fn markdown(comparison: &Comparison) -> String {
    let verdict = format!("**{}**", markdown_text(&comparison.verdict()));
    written(
        comparison,
        verdict,
        |title, table| format!("### {title}\n\n{}", table.markdown()),
        |fact| format!("- {}\n", markdown_text(fact)),
    )
}

pub fn page(comparison: &Comparison) -> Result<Page> {
    let mut chart = Chart::new(
        "Nodes of each run",
        Axis::Log("old nodes".into()),
        Axis::Log("new nodes".into()),
    );
    let points = |order| {
        comparison
            .node_pairs
            .iter()
            .filter(move |(old, new)| new.cmp(old) == order)
            .map(|&(old, new)| (old as f64, new as f64))
    };
    chart.add("unchanged", 0, Style::Points, points(std::cmp::Ordering::Equal));
    chart.add("more nodes", 1, Style::Points, points(std::cmp::Ordering::Greater));
    chart.add("fewer nodes", 2, Style::Points, points(std::cmp::Ordering::Less));
    chart.add_diagonal();
    let figure = chart.figure("nodes", "One marker for each run that finished on both sides. Above the diagonal, the tree grew. A smaller tree is good news only if the answer stayed.");
    let banner = if comparison.has_passed() { Block::Good } else { Block::Alert };
    let details = tables(comparison)
        .into_iter()
        .map(|(title, table)| Section::new(title, vec![Block::Table(table)]));
    Ok(Page {
        title: format!("{} against {}", comparison.new, comparison.old),
        opening: [banner(comparison.verdict())]
            .into_iter()
            .chain(facts(comparison).into_iter().map(Block::Text))
            .collect(),
        sections: [Section::new("Old against new", vec![Block::Figures(vec![figure])])]
            .into_iter()
            .chain(details)
            .collect(),
    })
}
