//! A study's tables: one for a reader from each panel, and tidy ones with everything.

use std::iter::repeat;

use bdvd_analysis::study::{Axis, Level, Line, Measure, Study};
use indexmap::IndexMap;
use itertools::Itertools;

use super::layout::Layout;
use super::name::Name;
use crate::Table;
use crate::table::Cell::{Count, Exact, Geometric, Named, Seconds, Tidy, Words};
use crate::table::{Cell, table};

/// With more lines than this, they go down the side and the axis goes across.
const MOST_COLUMNS: usize = 6;

/// A value of the study's axis.
fn place(study: &Study, at: f64) -> Cell {
    if study.axis == Axis::Series { Named(study.name_of(at)) } else { Exact(at) }
}

pub fn value(measure: Measure, level: &Level) -> Cell {
    match measure {
        Measure::Seconds(_) => Seconds(level.mean.value),
        Measure::LnNodes if level.mean.error == 0.0 => Count(level.mean.value.exp().round() as u64),
        Measure::LnNodes | Measure::LnLeaves => Geometric(level.mean),
        Measure::Optimum | Measure::Growth => level.mean.into(),
    }
}

/// The lines of one panel of a study's figure.
pub struct Panel<'a> {
    layout: &'a Layout<'a>,
    /// What tells it from the other panels.
    pub name: Name,
    lines: Vec<(Name, &'a Line)>,
}

impl<'a> Panel<'a> {
    pub fn all(layout: &'a Layout) -> Vec<Self> {
        let mut panels = IndexMap::<_, Vec<_>>::new();
        for item in layout.items() {
            let name = Name::joined([&item.column, &item.row]);
            panels.entry(name).or_default().push((item.colour, item.content));
        }
        panels.into_iter().map(|(name, lines)| Self { layout, name, lines }).collect()
    }

    pub fn title(&self) -> String {
        let settings = Name::joined([&self.name, &self.layout.common]).text();
        [settings, self.layout.measure()].iter().filter(|part| !part.is_empty()).join(": ")
    }

    pub fn values(&self, name: &str) -> Table {
        let study = self.layout.study;
        let value = |level: &Level| value(study.measure, level);
        let levels = self.lines.iter().flat_map(|(_, line)| &line.levels);
        // That no solver got this far is a result too.
        let unsolved = self
            .lines
            .iter()
            .flat_map(|(_, line)| &line.left_out)
            .filter(|_| study.measure.is_time());
        let places = levels.map(|level| level.at).chain(unsolved.copied());
        let places = places.sorted_by(f64::total_cmp).dedup().collect_vec();
        let mut table =
            table!(name, for &at in &places => { study.axis.name() => place(study, at) });
        for (name, line) in &self.lines {
            let heading = if name.is_empty() { Words(self.layout.measure()) } else { name.cell() };
            table
                .append(table!("", for &at in &places => { heading => line.level(at).map(value) }));
        }
        table.note = self.note().unwrap_or_default();
        if self.lines.len() > MOST_COLUMNS.max(places.len()) { table.transposed() } else { table }
    }

    fn note(&self) -> Option<String> {
        let mut levels = self.lines.iter().flat_map(|(_, line)| &line.levels);
        match self.layout.study.measure {
            Measure::Seconds(clock) => Some(format!(
                "Median {} over graphs. A dash means that at most half were solved.",
                clock.unit()
            )),
            measure if measure.is_logarithm() && levels.any(|level| level.mean.error > 0.0) => {
                Some(format!(
                    "Geometric means of the {}, with 95% intervals.",
                    self.layout.measure()
                ))
            }
            _ => None,
        }
    }

    pub fn changes(&self) -> Table {
        let study = self.layout.study;
        let changes = self.lines.iter().flat_map(|(name, line)| {
            line.levels.iter().filter_map(move |level| Some((name, line, level, level.change?)))
        });
        let is_factor = study.measure.is_logarithm();
        let heading = if is_factor { "times as many" } else { "change" };
        table!("", for (name, line, level, (change, pairs)) in changes => {
            "with" => name.cell(),
            "from" => place(study, line.levels[0].at),
            "to" => place(study, level.at),
            "pairs" => pairs,
            heading => if is_factor { Geometric(change) } else { change.into() },
        })
    }

