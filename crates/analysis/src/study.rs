//! How a measure moves along an axis that a spec varies, with all other axes held still.

use std::collections::BTreeMap;

use bdvd_record::{Budget, Run, RunWithRules, Status, group_by};
use bdvd_statistics::Mean;
use itertools::Itertools;

use super::series::{AXES, axes};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Measure {
    /// Estimated, over this window of k.
    Growth(usize, usize),
    /// The logarithm of the leaves, estimated at one k.
    LnLeaves(usize),
    /// The logarithm of the counted nodes, at the budget of the study.
    LnNodes,
}

/// One axis of one family, for one solver at one d.
pub struct Study {
    pub axis: &'static str,
    pub family: String,
    pub solver: String,
    pub d: usize,
    pub alpha: Option<f64>,
    pub measure: Measure,
    pub budget: Budget,
    pub lines: Vec<Line>,
}

pub struct Line {
    /// The other axes that the study varies, with their values here.
    pub held: Vec<(&'static str, f64)>,
    pub levels: Vec<Level>,
    /// The values of the axis at which some run has no result.
    pub left_out: Vec<f64>,
}

pub struct Level {
    pub at: f64,
    pub graphs: usize,
    pub mean: Mean,
    /// Less the line's first level. Graphs of one seed are not independent, so they go in pairs.
    pub change: Option<(Mean, usize)>,
}

/// The family's parameters, and then the vertex order.
const NAMES: [&str; AXES.len() + 1] = {
    let [a, b, c, d, e, f, g, h] = AXES;
    [a, b, c, d, e, f, g, h, "order"]
};
const ORDER: usize = AXES.len();

fn value(run: &Run, axis: usize) -> Option<f64> {
    if axis == ORDER { run.order.map(f64::from) } else { axes(run)[axis] }
}

fn measured(run: &Run) -> Option<(f64, f64)> {
    // A search that finds a solution stops there, so its nodes are not the size of its tree. Only
    // with the budget `optimum` do all runs end so, and then that is what the study asks for.
    let is_cut_short = run.status == Status::Yes && run.budget != Budget::BelowOptimum(0);
    let counted = run
        .nodes
        .filter(|_| run.status.is_solved() && !is_cut_short)
        .map(|nodes| ((nodes as f64).ln(), 0.0));
    run.growth.zip(run.growth_error).or(run.ln_leaves.zip(run.ln_leaves_error)).or(counted)
}

pub fn all(runs: &[RunWithRules]) -> Vec<Study> {
    // Of a range of budgets, one stands for all: the last of those with the fewest yes-runs. A family's
    // graphs with other parameters set belong to another study.
    let key = |run: &RunWithRules| {
        let budget =
            if let Budget::Fixed(_) = run.budget { String::new() } else { run.budget.to_string() };
        let file = (run.family == "file").then(|| run.series.clone());
        let shape =
            (axes(run).map(|value| value.is_some()), run.order.is_some(), run.first_k, run.last_k);
        (run.family.clone(), file, run.d, run.solver.clone(), run.complement, budget, shape)
    };
    let mut studies = Vec::new();
    for mut runs in group_by(runs, |run| key(run)).into_values() {
        if let Budget::Fixed(_) = runs[0].budget {
            let samples =
                |runs: &[&RunWithRules]| runs.iter().map(|run| &run.instance).unique().count();
            let all = samples(&runs);
            let stopped_early = |runs: &Vec<&RunWithRules>| {
                runs.iter().filter(|run| run.status == Status::Yes).count()
            };
            let by_k = group_by(runs, |run| run.k).into_values();
            runs = by_k
                .rev()
                .filter(|runs| samples(runs) == all)
                .min_by_key(stopped_early)
                .unwrap_or_default();
        }
        let is_varied = |&axis: &usize| !runs.iter().map(|run| value(run, axis)).all_equal();
        let varied = (0..NAMES.len()).filter(is_varied).collect_vec();
        studies.extend(varied.iter().filter_map(|&axis| study(&runs, axis, &varied)));
    }
    studies
}

fn study(runs: &[&RunWithRules], axis: usize, varied: &[usize]) -> Option<Study> {
    // Along any other axis, the vertex orders of a graph are averaged.
    let held =
        varied.iter().copied().filter(|&other| other != axis && other != ORDER).collect_vec();
    let bits = |run: &Run, axis| value(run, axis).unwrap_or_default().to_bits();
    let line = |runs: Vec<&RunWithRules>| {
        let held =
            held.iter().filter_map(|&other| Some((NAMES[other], value(runs[0], other)?))).collect();
        let (mut levels, mut left_out) = (Vec::new(), Vec::new());
        for (at, runs) in group_by(runs, |run| bits(run, axis)) {
            match by_seed(&runs) {
                Some(samples) => levels.push((f64::from_bits(at), samples)),
                None => left_out.push(f64::from_bits(at)),
            }
        }
        let level = |(place, (at, samples)): (usize, &(f64, BTreeMap<_, Mean>))| {
            let pairs = samples
                .iter()
                .filter_map(|(seed, own)| Some(own.less(*levels[0].1.get(seed)?)))
                .collect_vec();
            let change = Mean::over_samples(&pairs)
                .filter(|_| place > 0)
                .map(|change| (change, pairs.len()));
            Some(Level {
                at: *at,
                graphs: samples.len(),
                mean: Mean::over_samples(&samples.values().copied().collect_vec())?,
                change,
            })
        };
        Line { held, levels: levels.iter().enumerate().filter_map(level).collect(), left_out }
    };
    let groups = group_by(runs.iter().copied(), |run| {
        held.iter().map(|&other| bits(run, other)).collect_vec()
    });
    let lines = groups.into_values().map(line).filter(|line| !line.levels.is_empty()).collect_vec();
    let first = runs.iter().find(|run| measured(run).is_some())?;
    let measure = match (first.growth_from, first.k.filter(|_| !first.is_counted())) {
        (Some(from), Some(k)) => Measure::Growth(from, k),
        (None, Some(k)) => Measure::LnLeaves(k),
        _ => Measure::LnNodes,
    };
    let family = if first.family == "file" { &first.series } else { &first.family }.to_string();
    let (solver, d, alpha, budget) = (first.solver.to_string(), first.d, first.alpha, first.budget);
    lines.iter().any(|line| line.levels.len() + line.left_out.len() > 1).then_some(Study {
        axis: NAMES[axis],
        family,
        solver,
        d,
        alpha,
        measure,
        budget,
        lines,
    })
}

/// Gives `None` if any run has no result, since the others would be the easy ones.
fn by_seed(runs: &[&RunWithRules]) -> Option<BTreeMap<(Option<u64>, bdvd_record::Text), Mean>> {
    let sample = |run: &&&RunWithRules| {
        (run.seed, if run.family == "file" { run.origin.clone() } else { Default::default() })
    };
    let mean = |runs: Vec<&&RunWithRules>| {
        Mean::pooled(&runs.iter().map(|run| measured(run)).collect::<Option<Vec<_>>>()?)
    };
    group_by(runs, sample).into_iter().map(|(seed, runs)| Some((seed, mean(runs)?))).collect()
}
