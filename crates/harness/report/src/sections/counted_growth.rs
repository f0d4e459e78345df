//! The sections on counted trees: how they grow, and which steps fire in them.

use std::collections::BTreeSet;

use bdvd_analysis::counted::Growth;
use bdvd_record::{StepName, group_by, total};

use super::curves::{self, Curve};
use crate::Table;
use crate::page::{Block, Section};
use crate::table::{factor, number, or_dash, row};

const SMALL_K: &str = "These trees were searched whole, at budgets where the answer is no. The fit is exp of the slope of ln(leaves) over the upper half of the budgets that all solvers reached. At such small k it mostly shows how a tree starts, and is no measure of growth: a tree that starts small grows faster than its bound for a while without reaching it. Its interval says how much the graphs differ, and not how far the fit is from the limit, so a single graph has none. Seeds and vertex orders are averaged, and nothing else is. A budget at which any run did not finish is left out whole.";

fn rate(growth: &Growth) -> f64 {
    growth.fit.as_ref().map_or(0.0, |fit| fit.growth)
}

/// One graph gives none.
fn interval(growth: &Growth) -> String {
    let interval = growth.fit.as_ref().and_then(|fit| fit.interval);
    or_dash(interval.map(|(low, high)| format!("{low:.3} to {high:.3}")))
}

/// The largest fit of each solver, one row for each d and group of families.
pub fn summary_table(growths: &[Growth]) -> Table {
    let fitted = || growths.iter().filter(|growth| growth.fit.is_some());
    let solvers: indexmap::IndexSet<_> = fitted().map(|growth| &growth.solver).collect();
    let mut solvers = Vec::from_iter(solvers);
    solvers.sort_by_key(|&solver| (solver != "paper", solver != "star", solver));
    let rows = group_by(fitted(), |growth| (growth.d, growth.class())).into_iter().map(
        |((d, class), series)| {
            let cells = solvers.iter().flat_map(|&solver| {
                let own = series.iter().filter(|growth| growth.solver == *solver);
                let largest = own.max_by(|a, b| rate(a).total_cmp(&rate(b)));
                [
                    or_dash(largest.map(|growth| format!("{:.3}", rate(growth)))),
                    or_dash(largest.map(|growth| interval(growth))),
                    or_dash(largest.and_then(|growth| growth.alpha)),
                ]
            });
            row![d, class].into_iter().chain(cells).collect()
        },
    );
    let columns = solvers
        .iter()
        .flat_map(|solver| [format!("{solver} growth"), "95% interval".into(), "bound".into()]);
    Table::new(
        "growth-summary",
        &row!["d", "graphs"].into_iter().chain(columns).collect::<Vec<_>>(),
        rows,
    )
}

fn tidy_fits(growths: &[Growth]) -> Table {
    let rows = growths.iter().filter_map(|growth| {
        let fit = growth.fit.as_ref()?;
        let (low, high) = fit.interval.unzip();
        let figures = [Some(fit.growth), low, high, Some(fit.maximum), growth.exact, growth.alpha]
            .map(number);
        Some(
            row![
                growth.d,
                growth.family,
                growth.series,
                growth.solver,
                growth.graphs,
                fit.from_k,
                fit.to_k
            ]
            .into_iter()
            .chain(figures)
            .collect(),
        )
    });
    let columns = [
        "d", "family", "series", "solver", "graphs", "from_k", "to_k", "fit", "low", "high",
        "maximum", "exact", "bound",
    ];
    Table::new("growth-tidy", &columns, rows)
}

/// With a `subject`, only that solver is drawn.
pub fn section(growths: &[Growth], subject: Option<&str>) -> Option<Section> {
    let drawn = growths.iter().filter(|growth| subject.is_none_or(|name| growth.solver == name));
    let figure =
        curves::share_of_bound("counted-leaves", &drawn.map(Curve::from).collect::<Vec<_>>());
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
                interval(growth),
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
    let leaves = Table::new(
        "leaves",
        &["d", "series", "solver", "k", "leaves", "leaves(k+1) / leaves(k)"],
        ratios,
    );
    let (fits, summary) = (Table::new("growth", &columns, fits), summary_table(growths));
    let mut blocks = vec![
        Block::text(SMALL_K),
        Block::Figures(Vec::from_iter(figure)),
        Block::Data(tidy_fits(growths)),
    ];
    blocks.extend((!summary.rows.is_empty()).then(|| {
        Block::folded(
            "The largest fit at small k among the series of each group of families",
            summary,
        )
    }));
    blocks.extend([
        Block::folded("Every fit at small k", fits),
        Block::folded("Leaves and ratios at every k", leaves),
    ]);
    blocks.extend(shares(growths));
    (!growths.is_empty()).then(|| Section::new("Counted trees", blocks))
}

fn shares(growths: &[Growth]) -> Vec<Block> {
    let solvers: BTreeSet<_> = growths
        .iter()
        .filter(|growth| growth.firings.keys().any(|step| *step > StepName::Number(1)))
        .map(|growth| &growth.solver)
        .collect();
    let shown = || {
        growths
            .iter()
            .filter(|growth| solvers.contains(&growth.solver) && !growth.firings.is_empty())
    };
    let steps: BTreeSet<_> = shown().flat_map(|growth| growth.firings.keys()).collect();
    let rows = shown().map(|growth| {
        let total = total(growth.firings.values().copied()) as f64;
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
            factor(growth.fit.as_ref().map(|fit| fit.growth)),
            interval(growth)
        ]
        .into_iter()
        .chain(shares)
        .collect()
    });
    let columns: Vec<_> = row!["d", "series", "solver", "growth", "95% interval"]
        .into_iter()
        .chain(steps.iter().map(|step| match step {
            StepName::Number(number) => format!("Step {number}"),
            StepName::Rule(name) => name.to_string(),
        }))
        .collect();
    let tidy = shown().flat_map(|growth| {
        let total = total(growth.firings.values().copied()) as f64;
        growth.firings.iter().map(move |(step, &fired)| {
            row![growth.d, growth.series, growth.solver, step, fired, number(fired as f64 / total)]
        })
    });
    let tidy = Table::new(
        "steps-by-family-tidy",
        &["d", "series", "solver", "step", "firings", "share"],
        tidy,
    );
    let table = Block::folded(
        "Which steps fire: their shares of the firings in the whole trees",
        Table::new("steps-by-family", &columns, rows),
    );
    if solvers.is_empty() { Vec::new() } else { vec![table, Block::Data(tidy)] }
}
