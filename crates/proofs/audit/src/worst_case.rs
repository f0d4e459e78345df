//! Searches graphs and vertex orders for the fastest-growing tree on disjoint copies.

use anyhow::{Result, ensure};
use bdvd_formats::graph6;
use bdvd_graph::Graph;
use bdvd_guards::deadline::{Deadline, MustStop, Stopped};
use bdvd_search::branching::{Bound, BranchingVector};
use bdvd_search::{Algorithm, Engine, Task};
use itertools::Itertools;
use num_bigint::BigUint;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::{Profile, edits, enumerate, samples};

/// Local search starts from graphs of at most this many vertices, and lets them grow a little.
const LARGEST_START: usize = 20;
const BEST_STARTS: usize = 8;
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
    /// Absent in records of format 1, which did not tell a failure from too large a search.
    #[serde(default)]
    pub confirmation: Option<Confirmation>,
    /// Every order of every connected graph up to this size was tried.
    pub exhaustive_vertices: usize,
    pub candidates: u64,
    /// The best witness for each step at the root.
    pub by_step: Vec<Witness>,
}

/// What the real search on copies of the witness did.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", tag = "result")]
pub enum Confirmation {
    /// It had exactly the predicted leaves.
    Confirmed { k: usize },
    /// It had others, so the witness's growth is not to be believed.
    Failed { k: usize, leaves: u64, predicted: u64 },
    /// It was too large to run.
    TooLarge,
}

impl WorstCase {
    pub fn has_failed(&self) -> bool {
        matches!(self.confirmation, Some(Confirmation::Failed { .. }))
            || self.bound.is_some_and(|bound| !Bound::decimal(bound).allows(&self.best.vector))
    }
}

#[derive(Debug, Clone)]
pub struct Effort {
    pub exhaustive_vertices: usize,
    /// Rounds of local search. A round climbs once from a start for each rule.
    pub rounds: u64,
    /// Ends the search early. Only without it does the result not depend on the machine.
    pub deadline: Deadline,
    /// Ends the confirming search too, and so leaves the result unconfirmed.
    pub last_deadline: Deadline,
    pub seed: u64,
    /// Only look at graphs with this step at the root.
    pub step: Option<u32>,
    /// Climb from this graph alone.
    pub start: Option<Graph>,
}

impl Effort {
    /// No local search, and so the same result on every machine.
    pub fn exhaustive(exhaustive_vertices: usize) -> Self {
        Self {
            exhaustive_vertices,
            rounds: 0,
            deadline: Deadline::Never,
            last_deadline: Deadline::Never,
            seed: 0,
            step: None,
            start: None,
        }
    }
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

#[derive(Default)]
struct Starts {
    pool: Vec<Candidate>,
    tried: u64,
    exhaustive_vertices: usize,
}

struct WorstCaseSearch<'a> {
    engine: &'a dyn Engine,
    d: usize,
}

impl WorstCaseSearch<'_> {
    /// Each rule gets two climbs in a round: one from among its best graphs, and one that `explores`
    /// from any of them in a new order.
    fn start_from(&self, pool: &[Candidate], explores: bool, random: &mut ChaCha8Rng) -> Candidate {
        let among = if explores { pool.len() } else { pool.len().min(BEST_STARTS) };
        let start = &pool[random.random_range(0..among as u32) as usize];
        let mut order: Vec<_> = start.graph.vertices().collect();
        order.shuffle(random);
        let shuffled = explores.then(|| self.measure(start.graph.renamed(&order))).flatten();
        shuffled.unwrap_or_else(|| start.clone())
    }

    fn measure(&self, graph: Graph) -> Option<Candidate> {
        let Profile { vector, root_rule, .. } = Profile::of(self.engine, &graph, self.d)?;
        Some(Candidate { graph, growth: vector.factor(), vector, rule: root_rule })
    }

    fn worst_order(&self, graph: &Graph) -> Option<Candidate> {
        let orders = graph.vertices().permutations(graph.vertex_count());
        // A symmetric graph looks the same in many orders.
        let (edges, mut seen) = (graph.edges().collect_vec(), FxHashSet::default());
        let is_new = |order: &Vec<u32>| {
            let place = |&(u, v): &(u32, u32)| {
                let (u, v) = (order[u as usize], order[v as usize]);
                u.max(v) * (u.max(v) - 1) / 2 + u.min(v)
            };
            seen.insert(edges.iter().fold(0u128, |set, edge| set | 1 << place(edge)))
        };
        let measured =
            orders.filter(is_new).filter_map(|order| self.measure(graph.renamed(&order)));
        measured.reduce(|best, next| if next.beats(&best) { next } else { best })
    }

    /// Small graphs in every order, and larger ones as they come, as starts for the local search.
    fn starts(&self, effort: &Effort, is_late: impl Fn() -> bool + Sync) -> Result<Starts> {
        let mut starts = Starts::default();
        if let Some(graph) = &effort.start {
            let n = graph.vertex_count();
            ensure!(n <= 64, "a start of {n} vertices is past the limit of 64");
            let orders =
                (0..200).map(|seed| graph.renamed(&bdvd_generators::permutation(n as u32, seed)));
            let graphs = [graph.clone()].into_iter().chain(orders);
            starts.pool.extend(graphs.filter_map(|graph| self.measure(graph)));
            ensure!(
                !starts.pool.is_empty(),
                "the growth on copies of the start is not exact in any order that was tried: it is solved already, its tree is too large, or a later step fires below the root"
            );
            return Ok(Starts { tried: 201, ..starts });
        }
        let d = self.d;
        let most_vertices = effort.exhaustive_vertices.max([12, 12, 10, 8, 7][d.min(4)]);
        enumerate::connected(d + 1, most_vertices, |level| {
            let graphs = level.iter().map(|small| small.graph());
            let graphs: Vec<_> = graphs.filter(|graph| graph.max_degree() > d).collect();
            let n = level.first().map_or(usize::MAX, |small| small.rows().len());
            if n <= effort.exhaustive_vertices && !is_late() {
                let worst = on_all_cores(&graphs, &is_late, &|graph| self.worst_order(graph));
                starts.tried += worst.len() as u64 * (1..=n as u64).product::<u64>();
                if worst.len() == graphs.len() {
                    starts.exhaustive_vertices = n;
                }
                starts.pool.extend(worst.into_iter().flatten());
            } else {
                self.measure_all(&graphs, &is_late, &mut starts);
            }
        })?;
        let mut larger = samples::graphs(d, 3);
        larger.retain(|graph| graph.vertex_count() <= LARGEST_START.max(d + 3));
        let tried = starts.tried;
        self.measure_all(&larger, &is_late, &mut starts);
        Ok(Starts { tried, ..starts })
    }

    /// While there is no start, it ignores the deadline.
    fn measure_all(&self, graphs: &[Graph], is_late: MustStop, starts: &mut Starts) {
        let must_stop = || !starts.pool.is_empty() && is_late();
        let measured = on_all_cores(graphs, &must_stop, &|graph| self.measure(graph.clone()));
        starts.tried += measured.len() as u64;
        starts.pool.extend(measured.into_iter().flatten());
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
            let graph = edits::edited(&current.graph, random);
            tried += 1;
            let root = self.engine.walk(&graph, self.d).fire();
            if root.is_some_and(|fork| fork.rule == start.rule)
                && let Some(next) = self.measure(graph).filter(|next| !current.beats(next))
            {
                current = next;
            }
        }
        (current, tried)
    }
}

