//! Estimates the leaves of trees that are far too large to search. `docs/method.md` has the method.
//!
//! `sampler` weighs a random part of the tree, and shows why that is unbiased. `choice` picks that part,
//! from the `strata` of each fork. `guide` and `promise` hold what pilot samples have learnt of the
//! tree, and `summary` turns independent repeats into intervals.
//!
//! This crate is a part of `bdvd`. Only what `bdvd` re-exports is API, and the rest may change.

mod choice;
mod draw;
mod guide;
mod promise;
mod sampler;
mod strata;
mod summary;

use std::time::Instant;

use anyhow::{Result, ensure};
use bdvd_graph::Graph;
use bdvd_guards::deadline::Stopped;
use choice::Plan;
use guide::Guide;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use sampler::{Sample, SampledTree, Sampler};
use serde::{Deserialize, Serialize};
pub use summary::{Estimate, Share};

use bdvd_search::ensure_states;
use bdvd_search::{Algorithm, Engine, Task};

pub const DEFAULT_PATHS: u32 = 4000;
pub const LARGEST_K: usize = 100_000;

/// The paths are split among this many independent repeats, whose spread gives the interval.
const REPEATS: u32 = 32;
/// Pilot rounds tune the guide, and are no part of the estimate. They go on while one finds many
/// more leaves than the last, by more than this in their logarithm.
const MOST_SURPRISE: f64 = 6.0;
const MOST_PILOT_ROUNDS: u64 = 40;
/// On an uneven tree they also go on to learn which branches are promising: for as many rounds as a
/// repeat has paths, within these limits.
const LEARNING_ROUNDS: (u32, u32) = (3, 6);
/// A tree is uneven if the promises' squared errors add up to more than this along one path.
const MOST_UNEVENNESS: f64 = 1.0;
/// Each thread needs a walk of its own, which takes time linear in the graph to set up. So threads are
/// used only if at least this many nodes will be sampled for each vertex.
const LEAST_SHARED_WORK: usize = 20;

/// What to estimate, and with how much effort.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Sampling {
    pub first_k: usize,
    pub last_k: usize,
    pub paths: u32,
    pub seed: u64,
}

/// Returns `None` if the task's limit came first.
pub fn run(
    algorithm: &Algorithm,
    graph: &Graph,
    task: &Task,
    sampling: Sampling,
) -> Result<Option<Estimate>> {
    let Sampling { first_k, last_k, paths, seed } = sampling;
    ensure!(first_k <= last_k, "the range {first_k}..{last_k} of budgets is empty");
    ensure!(last_k <= LARGEST_K, "k = {last_k} is past the limit of {LARGEST_K} for an estimate");
    ensure!(paths > 0, "an estimate needs at least one path");
    let graph = &*match task.graph_to_search(graph) {
        Err(error) if error.is::<Stopped>() => return Ok(None),
        graph => graph?,
    };
    ensure_states(graph, rayon::current_num_threads().min(REPEATS as usize))?;
    let (Algorithm { engine, d, claim, .. }, started) = (algorithm, Instant::now());
    let pass = Pass { engine: &**engine, d: *d, graph, task, last_k, seed };

    let mut tree = pass.tree();
    let Some(guide) = pass.pilots(&mut tree, claim.unwrap_or(*d as f64 + 2.0), paths)? else {
        return Ok(None);
    };
    let Some(samples) = pass.repeats(tree, &guide, paths)? else { return Ok(None) };
    let surprise = guide.falls_short(&summary::mean_ln_leaves(&samples), 2.0 * MOST_SURPRISE);
    let estimate = Estimate::new(algorithm, sampling, &samples, surprise);
    let (seconds, lower_bound) = (started.elapsed().as_secs_f64(), lower_bound(graph, *d));
    Ok(Some(Estimate { seconds, lower_bound, ..estimate }))
}

struct Pass<'a> {
    engine: &'a dyn Engine,
    d: usize,
    graph: &'a Graph,
    task: &'a Task<'a>,
    last_k: usize,
    seed: u64,
}

