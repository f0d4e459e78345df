//! The section on growth at large k, from estimated trees.

use bdvd_analysis::estimated::{Estimated, Point};
use bdvd_plot::Figure;
use bdvd_record::group_by;
use itertools::Itertools;

use super::curves::{self, Curve};
use crate::Table;
use crate::page::{Block, Section};
use crate::table::{factor, number, or_dash, row, with_error};

const INTRODUCTION: &str = "The growth of a search tree is the factor by which its leaves multiply when the budget k rises by one. It only settles at a k where the tree is far too large to search. So the leaves are estimated from random paths through the tree. That has no bias in the number of leaves, and each ± is half of a 95% interval. No sample can rule out a rare branch with more leaves than it saw, so an estimate is safer as a lower bound than as an upper one. Growth shows how tight a bound is on some graphs. It neither proves nor refutes one. Seeds and vertex orders are averaged, and nothing else is.";

fn percent(share: f64) -> String {
    if share < 0.01 { "under 1%".into() } else { format!("{:.0}%", (100.0 * share).floor()) }
}

fn window(point: Point) -> String {
    format!("{} to {}", or_dash(point.from_k), point.k)
}

/// The series with the largest growth among `all`.
pub fn fastest<'a>(all: impl IntoIterator<Item = &'a Estimated>) -> Option<&'a Estimated> {
    let rated = all.into_iter().filter_map(|own| Some((own, own.result()?.1.value)));
    rated.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(own, _)| own)
}

/// A maximum over series, for each solver, d and group of families.
pub fn summary(all: &[&Estimated]) -> Table {
    let groups = group_by(all.iter().copied(), |own| (&own.solver, own.d, own.class(), own.last_k));
    let rows = groups.into_iter().filter_map(|((solver, d, class, _), series)| {
        let best = fastest(series.iter().copied())?;
        let ((point, growth), among) =
            (best.result()?, series.iter().filter(|own| own.result().is_some()).count());
        Some(row![
            solver,
            d,
            class,
            with_error(Some(growth)),
            factor(best.exact),
            or_dash(best.alpha),
            window(point),
            among,
            best.series,
            best.graphs
        ])
    });
    let columns = [
        "solver",
        "d",
        "kind",
        "largest growth",
        "exact",
        "bound",
        "k",
        "of series",
        "reached on",
        "graphs",
    ];
    Table::new("estimates-summary", &columns, rows)
}

fn by_series(all: &[Estimated]) -> Table {
    let rows = all.iter().filter_map(|own| {
        let (point, growth) = own.result()?;
        Some(row![
            own.d,
            own.series,
            own.solver,
            own.graphs,
            window(point),
            with_error(Some(growth)),
            factor(own.exact),
            or_dash(own.alpha)
        ])
    });
    Table::new(
        "estimates-by-series",
        &["d", "series", "solver", "graphs", "k", "growth", "exact", "bound"],
        rows,
    )
}

fn tidy(all: &[Estimated]) -> Table {
    let rows = all.iter().flat_map(|own| {
        own.points.iter().map(|point| {
            let (growth, error) = point.growth.map(|growth| (growth.value, growth.error)).unzip();
            let figures = [
                Some(point.ln_leaves.value),
                Some(point.ln_leaves.error),
                growth,
                error,
                own.exact,
                own.alpha,
            ]
            .map(number);
            row![
                own.d,
                own.family,
                own.series,
                own.solver,
                own.graphs,
                or_dash(point.from_k),
                point.k
            ]
            .into_iter()
            .chain(figures)
            .collect()
        })
    });
    let columns = [
        "d",
        "family",
        "series",
        "solver",
        "graphs",
        "from_k",
        "k",
        "ln_leaves",
        "ln_leaves_error",
        "growth",
        "growth_error",
        "exact",
        "bound",
    ];
    Table::new("estimates", &columns, rows)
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
        Some(format!("{} grows by {} over k = {}, faster than its factor of {alpha}, which bounds the growth only in the limit. {reason}", name(own), with_error(Some(growth)), window(point)))
    });
    let lacking = group_by(all.iter().filter(|own| own.problem.is_some()), |own| {
        (&own.solver, own.last_k, own.problem.as_deref().and_then(|text| text.split(':').next()))
    });
    let without = lacking.into_iter().map(|((solver, k, status), series)| {
        let by_d = group_by(series, |own| own.d).into_iter().map(|(d, series)| {
            format!("at d = {d} on {}", series.iter().map(|own| &own.series).join(", "))
        });
        format!(
            "{solver} has no result at k = {k} ({}) {}. runs.csv says why.",
            status.unwrap_or_default(),
            by_d.format("; ")
        )
    });
    let near = all
        .iter()
        .filter(|own| own.result().is_some() && !own.is_below_optimum)
        .map(|own| &own.series)
        .unique()
        .join(", ");
    let near = (!near.is_empty()).then(|| format!("These graphs are not known to need more deletions than the last budget, so a real search might stop early: {near}."));
    above.chain(without).chain(near).collect()
}

/// With a `subject`, only that solver is drawn and summed up. The `first` figures go before its own.
pub fn section(all: &[Estimated], subject: Option<&str>, first: Vec<Figure>) -> Option<Section> {
    let own = all
        .iter()
        .filter(|own| own.points.len() > 1 && subject.is_none_or(|name| own.solver == name))
        .collect_vec();
    let drawn = own.iter().copied().map(Curve::from).collect_vec();
    let figures = first
        .into_iter()
        .chain(curves::growth_against_k(&drawn))
        .chain(curves::share_of_bound("share-of-bound", &drawn));
    let mut blocks = vec![Block::text(INTRODUCTION), Block::Figures(figures.collect())];
    let summary = summary(
        &all.iter().filter(|own| subject.is_none_or(|name| own.solver == name)).collect_vec(),
    );
    if !summary.rows.is_empty() {
        blocks.push(Block::text("Each row is the largest growth among the series of one group of families. On disjoint copies of a graph, the exact growth in the limit stands beside it. With one graph the interval covers only the sampling, and another random graph may differ by far more."));
        // The bound comes early, so that a phone shows it.
        let columns = [
            "solver",
            "d",
            "kind",
            "bound",
            "largest growth",
            "exact",
            "k",
            "reached on",
            "graphs",
        ];
        blocks.push(Block::Table(summary.only(&columns[usize::from(subject.is_some())..])));
        blocks.push(Block::Files(
            "For LaTeX, with more columns".into(),
            vec![Block::Summary(summary)],
        ));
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