/// The result of `measure` for each graph whose turn comes before it `must_stop`.
fn on_all_cores(
    graphs: &[Graph],
    must_stop: MustStop,
    measure: &(dyn Fn(&Graph) -> Option<Candidate> + Sync),
) -> Vec<Option<Candidate>> {
    graphs.par_iter().filter_map(|graph| (!must_stop()).then(|| measure(graph))).collect()
}

pub fn search(algorithm: &Algorithm, effort: &Effort) -> Result<WorstCase> {
    let is_late = || effort.deadline.has_passed();
    let (engine, d) = (&*algorithm.engine, algorithm.d);
    let (search, rules) = (WorstCaseSearch { engine, d }, engine.rules(d));
    let Starts { pool, tried: mut candidates, exhaustive_vertices } =
        search.starts(effort, is_late)?;
    let mut pools = vec![Vec::new(); rules.len()];
    let is_wanted = |own: &Candidate| effort.step.is_none_or(|step| rules[own.rule].step == step);
    for candidate in pool.into_iter().filter(is_wanted) {
        pools[candidate.rule].push(candidate);
    }
    pools.retain(|pool| !pool.is_empty());
    pools.iter_mut().for_each(rank);

    ensure!(!pools.is_empty() || !is_late(), Stopped);
    ensure!(!pools.is_empty(), "no graph of the sizes tried has that step at its root for d = {d}");
    for round in (0..effort.rounds).take_while(|_| !is_late()) {
        let climbs = (0..2 * pools.len()).into_par_iter().map(|index| {
            let mut random = ChaCha8Rng::seed_from_u64(effort.seed);
            random.set_stream(round << 8 | index as u64);
            let start = search.start_from(&pools[index / 2], index % 2 == 1, &mut random);
            search.climb(&start, &mut random, is_late)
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
    let confirmation =
        confirm(algorithm, &leaders[0].graph, &leaders[0].vector, effort.last_deadline)?;
    let confirmed_at_k = match confirmation {
        Some(Confirmation::Confirmed { k }) => Some(k),
        _ => None,
    };
    let mut by_step =
        leaders.iter().map(witness).sorted_by_key(|witness| witness.step).collect_vec();
    by_step.dedup_by_key(|witness| witness.step);
    Ok(WorstCase {
        solver: algorithm.name.clone(),
        d,
        best: witness(&leaders[0]),
        bound: algorithm.claim,
        confirmed_at_k,
        confirmation,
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
/// obey the witness's vector exactly. Gives `None` if the deadline comes first.
pub fn confirm(
    algorithm: &Algorithm,
    graph: &Graph,
    vector: &BranchingVector,
    deadline: Deadline,
) -> Result<Option<Confirmation>> {
    const MOST_LEAVES: u64 = 3_000_000;
    let profile = Profile::of(&*algorithm.engine, graph, algorithm.d);
    let dead_ends = profile.map(|profile| profile.dead_ends).unwrap_or_default();
    let k = dead_ends.iter().fold(vector.largest_size(), |deepest, &size| deepest.max(size)) + 1;
    let (copies, mut leaves) = (graph.copies(k + 1), vec![1]);
    for budget in 1..=k {
        if leaves[budget - 1] > MOST_LEAVES {
            return Ok(Some(Confirmation::TooLarge));
        }
        let task = Task { deadline, ..Task::decide(algorithm.d, budget) };
        match bdvd_search::answer(&*algorithm.engine, &copies, &task)? {
            outcome if outcome.answer == bdvd_search::Answer::Timeout => return Ok(None),
            outcome => leaves.push(outcome.leaves),
        }
    }
    let predicted: BigUint = (1..k).map(|size| vector.count(size) * leaves[k - size]).sum();
    Ok(Some(match (predicted + dead_ends.len()).try_into().unwrap_or(u64::MAX) {
        predicted if predicted == leaves[k] => Confirmation::Confirmed { k },
        predicted => Confirmation::Failed { k, leaves: leaves[k], predicted },
    }))
}
