//! A study's tables: one for a reader from each panel, and tidy ones with everything.

use bdvd_analysis::study::{Axis, Level, Line, Measure, Study};
use indexmap::IndexMap;
use itertools::Itertools;

use super::layout::Layout;
use super::name::Name;
use crate::Table;
use crate::table::{number, or_dash, row, with_error};

/// With more lines than this, they go down the side and the axis goes across.
const MOST_COLUMNS: usize = 6;

/// The lines of one panel of a study's figure.
pub struct Panel<'a> {
    layout: &'a Layout<'a>,
    /// What tells it from the other panels.
    pub name: Name,
    lines: Vec<(String, &'a Line)>,
}

impl<'a> Panel<'a> {
    pub fn all(layout: &'a Layout) -> Vec<Self> {
        let mut panels = IndexMap::<_, Vec<_>>::new();
        for cell in layout.cells() {
            let name = Name::joined([&cell.column, &cell.row]);
            panels.entry(name).or_default().push((cell.colour.text(), cell.content));
        }
        panels.into_iter().map(|(name, lines)| Self { layout, name, lines }).collect()
    }

    pub fn title(&self) -> String {
        let settings = Name::joined([&self.name, &self.layout.common]).text();
        [settings, self.layout.measure()].iter().filter(|part| !part.is_empty()).join(": ")
    }

    pub fn values(&self, name: &str) -> Table {
        let study = self.layout.study;
        let value = |level: &Level| match study.measure {
            Measure::Optimum if level.graphs == 1 => level.mean.value.to_string(),
            _ => with_error(Some(level.mean)),
        };
        let levels = self.lines.iter().flat_map(|(_, line)| &line.levels);
        let places = levels.map(|level| level.at).sorted_by(f64::total_cmp).dedup().collect_vec();
        let rows = places.iter().map(|&at| {
            let cells = self.lines.iter().map(|(_, line)| {
                or_dash(line.levels.iter().find(|level| level.at == at).map(value))
            });
            [study.name_of(at)].into_iter().chain(cells).collect()
        });
        let names = self.lines.iter().map(|(name, _)| match name.is_empty() {
            true => self.layout.measure(),
            false => name.clone(),
        });
        let table =
            Table::new(name, &row![study.axis.name()].into_iter().chain(names).collect_vec(), rows);
        if self.lines.len() > MOST_COLUMNS.max(places.len()) { table.transposed() } else { table }
    }

    pub fn changes(&self) -> Table {
        let study = self.layout.study;
        let rows = self.lines.iter().flat_map(|(name, line)| {
            line.levels.iter().filter_map(move |level| {
                let (change, pairs) = level.change?;
                let [from, to] = [line.levels[0].at, level.at].map(|at| study.name_of(at));
                Some(row![name, from, to, pairs, with_error(Some(change))])
            })
        });
        Table::new("", &["with", "from", "to", "pairs", "change"], rows)
    }

    pub fn left_out(&self) -> Option<String> {
        let study = self.layout.study;
        let lacking = self.lines.iter().filter(|(_, line)| !line.left_out.is_empty());
        let mut lines = lacking.map(|(name, line)| {
            let values = line.left_out.iter().map(|&at| study.name_of(at)).join(", ");
            let with = if name.is_empty() { String::new() } else { format!(" with {name}") };
            format!("{} = {values}{with}", study.axis.name())
        });
        let (lines, reason) = (
            lines.join("; "),
            "Left out, since a run there has no result or stopped at a solution",
        );
        (!lines.is_empty()).then(|| format!("{reason}: {lines}."))
    }
}

/// `studies` share their axis. Each row starts with the settings of a level, and `rows` gives the rest.
fn tidy(
    name: &str,
    studies: &[&Study],
    columns: &[&str],
    rows: fn(&Level) -> Vec<Vec<String>>,
) -> Table {
    let lines =
        || studies.iter().flat_map(|study| study.lines.iter().map(move |line| (study, line)));
    let others =
        lines().flat_map(|(_, line)| &line.held).map(|(other, _)| *other).unique().collect_vec();
    // Along d, the column `d` is the axis's own.
    let axis = studies.first().map(|study| study.axis).filter(|&axis| axis != Axis::D);
    let all = lines().flat_map(|(study, line)| {
        let others = &others;
        line.levels.iter().flat_map(move |level| {
            let [graphs, solver] = [&line.graphs, &line.solver].map(|own| or_dash(own.as_ref()));
            let d = line.d.unwrap_or(level.at as usize);
            let mut start = row![
                graphs,
                solver,
                d,
                study.measure.name(),
                or_dash(line.from_k),
                or_dash(line.budget)
            ];
            start.extend(axis.map(|_| study.name_of(level.at)));
            let held = |other| line.held.iter().find(|own| own.0 == other).map(|own| own.1);
            start.extend(others.iter().map(|&other| number(held(other))));
            start.push(level.graphs.to_string());
            rows(level).into_iter().map(move |rest| [start.clone(), rest].concat())
        })
    });
    let start = ["family", "solver", "d", "measure", "from_k", "budget"];
    let axis = Vec::from_iter(axis.map(Axis::name));
    Table::new(name, &[&start[..], &axis, &others, &["graphs"], columns].concat(), all)
}

pub fn tidy_values(name: &str, studies: &[&Study]) -> Table {
    tidy(name, studies, &["value", "error", "change", "change_error", "pairs"], |level| {
        let (change, pairs) = level.change.unzip();
        let (change, error) = change.map(|mean| (mean.value, mean.error)).unzip();
        let figures = [Some(level.mean.value), Some(level.mean.error), change, error].map(number);
        vec![figures.into_iter().chain([or_dash(pairs)]).collect()]
    })
}

pub fn tidy_steps(name: &str, studies: &[&Study]) -> Table {
    let columns = ["step", "rule", "share", "mean_factor", "largest_factor", "bound"];
    tidy(name, studies, &columns, |level| {
        let rows = level.steps.iter().map(|step| {
            let figures = [step.share, step.mean_factor, step.largest_factor].map(number);
            let name = row![step.number.map(|own| own.to_string()).unwrap_or_default(), step.rule];
            name.into_iter().chain(figures).chain([number(step.bound)]).collect()
        });
        rows.collect()
    })
}
