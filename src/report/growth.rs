//! The sections on emitted factors, growth, and which steps fire.

use std::collections::BTreeSet;

use anyhow::Result;

use super::Table;
use super::chart::{Axis, Chart, INK, Style};
use super::page::{Block, Figure, Section};
use super::table::{factor, or_dash, row};
use crate::analysis::group_by;
use crate::analysis::growth::Growth;
use crate::experiment::{RuleRow, RunWithRules};

/// With more, a page gets too long to read. The tables still have everything.
const MOST_FIGURES: usize = 40;
const CLASSES: [&str; 5] = ["random", "regular", "planted", "structured", "file"];
/// The earlier bounds for d = 2 that the paper cites.
const CITED: [(f64, &str); 2] = [
    (3.24, "3.24^k, the earlier bound (cited, not run)"),
    (3.0, "3^k, randomised (cited, not run)"),
];

/// An index into `CLASSES`.
fn class(family: &str) -> usize {
    CLASSES.iter().position(|class| family.starts_with(class)).unwrap_or(3)
}

fn largest<'a>(
    rules: impl IntoIterator<Item = &'a RuleRow>,
    of: fn(&RuleRow) -> Option<f64>,
) -> Option<f64> {
    rules.into_iter().filter_map(of).reduce(f64::max)
}

pub fn emitted_table(runs: &[RunWithRules]) -> Table {
    let rows = runs.iter().flat_map(|run| {
        run.rules.iter().filter(|rule| rule.step.is_some()).map(move |rule| (run, rule))
    });
    // Step 1 has a case for every degree, which would flood the table.
    let case = |rule: &'_ RuleRow| {
        if rule.case.starts_with("deg=") { String::new() } else { rule.case.clone() }
    };
    let groups =
        group_by(rows, |(run, rule)| (&run.run.solver, run.d, rule.step, rule.name(), case(rule)));
    let rows = groups.into_iter().filter_map(|((solver, d, _, name, case), rows)| {
        let (_, worst) = rows
            .iter()
            .max_by(|a, b| a.1.factor.unwrap_or(0.0).total_cmp(&b.1.factor.unwrap_or(0.0)))?;
        let fired: u64 = rows.iter().map(|(_, rule)| rule.fired).sum();
        Some(row![
            solver,
            d,
            format!("{name} {case}").trim_end(),
            fired,
            worst.vector.as_ref()?,
            factor(worst.factor),
            factor(worst.bound)
        ])
    });
    Table::new(
        "emitted-factors",
        &["solver", "d", "rule", "firings", "worst vector", "emitted factor", "bound"],
        rows,
    )
}

pub fn emitted(runs: &[RunWithRules]) -> Result<Option<Section>> {
    let mut figures = Vec::new();
    for ((solver, d), runs) in group_by(runs, |run| (&run.run.solver, run.d)) {
        let rows =
            runs.iter().flat_map(|run| run.rules.iter().map(|rule| (class(&run.family), rule)));
        let by_step = group_by(rows.filter(|(_, rule)| rule.step.is_some()), |(_, rule)| {
            rule.step.unwrap_or(0)
        });
        if by_step.len() < 2 || figures.len() == MOST_FIGURES {
            continue;
        }
        let steps: Vec<_> = by_step
            .keys()
            .copied()
            .chain((1..=7).filter(|_| solver == "paper"))
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect();
        let names = steps
            .iter()
            .map(|step| {
                format!("{step}{}", if by_step.contains_key(step) { "" } else { " (idle)" })
            })
            .collect();
        let mut chart = Chart::new(
            format!("{solver}, d = {d}"),
            Axis::Named("step".into(), names),
            Axis::Real("branching factor".into()),
        );
        let placed = || {
            (0..).map(f64::from).zip(&steps).filter_map(|(x, step)| Some((x, by_step.get(step)?)))
        };
        let bounds = placed().filter_map(|(x, rows)| {
            Some((x, largest(rows.iter().map(|row| row.1), |rule| rule.bound)?))
        });
        chart.add(
            "the step's bound",
            INK,
            Style::Strokes,
            bounds.flat_map(|(x, bound)| [(x - 0.4, bound), (x + 0.4, bound)]),
        );
        if let Some(alpha) = runs.iter().find_map(|run| run.alpha) {
            chart.add(
                format!("claimed, {alpha}"),
                INK,
                Style::Dotted,
                [(-0.5, alpha), (steps.len() as f64 - 0.5, alpha)],
            );
        }
        for (index, name) in CLASSES.iter().enumerate() {
            let of_class = |rows: &Vec<(usize, &RuleRow)>| {
                largest(rows.iter().filter(|row| row.0 == index).map(|row| row.1), |rule| {
                    rule.factor
                })
            };
            chart.add(
                format!("{name} graphs"),
                index,
                Style::Points,
                placed().filter_map(|(x, rows)| {
                    Some((x + 0.17 * (index as f64 - 1.6), of_class(rows)?))
                }),
            );
        }
        let caption = "Each marker is the largest factor that a step emitted on one kind of graph. One above its black bar would break the step's bound. An idle step never fired.";
        figures.push(chart.figure(&format!("emitted-{solver}-d{d}"), caption)?);
    }
    let table = emitted_table(runs);
    let text = "Each time a rule fires, the sizes of the vertex sets that it really produces form a vector: [a, b, c] has a branches that delete one vertex, b that delete two and c that delete three. Its factor is the root of 1 = a/z + b/z² + c/z³. The paper's 3.0645 is the factor 3.06444 of [1, 6, 1], rounded up.";
    Ok((!table.rows.is_empty()).then(|| {
        Section::new(
            "Emitted factors",
            vec![
                Block::text(text),
                Block::Figures(figures),
                Block::folded("Every rule and case", table),
            ],
        )
    }))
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
