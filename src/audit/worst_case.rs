//! Searches graphs and vertex orders for the fastest-growing tree on disjoint copies.

use std::time::{Duration, Instant};

use anyhow::Result;
use num_bigint::BigUint;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Profile, enumerate, samples};
use crate::branching::BranchingVector;
use crate::graph::Graph;
use crate::graph::formats::graph6;
use crate::search::{Engine, Task, Which};
use crate::solvers::Solver;

/// Local search starts from graphs of at most this many vertices, and lets them grow a little.
const LARGEST_START: usize = 20;
const STEPS_PER_CLIMB: usize = 250;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Witness {
    /// In its worst vertex order.
    pub graph6: String,
    pub vertices: usize,
    pub vector: BranchingVector,
    pub growth: f64,
    /// The step at the root.
    pub step: u32,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct WorstCase {
    pub solver: String,
    pub d: usize,
    #[serde(flatten)]
    pub best: Witness,
    pub bound: Option<f64>,
    /// The budget at which the real search on copies had exactly the predicted leaves, if it did.
    pub confirmed_at_k: Option<usize>,
    /// Every order of every connected graph up to this size was tried.
    pub exhaustive_vertices: usize,
    pub candidates: u64,
    /// The best witness for each step at the root.
    pub by_step: Vec<Witness>,
}

#[derive(Debug, Clone, Copy)]
pub struct Effort {
    pub exhaustive_vertices: usize,
    /// Rounds of local search. A round climbs once from a start for each rule.
    pub rounds: u64,
    /// Ends the rounds early. Only without it does the result not depend on the machine.
    pub time_limit: Option<Duration>,
    pub seed: u64,
    /// Only look at graphs with this step at the root.
    pub step: Option<u32>,
}

#[derive(Clone)]
struct Candidate {
    graph: Graph,
    vector: BranchingVector,
    growth: f64,
    rule: usize,
}

impl Candidate {
    fn beats(&self, other: &Self) -> bool {
        (self.growth, other.graph.vertex_count()) > (other.growth, self.graph.vertex_count())
    }
}

struct Search<'a> {
    engine: &'a dyn Engine,
    d: usize,
}

impl Search<'_> {
    fn measure(&self, graph: Graph) -> Option<Candidate> {
        let Profile { vector, root_rule, .. } = Profile::of(self.engine, &graph, self.d)?;
        Some(Candidate { graph, growth: vector.factor(), vector, rule: root_rule })
    }

    /// The worst of all vertex orders, by Heap's algorithm.
    fn worst_order(&self, graph: &Graph) -> Option<Candidate> {
        let mut order: Vec<u32> = graph.vertices().collect();
        let (mut best, mut counters, mut index) =
            (self.measure(graph.clone()), vec![0; order.len()], 1);
        while index < order.len() {
            if counters[index] < index {
                order.swap(if index % 2 == 0 { 0 } else { counters[index] }, index);
                let next = self.measure(graph.renamed(&order));
                best = best
                    .into_iter()
                    .chain(next)
                    .reduce(|best, next| if next.beats(&best) { next } else { best });
                (counters[index], index) = (counters[index] + 1, 1);
            } else {
                (counters[index], index) = (0, index + 1);
            }
        }
        best
    }

    /// Walks among graphs with the same rule at the root, and never downhill.
    fn climb(
        &self,
        start: &Candidate,
        random: &mut ChaCha8Rng,
        is_late: impl Fn() -> bool,
    ) -> (Candidate, u64) {
        let (mut current, mut tried) = (start.clone(), 0);
        while tried < STEPS_PER_CLIMB as u64 && !is_late() {
            let mut graph = mutate(&current.graph, random);
            while random.random_range(0..3u32) == 0 {
                graph = mutate(&graph, random);
            }
            tried += 1;
            let root = self.engine.matcher(&graph, self.d)(&[], Which::Chosen { budget: 0 });
            if root.first().is_some_and(|matched| matched.rule == start.rule)
                && let Some(next) = self.measure(graph).filter(|next| !current.beats(next))
            {
                current = next;
            }
        }
        (current, tried)
    }
}

/// Reorders two vertices, or makes a small change to the edges or vertices.
fn mutate(graph: &Graph, random: &mut ChaCha8Rng) -> Graph {
    let (mut n, mut edges): (u32, Vec<_>) = (graph.vertex_count() as u32, graph.edges().collect());
    let [u, v] = [(); 2].map(|()| random.random_range(0..n));
    let [first, second] =
        [(); 2].map(|()| random.random_range(0..edges.len().max(1) as u32) as usize);
    match random.random_range(0..10u32) {
        _ if edges.is_empty() => edges.push((u, v)),
        0 => edges.push((u, v)),
        1 => _ = edges.swap_remove(first),
        2 => edges[first].1 = u,
        3 | 4 => (edges[first].1, edges[second].0) = (edges[second].0, edges[first].1),
        5 if (n as usize) < LARGEST_START + 4 => {
            edges.push((edges[first].1, n));
            (edges[first].1, n) = (n, n + 1);
        }
        6 if n > 2 => {
            return graph.induced(&graph.vertices().filter(|&w| w != u).collect::<Vec<_>>());
        }
        _ => {
            let mut order: Vec<_> = graph.vertices().collect();
            order.swap(u as usize, v as usize);
            return graph.renamed(&order);
        }
    }
    Graph::new(n as usize, &edges)
}

