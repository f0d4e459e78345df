//! What each case really added to the trees of a spec with `effective = true`.

use bdvd_analysis::effects::{Effect, budget, deepest};
use bdvd_analysis::series::SeriesNames;
use bdvd_record::{JudgedRun, RuleRow, Status, group_by};

use crate::Table;
use crate::page::{Block, Section};
use crate::rules::EFFECTIVE_FACTOR;
use crate::table::Cell::{Factor, Named, Tidy, UpperBound};
use crate::table::{Cell, table};

const POOLED: &str = "Each row pools the deepest whole tree of each graph, and k is the largest budget among those. Near the leaves the budget cuts branches off, which lowers a factor.";

/// One case of one solver, on some graphs at one d.
struct Line<'a> {
    /// The deepest tree of each graph.
    runs: Vec<&'a JudgedRun>,
    rule: &'a RuleRow,
    bound: Option<f64>,
    effect: Effect,
}

impl Line<'_> {
    fn k(&self) -> Option<usize> {
        self.runs.iter().filter_map(|run| budget(run)).max()
    }
}

/// Pools the graphs that have the same `group`.
fn lines<'a>(runs: &[&'a JudgedRun], group: &dyn Fn(&JudgedRun) -> String) -> Vec<Line<'a>> {
    let groups = group_by(runs.iter().copied(), |run| (&run.asked.solver, run.asked.d, group(run)));
    let mut lines = Vec::new();
    for runs in groups.into_values().map(|runs| deepest(&runs)) {
        let rows =
            runs.iter().flat_map(|run| &run.rules).filter(|row| row.deletion_share > Some(0.0));
        for ((step, title), rows) in group_by(rows, |row| (row.step, row.title())) {
            let effect = Effect::of(&runs, &|row| row.step == step && row.title() == title);
            let bound = rows.iter().filter_map(|row| row.bound).reduce(f64::max);
            lines.extend(effect.map(|effect| Line {
                runs: runs.clone(),
                rule: rows[0],
                bound,
                effect,
            }));
        }
    }
    lines
}

fn counted(runs: &[JudgedRun]) -> Vec<&JudgedRun> {
    runs.iter().filter(|run| run.found.effective.is_some()).collect()
}

/// Over all graphs.
pub fn table(runs: &[JudgedRun]) -> Table {
    table!("effective-factors", for line in lines(&counted(runs), &|_| String::new()) => {
        "solver" => &line.runs[0].asked.solver,
        "d" => line.runs[0].asked.d,
        "k" => line.k(),
        "rule" => Named(line.rule.title()),
        "bound" => line.bound.map(UpperBound),
        "effective factor" => line.effect.factor.map(Factor),
        "share of deletions" => Cell::share(line.effect.share),
    })
}

/// By series, with the shares of estimated trees too. Those have no factor.
pub fn tidy(runs: &[JudgedRun]) -> Table {
    let names = SeriesNames::new(runs);
    let estimated = runs.iter().filter(|run| run.found.status == Status::Estimated).collect();
    let both = [counted(runs), estimated].map(|runs| lines(&runs, &|run| names.of(run)));
    table!("effective-by-series", for line in both.into_iter().flatten() => {
        "solver" => &line.runs[0].asked.solver,
        "d" => line.runs[0].asked.d,
        "series" => names.of(line.runs[0]),
        "method" => if line.runs[0].is_counted() { "count" } else { "estimate" },
        "graphs" => line.runs.len(),
        "k" => line.k(),
        "step" => line.rule.step,
        "rule" => &line.rule.rule,
        "case" => line.rule.broad_case().to_owned(),
        "bound" => line.bound.map(Tidy),
        "effective_factor" => line.effect.factor.map(Tidy),
        "deletion_share" => Tidy(line.effect.share),
    })
}

pub fn meaning() -> String {
    format!("{EFFECTIVE_FACTOR} {POOLED}")
}

pub fn section(runs: &[JudgedRun]) -> Option<Section> {
    let files = Block::Files("For each series".into(), vec![Block::Data(tidy(runs))]);
    let blocks = vec![Block::Text(meaning()), Block::Table(table(runs).if_any()?), files];
    Some(Section::new("What each step really costs", blocks))
}
