//! The stages of `reproduce` that come after its runs: proofs, audits, worst cases, discovery and Lean.
//! Each result is stored as soon as it is there, so that an interrupted command goes on from it.

use std::path::Path;

use anyhow::Result;
use bdvd_audit::worst_case::Effort;
use bdvd_audit::{Fault, Scope, worst_case};
use bdvd_discover::Discovery;
use bdvd_guards::deadline::Deadline;
use bdvd_rule_set::RuleSet;
use bdvd_solvers::{Registry, Solver};

use crate::evidence::RuleSetSize;
use crate::lean::lake;
use crate::{Evidence, LeanCheck, Rival, SolverId, errata};

pub const DEGREE_BOUNDS: [usize; 4] = [2, 3, 4, 5];

/// How much is done. No part depends on the clock, so two runs give the same counters. The arrays
/// go by `DEGREE_BOUNDS`.
pub struct Tier {
    audit_vertices: [usize; 4],
    pub any_degree_vertices: usize,
    audit_seeds: u64,
    worst_case_rounds: [u64; 4],
    /// For any one part of a proof. With 0 none is tried.
    proof_patches: [u64; 4],
    /// The factors to discover rule sets for, besides the built-in ones.
    factors: [&'static [f64]; 4],
    pub runs_lean: bool,
}

pub const QUICK: Tier = Tier {
    audit_vertices: [10, 8, 7, 7],
    any_degree_vertices: 6,
    audit_seeds: 1,
    worst_case_rounds: [3, 0, 0, 0],
    proof_patches: [20_000, 20_000, 0, 0],
    factors: [&[3.0, 2.8, 2.7], &[4.0, 3.85], &[], &[]],
    runs_lean: false,
};
pub const STANDARD: Tier = Tier {
    audit_vertices: [12, 9, 8, 8],
    any_degree_vertices: 7,
    audit_seeds: 2,
    worst_case_rounds: [30, 3, 1, 0],
    proof_patches: [200_000, 200_000, 0, 0],
    factors: [&[3.0, 2.9, 2.8, 2.7, 2.65], &[4.0, 3.9, 3.85, 3.8], &[5.0, 4.9], &[]],
    runs_lean: false,
};
pub const FULL: Tier = Tier {
    audit_vertices: [14, 11, 10, 9],
    any_degree_vertices: 8,
    audit_seeds: 20,
    worst_case_rounds: [300, 30, 5, 2],
    proof_patches: [2_000_000, 2_000_000, 2_000_000, 0],
    factors: [
        &[3.0, 2.9, 2.8, 2.7, 2.65, 2.6],
        &[4.0, 3.9, 3.85, 3.8, 3.75, 3.7],
        &[5.0, 4.9, 4.8],
        &[6.0, 5.9],
    ],
    runs_lean: true,
};

pub struct Gathering<'a> {
    pub tier: &'a Tier,
    pub solver: &'a Solver,
    pub registry: &'a Registry,
    /// The record's, which has the evidence so far.
    pub folder: &'a Path,
    /// Hears of each stage as it starts.
    pub announce: &'a dyn Fn(&str),
}

