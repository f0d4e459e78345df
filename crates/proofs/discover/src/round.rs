//! One round of improvement: starting patches are settled anew, at the prices that the round began with.

use bdvd_guards::deadline::Deadline;
use bdvd_patch::Patch;

use super::analysis::{Analysis, Link, StartingPatch, Valuation};
use super::cost_cache::{CostCache, prices};
use super::cover::Cover;
use super::library::Library;
use super::phase::Phase;
use super::settle::{Settler, Stuck};
use super::star::{CarriableStar, Star};

/// The part of its cost that a starting patch tries to save at once: at first, at least and at most.
pub const FIRST_STEP: f64 = 0.03;
pub const LEAST_STEP: f64 = 0.006;
const MOST_STEP: f64 = 0.1;
/// As multiples of a starting patch's allowance: the nodes that one attempt may add, and the size at
/// which the patch gets no further attempt in this round.
const OVERRUN: f64 = 1.3;
const FULL: f64 = 0.6;
/// A failed attempt is worth repeating, since the next can link to what it has settled.
const MOST_FAILURES: usize = 2;

pub struct Effort {
    /// A patch with more minimal solutions gets no rule.
    pub most_solutions: usize,
    /// Of the lookahead.
    pub depth: usize,
}

pub struct Round<'a> {
    pub analysis: &'a mut Analysis,
    valuation: Valuation,
    cost_cache: CostCache,
    /// The second is for `regular`.
    libraries: [Library; 2],
    depth: usize,
    deadline: Deadline,
    /// The stars that might have helped a failed attempt, each with its starting patch.
    pub missed_stars: Vec<(usize, CarriableStar)>,
    /// Where the first starting patch that failed got stuck.
    pub stuck: Option<(Phase, Stuck)>,
}

impl<'a> Round<'a> {
    pub fn new(
        analysis: &'a mut Analysis,
        valuation: Valuation,
        Effort { most_solutions, depth }: Effort,
        deadline: Deadline,
    ) -> Self {
        let cost_cache = CostCache::new(prices(analysis, &valuation, most_solutions));
        let libraries = [false, true].map(|is_regular| {
            let nodes = analysis.nodes.iter().zip(&valuation.costs).enumerate();
            let own = nodes.filter(|(_, (node, _))| (node.phase == Phase::Regular) == is_regular);
            Library::of(own.map(|(place, (node, &cost))| (place, &node.patch, cost)))
        });
        Self {
            analysis,
            valuation,
            cost_cache,
            libraries,
            depth,
            deadline,
            missed_stars: Vec::new(),
            stuck: None,
        }
    }

    pub fn cost(&self, start: usize) -> f64 {
        self.valuation.costs[self.analysis.starts[start].link.node]
    }

    /// With at most so many new `nodes`.
    fn settle(
        &mut self,
        phase: Phase,
        patch: &Patch,
        target: f64,
        nodes: f64,
    ) -> Result<Link, Stuck> {
        let mut search = Settler {
            phase,
            most_nodes: self.analysis.nodes.len() + nodes as usize,
            analysis: self.analysis,
            valuation: &mut self.valuation,
            library: &mut self.libraries[usize::from(phase == Phase::Regular)],
            cost_cache: &self.cost_cache,
            target,
            depth: self.depth,
            deadline: self.deadline,
        };
        search.settle(patch, None)
    }

    /// Adds a starting patch that costs at most `target`, unless that takes more than a few questions.
    pub fn add(
        &mut self,
        phase: Phase,
        patch: Patch,
        star: Option<Star>,
        target: f64,
    ) -> Option<()> {
        const FEW: f64 = 1000.0;
        let link = self.settle(phase, &patch, target, FEW).ok()?;
        self.analysis.starts.push(StartingPatch { phase, patch, star, link });
        Some(())
    }

    /// Adds a star at the least cost that takes no work.
    pub fn add_star(&mut self, star: Star) -> Option<()> {
        let StartingPatch { phase, patch: root, .. } = &self.analysis.starts[0];
        let (phase, patch) = (*phase, star.patch(root.d, root.cap));
        let cost = self.libraries[0].least_cost_inside(&patch).min(self.cost_cache.cost(&patch));
        self.add(phase, patch, Some(star), cost * (1.0 + 1e-9))
    }

    /// Lowers the cost of a starting patch step by step, but not below `least`, until it has about its
    /// `allowance` of nodes. A step grows with each success and shrinks with each failure.
    pub fn lower(&mut self, start: usize, step: &mut f64, allowance: f64, least: f64) {
        let StartingPatch { phase, patch, .. } = self.analysis.starts[start].clone();
        let mut failures = 0;
        while self.cost(start) > least && failures < MOST_FAILURES {
            let target = (self.cost(start) * (1.0 - *step)).max(least * (1.0 - 1e-9));
            match self.settle(phase, &patch, target, allowance * OVERRUN) {
                Ok(link) => {
                    let nodes = self.analysis.below([link.node]).len() as f64;
                    self.analysis.starts[start].link = link;
                    if nodes > allowance * FULL || failures > 0 {
                        break;
                    }
                    *step = (*step * 1.5).min(MOST_STEP);
                }
                Err(stuck) => {
                    failures += 1;
                    *step = (*step / 2.0).max(LEAST_STEP);
                    self.note_failure(start, stuck);
                }
            }
        }
    }

    /// A few of the patches that came near their target say what else should be carried. Without
    /// that, an analysis with one rule would never get a second star.
    fn note_failure(&mut self, start: usize, stuck: Stuck) {
        const NEAR: f64 = 1.3;
        const WEIGHT: f64 = 0.3;
        for step in stuck.path.iter().rev().filter(|step| step.cost < NEAR).step_by(3).take(6) {
            let cover = Cover::of(&step.patch, &self.cost_cache.prices);
            for mut star in cover.iter().flat_map(Cover::carriable_stars) {
                star.cost_at_stake *= WEIGHT;
                self.missed_stars.push((start, star));
            }
        }
        self.stuck.get_or_insert((self.analysis.starts[start].phase, stuck));
    }
}
