//! The checker's verdict on a rule set, in the form that `prove` gives.

use std::time::Instant;

use anyhow::Result;
use bdvd_checker::file::{Node, Phase};
use bdvd_guards::deadline::Deadline;
use bdvd_patch::Patch;
use bdvd_patch::exchange::size;
use bdvd_rule_set::RuleSet;
use bdvd_search::branching::Verdict;
use bdvd_search::{Engine, RuleInfo};

use crate::{Case, Matched, Proof, Settled};

pub fn proof(set: &RuleSet, solver: &str, deadline: Deadline) -> Result<Proof> {
    let started = Instant::now();
    set.check(&|| deadline.has_passed())?;
    let (d, phases) = (set.d(), &set.file().phases);
    let of_rules = [None].into_iter().chain(phases.iter().map(Some));
    let cases = set.rules(d).into_iter().zip(of_rules).map(|(rule, phase)| case(set, rule, phase));
    let proof = Proof {
        cases: cases.collect(),
        patches: phases.iter().map(|phase| phase.nodes.len() as u64).sum(),
        coverage: Verdict::Proved,
        is_of_rule_set: true,
        digest: set.digest.clone(),
        least_potential: set.carries().then(|| set.least_potential()),
        ..Proof::new(solver, d, Some(set.factor()))
    };
    Ok(proof.concluded(started.elapsed().as_secs_f64()))
}

/// The degrees above all phases have no `phase`.
fn case(set: &RuleSet, rule: RuleInfo, phase: Option<&Phase>) -> Case {
    let lowest = (rule.cases)()[0];
    let rules = || phase.into_iter().flat_map(Phase::rules);
    let (mut vector, mut factor) = ((rule.recurrence)(lowest), None);
    if let Some(phase) = phase.filter(|_| set.carries()) {
        let factors = rules().map(|(number, node)| (least_factor(set, node), number, node));
        if let Some((least, number, node)) = factors.max_by(|a, b| a.0.total_cmp(&b.0)) {
            (vector, factor) =
                (set.described(phase.kind, number, node).summary.vector, Some(least));
        }
    }
    let smallest = rules().map(|(_, node)| node).min_by_key(|node| node.patch.edges.len());
    Case {
        step: rule.step,
        rule: rule.name,
        case: if phase.is_none() { format!("deg≥{lowest}") } else { String::new() },
        is_listed: true,
        verdict: Verdict::Proved,
        factor: factor.or(Some(vector.factor())),
        vector: Some(vector),
        potential: None,
        patches: rules().count(),
        only_on: Vec::new(),
        example: None,
        settled: smallest.map(|node| settled(node, set.d())).into_iter().collect(),
    }
}

/// The least factor at which a checked rule holds, with the potentials as they are. It is found by
/// bisection.
fn least_factor(set: &RuleSet, node: &Node) -> f64 {
    let halved = |(low, high): (f64, f64), _| {
        let middle = (low + high) / 2.0;
        if set.cost_at(node, middle) <= 1.0 { (low, middle) } else { (middle, high) }
    };
    (0..30).fold((1.0, set.factor()), halved).1
}

fn settled(node: &Node, d: usize) -> Settled {
    let branches = node.branches.iter().flat_map(|line| line.sets());
    let bundles = branches.map(|branch| (branch, size(branch))).collect();
    Settled {
        patch: Patch::stated(&node.patch, d, 0),
        matched: Matched { vertices: vec![0], bundles, ..Matched::default() },
        exchanges: node.exchanges.iter().map(Into::into).collect(),
    }
}
