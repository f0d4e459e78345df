//! The ledger: one row for each checkable statement of the paper, and for each d that it was
//! measured at.

use std::collections::BTreeSet;

use anyhow::Result;
use serde::{Deserialize, Serialize};

use super::errata::Erratum;
use super::{algebra, checks, group_by, lemmas};
use crate::audit::worst_case::WorstCase;
use crate::audit::{Audit, Fault};
use crate::branching::Verdict;
use crate::experiment::{Origin, RuleRow, RunWithRules};
use crate::solvers::Solver;
use crate::statistics::{line, median};

pub const CLAIMS_FILE: &str = "claims.csv";
pub const EVIDENCE_FILE: &str = "evidence.json";

/// The labels of the instances that measure the polynomial, and what doubles in each.
const SCALINGS: [(&str, &str, &str); 2] =
    [("polynomial-n", "scaling-n", "n"), ("polynomial-degree", "scaling-hub", "a hub's degree")];

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Claim {
    pub claim: String,
    /// Absent for a statement that was checked over a range of d.
    pub d: Option<usize>,
    pub bound: Option<f64>,
    pub measured: Option<f64>,
    pub verdict: Verdict,
    pub evidence: String,
    pub statement: String,
}

/// What `reproduce` finds besides its runs.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Evidence {
    pub audits: Vec<Audit>,
    pub worst_cases: Vec<WorstCase>,
    pub errata: Vec<Erratum>,
}

impl Claim {
    fn new(
        claim: &str,
        d: Option<usize>,
        statement: &str,
        verdict: Verdict,
        evidence: String,
    ) -> Self {
        Self {
            claim: claim.into(),
            d,
            bound: None,
            measured: None,
            verdict,
            evidence,
            statement: statement.into(),
        }
    }

    fn exact(
        claim: &str,
        d: Option<usize>,
        statement: &str,
        result: Result<String, String>,
    ) -> Self {
        let verdict = if result.is_ok() { Verdict::Holds } else { Verdict::Violated };
        Self::new(claim, d, statement, verdict, result.unwrap_or_else(|failure| failure))
    }
}

pub fn witness_file(id: &str) -> String {
    format!("witnesses/{id}.col")
}

/// `lemma_vertices` is the size up to which the lemmas are tried on all graphs.
pub fn ledger(
    paper: &Solver,
    runs: &[RunWithRules],
    evidence: &Evidence,
    lemma_vertices: usize,
) -> Result<Vec<Claim>> {
    const LEMMA_D: usize = 4;
    let of_solver =
        |name: &str| group_by(runs.iter().filter(|run| run.solver == name), |run| run.d);
    let (by_d, mut claims) = (of_solver(paper.name()), Vec::new());
    for (&d, runs) in &by_d {
        let (name, statement) = if d == 2 {
            ("theorem2", "Solved in O*(3.0645^k)")
        } else {
            ("theorem1", "Solved in O*((d+1)^k)")
        };
        claims.push(whole_trees(name, statement, d, runs));
    }
    for (&d, runs) in &by_d {
        let steps: BTreeSet<_> = paper.engine(d)?.rules(d).iter().map(|rule| rule.step).collect();
        for step in steps {
            claims.push(step_bound(paper, step, d, runs)?);
        }
    }
    claims.extend(of_solver("star").iter().map(|(&d, runs)| {
        whole_trees("star-baseline", "Branching on a star takes O*((d+2)^k)", d, runs)
    }));
    claims.extend(SCALINGS.map(|scaling| polynomial(scaling, runs)));
    let wrong = checks::wrong_answers(runs);
    let solved = runs.iter().filter(|run| run.status.is_solved()).count();
    claims.push(match wrong.first() {
        Some(problem) => Claim::new(
            "answers",
            None,
            "The solvers agree",
            Verdict::Violated,
            format!("{}: {}", problem.run, problem.problem),
        ),
        None => Claim::new(
            "answers",
            None,
            "The solvers agree",
            Verdict::Supported,
            format!("no answer in {solved} finished runs contradicts a verified solution"),
        ),
    });
    for lemma in lemmas::check(lemma_vertices, LEMMA_D)? {
        let range = format!(
            "all {} connected graphs of up to {lemma_vertices} vertices, d = 0 to {LEMMA_D}",
            lemma.graphs
        );
        claims.push(Claim::exact(
            lemma.name,
            None,
            lemma.statement,
            lemma.counterexample.map_or(Ok(range), |graph| Err(format!("fails on {graph}"))),
        ));
    }
    claims.extend(evidence.audits.iter().flat_map(audited));
    claims.extend(
        algebra::check()
            .into_iter()
            .map(|checked| Claim::exact(checked.name, None, checked.statement, checked.result)),
    );
    claims.extend(evidence.errata.iter().map(|erratum| {
        let (verdict, finding) = if erratum.is_confirmed {
            (Verdict::Erratum, &*erratum.finding)
        } else {
            (Verdict::NotExercised, "The witness did not show the fault.")
        };
        let (bound, measured) = erratum.factors.unzip();
        Claim {
            bound,
            measured,
            ..Claim::new(
                &erratum.claim,
                Some(erratum.d),
                &erratum.title,
                verdict,
                format!("{finding} Witness: {}", erratum.graph6),
            )
        }
    }));
    Ok(claims)
}

