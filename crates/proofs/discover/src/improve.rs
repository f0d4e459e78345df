//! Lowers the factor of an analysis, round by round. After each round the factor and the potentials
//! are worked out again, so there always is a rule set, and it never gets worse.

use bdvd_guards::deadline::Deadline;

use super::analysis::{Analysis, LEAST_POTENTIAL, Valuation};
use super::demand::Demand;
use super::phase::Phase;
use super::round::{Effort, FIRST_STEP, LEAST_STEP, Round};
use super::settle::Stuck;
use super::sort::sorted_by;
use super::star::CarriableStar;

/// In nodes: the allowance of the first round, and the one at which the search gives up.
const FIRST_ALLOWANCE: f64 = 30.0;
const LAST_ALLOWANCE: f64 = 200_000.0;
/// Every starting patch that is worked on gets this much besides its share.
const LEAST_ALLOWANCE: f64 = 10.0;
/// A starting patch whose demand, times the allowance, is below this is left as it is.
const WANTED: f64 = 6.0;
/// An analysis grows to about this many times its allowance. That gives the first allowance of one that
/// is loaded from a file.
const NODES_PER_ALLOWANCE: f64 = 20.0;
/// The allowance grows by `GROWTH` after a round that takes less than this part off the factor.
const LITTLE_GAIN: f64 = 0.003;
const GROWTH: f64 = 1.4;
const MOST_NEW_STARS: usize = 6;
/// Only the costlier of two roots decides the factor. So the other is lowered to the same cost, or to
/// this far below 1 if that is lower, and no further.
const LEAD_OF_A_ROOT: f64 = 0.02;

pub struct Improver {
    pub analysis: Analysis,
    pub valuation: Valuation,
    pub rounds: usize,
    /// The nodes that the most wanted starting patch may add in a round. It grows when a round
    /// gains little.
    allowance: f64,
    /// For each starting patch, the part of its cost that the next attempt tries to save.
    steps: Vec<f64>,
    missed_stars: Vec<(usize, CarriableStar)>,
    /// The last failure of the most important starting patch that had one.
    pub stuck: Option<(Phase, Stuck)>,
}

/// A factor that one star reaches in any phase.
fn first_factor(d: usize) -> f64 {
    d as f64 + 2.01
}

/// Large patches take most of the time, and a second level of lookahead about triples it. Both pay
/// only once the easy gains are gone.
fn effort(allowance: f64) -> Effort {
    let most_solutions = (150.0 + allowance / 4.0).min(2000.0) as usize;
    Effort { most_solutions, depth: if allowance > 100.0 { 2 } else { 1 } }
}

impl Improver {
    /// Starts from one star for each phase.
    pub fn new(phases: &[Phase], d: usize) -> Option<Self> {
        let mut analysis = Analysis { roots: phases.len(), ..Analysis::default() };
        let valuation = Valuation::new(first_factor(d), Vec::new());
        let mut round =
            Round::new(&mut analysis, valuation, effort(FIRST_ALLOWANCE), Deadline::Never);
        phases.iter().try_for_each(|&phase| round.add(phase, phase.root(d), None, 0.9999))?;
        Self::of(analysis, d)
    }

    /// Gives `None` if `analysis` is worse than a fresh start.
    pub fn of(mut analysis: Analysis, d: usize) -> Option<Self> {
        analysis.tidy();
        let valuation = analysis.best_valuation(first_factor(d))?;
        let allowance = FIRST_ALLOWANCE.max(analysis.nodes.len() as f64 / NODES_PER_ALLOWANCE);
        let steps = vec![LEAST_STEP; analysis.starts.len()];
        Some(Self {
            analysis,
            valuation,
            rounds: 0,
            allowance,
            steps,
            missed_stars: Vec::new(),
            stuck: None,
        })
    }

    pub fn has_given_up(&self) -> bool {
        self.allowance > LAST_ALLOWANCE
    }

    /// Gives `None` if the deadline cuts it short, and is then of no further use.
    pub fn round(&mut self, deadline: Deadline) -> Option<()> {
        self.lower_starts(deadline);
        (!deadline.has_passed()).then_some(())?;
        self.analysis.tidy();
        let before = self.valuation.factor;
        self.valuation = self.analysis.best_valuation(before).expect("no cost has risen");
        if self.valuation.factor > before * (1.0 - LITTLE_GAIN) {
            self.allowance *= GROWTH;
        }
        self.rounds += 1;
        Some(())
    }

    fn lower_starts(&mut self, deadline: Deadline) {
        let Demand { starts: mut demand, new_stars } =
            Demand::of(&self.analysis, &self.valuation, &self.missed_stars);
        let allowance = |demand: f64| LEAST_ALLOWANCE + self.allowance * demand.sqrt();
        let is_wanted = |demand: f64| self.allowance * demand > WANTED;
        let (valuation, effort) = (self.valuation.clone(), effort(self.allowance));
        let mut round = Round::new(&mut self.analysis, valuation, effort, deadline);
        let most_wanted = new_stars.into_iter().take(MOST_NEW_STARS);
        for (star, own) in most_wanted.filter(|&(_, own)| is_wanted(own)) {
            demand.extend(round.add_star(star).map(|()| own));
        }
        self.steps.resize(demand.len(), FIRST_STEP);
        // The roots go first, and otherwise the costliest, since the others can often use what they settle.
        let roots = round.analysis.roots;
        let order = sorted_by(0..demand.len(), |&a, &b| {
            (b < roots).cmp(&(a < roots)).then(round.cost(b).total_cmp(&round.cost(a)))
        });
        let mut least_for_roots = 0.0;
        for start in order {
            let step = &mut self.steps[start];
            if start < roots {
                round.lower(start, step, allowance(1.0), least_for_roots);
                least_for_roots = round.cost(start).min(1.0 - LEAD_OF_A_ROOT);
            } else if is_wanted(demand[start]) && round.analysis.starts[start].star.is_some() {
                round.lower(start, step, allowance(demand[start]), LEAST_POTENTIAL);
            }
        }
        (self.missed_stars, self.stuck) = (round.missed_stars, round.stuck.or(self.stuck.take()));
    }
}
