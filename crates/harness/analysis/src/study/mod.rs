//! How a measure moves along an axis that a spec varies, with all other axes held still.

mod axis;
mod measure;
mod steps;

use std::collections::BTreeSet;

pub use axis::Axis;
use bdvd_record::{Budget, JudgedRun, Status, group_by};
use bdvd_statistics::Mean;
use itertools::Itertools;
pub use measure::Measure;
pub use steps::Step;

use super::series::{SeriesNames, axes};

pub struct Study {
    pub axis: Axis,
    pub measure: Measure,
    pub lines: Vec<Line>,
    /// Along [`Axis::Series`], the names of the places 0, 1, ….
    pub series: Vec<String>,
}

/// Runs that differ only along the axis. A setting is `None` if it is the axis, or does not matter.
pub struct Line {
    /// A family, or a series of files.
    pub graphs: Option<String>,
    pub solver: Option<String>,
    pub d: Option<usize>,
    pub budget: Option<Budget>,
    /// Where the window of a growth starts. It ends at the budget.
    pub from_k: Option<usize>,
    /// The family's other parameters that the spec varies, with their values here.
    pub held: Vec<(&'static str, f64)>,
    /// In the order of the axis.
    pub levels: Vec<Level>,
    /// The values of the axis that have no level, since too many runs there have no result.
    pub left_out: Vec<f64>,
}

pub struct Level {
    pub at: f64,
    pub graphs: usize,
    pub mean: Mean,
    /// Less the line's first level. Graphs of one seed are not independent, so they go in pairs.
    pub change: Option<(Mean, usize)>,
    /// The solver's claimed factor.
    pub alpha: Option<f64>,
    pub steps: Vec<Step>,
}

impl Line {
    pub fn level(&self, at: f64) -> Option<&Level> {
        let place = self.levels.binary_search_by(|level| level.at.total_cmp(&at));
        self.levels.get(place.ok()?)
    }
}

impl Study {
    /// A value of the axis.
    pub fn name_of(&self, at: f64) -> String {
        self.series.get(at as usize).cloned().unwrap_or_else(|| at.to_string())
    }
}

/// What a study is about.
#[derive(Clone, Copy, PartialEq)]
enum Subject {
    Time,
    Optimum,
    Trees,
}

impl Subject {
    fn covers(self, run: &JudgedRun) -> bool {
        match self {
            Self::Time => run.is_counted() && !run.asked.effective && !run.lacks_budget(),
            Self::Optimum => run.asked.budget == Budget::Minimize,
            Self::Trees => true,
        }
    }

    /// `None` if this run does not tell.
    fn measure(self, run: &JudgedRun) -> Option<Measure> {
        match self {
            Self::Time => Some(Measure::Seconds(run.clock())),
            Self::Optimum => Some(Measure::Optimum),
            Self::Trees => Measure::of_tree(run),
        }
    }
}

/// By axis, and then by measure.
pub fn all(runs: &[JudgedRun]) -> Vec<Study> {
    let (names, mut studies) = (SeriesNames::new(runs), Vec::new());
    for subject in [Subject::Time, Subject::Optimum, Subject::Trees] {
        let runs = runs.iter().filter(|run| subject.covers(run)).collect_vec();
        let along = |axis, series| Along { axis, subject, names: &names, series };
        let axes = Axis::numbered().filter(|&axis| is_varied(axis, &runs));
        let axes = axes.filter(|&axis| subject != Subject::Optimum || axis != Axis::Order);
        let own = axes.flat_map(|axis| along(axis, Vec::new()).studies(&runs)).collect_vec();
        let shown: BTreeSet<_> =
            own.iter().flat_map(|study| &study.lines).flat_map(|line| &line.graphs).collect();
        // The times of graphs that no number tells apart are in the table of graphs.
        if subject != Subject::Time && runs.iter().any(|run| !shown.contains(&graphs(run, &names)))
        {
            let series: BTreeSet<_> = runs.iter().map(|run| names.of(run)).collect();
            studies.extend(along(Axis::Series, Vec::from_iter(series)).studies(&runs));
        }
        studies.extend(own);
    }
    // Times at which nothing was solved, or by a clock that no solver has, leave nothing to show.
    let is_blank = |study: &Study| study.lines.iter().all(|line| line.levels.is_empty());
    studies.retain(|study| !(study.measure.is_time() && is_blank(study)));
    studies.sort_by_key(|study| (study.axis, study.measure));
    studies
}

fn is_varied(axis: Axis, runs: &[&JudgedRun]) -> bool {
    !runs.iter().map(|run| axis.value(run)).all_equal()
}

fn graphs(run: &JudgedRun, names: &SeriesNames) -> String {
    match (&*run.asked.graph.family, run.asked.complement) {
        ("file", _) => names.of(run),
        (family, true) => format!("{family} (complement)"),
        (family, false) => family.into(),
    }
}

/// Of a range of budgets, one stands for all, among those that every graph has. For counted trees it is
/// the last with the fewest yes-runs. For estimates it is the last with any result, whose growth has
/// settled most.
fn at_one_budget(runs: Vec<&JudgedRun>) -> Vec<&JudgedRun> {
    let problems = |runs: &[&JudgedRun]| {
        runs.iter().map(|run| (&run.asked.graph.name, run.asked.d)).unique().count()
    };
    let faults = |runs: &Vec<&JudgedRun>| match runs[0].is_counted() {
        true => runs.iter().filter(|run| run.found.status == Status::Yes).count(),
        false => usize::from(runs.iter().all(|run| run.found.status != Status::Estimated)),
    };
    let all = problems(&runs);
    let by_budget = group_by(runs, |run| run.asked.budget).into_values().rev();
    by_budget.filter(|runs| problems(runs) == all).min_by_key(faults).unwrap_or_default()
}

/// Makes the studies of one subject along one axis.
struct Along<'a> {
    axis: Axis,
    subject: Subject,
    names: &'a SeriesNames,
    /// As in [`Study`], and sorted.
    series: Vec<String>,
}

