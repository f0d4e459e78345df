//! The entries that rest on counted trees.

use anyhow::Result;
use bdvd_analysis::checks::{self, witness_file};
use bdvd_generators::Recipe;
use bdvd_guards::spelling::quantity;
use bdvd_record::{JudgedRun, RuleRow, Status, group_by};
use bdvd_search::RuleInfo;
use bdvd_search::branching::Verdict;
use bdvd_statistics::{line, median};
use itertools::Itertools;

use super::{StudiedSolver, proofs};
use crate::claim::GrowingSize;
use crate::sentence::with_commas;
use crate::{Case, Claim, Entry, Evidence, OTHER_CASES, Rival, SolverId, Topic};

/// What doubles, and the label of the instances in which it does.
const SCALINGS: [(GrowingSize, &str); 2] =
    [(GrowingSize::Vertices, "scaling-n"), (GrowingSize::HubDegree, "scaling-hub")];

pub fn entries(
    solver: StudiedSolver,
    runs: &[JudgedRun],
    evidence: &Evidence,
) -> Result<Vec<Entry>> {
    let by_d = |solver: &SolverId| {
        let own = runs.iter().filter(|run| run.is_counted() && run.asked.solver == solver.name());
        group_by(own, |run| run.asked.d)
    };
    let trees = |topic: Topic, solver: &SolverId| {
        Vec::from_iter(by_d(solver).into_iter().map(|(d, runs)| {
            let factor = runs.iter().find_map(|run| run.found.alpha);
            let bound = factor.and_then(|factor| evidence.bound(solver, d, factor));
            whole_trees(Claim { bound, ..Claim::about(topic.clone(), solver.clone(), d) }, &runs)
        }))
    };
    let studied = evidence.studied();
    let mut entries = trees(Topic::Trees, &studied);
    for (d, runs) in by_d(&studied) {
        let rules = solver(d)?.engine.rules(d);
        entries.extend(rules.iter().flat_map(|rule| cases(rule, d, &runs, evidence)));
    }
    let rivals = Rival::ALL
        .into_iter()
        .filter(|rival| rival.solver != studied && evidence.is_itself(&rival.solver));
    entries.extend(rivals.flat_map(|rival| trees(Topic::RivalTrees(rival), &rival.solver)));
    entries.extend(SCALINGS.into_iter().filter_map(|scaling| polynomial(scaling, &studied, runs)));
    entries.push(answers(runs));
    Ok(entries)
}

fn largest_factor<'a>(rules: impl Iterator<Item = &'a RuleRow>) -> Option<&'a RuleRow> {
    rules.max_by(|a, b| a.factor.unwrap_or(0.0).total_cmp(&b.factor.unwrap_or(0.0)))
}

/// The smallest of the runs that `fault` objects to: the evidence, and the run's id.
fn smallest_violation(
    runs: &[&JudgedRun],
    fault: impl Fn(&JudgedRun) -> Option<String>,
) -> Option<(String, String)> {
    let faults = runs.iter().filter_map(|run| Some((run, fault(run)?)));
    let (run, problem) = faults.min_by_key(|(run, _)| (run.asked.graph.vertices, run.asked.k))?;
    let evidence =
        format!("{problem} on {}. Witness: {}", run.asked.graph.name, witness_file(&run.id));
    Some((evidence, run.id.clone()))
}

/// Holds each tree to the very bound that the claim's sentence gives.
fn whole_trees(claim: Claim, runs: &[&JudgedRun]) -> Entry {
    let trees = runs.iter().filter(|run| run.found.status == Status::No);
    let (count, deepest) = (trees.clone().count(), trees.filter_map(|run| run.asked.k).max());
    let is_amortised = claim.bound.is_some_and(|bound| bound.is_amortised());
    let rows = || runs.iter().flat_map(|run| &run.rules);
    let largest_cost = rows().filter_map(|row| row.largest_cost).reduce(f64::max);
    let unfinished = runs.iter().filter(|run| run.found.status > Status::Skipped).count();
    let fault = |run: &JudgedRun| {
        checks::broken_claim(run).or_else(|| {
            let tree = run.found.tree?;
            checks::too_many_leaves(tree.k, tree.leaves, claim.bound?.most_leaves(tree.k))
        })
    };
    let (violation, witness) = smallest_violation(runs, fault).unzip();
    let outcome = match (violation, deepest.filter(|_| claim.bound.is_some())) {
        (Some(violation), _) => (Verdict::Violated, violation),
        (None, Some(_)) if unfinished > 0 => {
            (Verdict::Open, quantity(unfinished, "run", "runs") + " did not finish")
        }
        (None, Some(k)) => {
            let measured = match largest_cost {
                Some(_) => "measured is the largest cost of a node, whose bound is 1; ",
                None if is_amortised => "",
                None => "measured is the largest emitted factor; ",
            };
            let range = format!(
                "all {count} whole trees, up to k = {k}, are within that bound",
                count = with_commas(count)
            );
            (Verdict::Supported, format!("{measured}{range}"))
        }
        (None, None) => (Verdict::NotExercised, "no whole tree was checked against a claim".into()),
    };
    let worst = largest_factor(rows()).filter(|_| !is_amortised);
    let measured = largest_cost.or(worst.and_then(|rule| rule.factor));
    Entry { measured, rests_on: Some(count as u64), witness, ..Entry::new(claim, outcome) }
}

fn fault_of_case(row: &RuleRow) -> Option<String> {
    if checks::exceeds_recurrence(row) {
        return Some(format!(
            "emitted {} against {}",
            row.vector.as_ref()?,
            row.recurrence.as_ref()?
        ));
    }
    checks::above_potential(row)
}

