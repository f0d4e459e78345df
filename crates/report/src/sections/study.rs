//! A section for each axis that a spec varies.

use bdvd_analysis::study::{Line, Measure, Study};
use bdvd_plot::canvas::Label;
use bdvd_plot::chart::{Axis, Chart, INK, Style, panels};
use bdvd_record::{Budget, group_by};
use itertools::Itertools;

use super::curves::MOST_PANELS;
use crate::Table;
use crate::page::{Block, Section};
use crate::table::{number, or_dash, row, with_error};

const PAIRS: &str = "Each value is a mean over graphs, with half of its 95% interval. Only the graphs' seeds are pooled, and their vertex orders unless those are the axis. Graphs with one seed are not independent of each other, so the change from the first value is taken seed by seed. A value is left out if any run there has no result, or found a solution before it had searched its whole tree.";

fn measure(study: &Study) -> String {
    match study.measure {
        Measure::Growth(from, to) => format!("growth over k = {from} to {to}"),
        Measure::LnLeaves(k) => format!("ln(leaves) at k = {k}"),
        Measure::LnNodes => match study.budget {
            Budget::Minimize => "ln(nodes) to find the optimum".into(),
            Budget::BelowOptimum(0) => "ln(nodes) up to the first optimal solution".into(),
            budget => format!("ln(nodes) at budget {budget}"),
        },
    }
}

fn held(line: &Line) -> String {
    line.held.iter().map(|(axis, value)| format!("{axis} = {value}")).join(", ")
}

fn left_out(study: &Study) -> Option<String> {
    let lines = study.lines.iter().filter(|line| !line.left_out.is_empty()).map(|line| {
        let values = format!("{} = {}", study.axis, line.left_out.iter().join(", "));
        if line.held.is_empty() { values } else { format!("{values} with {}", held(line)) }
    });
    let lines = lines.collect_vec();
    let reason = "Left out, since a run there has no result or stopped at a solution";
    (!lines.is_empty()).then(|| format!("{reason}: {}.", lines.join("; ")))
}

/// An axis of one letter is a variable.
fn math(text: &str) -> Label {
    Label::math(
        &text
            .split(' ')
            .map(|word| {
                if word.len() == 1 && word.chars().all(char::is_alphabetic) {
                    format!("${word}$")
                } else {
                    word.into()
                }
            })
            .join(" "),
    )
}

fn chart(study: &Study, colours: &[String]) -> Chart {
    let (low, high) = study
        .lines
        .iter()
        .flat_map(|line| &line.levels)
        .map(|level| level.at)
        .minmax()
        .into_option()
        .unwrap_or_default();
    let x = match study.axis {
        _ if low > 0.0 && high >= 8.0 * low && study.axis != "order" => Axis::Log,
        "p" => Axis::Real,
        _ => Axis::Whole,
    };
    let title = Label::from(format!("{}, {}", study.solver, study.family))
        .then(math(&format!(", d = {}", study.d)));
    let y = math(
        &measure(study).replace(" over", ",").replace(" at budget", ", budget").replace(" at", ","),
    );
    let mut chart = Chart::new(title, x(math(study.axis)), Axis::Real(y));
    for line in &study.lines {
        let points = line
            .levels
            .iter()
            .map(|level| (level.at, level.mean.value, level.mean.error))
            .collect_vec();
        chart.add_with_band(
            math(&held(line)),
            colours.iter().position(|name| *name == held(line)).unwrap_or(0),
            &points,
        );
    }
    // A bound far above the values would flatten them.
    let (least, most) = study
        .lines
        .iter()
        .flat_map(|line| &line.levels)
        .flat_map(|level| [level.mean.low(), level.mean.high()])
        .minmax()
        .into_option()
        .unwrap_or_default();
    if let (Measure::Growth(..), Some(alpha)) =
        (study.measure, study.alpha.filter(|alpha| alpha - most <= 2.0 * (most - least)))
    {
        chart.add_level("the bound", INK, Style::Dashed, alpha);
    }
    chart
}