impl Along<'_> {
    fn studies(&self, runs: &[&JudgedRun]) -> Vec<Study> {
        // A family's graphs with other parameters set are no part of the same line.
        let key = |run: &&JudgedRun| {
            let Line { solver, d, .. } = self.empty_line(run);
            let rule = Some(run.asked.budget).filter(|budget| !matches!(budget, Budget::Fixed(_)));
            let shape = (axes(run).map(|value| value.is_some()), run.asked.graph.order.is_some());
            let shape = Some(shape).filter(|_| self.axis != Axis::Series);
            (solver, d, rule, shape, run.asked.sampling.map(|own| (own.first_k, own.last_k)))
        };
        let by_graphs = group_by(runs.iter().copied(), |run| self.empty_line(run).graphs);
        let groups = by_graphs.into_values().flat_map(|runs| {
            let others =
                Axis::parameters().filter(|&other| ![other, Axis::Series].contains(&self.axis));
            let held = others.filter(|&other| is_varied(other, &runs)).collect_vec();
            let has_own_order = runs.iter().any(|run| run.asked.graph.order.is_none());
            group_by(runs, key).into_values().filter_map(move |runs| {
                let is_second_version = has_own_order && runs[0].asked.graph.order.is_some();
                let (measure, mut lines) = self.lines(runs, &held)?;
                for name in
                    lines.iter_mut().filter(|_| is_second_version).flat_map(|line| &mut line.graphs)
                {
                    *name += " (relabelled)";
                }
                Some((measure, lines))
            })
        });
        let by_measure = group_by(groups, |own| own.0);
        let studies = by_measure.into_iter().map(|(measure, groups)| Study {
            axis: self.axis,
            measure,
            lines: groups.into_iter().flat_map(|(_, lines)| lines).collect(),
            series: self.series.clone(),
        });
        studies.filter(|study| study.series.len() != 1 || study.lines.len() > 1).collect()
    }

    /// One for each setting of the `held` parameters. Vertex orders are averaged, unless they are the axis.
    fn lines(&self, runs: Vec<&JudgedRun>, held: &[Axis]) -> Option<(Measure, Vec<Line>)> {
        let runs = if self.axis == Axis::K { runs } else { at_one_budget(runs) };
        let (measure, first) =
            runs.iter().find_map(|&run| Some((self.subject.measure(run)?, run)))?;
        let setting = |run: &&JudgedRun| {
            held.iter().map(|other| other.value(run).map(f64::to_bits)).collect_vec()
        };
        let lines = group_by(runs.iter().copied(), setting).into_values().map(|runs| {
            let held = held.iter().filter_map(|other| Some((other.name(), other.value(runs[0])?)));
            self.filled(Line { held: held.collect(), ..self.empty_line(first) }, measure, &runs)
        });
        let lines = lines.collect_vec();
        let goes_along = |line: &Line| line.levels.len() + line.left_out.len() > 1;
        (self.axis == Axis::Series || lines.iter().any(goes_along)).then_some((measure, lines))
    }

    fn empty_line(&self, run: &JudgedRun) -> Line {
        Line {
            graphs: (self.axis != Axis::Series).then(|| graphs(run, self.names)),
            solver: (self.subject != Subject::Optimum).then(|| run.asked.solver.to_string()),
            d: (self.axis != Axis::D).then_some(run.asked.d),
            budget: (self.axis != Axis::K).then_some(run.asked.budget),
            from_k: run.growth().map(|growth| growth.from_k),
            held: Vec::new(),
            levels: Vec::new(),
            left_out: Vec::new(),
        }
    }

    fn place(&self, run: &JudgedRun) -> f64 {
        let among_series = || self.series.binary_search(&self.names.of(run)).unwrap_or(0) as f64;
        self.axis.value(run).unwrap_or_else(among_series)
    }

    fn filled(&self, mut line: Line, measure: Measure, runs: &[&JudgedRun]) -> Line {
        let mut first_samples = None;
        // No value is negative, so their bits are in the same order as they are.
        for (at, runs) in group_by(runs.iter().copied(), |run| self.place(run).to_bits()) {
            let (at, samples) = (f64::from_bits(at), measure.by_sample(&runs).unwrap_or_default());
            let Some(mean) = measure.over(&samples) else {
                line.left_out.push(at);
                continue;
            };
            let start = first_samples.get_or_insert_with(|| samples.clone());
            let pairs =
                samples.iter().filter_map(|(sample, own)| Some(own.less(*start.get(sample)?)));
            let pairs =
                pairs.filter(|_| !line.levels.is_empty() && !measure.is_time()).collect_vec();
            line.levels.push(Level {
                at,
                graphs: samples.len(),
                mean,
                change: Mean::over_samples(&pairs).map(|change| (change, pairs.len())),
                alpha: runs.iter().find_map(|run| run.found.alpha),
                steps: if self.subject == Subject::Trees { steps::of(&runs) } else { Vec::new() },
            });
        }
        line
    }
}