    pub fn left_out(&self) -> Option<String> {
        let study = self.layout.study;
        let lacking = self.lines.iter().filter(|(_, line)| !line.left_out.is_empty());
        let mut lines = lacking.map(|(name, line)| {
            let values = line.left_out.iter().map(|&at| study.name_of(at)).join(", ");
            let with =
                if name.is_empty() { String::new() } else { format!(" with {}", name.text()) };
            format!("{} = {values}{with}", study.axis.name())
        });
        let lines = lines.join("; ");
        let reason = "Left out, since a run there has no result or stopped at a solution";
        (!lines.is_empty() && !study.measure.is_time()).then(|| format!("{reason}: {lines}."))
    }
}

/// A level, with the study and the line that it belongs to.
type Setting<'a> = (&'a Study, &'a Line, &'a Level);

fn settings<'a>(studies: &[&'a Study]) -> Vec<Setting<'a>> {
    let lines = studies.iter().flat_map(|&study| repeat(study).zip(&study.lines));
    lines.flat_map(|(study, line)| line.levels.iter().map(move |own| (study, line, own))).collect()
}

/// The first columns of a tidy table of `studies`, which share their axis.
fn tidy(name: &str, studies: &[&Study], rows: &[Setting]) -> Table {
    let mut table = table!(name, for (study, line, level) in rows => {
        "family" => line.graphs.as_ref(),
        "solver" => line.solver.as_ref(),
        "d" => line.d.unwrap_or(level.at as usize),
        "measure" => study.measure.name(),
        "from_k" => line.from_k,
        "budget" => line.budget,
    });
    // Along d, the column `d` is the axis's own.
    if let Some(axis) = studies.first().map(|study| study.axis).filter(|&axis| axis != Axis::D) {
        table.append(
            table!("", for (study, _, level) in rows => { axis.name() => place(study, level.at) }),
        );
    }
    let held = studies.iter().flat_map(|study| &study.lines).flat_map(|line| &line.held);
    for other in held.map(|(other, _)| *other).unique() {
        let value = |line: &Line| line.held.iter().find(|own| own.0 == other).map(|own| own.1);
        table.append(table!("", for (_, line, _) in rows => { other => value(line).map(Tidy) }));
    }
    table.append(table!("", for (_, _, level) in rows => { "graphs" => level.graphs }));
    table
}

pub fn tidy_values(name: &str, studies: &[&Study]) -> Table {
    let rows = settings(studies);
    let mut table = tidy(name, studies, &rows);
    table.append(table!("", for (study, _, level) in rows => {
        "value" => Tidy(level.mean.value),
        "error" => (!study.measure.is_time()).then_some(Tidy(level.mean.error)),
        "change" => level.change.map(|(change, _)| Tidy(change.value)),
        "change_error" => level.change.map(|(change, _)| Tidy(change.error)),
        "pairs" => level.change.map(|(_, pairs)| pairs),
    }));
    table
}

pub fn tidy_steps(name: &str, studies: &[&Study]) -> Table {
    let steps = settings(studies).into_iter().flat_map(|own| repeat(own).zip(&own.2.steps));
    let (rows, steps): (Vec<_>, Vec<_>) = steps.unzip();
    let mut table = tidy(name, studies, &rows);
    table.append(table!("", for step in steps => {
        "step" => step.number,
        "rule" => &step.rule,
        "share" => Tidy(step.share),
        "mean_factor" => Tidy(step.mean_factor),
        "largest_factor" => Tidy(step.largest_factor),
        "bound" => step.bound.map(Tidy),
        "effective_factor" => step.effect.and_then(|effect| effect.factor).map(Tidy),
        "deletion_share" => step.effect.map(|effect| Tidy(effect.share)),
    }));
    table
}