/// An entry for each case that the rule lists, the one with the largest bound first, and one for any
/// others that fired.
fn cases(rule: &RuleInfo, d: usize, runs: &[&JudgedRun], evidence: &Evidence) -> Vec<Entry> {
    let listed = (rule.cases)()
        .into_iter()
        .map(|case| ((rule.case_name)(case), (rule.recurrence)(case).factor()));
    let listed = listed.sorted_by(|a, b| b.1.total_cmp(&a.1)).collect_vec();
    let is_of_rule = |row: &RuleRow| row.step == Some(rule.step) && row.rule == rule.name;
    // The two rules of Step 5 share a name, and each names one case whatever it is given.
    let has_further_cases = (rule.case_name)(0) != (rule.case_name)(1);
    let is_other = |row: &RuleRow| {
        has_further_cases && is_of_rule(row) && listed.iter().all(|(name, _)| row.case != *name)
    };
    let entry = |name: &str, bound: Option<f64>, is_own: &dyn Fn(&RuleRow) -> bool| {
        let rows = || runs.iter().flat_map(|run| &run.rules).filter(|row| is_own(row));
        let (violation, witness) = smallest_violation(runs, |run| {
            run.rules.iter().filter(|row| is_own(row)).find_map(fault_of_case)
        })
        .unzip();
        let (worst, fired) = (largest_factor(rows()), rows().map(|row| row.fired).sum::<u64>());
        let outcome = match (violation, worst.and_then(|row| row.vector.as_ref())) {
            (Some(violation), _) => (Verdict::Violated, violation),
            (None, Some(vector)) => (
                Verdict::Supported,
                format!("{}, at worst {vector}", quantity(with_commas(fired), "firing", "firings")),
            ),
            _ if proofs::is_unreachable(evidence, d, (rule.step, &rule.name, name)) => (
                Verdict::Unreachable,
                "no run reached it, and the proof shows that none can".into(),
            ),
            _ => (Verdict::NotExercised, "no run reached it".into()),
        };
        let factor = bound.or_else(|| rows().filter_map(|row| row.bound).reduce(f64::max));
        let case = Case { step: rule.step, rule: rule.name.clone(), name: name.into(), factor };
        Entry {
            measured: worst.and_then(|row| row.factor),
            rests_on: Some(fired),
            witness,
            ..Entry::new(Claim::about(Topic::Step(case), evidence.studied(), d), outcome)
        }
    };
    let of_listed = |(name, bound): &(String, f64)| {
        entry(name, Some(*bound), &|row| is_of_rule(row) && row.case == *name)
    };
    let mut entries = listed.iter().map(of_listed).collect_vec();
    let others = entry(if entries.is_empty() { "" } else { OTHER_CASES }, None, &is_other);
    entries.extend((entries.is_empty() || others.rests_on > Some(0)).then_some(others));
    entries
}

/// The paper names no exponent, so a slope is a figure and no verdict.
fn polynomial(
    (growing, label): (GrowingSize, &str),
    solver: &SolverId,
    runs: &[JudgedRun],
) -> Option<Entry> {
    let finished = runs.iter().filter(|run| {
        run.asked.graph.series == label && run.asked.solver == solver.name() && run.is_solved()
    });
    let size = |recipe: &Recipe| recipe.n.or(recipe.degree);
    let by_size = group_by(finished, |run| {
        run.asked.graph.recipe.as_ref().and_then(size).unwrap_or_default()
    });
    let per_node = |runs: &Vec<&JudgedRun>| {
        let times = runs.iter().map(|run| Some(run.cost.seconds? / run.cost.nodes? as f64));
        times.collect::<Option<_>>().map(median)
    };
    let point = |(size, runs): &(u32, _)| Some((f64::from(*size).ln(), per_node(runs)?.ln()));
    let (slope, _) = line(&by_size.iter().map(point).collect::<Option<Vec<_>>>()?)?;
    let ((low, runs), (high, _)) = (by_size.first()?, by_size.last()?);
    let evidence = format!(
        "measured is the log-log slope of time per node, set-up included, at k = {} as {growing} doubles from {low} to {high}",
        runs[0].asked.budget,
        low = with_commas(low),
        high = with_commas(high)
    );
    let claim = Claim::about(Topic::Polynomial(growing), solver.clone(), runs[0].asked.d);
    Some(Entry { measured: Some(slope), ..Entry::new(claim, (Verdict::Measured, evidence)) })
}

/// A solver that always says no is caught only where another finds a solution at the same budget,
/// and the check means something only if both answers occur.
fn answers(runs: &[JudgedRun]) -> Entry {
    let decided = runs
        .iter()
        .filter(|run| run.is_counted() && matches!(run.found.status, Status::Yes | Status::No));
    let problems = group_by(decided, |run| {
        (&run.asked.graph.fingerprint, run.asked.d, run.asked.k, run.asked.complement)
    });
    let shared =
        problems.values().filter(|runs| !runs.iter().map(|run| &run.asked.solver).all_equal());
    let (yes, no): (Vec<_>, Vec<_>) = shared.partition(|runs| runs[0].found.status == Status::Yes);
    let (yes, no) = (yes.len(), no.len());
    let outcome = match checks::wrong_answers(runs).first() {
        Some(problem) => (Verdict::Violated, format!("{}: {}", problem.run, problem.problem)),
        None if yes == 0 || no == 0 => (
            Verdict::NotExercised,
            format!(
                "several solvers answered {yes} problems with yes and {no} with no, and it takes both"
            ),
        ),
        None => (
            Verdict::Supported,
            format!(
                "on {yes} problems all found a solution, which was verified, and on {no} all said no",
                yes = with_commas(yes),
                no = with_commas(no)
            ),
        ),
    };
    Entry { rests_on: Some((yes + no) as u64), ..Entry::new(Claim::new(Topic::Answers), outcome) }
}
