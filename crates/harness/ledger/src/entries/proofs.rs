//! The entries that rest on `prove`.

use bdvd_prove::Proof;
use bdvd_search::branching::Verdict;
use itertools::Itertools;

use crate::sentence::with_commas;
use crate::{Case, Claim, Entry, Evidence, SolverId, Topic};

/// A claim that goes no further than `proof` set out to.
pub fn claim_of_proof(topic: Topic, solver: SolverId, proof: &Proof) -> Claim {
    let bound = proof.leaf_bound().filter(|_| topic != Topic::ProofOfCoverage);
    Claim { bound, most_degree: proof.most_degree(), ..Claim::about(topic, solver, proof.d) }
}

/// Whether the proof at `d` shows that no graph reaches a case.
pub fn is_unreachable(evidence: &Evidence, d: usize, case: (u32, &str, &str)) -> bool {
    let mut cases = evidence.proof(d).into_iter().flat_map(|proof| &proof.cases);
    cases.any(|own| {
        (own.step, &*own.rule, &*own.case) == case && own.verdict == Verdict::Unreachable
    })
}

/// Gives each theorem and step the verdict of its proof, where that settles it.
pub fn apply_proofs(entries: &mut [Entry], evidence: &Evidence) {
    let all = entries.iter().map(|entry| entry.claim.clone()).collect_vec();
    for entry in entries.iter_mut().filter(|entry| !entry.verdict.is_failure()) {
        let claim = &entry.claim;
        let Some(proof) = claim.d.and_then(|d| evidence.proof(d)) else { continue };
        let is_covered =
            |case: &&bdvd_prove::Case| claim.covers(&all, (case.step, &case.rule, &case.case));
        let is_its_bound = claim.bound.is_some() && claim.bound == proof.leaf_bound();
        let verdicts = match claim.topic {
            Topic::Trees if is_its_bound => vec![proof.verdict],
            _ => proof.cases.iter().filter(is_covered).map(|case| case.verdict).collect(),
        };
        let (verdict, remark) = if verdicts.contains(&Verdict::Refuted) {
            (Verdict::Violated, "but the proof's own row has a counterexample")
        } else if verdicts.is_empty() || verdicts.contains(&Verdict::Open) {
            continue;
        } else if verdicts.contains(&Verdict::Proved) {
            (Verdict::Proved, "proved under the assumptions in the row `proof`")
        } else {
            // Each case is unreachable, as the entry says already.
            (entry.verdict, "")
        };
        entry.claim.most_degree = proof.most_degree();
        if entry.verdict != verdict {
            (entry.verdict, entry.evidence) = (verdict, format!("{}; {remark}", entry.evidence));
        }
    }
}

/// The ledger has one word, `violated`, for any fault that was shown. `titles` are the names under
/// which the proof may list the faults and gaps of this part. The first of any part stands in for them.
fn outcome(
    proof: &Proof,
    verdict: Verdict,
    titles: &[&str],
    if_proved: String,
) -> (Verdict, String) {
    let mut faults = proof.counterexamples.iter();
    let fault = faults.find(|fault| titles.contains(&fault.rule.as_deref().unwrap_or("coverage")));
    let gap = proof.gaps.iter().find(|gap| titles.contains(&&*gap.what)).or(proof.gaps.first());
    match (verdict, fault.or(proof.counterexamples.first())) {
        (Verdict::Refuted, Some(fault)) => {
            (Verdict::Violated, format!("{}. Witness: {}", fault.fault.explain(), fault.graph6))
        }
        (Verdict::Open, _) => {
            (verdict, gap.map(|gap| format!("{}: {}", gap.what, gap.reason)).unwrap_or_default())
        }
        (Verdict::Unreachable, _) => (verdict, "an earlier step matches wherever this does".into()),
        _ => (verdict, if_proved),
    }
}

fn whole(topic: Topic, solver: SolverId, proof: &Proof, if_proved: String) -> Entry {
    let outcome = outcome(proof, proof.verdict, &[], if_proved);
    let entry = Entry::new(claim_of_proof(topic, solver, proof), outcome);
    Entry { rests_on: Some(proof.patches), ..entry }
}

pub fn of_rules(proof: &Proof, solver: &SolverId) -> Vec<Entry> {
    let assumed =
        proof.assumptions.iter().map(|assumption| format!(". Assumed: {assumption}")).join("");
    let if_proved = format!("{} patches{assumed}", with_commas(proof.patches));
    let mut entries = vec![whole(Topic::Proof, solver.clone(), proof, if_proved)];
    entries.extend(proof.rows().map(|cases| of_cases(proof, solver, cases)));
    entries.push(Entry::new(
        claim_of_proof(Topic::ProofOfCoverage, solver.clone(), proof),
        outcome(proof, proof.coverage, &["coverage"], "from one vertex of degree above d".into()),
    ));
    entries
}

/// `cases` are one of the proof's rows, and so have one rule and one verdict.
fn of_cases(proof: &Proof, solver: &SolverId, cases: &[bdvd_prove::Case]) -> Entry {
    let (first, patches) = (&cases[0], cases.iter().map(|case| case.patches as u64).sum::<u64>());
    let only_on = first
        .only_on
        .iter()
        .map(|graph| format!("; it fires only in the component {graph}"))
        .join("");
    let titles = [&*first.title(), &format!("Step {} {}", first.step, first.rule)];
    let outcome = outcome(
        proof,
        first.verdict,
        &titles,
        format!("{} patches{only_on}", with_commas(patches)),
    );
    let case = Case {
        step: first.step,
        rule: first.rule.clone(),
        name: bdvd_prove::Case::span(cases),
        factor: cases.iter().filter_map(|case| case.factor).reduce(f64::max),
    };
    let claim = claim_of_proof(Topic::ProofOfCase(case), solver.clone(), proof);
    Entry { rests_on: Some(patches), ..Entry::new(claim, outcome) }
}

pub fn of_rule_set(proof: &Proof) -> Entry {
    let rules: usize = proof.cases.iter().map(|case| case.patches).sum();
    let if_proved = format!("the checker accepts all {} rules", with_commas(rules));
    whole(Topic::RuleSet, SolverId::RULE_SETS, proof, if_proved)
}
