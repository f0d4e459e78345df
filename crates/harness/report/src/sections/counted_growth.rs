//! The sections on counted trees: how they grow, and which steps fire in them.

use std::collections::BTreeSet;
use std::iter::repeat;

use bdvd_analysis::counted::{Fit, Growth};
use bdvd_record::{StepName, group_by, total};
use itertools::Itertools;

use super::curves::{self, Curve};
use crate::Table;
use crate::page::{Block, Section};
use crate::table::Cell::{Budgets, Exact, Factor, Interval, Named, Percent, Rounded, Tidy};
use crate::table::{Cell, table};

const SMALL_K: &str = "These trees were searched whole, at budgets where the answer is no. The fit is exp of the slope of ln(leaves) over the upper half of the budgets that all solvers reached. At such small k it mostly shows how a tree starts, and is no measure of growth: a tree that starts small grows faster than its bound for a while without reaching it. Its interval says how much the graphs differ, and not how far the fit is from the limit, so a single graph has none. Seeds and vertex orders are averaged, and nothing else is. A budget at which any run did not finish is left out whole.";

fn fits(growths: &[Growth]) -> impl Iterator<Item = (&Growth, &Fit)> {
    growths.iter().filter_map(|growth| Some((growth, growth.fit.as_ref()?)))
}

/// The largest fit of each solver, one row for each d and group of families. The columns are in the
/// order of `solvers`.
pub fn summary_table(growths: &[Growth], solvers: &[&str]) -> Table {
    let groups = group_by(fits(growths), |(growth, _)| (growth.d, growth.class()));
    let mut table = table!("growth-summary", for ((d, class), _) in groups.iter() => {
        "d" => *d,
        "graphs" => class.to_string(),
    });
    let has_fit = |solver: &&&str| fits(growths).any(|(growth, _)| growth.solver == **solver);
    for solver in solvers.iter().filter(has_fit) {
        let largest = groups.values().map(|series| {
            let own = series.iter().filter(|(growth, _)| growth.solver == *solver);
            own.max_by(|a, b| a.1.growth.total_cmp(&b.1.growth))
        });
        table.append(table!("", for largest in largest => {
            format!("{solver} growth") => largest.map(|(_, fit)| Rounded(fit.growth, 3)),
            "95% interval" => largest.and_then(|(growth, _)| interval(growth)),
            "bound" => largest.and_then(|(growth, _)| growth.alpha).map(Exact),
        }));
    }
    table
}

/// One graph gives none.
fn interval(growth: &Growth) -> Option<Cell> {
    growth.fit.as_ref()?.interval.map(Interval)
}

fn tidy_fits(growths: &[Growth]) -> Table {
    table!("growth-tidy", for (growth, fit) in fits(growths) => {
        "d" => growth.d,
        "family" => &growth.family,
        "series" => &growth.series,
        "solver" => &growth.solver,
        "graphs" => growth.graphs,
        "from_k" => fit.from_k,
        "to_k" => fit.to_k,
        "fit" => Tidy(fit.growth),
        "low" => fit.interval.map(|(low, _)| Tidy(low)),
        "high" => fit.interval.map(|(_, high)| Tidy(high)),
        "maximum" => Tidy(fit.maximum),
        "exact" => growth.exact.map(Tidy),
        "bound" => growth.alpha.map(Tidy),
    })
}

fn every_fit(growths: &[Growth]) -> Table {
    let shown =
        growths.iter().filter(|own| own.fit.is_some() || !own.unfinished_budgets.is_empty());
    table!("growth", for (growth, fit) in shown.map(|own| (own, own.fit.as_ref())) => {
        "d" => growth.d,
        "series" => Named(growth.series.clone()),
        "solver" => &growth.solver,
        "graphs" => growth.graphs,
        "fitted k" => fit.map(|fit| Budgets(Some(fit.from_k), fit.to_k)),
        "growth" => fit.map(|fit| Factor(fit.growth)),
        "95% interval" => interval(growth),
        "maximum" => fit.filter(|_| growth.graphs > 1).map(|fit| Factor(fit.maximum)),
        "exact" => growth.exact.map(Factor),
        "bound" => growth.alpha.map(Exact),
        "last ratios" => growth.ratios().iter().tail(3).map(|own| Rounded(own.1, 3)).join(", "),
        "k left out" => growth.unfinished_budgets.iter().join(", "),
    })
}

