//! One round of improvement: entries are settled anew, at the prices that the round began with.

use bdvd_guards::deadline::Deadline;
use bdvd_patch::Patch;

use super::analysis::{Analysis, Entry, Link, Valuation};
use super::appraisal::{Appraiser, prices};
use super::cover::Cover;
use super::demand::Wish;
use super::library::Library;
use super::phase::Phase;
use super::search::{Search, Stuck};
use super::shape::Shape;

/// The part of its cost that an entry tries to save at once: at first, at least and at most.
pub const FIRST_STEP: f64 = 0.03;
pub const LEAST_STEP: f64 = 0.006;
const MOST_STEP: f64 = 0.1;
/// In parts of an entry's allowance: the nodes that one attempt may add, and those at which the entry
/// has had enough.
const OVERRUN: f64 = 1.3;
const FULL: f64 = 0.6;
/// The second attempt at a cost has what the first one settled.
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
    appraiser: Appraiser,
    /// The second is for `regular`.
    libraries: [Library; 2],
    depth: usize,
    deadline: Deadline,
    /// What the patches that could not be settled would have liked to carry.
    pub wishes: Vec<Wish>,
    /// Where the first entry that failed got stuck.
    pub stuck: Option<(Phase, Stuck)>,
}

impl<'a> Round<'a> {
    pub fn new(
        analysis: &'a mut Analysis,
        valuation: Valuation,
        Effort { most_solutions, depth }: Effort,
        deadline: Deadline,
    ) -> Self {
        let appraiser = Appraiser::new(prices(analysis, &valuation, most_solutions));
        let libraries = [false, true].map(|is_regular| {
            let nodes = analysis.nodes.iter().zip(&valuation.costs).enumerate();
            let own = nodes.filter(|(_, (node, _))| (node.phase == Phase::Regular) == is_regular);
            Library::of(own.map(|(place, (node, &cost))| (place, &node.patch, cost)))
        });
        Self {
            analysis,
            valuation,
            appraiser,
            libraries,
            depth,
            deadline,
            wishes: Vec::new(),
            stuck: None,
        }
    }

    pub fn cost(&self, entry: usize) -> f64 {
        self.valuation.costs[self.analysis.entries[entry].link.node]
    }

    /// With at most so many new `nodes`.
    fn settle(
        &mut self,
        phase: Phase,
        patch: &Patch,
        target: f64,
        nodes: f64,
    ) -> Result<Link, Stuck> {
        let mut search = Search {
            phase,
            most_nodes: self.analysis.nodes.len() + nodes as usize,
            analysis: self.analysis,
            valuation: &mut self.valuation,
            library: &mut self.libraries[usize::from(phase == Phase::Regular)],
            appraiser: &self.appraiser,
            target,
            depth: self.depth,
            deadline: self.deadline,
        };
        search.settle(patch, None)
    }

    /// Adds an entry that costs at most `target`, unless that takes more than a few questions.
    pub fn add(
        &mut self,
        phase: Phase,
        patch: Patch,
        shape: Option<Shape>,
        target: f64,
    ) -> Option<()> {
        const FEW: f64 = 1000.0;
        let link = self.settle(phase, &patch, target, FEW).ok()?;
        self.analysis.entries.push(Entry { phase, patch, shape, link });
        Some(())
    }

    /// Adds a star at the least cost that takes no work.
    pub fn add_star(&mut self, shape: Shape) -> Option<()> {
        let Entry { phase, patch: root, .. } = &self.analysis.entries[0];
        let (phase, patch) = (*phase, shape.patch(root.d, root.cap));
        let cost = self.libraries[0].least_cost_inside(&patch).min(self.appraiser.cost(&patch));
        self.add(phase, patch, Some(shape), cost * (1.0 + 1e-9))
    }

    /// Lowers the cost of an entry step by step, but not below `least`, until it has about its
    /// `allowance` of nodes. A step grows with each success and shrinks with each failure.
    pub fn lower(&mut self, entry: usize, step: &mut f64, allowance: f64, least: f64) {
        let Entry { phase, patch, .. } = self.analysis.entries[entry].clone();
        let mut failures = 0;
        while self.cost(entry) > least && failures < MOST_FAILURES {
            let target = (self.cost(entry) * (1.0 - *step)).max(least * (1.0 - 1e-9));
            match self.settle(phase, &patch, target, allowance * OVERRUN) {
                Ok(link) => {
                    let nodes = self.analysis.below([link.node]).len() as f64;
                    self.analysis.entries[entry].link = link;
                    if nodes > allowance * FULL || failures > 0 {
                        break;
                    }
                    *step = (*step * 1.5).min(MOST_STEP);
                }
                Err(stuck) => {
                    failures += 1;
                    *step = (*step / 2.0).max(LEAST_STEP);
                    self.note_failure(entry, stuck);
                }
            }
        }
    }

    /// A few of the patches that came near their target say what else should be carried. Without
    /// that, an analysis with one rule would never get a second star.
    fn note_failure(&mut self, entry: usize, stuck: Stuck) {
        const NEAR: f64 = 1.3;
        const WEIGHT: f64 = 0.3;
        for step in stuck.path.iter().rev().filter(|step| step.cost < NEAR).step_by(3).take(6) {
            let wishes = Cover::of(&step.patch, &self.appraiser.prices).map(|cover| cover.wishes());
            let wishes = wishes.into_iter().flatten();
            self.wishes.extend(wishes.map(|(shape, part)| Wish {
                entry,
                shape,
                part: WEIGHT * part,
            }));
        }
        self.stuck.get_or_insert((self.analysis.entries[entry].phase, stuck));
    }
}
