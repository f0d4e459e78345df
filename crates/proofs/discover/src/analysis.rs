//! A case analysis of one phase, or of `edge` and `regular` together: a rule set that has no factor
//! and no potentials yet. Any analysis is right, so all that can be wrong with one is its factor.

use bdvd_patch::{Answer, MOST_VERTICES, Patch, Question};

use super::pattern::Map;
use super::phase::Phase;
use super::rule::{Branches, Rule};
use super::star::Star;

/// Potentials are multiples of one over this,
pub const POTENTIAL_STEPS: f64 = 1e5;
/// and at least this. Trees may be larger than z^k by one over the least potential.
pub const LEAST_POTENTIAL: f64 = 0.1;
/// Floats decide here, so a cost must be clear of its bound by more than their rounding.
pub const ROUNDING: f64 = 1e-11;

/// Says that a patch contains the settled patch of `node`, and which of its vertices play which part.
#[derive(Debug, Clone)]
pub struct Link {
    pub node: usize,
    pub map: Map,
}

/// A settled patch. Its answers lead to earlier nodes.
#[derive(Clone)]
pub struct AnalysisNode {
    pub phase: Phase,
    pub patch: Patch,
    pub body: Body,
}

#[derive(Clone)]
pub enum Body {
    Rule(Rule),
    Question(Question, Vec<(Answer, Link)>),
}

/// A patch at which a node of the search can start: a phase's root, or one that branches carry.
#[derive(Clone)]
pub struct StartingPatch {
    pub phase: Phase,
    pub patch: Patch,
    /// A root has none. Nor has a patch that a file carried and that is no star.
    pub star: Option<Star>,
    pub link: Link,
}

#[derive(Clone, Default)]
pub struct Analysis {
    pub nodes: Vec<AnalysisNode>,
    /// The roots come first.
    pub starts: Vec<StartingPatch>,
    pub roots: usize,
}

/// What everything costs at one factor.
#[derive(Clone)]
pub struct Valuation {
    pub factor: f64,
    /// One over the factor, to each power.
    pub powers: [f64; MOST_VERTICES + 1],
    /// The potential φ of each starting patch. A branch that carries the patch to its child costs φ
    /// times as much as one whose child starts at a root, whose potential is 1.
    pub potentials: Vec<f64>,
    /// Of each node, the least potential that it could have.
    pub costs: Vec<f64>,
}

impl Link {
    /// The same link, from a patch of which vertex `names[v]` is our vertex `v`.
    pub fn renamed(&self, names: &[usize]) -> Self {
        Self { node: self.node, map: self.map.iter().map(|&v| names[v]).collect() }
    }
}

impl AnalysisNode {
    pub fn children(&self) -> impl Iterator<Item = usize> {
        let answers = if let Body::Question(_, answers) = &self.body { &answers[..] } else { &[] };
        answers.iter().map(|(_, link)| link.node)
    }

    pub fn rule(&self) -> Option<&Rule> {
        if let Body::Rule(rule) = &self.body { Some(rule) } else { None }
    }
}

impl Valuation {
    /// With no costs yet.
    pub fn new(factor: f64, potentials: Vec<f64>) -> Self {
        // Repeated division gives the same bits on every platform, which `powi` does not promise.
        let mut power = factor;
        let powers = std::array::from_fn(|_| {
            power /= factor;
            power
        });
        Self { factor, powers, potentials, costs: Vec::new() }
    }

    /// Σ φ(child) / z^|B| over its branches B.
    pub fn cost_of(&self, rule: &Rule) -> f64 {
        rule.branches.iter().map(|branches| self.cost_of_branches(branches)).sum()
    }

    pub fn cost_of_branches(&self, branches: &Branches) -> f64 {
        let child = branches.carried.as_ref().map_or(1.0, |&(start, _)| self.potentials[start]);
        branches.count * child * self.powers[branches.choices.len()]
    }

    /// Adds the costs of those `nodes` that have none yet.
    pub fn extend(&mut self, nodes: &[AnalysisNode]) {
        for node in &nodes[self.costs.len()..] {
            let of_rule = node.rule().map_or(0.0, |rule| self.cost_of(rule));
            self.costs.push(node.children().map(|child| self.costs[child]).fold(of_rule, f64::max));
        }
    }
}