/// The axis down the side, and a column for each line.
fn pivot(study: &Study, name: &str) -> Table {
    let places = study
        .lines
        .iter()
        .flat_map(|line| &line.levels)
        .map(|level| level.at)
        .sorted_by(f64::total_cmp)
        .dedup();
    let rows = places.map(|at| {
        let cell = |line: &Line| {
            with_error(line.levels.iter().find(|level| level.at == at).map(|level| level.mean))
        };
        row![at].into_iter().chain(study.lines.iter().map(cell)).collect()
    });
    let names = study
        .lines
        .iter()
        .map(|line| if line.held.is_empty() { measure(study) } else { held(line) });
    Table::new(name, &[study.axis.to_owned()].into_iter().chain(names).collect_vec(), rows)
}

fn changes(study: &Study) -> Table {
    let rows = study.lines.iter().flat_map(|line| {
        line.levels.iter().filter_map(|level| {
            let (change, pairs) = level.change?;
            Some(row![held(line), line.levels[0].at, level.at, pairs, with_error(Some(change))])
        })
    });
    Table::new("", &["with", "from", "to", "pairs", "change"], rows)
}

fn tidy(axis: &str, studies: &[&Study]) -> Table {
    let lines =
        || studies.iter().flat_map(|study| study.lines.iter().map(move |line| (study, line)));
    let others =
        lines().flat_map(|(_, line)| &line.held).map(|(other, _)| *other).unique().collect_vec();
    let rows = lines()
        .flat_map(|(study, line)| line.levels.iter().map(move |level| (study, line, level)))
        .map(|(study, line, level)| {
            let (name, from_k) = match study.measure {
                Measure::Growth(from, _) => ("growth", Some(from)),
                Measure::LnLeaves(_) => ("ln_leaves", None),
                Measure::LnNodes => ("ln_nodes", None),
            };
            let held = others.iter().map(|other| {
                number(line.held.iter().find(|(axis, _)| axis == other).map(|(_, value)| *value))
            });
            let (change, pairs) = level.change.unzip();
            let figures = [
                Some(level.mean.value),
                Some(level.mean.error),
                change.map(|mean| mean.value),
                change.map(|mean| mean.error),
            ];
            let start = row![
                study.family,
                study.solver,
                study.d,
                name,
                or_dash(from_k),
                study.budget,
                level.at
            ];
            start
                .into_iter()
                .chain(held)
                .chain(row![level.graphs])
                .chain(figures.map(number))
                .chain([or_dash(pairs)])
                .collect()
        });
    let start = ["family", "solver", "d", "measure", "from_k", "budget", axis];
    let columns = start.iter().chain(&others).chain(&[
        "graphs",
        "value",
        "error",
        "change",
        "change_error",
        "pairs",
    ]);
    Table::new(&format!("by-{axis}"), &columns.collect_vec(), rows)
}

pub fn sections(studies: &[Study]) -> Vec<Section> {
    let section = |(axis, studies): (&str, Vec<&Study>)| {
        let colours =
            studies.iter().flat_map(|study| &study.lines).map(held).unique().collect_vec();
        let charts = studies.iter().take(MOST_PANELS).map(|study| chart(study, &colours)).collect();
        let figure =
            panels(&format!("by-{axis}"), charts, "Means over graphs, with their 95% bands.");
        let mut blocks = vec![
            Block::text(PAIRS),
            Block::Figures(vec![figure]),
            Block::Data(tidy(axis, &studies)),
        ];
        for (place, study) in (1..).zip(&studies) {
            let name = if studies.len() == 1 {
                format!("by-{axis}")
            } else {
                format!("by-{axis}-{place}")
            };
            let title = format!(
                "{} on {} at d = {}: {}",
                study.solver,
                study.family,
                study.d,
                measure(study)
            );
            let mut tables = vec![
                Block::Summary(pivot(study, &name)),
                Block::folded("The changes, seed by seed", changes(study)),
            ];
            tables.extend(left_out(study).map(Block::Text));
            if studies.len() > 4 {
                blocks.push(Block::Folded(title, tables));
            } else {
                blocks.extend([Block::Heading(title)].into_iter().chain(tables));
            }
        }
        Section::new(&format!("By {axis}"), blocks)
    };
    group_by(studies, |study| study.axis).into_iter().map(section).collect()
}

/// The tables, for a terminal.
pub fn text(studies: &[Study]) -> Vec<String> {
    let table = |study: &Study| {
        format!(
            "{} on {} at d = {}: {}\n{}{}",
            study.solver,
            study.family,
            study.d,
            measure(study),
            pivot(study, ""),
            left_out(study).unwrap_or_default()
        )
    };
    studies.iter().filter(|_| studies.len() <= 4).map(table).collect()
}
