//! The section on growth at large k, from estimated trees.

use std::iter::repeat;

use bdvd_analysis::estimated::{Estimated, Point};
use bdvd_analysis::verdicts::GrowthRace;
use bdvd_guards::spelling::quantity;
use bdvd_record::group_by;
use bdvd_statistics::Mean;
use itertools::Itertools;

use super::curves::{self, Curve};
use super::remarks::some_of;
use crate::Table;
use crate::page::{Block, Section};
use crate::table::Cell::{Budgets, Exact, Factor, Named, Tidy, Words};
use crate::table::{Cell, table};

const INTRODUCTION: &str = "The growth of a search tree is the factor by which its leaves multiply when the budget k rises by one. It only settles at a k where the tree is far too large to search. So the leaves are estimated from random paths through the tree. That has no bias in the number of leaves, and each ± is half of a 95% interval. No sample can rule out a rare branch with more leaves than it saw, so an estimate is safer as a lower bound than as an upper one. Growth shows how tight a bound is on some graphs. It neither proves nor refutes one. Seeds and vertex orders are averaged, and nothing else is.";

fn percent(share: f64) -> String {
    if share < 0.01 { "under 1%".into() } else { format!("{:.0}%", (100.0 * share).floor()) }
}

/// Those that have a growth at their last budget, each with its point there and that growth.
pub fn with_results<'a>(
    all: impl IntoIterator<Item = &'a Estimated>,
) -> impl Iterator<Item = (&'a Estimated, Point, Mean)> {
    all.into_iter().filter_map(|own| own.result().map(|(point, growth)| (own, point, growth)))
}

/// The series with the largest growth among `all`.
pub fn fastest<'a>(
    all: impl IntoIterator<Item = &'a Estimated>,
) -> Option<(&'a Estimated, Point, Mean)> {
    with_results(all).max_by(|a, b| a.2.value.total_cmp(&b.2.value))
}

/// A maximum over series, for each solver, d and group of families. With a `subject`, only for that solver.
pub fn summary(all: &[Estimated], subject: Option<&str>) -> Table {
    let shown = all.iter().filter(|own| subject.is_none_or(|name| own.solver == name));
    let groups = group_by(shown, |own| (&own.solver, own.d, own.class(), own.last_k));
    let largest = groups.into_values().filter_map(|own| Some((fastest(own.clone())?, own)));
    table!("estimates-summary", for ((best, point, growth), group) in largest => {
        "solver" => &best.solver,
        "d" => best.d,
        "kind" => best.class().to_string(),
        "largest growth" => growth,
        "exact" => best.exact.map(Factor),
        "bound" => best.alpha.map(Exact),
        "k" => Budgets(point.from_k, point.k),
        "of series" => with_results(group).count(),
        "reached on" => Named(best.series.clone()),
        "graphs" => best.graphs,
    })
}

fn by_series(all: &[Estimated]) -> Table {
    table!("estimates-by-series", for (own, point, growth) in with_results(all) => {
        "d" => own.d,
        "series" => Named(own.series.clone()),
        "solver" => &own.solver,
        "graphs" => own.graphs,
        "k" => Budgets(point.from_k, point.k),
        "growth" => growth,
        "exact" => own.exact.map(Factor),
        "bound" => own.alpha.map(Exact),
    })
}

fn tidy(all: &[Estimated]) -> Table {
    let points = all.iter().flat_map(|own| repeat(own).zip(&own.points));
    table!("estimates", for (own, point) in points => {
        "d" => own.d,
        "family" => &own.family,
        "series" => &own.series,
        "solver" => &own.solver,
        "graphs" => own.graphs,
        "from_k" => point.from_k,
        "k" => point.k,
        "ln_leaves" => Tidy(point.ln_leaves.value),
        "ln_leaves_error" => Tidy(point.ln_leaves.error),
        "growth" => point.growth.map(|growth| Tidy(growth.value)),
        "growth_error" => point.growth.map(|growth| Tidy(growth.error)),
        "exact" => own.exact.map(Tidy),
        "bound" => own.alpha.map(Tidy),
    })
}

/// What a reader has to know of some series: none is left out in silence, or clipped.
pub fn remarks(all: &[Estimated]) -> Vec<String> {
    let name = |own: &Estimated| format!("{} on {} at d = {}", own.solver, own.series, own.d);
    let above = all.iter().filter(|own| own.exceeds_bound()).filter_map(|own| {
        let ((point, growth), alpha) = (own.result()?, own.alpha?);
        let share = (point.ln_leaves.value - point.k as f64 * alpha.ln()).exp();
        let reason = match own.exact {
            Some(exact) if exact <= alpha + 1e-9 => format!("Its exact growth in the limit is {exact:.4}, so this window of k has not reached the limit, or the interval is one of the 5% that miss."),
            _ if share < 1.0 => format!("Yet at k = {} its tree has only {} of {alpha}^k leaves. Either it is still making up for narrow early branchings, or this is one of the 5% of intervals that miss.", point.k, percent(share)),
            _ => format!("At k = {} its tree has {share:.2e} times {alpha}^k leaves.", point.k),
        };
        Some(format!("{} grows by {} over k = {}, faster than its factor of {alpha}, which bounds the growth only in the limit. {reason}", name(own), Cell::Mean(growth), Budgets(point.from_k, point.k)))
    });
    let lacking = all.iter().filter_map(|own| Some((own, own.failure?)));
    let lacking = group_by(lacking, |&(own, status)| (&own.solver, own.last_k, status));
    let without = lacking.into_iter().map(|((solver, k, status), series)| {
        let by_d = group_by(series, |(own, _)| own.d).into_iter().map(|(d, series)| {
            format!("at d = {d} on {}", series.iter().map(|(own, _)| &own.series).join(", "))
        });
        format!(
            "{solver} has no result at k = {k} ({status}) {}. runs.csv says why.",
            by_d.format("; ")
        )
    });
    let near = all.iter().filter(|own| own.result().is_some() && !own.is_below_optimum);
    let near = near.map(|own| &own.series).unique().join(", ");
    let near = (!near.is_empty()).then(|| format!("These graphs are not known to need more deletions than the last budget, so a real search might stop early: {near}."));
    above.chain(without).chain(near).collect()
}

