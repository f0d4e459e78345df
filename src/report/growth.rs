//! The sections on growth, and on which steps fire.

use std::collections::BTreeSet;

use anyhow::Result;

use super::Table;
use super::chart::{Axis, Chart, INK, Style};
use super::page::{Block, Figure, Section};
use super::table::{factor, or_dash, row};
use crate::analysis::group_by;
use crate::analysis::growth::Growth;

/// With more, a page gets too long to read. The tables still have everything.
pub(super) const MOST_FIGURES: usize = 40;
pub(super) const CLASSES: [&str; 5] = ["random", "regular", "planted", "structured", "file"];
/// The earlier bounds for d = 2 that the paper cites.
const CITED: [(f64, &str); 2] = [
    (3.24, "3.24^k, the earlier bound (cited, not run)"),
    (3.0, "3^k, randomised (cited, not run)"),
];

/// An index into `CLASSES`.
pub(super) fn class(family: &str) -> usize {
    CLASSES.iter().position(|class| family.starts_with(class)).unwrap_or(3)
}

fn rate(growth: &Growth) -> f64 {
    growth.fit.as_ref().map_or(0.0, |fit| fit.growth)
}

/// The fastest-growing series of each solver, for each d and kind of graph.
fn leaders(growths: &[Growth]) -> Vec<((usize, usize), Vec<Growth>)> {
    let of_solver = |series: Vec<&Growth>| {
        let mut best = (*series.iter().max_by(|a, b| rate(a).total_cmp(&rate(b)))?).clone();
        if best.fit.is_none() {
            (best.leaves, best.series) = (
                series.iter().flat_map(|growth| growth.leaves.clone()).collect(),
                CLASSES[class(&best.family)].into(),
            );
        }
        Some(best)
    };
    let groups = group_by(growths, |growth| (growth.d, class(&growth.family))).into_iter();
    let by_solver = |series: Vec<&Growth>| {
        group_by(series, |growth| {
            (growth.solver != "paper", growth.solver != "star", growth.solver.clone())
        })
        .into_values()
        .filter_map(of_solver)
        .collect()
    };
    groups.map(|(key, series)| (key, by_solver(series))).collect()
}

fn growth_figure((d, class): (usize, usize), leaders: &[Growth]) -> Result<Figure> {
    let mut chart = Chart::new(
        format!("{} graphs, d = {d}", CLASSES[class]),
        Axis::Whole("budget k".into()),
        Axis::Log("leaves".into()),
    );
    for (colour, growth) in leaders.iter().enumerate() {
        let fitted =
            growth.fit.as_ref().map(|fit| format!(", fit {:.3}", fit.growth)).unwrap_or_default();
        let series = super::chart::fitted(&growth.series, 36);
        chart.add(
            format!("{} on {series}{fitted}", growth.solver),
            colour,
            Style::Points,
            growth.leaves.iter().map(|&(k, leaves)| (k as f64, leaves)),
        );
        if let Some(fit) = &growth.fit {
            chart.add(
                "",
                colour,
                Style::Line,
                [fit.from_k, fit.to_k].map(|k| (k as f64, fit.scale * fit.growth.powi(k as i32))),
            );
        }
    }
    if let Some((first, alpha)) = leaders.iter().find_map(|growth| Some((growth, growth.alpha?))) {
        let last = first.leaves.iter().map(|&(k, _)| k as f64).fold(1.0, f64::max).min(40.0);
        let line = |base: f64| [(0.0, 1.0), (last, base.powf(last))];
        chart.add(
            format!("{alpha}^k, the bound for {}", first.solver),
            INK,
            Style::Dashed,
            line(alpha),
        );
        for (colour, (base, name)) in (3..).zip(CITED).filter(|_| d == 2) {
            chart.add(name, colour, Style::Dashed, line(base));
        }
    }
    let caption = "Markers are whole trees, as a geometric mean over graphs, for each solver's fastest-growing series. Solid lines are fits, and a steeper line is faster growth.";
    chart.figure(&format!("growth-d{d}-{}", CLASSES[class]), caption)
}

/// The leading fits, one row for each d and kind of graph.
pub fn summary_table(growths: &[Growth]) -> Table {
    let leaders = leaders(growths);
    let fitted =
        leaders.iter().flat_map(|(_, leaders)| leaders).filter(|growth| growth.fit.is_some());
    let solvers: indexmap::IndexSet<_> = fitted.map(|growth| &growth.solver).collect();
    let rows = leaders
        .iter()
        .filter(|(_, leaders)| leaders.iter().any(|growth| growth.fit.is_some()))
        .map(|((d, class), leaders)| {
            let cells = solvers.iter().flat_map(|&solver| {
                let growth = leaders.iter().find(|growth| growth.solver == *solver);
                [
                    or_dash(
                        growth
                            .and_then(|growth| growth.fit.as_ref())
                            .map(|fit| format!("{:.3}", fit.growth)),
                    ),
                    or_dash(growth.and_then(|growth| growth.alpha)),
                ]
            });
            row![d, CLASSES[*class]].into_iter().chain(cells).collect()
        });
    let columns: Vec<_> = row!["d", "graphs"]
        .into_iter()
        .chain(solvers.iter().flat_map(|solver| [format!("{solver} growth"), "bound".into()]))
        .collect();
    Table::new("growth-summary", &columns, rows)
}