fn largest_factor<'a>(rules: impl Iterator<Item = &'a RuleRow>) -> Option<&'a RuleRow> {
    rules.max_by(|a, b| a.factor.unwrap_or(0.0).total_cmp(&b.factor.unwrap_or(0.0)))
}

/// The smallest of the runs that `fault` objects to, in words.
fn smallest_violation(
    runs: &[&RunWithRules],
    fault: impl Fn(&RunWithRules) -> Option<String>,
) -> Option<String> {
    let (run, problem) = runs
        .iter()
        .filter_map(|run| Some((run, fault(run)?)))
        .min_by_key(|(run, _)| (run.vertices, run.k))?;
    Some(format!("{problem} on {}. Witness: {}", run.instance, witness_file(&run.id)))
}

fn whole_trees(name: &str, statement: &str, d: usize, runs: &[&RunWithRules]) -> Claim {
    let trees = runs.iter().filter(|run| run.status == crate::experiment::Status::No);
    let (count, deepest) = (trees.clone().count(), trees.filter_map(|run| run.k).max());
    let (verdict, evidence) = match (smallest_violation(runs, checks::broken_claim), deepest) {
        (Some(violation), _) => (Verdict::Violated, violation),
        (None, Some(k)) => (
            Verdict::Supported,
            format!(
                "measured is the largest emitted factor; all {count} whole trees, up to k = {k}, have at most bound^k leaves"
            ),
        ),
        (None, None) => (Verdict::NotExercised, "no whole tree was searched".into()),
    };
    let measured =
        largest_factor(runs.iter().flat_map(|run| &run.rules)).and_then(|rule| rule.factor);
    Claim {
        bound: runs.iter().find_map(|run| run.alpha),
        measured,
        ..Claim::new(name, Some(d), statement, verdict, evidence)
    }
}

fn step_bound(paper: &Solver, step: u32, d: usize, runs: &[&RunWithRules]) -> Result<Claim> {
    let rules: Vec<_> =
        paper.engine(d)?.rules(d).into_iter().filter(|rule| rule.step == step).collect();
    let bounds = rules
        .iter()
        .flat_map(|rule| (rule.cases)().into_iter().map(|case| (rule.recurrence)(case).factor()));
    let rows = || runs.iter().flat_map(|run| &run.rules).filter(|rule| rule.step == Some(step));
    let violation = smallest_violation(runs, |run| {
        let rule = run
            .rules
            .iter()
            .find(|rule| rule.step == Some(step) && checks::exceeds_recurrence(rule))?;
        Some(format!("emitted {} against {}", rule.vector.as_ref()?, rule.recurrence.as_ref()?))
    });
    let worst = largest_factor(rows());
    let (verdict, evidence) = match (violation, worst.and_then(|rule| rule.vector.as_ref())) {
        (Some(violation), _) => (Verdict::Violated, violation),
        (None, Some(vector)) => (
            Verdict::Supported,
            format!("{} firings, at worst {vector}", rows().map(|rule| rule.fired).sum::<u64>()),
        ),
        (None, None) if rules.iter().any(|rule| rule.can_fire) => {
            (Verdict::NotExercised, "no run reached it".into())
        }
        (None, None) => (Verdict::NotExercised, format!("cannot fire at d = {d}")),
    };
    let statement = format!("Step {step} ({}) branches within its recurrence", rules[0].name);
    let claim = Claim::new(&format!("step{step}"), Some(d), &statement, verdict, evidence);
    Ok(Claim {
        bound: bounds.reduce(f64::max),
        measured: worst.and_then(|rule| rule.factor),
        ..claim
    })
}

