//! The potentials of a list of rules, and what a node costs by them.
//!
//! A node's potential φ is that of the case which branches there. Its *cost* is Σ φ(child)/Z^|B| over its
//! branches B, divided by its own potential. A child that is a leaf, or is not visited, counts with the least
//! potential. If no cost exceeds 1, a tree has at most Z^k leaves over the least potential.

use std::collections::BTreeMap;
use std::ops::ControlFlow::{self, Continue};

use anyhow::{Result, ensure};
use smallvec::SmallVec;

use super::{Rule, Rules, Visitor};
use crate::branching::{Bound, BranchingVector, Fraction};

/// Costs are rounded to nine decimals. Floats err far less, so only a cost that rounds to 1 needs exact arithmetic.
const COST_UNITS: f64 = 1e9;

/// A rule's place in its list, and one of its cases.
pub type CaseId = (usize, usize);

/// A node's children that have children too: how many there are, by the size of their branch and their case.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct InnerChildren(SmallVec<[((usize, CaseId), usize); 4]>);

impl InnerChildren {
    pub fn add(&mut self, size: usize, case: CaseId) {
        match self.0.binary_search_by_key(&(size, case), |&(kind, _)| kind) {
            Ok(place) => self.0[place].1 += 1,
            Err(place) => self.0.insert(place, ((size, case), 1)),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// `Rule::potential`.
type Declared = fn(usize, usize, &Fraction) -> Fraction;

pub struct Potentials {
    d: usize,
    factor: Number,
    least: Number,
    /// For each rule, its function for potentials. A rule that only marks has none.
    declared: Vec<Option<Declared>>,
    /// The potentials of the cases that `Rule::cases` lists.
    listed: BTreeMap<CaseId, f64>,
}

struct Number {
    exact: Fraction,
    float: f64,
}

impl From<Fraction> for Number {
    fn from(exact: Fraction) -> Self {
        Self { float: exact.to_f64(), exact }
    }
}

impl Potentials {
    pub fn new<L: Rules>(d: usize, factor: f64) -> Result<Self> {
        ensure!(factor >= 1.0, "the claim {factor} at d = {d} must be at least 1");
        let (factor, least) = (Bound::decimal(factor).fraction().into(), Fraction::from(1).into());
        let mut all = Self { d, factor, least, declared: Vec::new(), listed: BTreeMap::new() };
        L::visit(&mut all).break_value().map_or(Ok(all), Err)
    }

    /// Rounded down, so that a bound which is divided by it stays true.
    pub fn least(&self) -> f64 {
        self.least.exact.rounded_down()
    }

    /// The cases that branch, in the order of the list.
    pub fn listed(&self) -> impl Iterator<Item = CaseId> {
        self.listed.keys().copied()
    }

    /// `None` for a rule that only marks.
    pub fn exact(&self, (rule, case): CaseId) -> Option<Fraction> {
        Some(self.declared[rule]?(self.d, case, &self.factor.exact))
    }

    pub fn of(&self, case: CaseId) -> Option<f64> {
        self.listed.get(&case).copied().or_else(|| Some(self.exact(case)?.to_f64()))
    }

    /// The cost of a node with the branches `vector`, or `None` for a rule that only marks. The result is rounded,
    /// but is above 1 if and only if the exact cost is.
    pub fn cost(
        &self,
        case: CaseId,
        vector: &BranchingVector,
        inner: &InnerChildren,
    ) -> Option<f64> {
        let (z, least) = (self.factor.float, self.least.float);
        let mut sum = least * vector.weight(z);
        for &((size, child), count) in &inner.0 {
            sum += (self.of(child)? - least) * count as f64 / z.powf(size as f64);
        }
        let units = match (sum / self.of(case)?.max(f64::MIN_POSITIVE) * COST_UNITS).round() {
            COST_UNITS if self.exact_sum(vector, inner)? > self.exact(case)? => COST_UNITS + 1.0,
            units => units.min(f64::MAX),
        };
        Some(units / COST_UNITS)
    }

    fn exact_sum(&self, vector: &BranchingVector, inner: &InnerChildren) -> Option<Fraction> {
        let (z, least) = (&self.factor.exact, &self.least.exact);
        inner.0.iter().try_fold(least * vector.exact_weight(z), |sum, &((size, child), count)| {
            Some(sum + (self.exact(child)? - least) * count / z.pow(size))
        })
    }

    /// Whether a node costs at most 1 whatever its children are, that is, even if each has the highest potential, 1.
    pub fn allows_any_children(&self, case: CaseId, vector: &BranchingVector) -> bool {
        let z = &self.factor;
        let share = vector.weight(z.float) / self.of(case).unwrap_or(1.0);
        match (share * COST_UNITS).round() {
            COST_UNITS => self.exact(case).is_none_or(|own| vector.exact_weight(&z.exact) <= own),
            units => (0.0..COST_UNITS).contains(&units),
        }
    }
}

impl Visitor for Potentials {
    type Output = anyhow::Error;

    fn rule<R: Rule, const INDEX: usize>(&mut self) -> ControlFlow<anyhow::Error> {
        self.declared.push((!R::ONLY_MARKS).then_some(R::potential));
        for case in R::cases(self.d) {
            let Some(own) = self.exact((INDEX, case)).map(Number::from) else { break };
            if own.exact <= 0.into() || own.exact > 1.into() {
                let name = format!("{} {}", R::NAME, R::case_name(case));
                return ControlFlow::Break(anyhow::anyhow!(
                    "at d = {}, {} has the potential {}, which must be above 0 and at most 1",
                    self.d,
                    name.trim_end(),
                    own.float
                ));
            }
            self.listed.insert((INDEX, case), own.float);
            if own.exact < self.least.exact {
                self.least = own;
            }
        }
        Continue(())
    }
}