impl Pass<'_> {
    fn tree(&self) -> SampledTree<'_> {
        let walk = self.engine.walk(self.graph, self.d);
        SampledTree { graph: self.graph, walk, fork_types: FxHashMap::default() }
    }

    /// Each pilot and repeat has a random stream of its own, so the number of cores changes nothing.
    fn sample(
        &self,
        tree: &mut SampledTree,
        guide: &Guide,
        plan: Plan,
        stream: u64,
    ) -> Result<Option<Sample>> {
        let mut random = ChaCha8Rng::seed_from_u64(self.seed);
        random.set_stream(stream);
        Sampler::new(self.task, guide, self.last_k, plan, random).run(tree)
    }

    /// Starts from the guess that the tree grows by `base`.
    fn pilots(&self, tree: &mut SampledTree, base: f64, paths: u32) -> Result<Option<Guide>> {
        let mut guide = Guide::exponential(base, self.last_k);
        let learning_rounds = (paths / REPEATS).clamp(LEARNING_ROUNDS.0, LEARNING_ROUNDS.1);
        let paths = (paths / 10).clamp(16, 256);
        for round in 1..=MOST_PILOT_ROUNDS {
            // A guide that is far too low would make paths split without end.
            let plan = if round == 1 { Plan::SinglePaths(paths / 4) } else { Plan::Pilot(paths) };
            let Some(sample) = self.sample(tree, &guide, plan, round << 32)? else {
                return Ok(None);
            };
            let is_surprised = guide.falls_short(&sample.ln_leaves, MOST_SURPRISE).is_some();
            guide.has_fallen_short |= is_surprised;
            guide.refit(&sample.ln_leaves);
            let unevenness = guide.promises.learn(&sample.turns) * self.last_k as f64;
            let has_learnt = unevenness <= MOST_UNEVENNESS || round >= learning_rounds.into();
            if round > 1 && has_learnt && !is_surprised {
                break;
            }
        }
        Ok(Some(guide))
    }

    fn repeats(
        &self,
        mut tree: SampledTree,
        guide: &Guide,
        paths: u32,
    ) -> Result<Option<Vec<Sample>>> {
        let repeats = REPEATS.min(paths);
        let plan = Plan::Repeat(paths.div_ceil(repeats));
        let streams = Vec::from_iter(0..u64::from(repeats));
        let each = |tree: &mut SampledTree, streams: &[u64]| -> Result<Option<Vec<_>>> {
            streams.iter().map(|&stream| self.sample(tree, guide, plan, stream)).collect()
        };
        let threads = rayon::current_num_threads();
        let work = (paths as usize).saturating_mul(self.last_k);
        if threads == 1 || work < LEAST_SHARED_WORK * self.graph.vertex_count() {
            return each(&mut tree, &streams);
        }
        drop(tree);
        let shares = streams.par_chunks(streams.len().div_ceil(threads));
        let samples = shares.map(|share| each(&mut self.tree(), share));
        let samples: Option<Vec<_>> =
            samples.collect::<Vec<_>>().into_iter().collect::<Result<_>>()?;
        Ok(samples.map(|all| all.into_iter().flatten().collect()))
    }
}

/// The better of two quick bounds on the optimum: disjoint stars, and how much of the total excess
/// of degrees one deletion can remove.
fn lower_bound(graph: &Graph, d: usize) -> usize {
    let (mut is_used, mut stars) = (vec![false; graph.vertex_count()], 0);
    for v in graph.vertices().filter(|&v| graph.degree(v) > d) {
        let unused = graph.neighbors(v).iter().filter(|&&u| !is_used[u as usize]);
        let leaves: Vec<_> = unused.take(d + 1).collect();
        if !is_used[v as usize] && leaves.len() > d {
            leaves.into_iter().chain([&v]).for_each(|&u| is_used[u as usize] = true);
            stars += 1;
        }
    }
    let excess = |v: u32| graph.degree(v).saturating_sub(d);
    let relief = |v| excess(v) + graph.neighbors(v).iter().filter(|&&u| excess(u) > 0).count();
    let most_relief = graph.vertices().map(relief).max().unwrap_or(0).max(1);
    graph.vertices().map(excess).sum::<usize>().div_ceil(most_relief).max(stars)
}