pub fn growth(growths: &[Growth]) -> Result<Option<Section>> {
    let figures: Vec<_> = leaders(growths)
        .into_iter()
        .take(MOST_FIGURES)
        .map(|(key, leaders)| growth_figure(key, &leaders))
        .collect::<Result<_>>()?;
    let fits = growths
        .iter()
        .filter(|growth| growth.fit.is_some() || !growth.unfinished_budgets.is_empty())
        .map(|growth| {
            let (fit, ratios) = (growth.fit.as_ref(), growth.ratios());
            let last: Vec<_> = ratios[ratios.len().saturating_sub(3)..]
                .iter()
                .map(|(_, ratio)| format!("{ratio:.3}"))
                .collect();
            let left_out: Vec<_> = growth.unfinished_budgets.iter().map(usize::to_string).collect();
            row![
                growth.d,
                growth.series,
                growth.solver,
                growth.graphs,
                or_dash(fit.map(|fit| format!("{} to {}", fit.from_k, fit.to_k))),
                factor(fit.map(|fit| fit.growth)),
                or_dash(
                    fit.and_then(|fit| fit.interval)
                        .map(|(low, high)| format!("{low:.3} to {high:.3}"))
                ),
                factor(fit.filter(|_| growth.graphs > 1).map(|fit| fit.maximum)),
                factor(growth.exact),
                or_dash(growth.alpha),
                last.join(", "),
                left_out.join(", "),
            ]
        });
    let columns = [
        "d",
        "series",
        "solver",
        "graphs",
        "fitted k",
        "growth",
        "95% interval",
        "maximum",
        "exact",
        "bound",
        "last ratios",
        "k left out",
    ];
    let ratios = growths.iter().flat_map(|growth| {
        let ratios = growth.ratios();
        growth.leaves.iter().map(move |&(k, leaves)| {
            row![
                growth.d,
                growth.series,
                growth.solver,
                k,
                format!("{leaves:.1}"),
                factor(ratios.iter().find(|ratio| ratio.0 == k).map(|ratio| ratio.1))
            ]
        })
    });
    let mut blocks = vec![
        Block::text(
            "Trees are measured where the answer is no, so that the whole tree is searched. Growth is exp of the slope of ln(leaves) over the upper half of the budgets. It shows how tight a bound is and never refutes one: a mere √k in front of 3^k fits as 3.15 over k = 6 to 16, and a tree that starts small grows faster than its bound for a while without reaching it. A budget at which any run did not finish is left out whole.",
        ),
        Block::Figures(figures),
        Block::folded(
            "Every fit, with intervals over whole graphs and the exact growth on copies",
            Table::new("growth", &columns, fits),
        ),
        Block::folded(
            "Leaves and ratios at every k",
            Table::new(
                "leaves",
                &["d", "series", "solver", "k", "leaves", "leaves(k+1) / leaves(k)"],
                ratios,
            ),
        ),
    ];
    let summary = summary_table(growths);
    if !summary.rows.is_empty() {
        blocks.insert(1, Block::Table(summary));
    }
    Ok((!growths.is_empty()).then(|| Section::new("Growth", blocks)))
}

pub fn shares(growths: &[Growth]) -> Option<Section> {
    let solvers: BTreeSet<_> = growths
        .iter()
        .filter(|growth| growth.firings.keys().any(|&step| step > 1))
        .map(|growth| &growth.solver)
        .collect();
    let shown = || {
        growths
            .iter()
            .filter(|growth| solvers.contains(&growth.solver) && !growth.firings.is_empty())
    };
    let steps: BTreeSet<_> = shown().flat_map(|growth| growth.firings.keys()).collect();
    let rows = shown().map(|growth| {
        let total = growth.firings.values().sum::<u64>() as f64;
        let share = |&fired: &u64| {
            Some(100.0 * fired as f64 / total)
                .filter(|&share| share >= 0.01)
                .map_or("<0.01%".into(), |share| format!("{share:.2}%"))
        };
        let shares = steps.iter().map(|step| or_dash(growth.firings.get(step).map(share)));
        row![
            growth.d,
            growth.series,
            growth.solver,
            factor(growth.fit.as_ref().map(|fit| fit.growth))
        ]
        .into_iter()
        .chain(shares)
        .collect()
    });
    let columns: Vec<_> = row!["d", "series", "solver", "growth"]
        .into_iter()
        .chain(steps.iter().map(|step| format!("Step {step}")))
        .collect();
    let text = "A family's growth is not one step's. These are the steps' shares of the firings in the whole trees. A dash means that the step never fired.";
    (!solvers.is_empty()).then(|| {
        Section::new(
            "Which steps fire",
            vec![Block::text(text), Block::Table(Table::new("steps-by-family", &columns, rows))],
        )
    })
}
