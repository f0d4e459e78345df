//! The linear relaxation of one component, kept warm through its search. y is 1 for a vertex
//! that stays.
//!
//! Its rows are star inequalities, added as they are violated: if v stays, at most capacity(v)
//! of any set S of its neighbours do. It gives a bound, fixes vertices, and picks where to branch.

use rustc_hash::FxHashSet;

use super::context::{Context, Stopped};
use super::cuts;
use super::proof::{Lemma, Proof, SCALE, Sum};
use super::simplex::{Row, Simplex};
use super::subproblem::{Fate, Subproblem};
use super::techniques::Technique::Cuts;

/// Above this the dense inverse would take too much memory and time.
pub const MOST_VERTICES: usize = 5000;
const LEAST_VIOLATION: f64 = 0.02;
/// How many vertices a node may try out before it branches, and with how many pivots each.
const PROBES: usize = 6;
const PIVOTS_PER_PROBE: usize = 25;

pub struct Relaxation {
    /// The component before any branching. Rows are derived from it, so they hold in every node.
    root: Subproblem,
    simplex: Simplex,
    /// Dropped rows, which may be violated again.
    pool: Vec<Row>,
    /// For deleting and for keeping each vertex: the bound gained per unit of y, and the trials.
    history: Vec<[(f64, f64); 2]>,
    has_proof: bool,
}

/// What the relaxation says about a node.
pub struct Relaxed {
    /// A bound on all deletions, with those made so far.
    pub bound: f64,
    /// Decisions that every solution below the cutoff shares.
    pub fixed: Vec<(u32, Fate)>,
}

fn is_fractional(y: f64) -> bool {
    y > 1e-4 && y < 1.0 - 1e-4
}

impl Relaxation {
    pub fn new(context: &Context, root: &Subproblem) -> Self {
        let (simplex, history) = (Simplex::new(root.len()), vec![[(0.0, 0.0); 2]; root.len()]);
        Self {
            root: root.clone(),
            simplex,
            pool: Vec::new(),
            history,
            has_proof: context.proof.is_some(),
        }
    }

    pub fn y(&self) -> &[f64] {
        self.simplex.y()
    }

    fn optimize(
        &mut self,
        context: &mut Context,
        cutoff: usize,
        pivots: usize,
    ) -> Result<f64, Stopped> {
        let all = self.root.len() as f64;
        self.simplex.solve(context, all - cutoff as f64 + 0.98, pivots)?;
        Ok(all - self.simplex.certify().0)
    }

    /// Moves to the node that `instance` is at.
    pub fn visit(&mut self, instance: &Subproblem) {
        for (v, bounds) in instance.vertices().zip(&mut self.simplex.bounds) {
            *bounds = match instance.fate(v) {
                Fate::Free => (0.0, 1.0),
                Fate::Kept => (1.0, 1.0),
                Fate::Deleted => (0.0, 0.0),
            };
        }
    }

    pub fn solve(&mut self, context: &mut Context, cutoff: usize) -> Result<Relaxed, Stopped> {
        self.optimize(context, cutoff, 1000 + 20 * self.root.len())?;
        let (most_kept, gains) = self.simplex.certify();
        let bound = self.root.len() as f64 - most_kept;
        let open = (0..).zip(gains).zip(&self.simplex.bounds).filter(|(_, (low, high))| low < high);
        let fixed = open.filter(|((_, gain), _)| bound + gain.abs() > cutoff as f64 - 1.0);
        let fixed =
            fixed.map(|((v, gain), _)| (v, if gain > 0.0 { Fate::Kept } else { Fate::Deleted }));
        Ok(Relaxed { bound, fixed: fixed.collect() })
    }

    /// The star inequality on `centre` and the given leaves.
    fn star(&self, centre: u32, leaves: impl Iterator<Item = u32>) -> Option<Row> {
        let mut terms: Vec<_> = leaves.map(|u| (u, 1)).collect();
        let (count, capacity) = (terms.len() as i32, self.root.capacity(centre));
        if count <= capacity {
            return None;
        }
        let limit = if self.root.is_free(centre) {
            terms.insert(0, (centre, count - capacity));
            count
        } else {
            capacity
        };
        let row = Row { terms, limit, lemma: None };
        // With more of the leaves staying, the centre would break its own row of the model.
        let lemma = self.has_proof.then(|| row.clone()).map(|row| {
            Lemma::new(move |proof, _| {
                let (star, own) = (row.in_proof(proof), proof.row(centre));
                proof.lines.by_contradiction(star, |lines, broken| {
                    _ = lines.pol(format_args!("{broken} {own} +"))
                })
            })
        });
        Some(Row { lemma, ..row })
    }

    /// Those of the present bound, with their multipliers in integers. Without a proof there are none.
    pub fn priced_rows(&self) -> Sum {
        let scaled = |(row, price): (&Row, f64)| {
            Some((row.lemma.clone()?, (price * SCALE as f64).round() as i64))
        };
        Sum(self.simplex.prices().filter_map(scaled).filter(|&(_, times)| times > 0).collect())
    }

    /// Writes the present bound as one inequality. That is broken if the bound prunes, and otherwise
    /// propagates every vertex that it fixes.
    pub fn justify(&self, proof: &mut Proof, cutoff: usize) {
        let steps = self.priced_rows().steps(proof, &self.root);
        proof.add_to_cutoff(cutoff, SCALE, steps);
    }