fn leaves(growths: &[Growth]) -> Table {
    let ratio = |growth: &Growth, k| growth.ratios().into_iter().find(|own| own.0 == k);
    let trees = growths.iter().flat_map(|growth| repeat(growth).zip(&growth.leaves));
    table!("leaves", for (growth, &(k, leaves)) in trees => {
        "d" => growth.d,
        "series" => Named(growth.series.clone()),
        "solver" => &growth.solver,
        "k" => k,
        "leaves" => Rounded(leaves, 1),
        "leaves(k+1) / leaves(k)" => ratio(growth, k).map(|(_, ratio)| Factor(ratio)),
    })
}

/// With a `subject`, only that solver is drawn.
pub fn section(growths: &[Growth], solvers: &[&str], subject: Option<&str>) -> Option<Section> {
    let drawn = growths.iter().filter(|growth| subject.is_none_or(|name| growth.solver == name));
    let figure = curves::share_of_bound("counted-leaves", &drawn.map(Curve::from).collect_vec());
    let mut blocks = vec![
        Block::text(SMALL_K),
        Block::Figures(Vec::from_iter(figure)),
        Block::Data(tidy_fits(growths)),
    ];
    if let Some(summary) = summary_table(growths, solvers).if_any() {
        let about = "The largest fit at small k among the series of each group of families";
        blocks.push(Block::folded(about, summary));
    }
    blocks.push(Block::Folded(
        "Every fit at small k".into(),
        vec![Block::Summary(every_fit(growths))],
    ));
    blocks.push(Block::folded("Leaves and ratios at every k", leaves(growths)));
    blocks.extend(shares(growths).into_iter().flatten());
    (!growths.is_empty()).then(|| Section::new("Counted trees", blocks))
}

/// Of the solvers that have more than a first step.
fn shares(growths: &[Growth]) -> Option<[Block; 2]> {
    let has_steps = |own: &&Growth| own.firings.keys().any(|step| *step > StepName::Number(1));
    let solvers: BTreeSet<_> = growths.iter().filter(has_steps).map(|own| &own.solver).collect();
    let shown =
        growths.iter().filter(|own| solvers.contains(&own.solver) && !own.firings.is_empty());
    let all_firings = |growth: &Growth| total(growth.firings.values().copied()) as f64;
    let mut table = table!("steps-by-family", for growth in shown.clone() => {
        "d" => growth.d,
        "series" => Named(growth.series.clone()),
        "solver" => &growth.solver,
        "growth" => growth.fit.as_ref().map(|fit| Factor(fit.growth)),
        "95% interval" => interval(growth),
    });
    for step in BTreeSet::from_iter(shown.clone().flat_map(|growth| growth.firings.keys())) {
        let heading = match step {
            StepName::Number(number) => format!("Step {number}"),
            StepName::Rule(name) => name.to_string(),
        };
        let share =
            |growth: &Growth| Some(100.0 * *growth.firings.get(step)? as f64 / all_firings(growth));
        table.append(
            table!("", for growth in shown.clone() => { heading => share(growth).map(Percent) }),
        );
    }
    let firings = shown.flat_map(|growth| repeat(growth).zip(&growth.firings));
    let tidy = table!("steps-by-family-tidy", for (growth, (step, &fired)) in firings => {
        "d" => growth.d,
        "series" => &growth.series,
        "solver" => &growth.solver,
        "step" => step.to_string(),
        "firings" => fired,
        "share" => Tidy(fired as f64 / all_firings(growth)),
    });
    let about = "Which steps fire: their shares of the firings in the whole trees";
    Some([Block::folded(about, table.if_any()?), Block::Data(tidy)])
}
