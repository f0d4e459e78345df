//! What the lines of a study have in common, and what tells each from the others.

use bdvd_analysis::study::{Line, Measure, Study};
use bdvd_record::Budget;
use itertools::Itertools;

use super::name::Name;
use super::pages::Item;

/// Which trees a line is of, as in "over k = 100 to 200".
fn budget_of(line: &Line, measure: Measure) -> Option<String> {
    Some(match (line.budget.filter(|_| measure != Measure::Optimum)?, line.from_k) {
        (k, Some(from)) => format!("over k = {from} to {k}"),
        (Budget::Minimize, _) => "to find the optimum".into(),
        (Budget::BelowOptimum(0), _) => "up to the first optimal solution".into(),
        (k, _) => format!("at k = {k}"),
    })
}

/// A line, with what tells it from the others of its study.
pub struct Placed<'a> {
    pub line: &'a Line,
    pub solver: Name,
    /// That solver's place in the palette.
    colour: Option<usize>,
    /// Its graphs, or else the first parameter that differs.
    pub main: Name,
    /// All else that differs, such as d.
    pub rest: Name,
}

pub struct Layout<'a> {
    pub study: &'a Study,
    /// The budget of every line, if they have one in common.
    pub budget: Option<String>,
    /// What else they have in common, apart from the solver.
    pub common: Name,
    pub lines: Vec<Placed<'a>>,
}

impl<'a> Layout<'a> {
    /// `solvers` are all those of the record, in the order of their colours.
    pub fn of(study: &'a Study, solvers: &[&str]) -> Self {
        let budgets = study.lines.iter().map(|line| budget_of(line, study.measure));
        let budget = budgets.clone().all_equal_value().ok();
        // The first of each line's may give it its colour.
        let settings = study.lines.iter().zip(budgets).map(|(line, own_budget)| {
            let held = line.held.iter().map(|(axis, at)| Name::worded(format!("{axis} = {at}")));
            let first = [Name::verbatim(line.graphs.as_ref())].into_iter().chain(held);
            let d = line.d.map(|d| format!("d = {d}"));
            let last = d.into_iter().chain(own_budget.filter(|_| budget.is_none()));
            [first.collect_vec(), last.map(Name::worded).collect()]
        });
        let settings = settings.collect_vec();
        let is_common =
            |name: &&Name| settings.iter().all(|own| own.iter().flatten().contains(name));
        let common = settings.iter().take(1).flatten().flatten().filter(is_common).collect_vec();
        let lines = study.lines.iter().zip(&settings).map(|(line, own)| {
            let [mut first, last] =
                own.each_ref().map(|names| names.iter().filter(|name| !common.contains(name)));
            let (solver, main) = (Name::verbatim(line.solver.as_ref()), Name::joined(first.next()));
            let colour = solvers.iter().position(|&own| Some(own) == line.solver.as_deref());
            Placed { line, solver, colour, main, rest: Name::joined(first.chain(last)) }
        });
        Self {
            study,
            lines: lines.collect(),
            common: Name::joined(common),
            budget: budget.flatten(),
        }
    }

    /// As in "growth over k = 100 to 200".
    pub fn measure(&self) -> String {
        let name = match self.study.measure {
            Measure::Seconds(clock) => clock.unit(),
            Measure::LnLeaves => "leaves",
            Measure::LnNodes => "nodes",
            other => other.name(),
        };
        [name].into_iter().chain(self.budget.as_deref()).join(" ")
    }

    /// For the measure itself. Each solver has a column, unless the colours are free for them or times are compared.
    pub fn items(&self) -> Vec<Item<&'a Line>> {
        let has_several_solvers = !self.lines.iter().map(|own| &own.solver).all_equal();
        let is_time = self.study.measure.is_time();
        let by_colour =
            has_several_solvers && (is_time || self.lines.iter().all(|own| own.main.is_empty()));
        let item = |own: &Placed<'a>| {
            let (solver, main) = (own.solver.clone(), own.main.clone());
            let (column, colour) = if by_colour { (main, solver) } else { (solver, main) };
            let solver = own.colour.filter(|_| by_colour);
            Item { row: own.rest.clone(), column, colour, solver, content: own.line }
        };
        self.lines.iter().map(item).sorted_by_key(|item| item.solver.filter(|_| is_time)).collect()
    }
}