/// The paper names no exponent, so there is no bound, and a slope cannot violate anything.
fn polynomial((name, label, growing): (&str, &str, &str), runs: &[RunWithRules]) -> Claim {
    let size = |run: &&RunWithRules| match run.instance().map(|instance| instance.origin.clone()) {
        Ok(Origin::Recipe(recipe)) => recipe.n.or(recipe.degree).unwrap_or_default(),
        _ => 0,
    };
    let by_size =
        group_by(runs.iter().filter(|run| run.series == label && run.status.is_solved()), size);
    let per_node = |runs: &Vec<&RunWithRules>| {
        median(runs.iter().map(|run| run.seconds / run.nodes.unwrap_or(1) as f64).collect())
    };
    let points: Vec<_> =
        by_size.iter().map(|(&size, runs)| (f64::from(size).ln(), per_node(runs).ln())).collect();
    let statement = format!("Time per node is polynomial in {growing}");
    match (line(&points), by_size.first_key_value(), by_size.last_key_value()) {
        (Some((slope, _)), Some((low, runs)), Some((high, _))) => {
            let evidence = format!(
                "measured is the log-log slope of time per node, set-up included, at k = {} as {growing} doubles from {low} to {high}",
                runs[0].budget
            );
            Claim {
                measured: Some(slope),
                ..Claim::new(name, Some(runs[0].d), &statement, Verdict::Supported, evidence)
            }
        }
        _ => Claim::new(
            name,
            None,
            &statement,
            Verdict::NotExercised,
            "too few runs finished".into(),
        ),
    }
}

/// Lemma 6, and the soundness of each step.
fn audited(audit: &Audit) -> Vec<Claim> {
    let range = format!(
        "all {} connected graphs of maximum degree d+1 on up to {} vertices, {} of higher degree and {} larger samples",
        audit.graphs,
        audit.max_vertices.unwrap_or(0),
        audit.any_degree_graphs,
        audit.sampled_graphs
    );
    let failure = |step| {
        let found = audit
            .counterexamples
            .iter()
            .find(|failure| failure.step == step && failure.fault != Fault::Unchecked);
        found.map(|failure| format!("{}. Witness: {}", failure.fault.explain(), failure.graph6))
    };
    let mut claims = vec![Claim::exact(
        "lemma6",
        Some(audit.d),
        "Some step applies while a degree exceeds d",
        failure(None).map_or(Ok(range), Err),
    )];
    for (step, cases) in group_by(&audit.cases, |case| case.step) {
        let (name, statement) = (
            format!("audit-step{step}"),
            format!("Every match of Step {step} keeps an optimum and emits within its recurrence"),
        );
        claims.push(match cases.iter().map(|case| case.matches).sum::<u64>() {
            0 if cases.iter().any(|case| case.can_fire) => Claim::new(
                &name,
                Some(audit.d),
                &statement,
                Verdict::NotExercised,
                "no graph reached it".into(),
            ),
            0 => Claim::new(
                &name,
                Some(audit.d),
                &statement,
                Verdict::NotExercised,
                format!("cannot fire at d = {}", audit.d),
            ),
            matches => Claim::exact(
                &name,
                Some(audit.d),
                &statement,
                failure(Some(step)).map_or(
                    Ok(format!("all {matches} matches on the graphs of lemma6, by brute force")),
                    Err,
                ),
            ),
        });
    }
    claims
}