impl Gathering<'_> {
    pub fn run(&self) -> Result<Evidence> {
        let (mut evidence, discovered) =
            (self.so_far()?, &self.registry.get(bdvd_solvers::RULE_SETS)?);
        for (index, d) in DEGREE_BOUNDS.into_iter().enumerate() {
            if self.solver.engine(d).is_ok() {
                self.at(index, d, discovered, &mut evidence)?;
            }
        }
        for d in discovered.built_in_sets().iter().map(|set| set.d) {
            if self.solver.engine(d).is_ok() && evidence.discovered.iter().all(|proof| proof.d != d)
            {
                (self.announce)(&format!("Checking the built-in rule set at d = {d}"));
                let effort = bdvd_prove::Effort { deadline: Deadline::Never, patches: 0 };
                evidence.discovered.push(discovered.prove(d, effort, &drop)?);
                evidence.write(self.folder)?;
            }
        }
        if evidence.studied() == SolverId::PAPER {
            evidence.lean = Some(self.lean(discovered));
            evidence.write(self.folder)?;
        }
        Ok(evidence)
    }

    /// What is stored, if it is about the same solvers, and else a new start.
    fn so_far(&self) -> Result<Evidence> {
        let mut new = Evidence {
            solver: Some(self.solver.name().into()),
            users_solvers: self.registry.users_solvers().map(String::from).collect(),
            ..Evidence::default()
        };
        let is_same = |stored: &Evidence| {
            (stored.solver(), &stored.users_solvers) == (new.solver(), &new.users_solvers)
        };
        if let Some(stored) = Evidence::read(self.folder).ok().filter(is_same) {
            return Ok(stored);
        }
        if new.studied() == SolverId::PAPER {
            (new.solver, new.errata) = (None, errata::check()?);
        }
        for solver in [self.solver, &self.registry.get(Rival::SHORT.solver.name())?] {
            for d in DEGREE_BOUNDS.into_iter().filter(|_| solver.has_marks()) {
                let least = solver
                    .algorithm(d)?
                    .potentials
                    .map(|own| (solver.name().into(), d, own.least()));
                new.least_potentials.extend(least);
            }
        }
        Ok(new)
    }

    fn lean(&self, discovered: &Solver) -> LeanCheck {
        if !self.tier.runs_lean {
            return LeanCheck::NotRun("only `reproduce --full` does".into());
        }
        (self.announce)("Checking the proofs in formal/ with Lean");
        let sets = discovered.built_in_sets().iter().map(|set| (set.d, set.source()));
        lake::check(Path::new("formal"), &Vec::from_iter(sets))
    }

    /// Adds whatever is missing at one d.
    fn at(
        &self,
        index: usize,
        d: usize,
        discovered: &Solver,
        evidence: &mut Evidence,
    ) -> Result<()> {
        let (tier, solver, algorithm) = (self.tier, self.solver, self.solver.algorithm(d)?);
        let effort =
            bdvd_prove::Effort { deadline: Deadline::Never, patches: tier.proof_patches[index] };
        let is_provable =
            solver.rule_set(d)?.is_some() || effort.patches > 0 && solver.is_list_of_rules();
        if is_provable && evidence.proofs.iter().all(|proof| proof.d != d) {
            (self.announce)(&format!("Proving the rules at d = {d}"));
            evidence.proofs.push(solver.prove(d, effort, &drop)?);
            evidence.write(self.folder)?;
        }
        if evidence.audits.iter().all(|audit| audit.d != d) {
            (self.announce)(&format!("Auditing the rules at d = {d}"));
            let scope = Scope {
                max_vertices: tier.audit_vertices[index],
                any_degree_vertices: tier.any_degree_vertices,
                seeds: tier.audit_seeds,
            };
            evidence.audits.push(bdvd_audit::run(&algorithm, scope)?);
            evidence.write(self.folder)?;
        }
        // A rule that panics would end the search for a worst case too.
        let audits = evidence.audits.iter().filter(|audit| audit.d == d);
        let panics =
            audits.flat_map(|audit| &audit.counterexamples).any(|c| c.fault == Fault::Panic);
        if !panics && evidence.worst_cases.iter().all(|case| case.d != d) {
            (self.announce)(&format!("Searching for the worst graph at d = {d}"));
            let vertices = tier.any_degree_vertices - if d == 2 { 0 } else { 2 };
            let effort =
                Effort { rounds: tier.worst_case_rounds[index], ..Effort::exhaustive(vertices) };
            evidence.worst_cases.push(worst_case::search(&algorithm, &effort)?);
            evidence.write(self.folder)?;
        }
        if evidence.rule_sets.iter().all(|set| set.d != d) {
            (self.announce)(&format!("Discovering rule sets at d = {d}"));
            evidence.rule_sets.extend(rule_sets(d, tier.factors[index], discovered)?);
            evidence.write(self.folder)?;
        }
        Ok(())
    }
}

/// One for each of `factors` that can be reached, and the built-in one.
fn rule_sets(d: usize, factors: &[f64], discovered: &Solver) -> Result<Vec<RuleSetSize>> {
    let search = Discovery { d, from: None, deadline: Deadline::Never, progress: &|_, _, _| {} };
    let found = factors
        .iter()
        .filter_map(|&factor| search.reach(factor).ok())
        .map(|found| RuleSet::checked(&found.text));
    let sets = found.chain(discovered.rule_set(d).transpose());
    sets.map(|set| set.map(|set| RuleSetSize { d, factor: set.factor(), rules: set.rule_count() }))
        .collect()
}