/// With a `subject`, only that solver is drawn and summed up.
pub fn section(all: &[Estimated], subject: Option<&str>) -> Option<Section> {
    let shown = all.iter().filter(|own| subject.is_none_or(|name| own.solver == name));
    let drawn = shown.filter(|own| own.points.len() > 1).map(Curve::from).collect_vec();
    let figures = curves::growth_against_k(&drawn)
        .into_iter()
        .chain(curves::share_of_bound("share-of-bound", &drawn));
    let mut blocks = vec![Block::text(INTRODUCTION), Block::Figures(figures.collect())];
    if let Some(summary) = summary(all, subject).if_any() {
        blocks.push(Block::text("Each row is the largest growth among the series of one group of families. On disjoint copies of a graph, the exact growth in the limit stands beside it. With one graph the interval covers only the sampling, and another random graph may differ by far more."));
        // The bound comes early, so that a phone shows it.
        let mut columns = Vec::from_iter(subject.is_none().then_some("solver"));
        columns.extend([
            "d",
            "kind",
            "bound",
            "largest growth",
            "exact",
            "k",
            "reached on",
            "graphs",
        ]);
        blocks.extend(Block::compact(summary.only(&columns)));
        let files = vec![Block::Summary(summary)];
        blocks.push(Block::Files("For LaTeX, with more columns".into(), files));
    }
    let mut remarks = remarks(all).into_iter().map(Block::Text).collect_vec();
    if remarks.len() > 6 {
        let more = remarks.split_off(4);
        remarks.push(Block::Folded(format!("{} more such remarks", more.len()), more));
    }
    blocks.extend(remarks);
    let every_series = by_series(all);
    if subject.is_none() {
        let columns = ["d", "solver", "bound", "growth", "series", "graphs", "k", "exact"];
        blocks.push(Block::folded("Every series and solver", every_series.only(&columns)));
    }
    let files = vec![Block::Summary(every_series), Block::Data(tidy(all))];
    blocks.push(Block::Files("Every estimate".into(), files));
    (!all.is_empty()).then(|| Section::new("Growth at large k", blocks))
}

/// Which of several solvers has the smallest trees, and how sure that is.
pub fn race_sentence(race: &GrowthRace) -> String {
    let best = if race.is_by_growth { "the slowest growth" } else { "the fewest leaves" };
    let settings = quantity(race.settings, "setting", "settings");
    let winners = race.wins.iter().filter(|&&(_, wins)| wins > 0).collect_vec();
    let verdict = match winners[..] {
        _ if race.settings == 0 => {
            return "The solvers are not ranked, since no series has an estimate for each of them."
                .into();
        }
        [] => format!(
            "No solver is shown to have {best}: the lowest 95% interval meets another in {settings} of {}.",
            race.settings
        ),
        [&(solver, wins)] if wins == race.settings => {
            format!(
                "{solver} has {best} on these graphs: its 95% interval is below all others in {wins} of {settings}."
            )
        }
        _ => {
            let wins = some_of(
                winners.iter().map(|(solver, wins)| format!("{wins} to {solver}")).collect(),
            );
            format!(
                "No solver is shown to have {best} everywhere. A setting goes to one whose 95% interval is below all others, and {settings} give {wins}."
            )
        }
    };
    let left_out = (race.left_out > 0).then(|| {
        format!(
            " This leaves out {} in which a solver has no estimate.",
            quantity(race.left_out, "setting", "settings")
        )
    });
    verdict + &left_out.unwrap_or_default()
}

pub fn race_table(race: &GrowthRace, all: &[Estimated]) -> Table {
    let mut table = table!("", for &(solver, wins) in &race.wins => {
        "solver" => solver.to_owned(),
        "best in" => wins,
        "of settings" => race.settings,
    });
    for d in all.iter().map(|own| own.d).unique().sorted().filter(|_| race.is_by_growth) {
        let largest =
            |solver: &str| fastest(all.iter().filter(|own| own.d == d && own.solver == solver));
        table.append(table!("", for &(solver, _) in &race.wins => {
            Words(format!("largest growth, d = {d}")) => largest(solver).map(|(_, _, growth)| growth),
        }));
    }
    // It stands beside a figure, and so has little width.
    let table =
        if table.headings.len() > table.rows.len() + 2 { table.transposed() } else { table };
    table.noted("A setting is a series of graphs at one d. A tree's growth is the factor by which its leaves multiply when k rises by one, here with half of its 95% interval.")
}
