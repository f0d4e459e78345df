//! The report of a record, made from the record alone. Its page and its text for a terminal open with the answer to
//! the question that its spec asks.

mod page;
mod question;
mod screen;
mod terminal;

use anyhow::Result;
use bdvd_analysis::checks::{self, Problem};
use bdvd_analysis::counted::Growth;
use bdvd_analysis::estimated::Estimated;
use bdvd_analysis::league::League;
use bdvd_analysis::study::Study;
use bdvd_analysis::verdicts::Exercised;
use bdvd_guards::spelling::quantity;
use bdvd_ledger::Ledger;
use bdvd_record::{JudgedRun, Results, Text, group_by};
use itertools::Itertools;
use serde_json::json;

use super::Table;
use super::reproduction::Reproduction;
use super::sections::league::Contest;
use super::sections::remarks::some_of;
use super::sections::runs;
use super::table::Cell::Named;
use super::table::table;

pub struct Report<'a> {
    results: &'a Results,
    /// Only a record of `reproduce` has one.
    ledger: Option<Ledger>,
    problems: Vec<Problem>,
    growths: Vec<Growth>,
    estimates: Vec<Estimated>,
    studies: Vec<Study>,
    contest: Contest<'a>,
}

impl<'a> Report<'a> {
    pub fn new(results: &'a Results) -> Result<Self> {
        let runs = &results.runs;
        let ledger = Ledger::read_whole(results)?;
        Ok(Self {
            results,
            problems: checks::problems(runs),
            growths: bdvd_analysis::counted::all(runs),
            estimates: bdvd_analysis::estimated::all(runs),
            studies: if ledger.is_none() { bdvd_analysis::study::all(runs) } else { Vec::new() },
            contest: Contest::new(League::new(runs, results.manifest.clock)),
            ledger,
        })
    }

    pub fn has_failed(&self) -> bool {
        !self.problems.is_empty() || self.ledger.iter().flat_map(Ledger::failures).next().is_some()
    }

    fn reproduction(&self) -> Option<Reproduction<'_>> {
        self.ledger.as_ref().map(|ledger| Reproduction {
            ledger,
            evidence: &ledger.evidence,
            conclusion: ledger.conclusion(&self.problems),
            estimates: &self.estimates,
            runs: &self.results.runs,
        })
    }

    /// What a reader must know before trusting any number.
    fn warnings(&self) -> Vec<String> {
        let (runs, planned) = (&self.results.runs, self.results.manifest.planned_runs);
        let distinct = |of: fn(&JudgedRun) -> &Text| group_by(runs, |run| of(run)).len();
        let (builds, machines) =
            (distinct(|run| &run.conditions.build), distinct(|run| &run.conditions.machine));
        let (problems, missing) = (self.problems.len(), self.results.missing());
        let left_out = self.results.left_out;
        let unchecked = Vec::from_iter(runs.iter().filter(|run| run.has_unchecked_claim()));
        let (claims, claimants) = (
            unchecked.len(),
            some_of(unchecked.iter().map(|run| run.asked.solver.to_string()).unique().collect()),
        );
        let runs_are = |count| quantity(count, "run is", "runs are");
        let notes = [
            (problems > 0).then(|| format!("{} wrong, at odds with another solver or above a bound.", runs_are(problems))),
            (claims > 0).then(|| format!("Unchecked: {claimants} claimed a factor in {}, but named no tree. That takes leaves with a budget, or tree_k and tree_leaves without one.", quantity(claims, "run", "runs"))),
            (missing > 0).then(|| format!("This record is partial: {missing} of {} missing.", quantity(planned, "planned run is", "planned runs are"))),
            (left_out > 0).then(|| format!("{} from earlier versions of a command, a graph or the spec, and left out here. runs.csv keeps them.", runs_are(left_out))),
            (builds > 1).then(|| format!("The runs come from {builds} different builds.")),
            (machines > 1).then(|| format!("The runs come from {machines} different machines, so their times may not be comparable.")),
        ];
        notes.into_iter().flatten().collect()
    }

    /// Names only the checks that some run of this record could have failed.
    fn passed_checks(&self) -> Option<String> {
        let exercised = Exercised::by(&self.results.runs);
        let trees = match exercised.has_unchecked_claims {
            true => "No tree that was checked exceeded its bound.",
            false => "No counted tree exceeded its bound.",
        };
        let passed = [
            exercised.solutions.then_some("Every solution was verified."),
            exercised
                .lower_bounds
                .then_some("No solver's lower bound is above another's solution."),
            exercised.trees.then_some(trees),
        ];
        let passed = passed.into_iter().flatten().join(" ");
        (self.problems.is_empty() && !passed.is_empty()).then_some(passed)
    }

    fn problem_table(&self) -> Option<Table> {
        let table = table!("problems", for problem in &self.problems => {
            "id" => &problem.id,
            "run" => Named(problem.run.clone()),
            "problem" => &problem.problem,
        });
        Table { most_rows: 20, ..table }.if_any()
    }

    pub fn json(&self) -> serde_json::Value {
        let Contest { league, duels, tests, .. } = &self.contest;
        let best = self.contest.has_rivals().then(|| league.verdict(tests));
        let claims = self.ledger.as_ref().map(Ledger::rows).unwrap_or_default();
        json!({
            "name": self.results.manifest.name, "passed": !self.has_failed(), "runs": self.results.runs.len(),
            "missing": self.results.missing(), "statuses": runs::statuses(self.results), "problems": self.problems, "claims": claims,
            "growth": self.growths, "estimates": self.estimates, "solvers": league.standings(), "ratios": duels,
            "clock": self.results.manifest.clock, "tests": tests, "best": best,
            "unchecked": checks::unchecked(&self.results.runs), "notes": self.results.manifest.notes,
        })
    }
}