pub fn search(solver: &Solver, d: usize, effort: Effort) -> Result<WorstCase> {
    let deadline = effort.time_limit.and_then(|limit| Instant::now().checked_add(limit));
    let is_late = || deadline.is_some_and(|deadline| Instant::now() >= deadline);
    let search = Search { engine: solver.engine()?, d };
    let rules = search.engine.rules();
    let (mut pool, mut candidates, mut exhaustive_vertices) = (Vec::new(), 0, 0);
    // A few more vertices than can be tried in every order, as starts for the local search.
    let seeded_vertices = effort.exhaustive_vertices.max([12, 12, 10, 8, 7][d.min(4)]);
    enumerate::connected(d + 1, seeded_vertices, |level| {
        let graphs: Vec<_> = level
            .iter()
            .map(|small| small.graph())
            .filter(|graph| graph.max_degree() > d)
            .collect();
        let n = level.first().map_or(usize::MAX, |small| small.rows().len());
        if n <= effort.exhaustive_vertices && !is_late() {
            let found: Vec<_> = graphs
                .par_iter()
                .map(|graph| (!is_late()).then(|| search.worst_order(graph)))
                .collect();
            candidates += found.iter().flatten().count() as u64 * (1..=n as u64).product::<u64>();
            exhaustive_vertices =
                if found.iter().all(Option::is_some) { n } else { exhaustive_vertices };
            pool.extend(found.into_iter().flatten().flatten());
        } else {
            candidates += graphs.len() as u64;
            pool.par_extend(graphs.into_par_iter().filter_map(|graph| search.measure(graph)));
        }
    })?;
    let larger = samples::graphs(d, 3)
        .into_par_iter()
        .filter(|graph| graph.vertex_count() <= LARGEST_START.max(d + 3));
    pool.par_extend(larger.filter_map(|graph| search.measure(graph)));
    let mut pools = vec![Vec::new(); rules.len()];
    for candidate in pool
        .into_iter()
        .filter(|candidate| effort.step.is_none_or(|step| rules[candidate.rule].step == step))
    {
        pools[candidate.rule].push(candidate);
    }
    pools.retain(|pool| !pool.is_empty());
    pools.iter_mut().for_each(rank);

    anyhow::ensure!(
        !pools.is_empty(),
        "no graph of the sizes tried has that step at its root for d = {d}"
    );
    for round in (0..effort.rounds).take_while(|_| !is_late()) {
        // Two climbs for each rule: one from among the best, and one from anywhere, reordered.
        let climbs = (0..2 * pools.len()).into_par_iter().map(|index| {
            let mut random = ChaCha8Rng::seed_from_u64(effort.seed);
            random.set_stream(round << 8 | index as u64);
            let (pool, explores) = (&pools[index / 2], index % 2 == 1);
            let among = if explores { pool.len() } else { pool.len().min(8) };
            let start = &pool[random.random_range(0..among as u32) as usize];
            let mut order: Vec<_> = start.graph.vertices().collect();
            order.shuffle(&mut random);
            let shuffled = explores.then(|| search.measure(start.graph.renamed(&order))).flatten();
            search.climb(shuffled.as_ref().unwrap_or(start), &mut random, is_late)
        });
        for (index, (candidate, tried)) in climbs.collect::<Vec<_>>().into_iter().enumerate() {
            candidates += tried;
            pools[index / 2].push(candidate);
            rank(&mut pools[index / 2]);
        }
    }

    let mut leaders: Vec<_> = pools.into_iter().map(|mut pool| pool.swap_remove(0)).collect();
    rank(&mut leaders);
    let witness = |candidate: &Candidate| Witness {
        graph6: graph6::encode(&candidate.graph),
        vertices: candidate.graph.vertex_count(),
        vector: candidate.vector.clone(),
        growth: candidate.growth,
        step: rules[candidate.rule].step,
    };
    let confirmed_at_k = confirm(solver, &leaders[0], d)?;
    let mut by_step: Vec<_> = leaders.iter().map(witness).collect();
    by_step.sort_by_key(|witness| witness.step);
    by_step.dedup_by_key(|witness| witness.step);
    let (best, bound, solver) = (witness(&leaders[0]), solver.claim(d), solver.name().into());
    Ok(WorstCase {
        solver,
        d,
        best,
        bound,
        confirmed_at_k,
        exhaustive_vertices,
        candidates,
        by_step,
    })
}

/// Sorts the fastest-growing first, and keeps one candidate for each vector and size.
fn rank(pool: &mut Vec<Candidate>) {
    let key =
        |candidate: &Candidate| (candidate.graph.vertex_count(), candidate.graph.edge_count());
    pool.sort_by(|a, b| b.growth.total_cmp(&a.growth).then(key(a).cmp(&key(b))));
    pool.dedup_by(|a, b| a.rule == b.rule && a.vector == b.vector && key(a) == key(b));
}

/// Runs the real search on copies. Once the budget covers any leaf of one copy, its leaves must
/// obey the witness's vector exactly. Returns the budget at which they did, unless that is too far.
fn confirm(solver: &Solver, witness: &Candidate, d: usize) -> Result<Option<usize>> {
    const MOST_LEAVES: u64 = 3_000_000;
    let k = witness.vector.largest_size() + 1;
    let (copies, mut leaves) = (witness.graph.copies(k + 1), vec![1]);
    for budget in 1..=k {
        if leaves[budget - 1] > MOST_LEAVES {
            return Ok(None);
        }
        leaves.push(solver.run(&copies, &Task::decide(d, budget))?.leaves);
    }
    let predicted: BigUint = (1..k).map(|size| witness.vector.count(size) * leaves[k - size]).sum();
    Ok((predicted == leaves[k].into()).then_some(k))
}
