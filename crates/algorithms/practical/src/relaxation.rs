//! The linear relaxation of one piece: maximise Σ y, where y(v) is 1 for a vertex that stays. It gives
//! a bound, fixes vertices, and picks where to branch. Each node starts from the last one's basis.
//!
//! Its rows are star inequalities and `cuts`, added as they are violated. Let v have the capacity c.
//! If v stays, at most c of any set S of its neighbours do, so (|S| − c)·y(v) + y(S) ≤ |S|.

use rustc_hash::FxHashSet;

use super::context::{Context, Stopped};
use super::cuts;
use super::local_search::sort_by_falling_score;
use super::proof::{Lemma, Proof, SCALE, Sum};
use super::simplex::{Row, Simplex};
use super::subproblem::{Fate, Subproblem};
use super::techniques::Technique::Cuts;

/// Above this the dense inverse would take too much memory and time.
pub const MOST_VERTICES: usize = 5000;
const LEAST_VIOLATION: f64 = 0.02;
/// In terms. A dense row slows every later pivot.
const LONGEST_ROUNDED_CUT: usize = 60;
/// Strong branching tries both branches of at most so many vertices, with so many pivots each.
const PROBES: usize = 6;
const PIVOTS_PER_PROBE: usize = 25;

#[derive(Clone)]
pub struct Relaxation {
    /// The component before any branching. Rows are derived from it, so they hold in every node.
    root: Subproblem,
    simplex: Simplex,
    /// Dropped rows, which may be violated again.
    pool: Vec<Row>,
    /// The pseudocosts of each vertex, for deleting it and for keeping it: the sum of the bound's gains
    /// per unit of change in y, and the number of trials in that sum.
    pseudocosts: Vec<[(f64, f64); 2]>,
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
        let (simplex, pseudocosts) = (Simplex::new(root.len()), vec![[(0.0, 0.0); 2]; root.len()]);
        Self {
            root: root.clone(),
            simplex,
            pool: Vec::new(),
            pseudocosts,
            has_proof: context.proof.is_some(),
        }
    }

    pub fn y(&self) -> &[f64] {
        self.simplex.y()
    }

    /// Returns a bound on the deletions, and the reduced costs. It stops once the bound is clearly
    /// above cutoff − 1, which is enough to prune.
    fn optimize(
        &mut self,
        context: &mut Context,
        cutoff: usize,
        pivots: usize,
    ) -> Result<(f64, Vec<f64>), Stopped> {
        let all = self.root.len() as f64;
        self.simplex.solve(context, all - cutoff as f64 + 0.98, pivots)?;
        let (most_kept, gains) = self.simplex.certify();
        Ok((all - most_kept, gains))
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
        let (bound, gains) = self.optimize(context, cutoff, 1000 + 20 * self.root.len())?;
        // Reduced-cost fixing: a vertex is decided if its other fate would raise the bound enough to
        // prune.
        let open = (0..).zip(gains).zip(&self.simplex.bounds).filter(|(_, (low, high))| low < high);
        let fixed = open.filter(|((_, gain), _)| bound + gain.abs() > cutoff as f64 - 1.0);
        let fixed =
            fixed.map(|((v, gain), _)| (v, if gain > 0.0 { Fate::Kept } else { Fate::Deleted }));
        Ok(Relaxed { bound, fixed: fixed.collect() })
    }

    /// The star inequality on `centre` and the given leaves, unless they all fit its capacity.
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
        // A solution that breaks this inequality also breaks the centre's degree constraint.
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

    /// The rows that the current bound uses, with their multipliers times `SCALE`. Without a proof
    /// there are none.
    pub fn priced_rows(&self) -> Sum {
        let scaled = |(row, price): (&Row, f64)| {
            Some((row.lemma.clone()?, (price * SCALE as f64).round() as i64))
        };
        Sum(self.simplex.prices().filter_map(scaled).filter(|&(_, times)| times > 0).collect())
    }

    /// Writes the current bound to the proof as one inequality. If the bound prunes, that is a
    /// conflict. Otherwise unit propagation on it finds every vertex that `solve` fixes.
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
            // A leaf u adds y(u) + y(v) − 1 to the violation, so the most violated star has just these.
            let adds = |&u: &u32| !root.is_free(v) || y[u as usize] + y[v as usize] > 1.0 - 1e-6;
            let star = self.star(v, root.free_neighbors(v).filter(adds));
            let mut work = 0;
            if is_thorough && root.is_free(v) && root.capacity(v) >= 0 {
                // Lifting starts from that star if it is nearly tight, and from the best smallest one.
                let mut seeds = vec![star.clone().filter(|star| star.violation(y) > -0.5)];
                let mut leaves: Vec<_> = root.free_neighbors(v).collect();
                sort_by_falling_score(&mut leaves, y);
                seeds.push(self.star(v, leaves.into_iter().take(root.capacity(v) as usize + 1)));
                seeds.dedup_by_key(|seed| seed.as_ref().map(|row| row.terms.len()));
                let lift = |seed| cuts::lifted(root, seed, y, &mut work);
                let before = found.len();
                found.extend(seeds.iter().flatten().filter_map(lift).filter(is_violated));
                if is_fractional(y[v as usize]) {
                    let cut = cuts::rounded(&self.simplex, v, LONGEST_ROUNDED_CUT, &mut work);
                    found.extend(cut.filter(is_violated));
                }
                context.count(Cuts, found.len() - before);
            }
            context.spend(work)?;
            found.extend(star.filter(is_violated));
        }
        // The cuts that lie furthest from y go first. One is left out if each of its vertices is in two
        // of this round's cuts already.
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
        let (sum, trials) = &mut self.pseudocosts[v as usize][side];
        *sum += gain.max(0.0) / [y, 1.0 - y][side].max(0.05);
        *trials += 1.0;
    }

    /// The fractional vertex whose two branches raise the bound most, by the product of their gains.
    /// This is reliability branching: a gain is estimated from the pseudocosts, and is tried out by a
    /// few pivots until each side has had two trials. If a trial prunes one side, it returns that
    /// vertex and the fate that is left for it.
    pub fn choose(
        &mut self,
        context: &mut Context,
        instance: &Subproblem,
        bound: f64,
        cutoff: usize,
    ) -> Result<Option<(u32, Option<Fate>)>, Stopped> {
        let y = self.y().to_vec();
        let score = |[a, b]: [f64; 2]| (a + 0.01) * (b + 0.01);
        let estimate = |pseudocosts: &[[(f64, f64); 2]], v: u32| {
            let (y, guess) = (y[v as usize], 0.1 * f64::from(instance.degree(v)));
            let [down, up] = pseudocosts[v as usize]
                .map(|(sum, trials)| if trials > 0.0 { sum / trials } else { guess });
            score([down * y, up * (1.0 - y)])
        };
        let open = instance.free_vertices().filter(|&v| is_fractional(y[v as usize]));
        let mut ranked: Vec<_> = open.map(|v| (estimate(&self.pseudocosts, v), v)).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked.truncate(PROBES);
        let mut saved = None;
        for (rank, v) in &mut ranked {
            if self.pseudocosts[*v as usize].iter().all(|&(_, trials)| trials >= 2.0) {
                continue;
            }
            let saved = saved.get_or_insert_with(|| self.simplex.basis.clone());
            let mut gains = [0.0; 2];
            for (side, [fate, other]) in
                [[Fate::Deleted, Fate::Kept], [Fate::Kept, Fate::Deleted]].into_iter().enumerate()
            {
                self.simplex.bounds[*v as usize] = (side as f64, side as f64);
                let (reached, _) = self.optimize(context, cutoff, PIVOTS_PER_PROBE)?;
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
