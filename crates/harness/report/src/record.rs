//! The report of a record, made from the record alone.

use anyhow::Result;
use bdvd_analysis::checks::{self, Problem};
use bdvd_analysis::counted::Growth;
use bdvd_analysis::estimated::Estimated;
use bdvd_analysis::league::League;
use bdvd_analysis::study::Study;
use bdvd_analysis::verdicts::Exercised;
use bdvd_guards::spelling::quantity;
use bdvd_ledger::{Ledger, listed};
use bdvd_record::{JudgedRun, Results, Text, group_by};
use itertools::Itertools;
use serde_json::json;

use super::Table;
use super::page::{Block, Page};
use super::reproduction::Reproduction;
use super::sections::{
    costs, counted_growth, effective, emitted, estimated_growth, league, remarks, runs, study,
};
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
    league: League,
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
            league: League::new(runs),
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
        let (claims, claimants) =
            (unchecked.len(), listed(unchecked.iter().map(|run| &run.asked.solver).unique()));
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

    fn problem_table(&self, most_rows: usize) -> Option<Table> {
        let table = table!("problems", for problem in self.problems.iter().take(most_rows) => {
            "id" => &problem.id,
            "run" => Named(problem.run.clone()),
            "problem" => &problem.problem,
        });
        table.if_any()
    }

    pub fn text(&self) -> String {
        let (runs, mut opening) = (&self.results.runs, self.warnings());
        let text = |table: Table| Some(table.if_any()?.to_string());
        opening.extend(self.ledger.is_none().then(|| runs::tally(self.results)));
        let mut parts = Vec::from_iter((!opening.is_empty()).then(|| opening.join("\n")));
        parts.extend(self.problem_table(10).and_then(text));
        parts.extend(runs::first_crash(runs));
        if let Some(reproduction) = self.reproduction() {
            parts.extend(reproduction.text());
        } else {
            parts.extend(text(league::standings(&self.league)));
            parts.extend(text(league::duels(&self.league)));
            parts.extend(text(effective::table(runs)).map(|table| table + &effective::meaning()));
            parts.extend(text(emitted::table(runs)));
            parts.extend(emitted::amortised(runs));
            parts.extend(text(costs::table(runs)).map(|table| table + costs::MEANING));
            let fits = text(counted_growth::summary_table(&self.growths, &self.league.solvers));
            parts.extend(fits.map(|table| table + "These are the largest fits at small k, which show how trees start. An interval is over graphs, so one graph has none. method = \"estimate\" measures growth."));
            parts.extend(text(estimated_growth::summary(&self.estimates, None)));
            parts.extend(estimated_growth::remarks(&self.estimates));
            parts.extend(study::text(&self.studies));
            parts.extend(remarks::all(runs));
        }
        parts.iter().map(|part| part.trim_end()).join("\n\n") + "\n"
    }

    pub fn json(&self) -> serde_json::Value {
        let duels = league::all_duels(&self.league);
        let claims = self.ledger.as_ref().map(Ledger::rows).unwrap_or_default();
        json!({
            "name": self.results.manifest.name, "passed": !self.has_failed(), "runs": self.results.runs.len(),
            "missing": self.results.missing(), "statuses": runs::statuses(self.results), "problems": self.problems, "claims": claims,
            "growth": self.growths, "estimates": self.estimates, "solvers": self.league.standings(), "ratios": duels,
            "unchecked": checks::unchecked(&self.results.runs), "notes": self.results.manifest.notes,
        })
    }

    pub fn page(&self) -> Result<Page> {
        let (runs, reproduction) = (&self.results.runs, self.reproduction());
        let mut opening: Vec<_> = self.warnings().into_iter().map(Block::Alert).collect();
        opening.extend(self.problem_table(20).map(Block::Table));
        let subject = self.ledger.as_ref().map(|ledger| ledger.evidence.solver());
        let side_by_side = league::section(
            &self.league,
            runs.iter().map(|run| run.conditions.jobs).max().unwrap_or(1),
        );
        let growth = counted_growth::section(&self.growths, &self.league.solvers, subject);
        let counted = emitted::section(runs, subject).into_iter().chain(growth);
        let mut last = runs::section(self.results, self.ledger.is_none());
        let (title, mut sections) = if let Some(reproduction) = reproduction {
            let (answer, sections) = reproduction.content()?;
            opening.extend(answer);
            // Its sweeps are not timed, which leaves too few times to draw.
            let side_by_side = side_by_side.map(|mut own| {
                own.blocks.retain(|block| !matches!(block, Block::Figures(_)));
                own
            });
            let further = effective::section(runs).into_iter().chain(counted).chain(side_by_side);
            let files = further.map(|own| Block::Files(own.title, own.blocks)).collect();
            last.blocks.push(Block::Folded("Further figures and tables, as files".into(), files));
            (reproduction.title(), sections)
        } else {
            opening.extend(self.passed_checks().map(Block::Good));
            opening.push(Block::Text(format!("Each run deletes vertices until no degree exceeds d, within a budget k or as few as possible. {}", runs::tally(self.results))));
            opening.extend(remarks::all(runs).into_iter().map(Block::Text));
            let (first, later): (Vec<_>, Vec<_>) =
                self.studies.iter().partition(|own| study::comes_first(own));
            let mut sections = study::sections(first);
            sections.extend(effective::section(runs));
            sections.extend(estimated_growth::section(&self.estimates, None));
            sections.extend(side_by_side.into_iter().chain(counted).chain(costs::section(runs)));
            sections.extend(study::sections(later));
            (format!("Experiment: {}", self.results.manifest.name), sections)
        };
        sections.extend(runs::reader_notes(self.results));
        sections.push(last);
        Ok(Page { title, opening, sections })
    }
}