impl Analysis {
    /// The least potentials that hold at `factor`, unless a root then costs more than 1. They are
    /// raised from `lower` until no starting patch costs more than its potential.
    pub fn valuation(&self, factor: f64, lower: Option<&Valuation>) -> Option<Valuation> {
        let least = || vec![LEAST_POTENTIAL; self.starts.len()];
        let potentials = lower.map_or_else(least, |lower| lower.potentials.clone());
        let mut valuation = Valuation::new(factor, potentials);
        loop {
            valuation.costs.clear();
            valuation.extend(&self.nodes);
            let mut has_risen = false;
            for (place, start) in self.starts.iter().enumerate() {
                let cost = valuation.costs[start.link.node] + ROUNDING;
                if place < self.roots && cost > 1.0 {
                    return None;
                }
                let needed = ((cost * POTENTIAL_STEPS).ceil() / POTENTIAL_STEPS).min(1.0);
                has_risen |= needed > valuation.potentials[place];
                valuation.potentials[place] = needed.max(valuation.potentials[place]);
            }
            if !has_risen {
                return Some(valuation);
            }
        }
    }

    /// The valuation at the least factor, to within a ten-thousandth, given one that `holds`.
    pub fn best_valuation(&self, holds: f64) -> Option<Valuation> {
        let (mut best, mut too_low) = (self.valuation(holds, None)?, 1.0);
        while best.factor - too_low > 1e-4 {
            let middle = (best.factor + too_low) / 2.0;
            match self.valuation(middle, Some(&best)) {
                Some(valuation) => best = valuation,
                None => too_low = middle,
            }
        }
        Some(best)
    }

    /// The nodes that questions lead to from `starts`, those included.
    pub fn below(&self, starts: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let mut is_reached = vec![false; self.nodes.len()];
        starts.into_iter().for_each(|node| is_reached[node] = true);
        for node in (0..self.nodes.len()).rev() {
            if is_reached[node] {
                self.nodes[node].children().for_each(|child| is_reached[child] = true);
            }
        }
        (0..self.nodes.len()).filter(|&node| is_reached[node]).collect()
    }

    /// The roots, and the starting patches that a search can come to from them.
    pub fn used_starts(&self, valuation: &Valuation) -> Vec<usize> {
        let mut used = Vec::from_iter(0..self.roots);
        loop {
            let nodes = self.below(used.iter().map(|&start| self.starts[start].link.node));
            let rules = nodes.iter().filter_map(|&node| self.nodes[node].rule());
            let known = used.len();
            let branches = rules.flat_map(|rule| &rule.branches);
            for &(start, _) in branches.flat_map(|branch| &branch.carried) {
                if valuation.potentials[start] < 1.0 && !used.contains(&start) {
                    used.push(start);
                }
            }
            if used.len() == known {
                return used;
            }
        }
    }

    /// For each node below one of `starts`, the highest potential that it may have.
    pub fn allowed_potentials(
        &self,
        valuation: &Valuation,
        starts: impl IntoIterator<Item = usize>,
    ) -> Vec<Option<f64>> {
        let mut highest = vec![f64::INFINITY; self.nodes.len()];
        for start in starts {
            let potential = if start < self.roots { 1.0 } else { valuation.potentials[start] };
            let node = self.starts[start].link.node;
            highest[node] = highest[node].min(potential);
        }
        for (place, node) in self.nodes.iter().enumerate().rev() {
            node.children().for_each(|child| highest[child] = highest[child].min(highest[place]));
        }
        highest.into_iter().map(|potential| potential.is_finite().then_some(potential)).collect()
    }

    /// Drops the nodes that no starting patch leads to.
    pub fn tidy(&mut self) {
        let kept = self.below(self.starts.iter().map(|start| start.link.node));
        let rename = |link: &mut Link| link.node = kept.partition_point(|&node| node < link.node);
        let mut place = 0;
        self.nodes.retain_mut(|node| {
            if let Body::Question(_, answers) = &mut node.body {
                answers.iter_mut().for_each(|(_, link)| rename(link));
            }
            place += 1;
            kept.binary_search(&(place - 1)).is_ok()
        });
        self.starts.iter_mut().for_each(|start| rename(&mut start.link));
    }
}
