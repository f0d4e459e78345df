//! What a study reads off the runs on one graph.

use std::collections::BTreeMap;

use bdvd_record::{Budget, Clock, JudgedRun, Status, Text, group_by};
use bdvd_statistics::{Mean, median};
use itertools::Itertools;

use crate::estimated;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Measure {
    /// The time to solve a problem.
    Seconds(Clock),
    /// The fewest deletions, whichever solver found them.
    Optimum,
    /// Estimated, over a window of k.
    Growth,
    /// The logarithm of the leaves, estimated at one k.
    LnLeaves,
    /// The logarithm of the counted nodes.
    LnNodes,
}

/// A seed or a file. It has a graph at every value of an axis, and these are compared with each other.
pub type Sample = (Option<u64>, Text);

impl Measure {
    /// That of a run's tree, if the run gives one.
    pub(super) fn of_tree(run: &JudgedRun) -> Option<Self> {
        [Self::Growth, Self::LnLeaves, Self::LnNodes].into_iter().find(|own| own.of(run).is_some())
    }

    /// As a tidy table has it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Seconds(Clock::Wall) => "wall_seconds",
            Self::Seconds(Clock::Cpu) => "cpu_seconds",
            Self::Seconds(Clock::Own) => "own_seconds",
            Self::Optimum => "optimum",
            Self::Growth => "growth",
            Self::LnLeaves => "ln_leaves",
            Self::LnNodes => "ln_nodes",
        }
    }

    /// The value and its error.
    fn of(self, run: &JudgedRun) -> Option<(f64, f64)> {
        // A search that finds a solution stops there, so its nodes are not the size of its tree. Only
        // with the budget `optimum` do all runs end so, and then that is what the study asks for.
        let is_cut_short =
            run.found.status == Status::Yes && run.asked.budget != Budget::BelowOptimum(0);
        match self {
            // A run that is not solved is slower than any that is.
            Self::Seconds(_) if !run.is_solved() => Some((f64::INFINITY, 0.0)),
            Self::Seconds(clock) => Some((run.seconds_by(clock)?, 0.0)),
            Self::Optimum => {
                Some((run.found.size.filter(|_| run.found.status == Status::Optimal)? as f64, 0.0))
            }
            Self::Growth => estimated::growth(run),
            Self::LnLeaves => estimated::ln_leaves(run),
            Self::LnNodes => {
                let nodes = run.cost.nodes.filter(|_| run.is_solved() && !is_cut_short)?;
                // A command may leave its root out of the count.
                Some(((nodes.max(1) as f64).ln(), 0.0))
            }
        }
    }

    /// Gives `None` if any graph has no result, since the others would be the easy ones.
    pub(super) fn by_sample(self, runs: &[&JudgedRun]) -> Option<BTreeMap<Sample, Mean>> {
        let sample = |run: &&&JudgedRun| {
            let graph = &run.asked.graph;
            match &graph.recipe {
                Some(recipe) => (recipe.seed, Text::default()),
                None => (None, graph.origin.clone()),
            }
        };
        let mean = |runs: Vec<&&JudgedRun>| {
            if self == Self::Optimum {
                // One solver is enough. A refuted optimum is no longer `optimal` among the results.
                return Mean::pooled(&[runs.iter().find_map(|run| self.of(run))?]);
            }
            let values = runs.iter().map(|run| self.of(run)).collect::<Option<Vec<_>>>()?;
            match self {
                Self::Seconds(_) => Some(middle(values.iter().map(|own| own.0))),
                _ => Mean::pooled(&values),
            }
        };
        group_by(runs, sample)
            .into_iter()
            .map(|(sample, runs)| Some((sample, mean(runs)?)))
            .collect()
    }

    /// The mean over the graphs. For times it is the median, which is known as long as more than half are solved.
    pub(super) fn over(self, samples: &BTreeMap<Sample, Mean>) -> Option<Mean> {
        let samples = samples.values().copied().collect_vec();
        match self {
            Self::Seconds(_) if !samples.is_empty() => {
                Some(middle(samples.iter().map(|own| own.value)))
                    .filter(|own| own.value.is_finite())
            }
            _ => Mean::over_samples(&samples),
        }
    }

    pub fn is_time(self) -> bool {
        matches!(self, Self::Seconds(_))
    }

    /// Whether the values are natural logarithms.
    pub fn is_logarithm(self) -> bool {
        matches!(self, Self::LnLeaves | Self::LnNodes)
    }
}

fn middle(values: impl Iterator<Item = f64>) -> Mean {
    Mean { value: median(values.collect()), error: 0.0 }
}