    /// Adds violated rows, and returns whether there were any. Only if `is_thorough` does it look
    /// beyond stars and the pool.
    pub fn separate(&mut self, context: &mut Context, is_thorough: bool) -> Result<bool, Stopped> {
        let (root, y) = (&self.root, self.simplex.y());
        let is_violated = |row: &Row| row.violation(y) > LEAST_VIOLATION;
        context.spend(4 * root.size() + 20 * self.pool.len())?;
        let mut found: Vec<_> = self.pool.extract_if(.., |row| is_violated(row)).collect();
        let is_thorough = is_thorough && context.uses(Cuts);
        for v in root.vertices().filter(|&v| root.is_heavy(v) && y[v as usize] > 1e-6) {
            let mut leaves: Vec<_> = root
                .free_neighbors(v)
                .filter(|&u| !root.is_free(v) || y[u as usize] + y[v as usize] > 1.0 - 1e-6)
                .collect();
            let star = self.star(v, leaves.iter().copied());
            let mut work = 0;
            if is_thorough && root.is_free(v) && root.capacity(v) >= 0 {
                let mut seeds = vec![star.clone().filter(|star| star.violation(y) > -0.5)];
                leaves = root.free_neighbors(v).collect();
                leaves.sort_by(|&a, &b| y[b as usize].total_cmp(&y[a as usize]));
                seeds.push(self.star(v, leaves.into_iter().take(root.capacity(v) as usize + 1)));
                seeds.dedup_by_key(|seed| seed.as_ref().map(|row| row.terms.len()));
                let lifted = seeds
                    .iter()
                    .flatten()
                    .filter_map(|seed| cuts::lifted(root, seed, y, &mut work));
                let before = found.len();
                found.extend(lifted.filter(is_violated));
                if is_fractional(y[v as usize]) {
                    found
                        .extend(cuts::rounded(&self.simplex, v, 60, &mut work).filter(is_violated));
                }
                context.count(Cuts, found.len() - before);
            }
            context.spend(work)?;
            found.extend(star.filter(is_violated));
        }
        // The deepest cuts go first, and each vertex gets only a few in one round.
        let depth = |row: &Row| {
            row.violation(y)
                / row.terms.iter().map(|&(_, a)| f64::from(a).powi(2)).sum::<f64>().sqrt()
        };
        let mut found = Vec::from_iter(found.into_iter().map(|row| (depth(&row), row)));
        found.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut seen, mut uses, has_any) =
            (FxHashSet::default(), vec![0; root.len()], !found.is_empty());
        if has_any {
            self.pool.extend(self.simplex.drop_loose_rows());
        }
        for (_, mut row) in found {
            row.terms.sort_unstable();
            if row.terms.iter().any(|&(v, _)| uses[v as usize] < 2)
                && seen.insert((row.terms.clone(), row.limit))
            {
                row.terms.iter().for_each(|&(v, _)| uses[v as usize] += 1);
                self.simplex.add_row(row);
            }
        }
        let surplus = self.pool.len().saturating_sub(4 * self.root.len());
        self.pool.drain(..surplus);
        Ok(has_any)
    }

    /// Notes that a branch on `v`, whose y was `y`, raised the bound by `gain`.
    pub fn learn(&mut self, v: u32, fate: Fate, y: f64, gain: f64) {
        let side = usize::from(fate == Fate::Kept);
        let (sum, trials) = &mut self.history[v as usize][side];
        *sum += gain.max(0.0) / [y, 1.0 - y][side].max(0.05);
        *trials += 1.0;
    }

    /// The fractional vertex on which both branches promise the most, by reliability branching.
    /// If a trial prunes one side, also the decision that is left.
    pub fn choose(
        &mut self,
        context: &mut Context,
        instance: &Subproblem,
        bound: f64,
        cutoff: usize,
    ) -> Result<Option<(u32, Option<Fate>)>, Stopped> {
        let y = self.y().to_vec();
        let score = |[a, b]: [f64; 2]| (a + 0.01) * (b + 0.01);
        let estimate = |history: &[[(f64, f64); 2]], v: u32| {
            let (y, guess) = (y[v as usize], 0.1 * f64::from(instance.degree(v)));
            let [down, up] = history[v as usize]
                .map(|(sum, trials)| if trials > 0.0 { sum / trials } else { guess });
            score([down * y, up * (1.0 - y)])
        };
        let open = instance.free_vertices().filter(|&v| is_fractional(y[v as usize]));
        let mut ranked: Vec<_> = open.map(|v| (estimate(&self.history, v), v)).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked.truncate(PROBES);
        let mut saved = None;
        for (rank, v) in &mut ranked {
            if self.history[*v as usize].iter().all(|&(_, trials)| trials >= 2.0) {
                continue;
            }
            let saved = saved.get_or_insert_with(|| self.simplex.basis.clone());
            let mut gains = [0.0; 2];
            for (side, [fate, other]) in
                [[Fate::Deleted, Fate::Kept], [Fate::Kept, Fate::Deleted]].into_iter().enumerate()
            {
                self.simplex.bounds[*v as usize] = (side as f64, side as f64);
                let reached = self.optimize(context, cutoff, PIVOTS_PER_PROBE)?;
                let is_pruned = reached > cutoff as f64 - 1.0;
                if is_pruned {
                    context.justify(|proof| self.justify(proof, cutoff));
                }
                self.simplex.bounds[*v as usize] = (0.0, 1.0);
                self.simplex.basis.clone_from(saved);
                gains[side] = (reached - bound).max(0.0);
                self.learn(*v, fate, y[*v as usize], gains[side]);
                if is_pruned {
                    return Ok(Some((*v, Some(other))));
                }
            }
            *rank = score(gains);
        }
        Ok(ranked.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, v)| (v, None)))
    }
}
