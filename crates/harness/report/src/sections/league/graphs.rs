//! The table with a row for each graph, at each d and budget.

use bdvd_analysis::league::{Attempt, League, Problem, Yardstick};
use bdvd_record::{Clock, JudgedRun};
use itertools::Itertools;

use super::Contest;
use crate::Table;
use crate::page::{Block, Section};
use crate::sections::runs::MOST_RUNS;
use crate::table::Cell::{Between, Count, OfRun, Seconds, Text, Tidy};
use crate::table::{Cell, table};

/// A page lists the run behind each of its cells, and has room for only so many.
fn rows_on_a_page(league: &League) -> usize {
    (MOST_RUNS / league.solvers.len().max(1)).max(1)
}

/// The runs to which the page's cells lead.
pub fn linked_runs<'a>(league: &League<'a>) -> impl Iterator<Item = &'a JudgedRun> {
    let shown = league.problems.iter().take(rows_on_a_page(league));
    shown.flat_map(|problem| problem.attempts().map(Attempt::run))
}

fn shown(cost: f64, yardstick: Yardstick) -> Cell {
    if yardstick == Yardstick::Nodes { Count(cost as u64) } else { Seconds(cost) }
}

/// Its cost, or else its status. Costs that read as the least are all the best.
fn cell(attempt: &Attempt, problem: &Problem, yardstick: Yardstick) -> Cell {
    let content = attempt.cost(yardstick).map(|cost| {
        let least = problem.attempts().filter_map(|any| any.cost(yardstick)).fold(cost, f64::min);
        let [own, least] = [cost, least].map(|cost| shown(cost, yardstick));
        let is_best = problem.attempts().count() > 1 && own.to_string() == least.to_string();
        own.best_if(is_best)
    });
    let run = attempt.run();
    OfRun(content.unwrap_or_else(|| Text(run.found.status.to_string())).into(), run.id.clone())
}

pub fn table(league: &League) -> Table {
    let problems = &league.problems;
    let are_plexes = problems.iter().all(|problem| problem.asked.complement);
    let name = |problem: &Problem| match problem.asked.complement && !are_plexes {
        true => format!("{} (complement)", problem.asked.graph.name),
        false => problem.asked.graph.name.to_string(),
    };
    let known = |problem: &Problem| {
        let left = |deleted: usize| problem.asked.graph.vertices.saturating_sub(deleted);
        match are_plexes {
            true => Between(problem.best_size.map(left), problem.lower_bound.map(left)),
            false => Between(problem.optimum().or(problem.lower_bound), problem.best_size),
        }
    };
    let table = table!("per-graph", for problem in problems => {
        "graph" => name(problem),
        "n" => problem.asked.graph.vertices,
        "m" => problem.asked.graph.edges,
        "d" => problem.asked.d,
        "k" => problem.asked.k,
        if are_plexes { "plex" } else { "optimum" } => known(problem),
    });
    let only_d = problems.iter().map(|problem| problem.asked.d).all_equal_value().ok();
    let mut table = table.keeping_if("d", only_d.is_none()).without_empty("k");
    for (solver, name) in league.solvers.iter().enumerate() {
        table.append(table!("", for problem in problems => {
            name.to_string() => problem.attempt(solver).map(|own| cell(own, problem, league.yardstick)),
        }));
    }
    Table {
        is_sortable: true,
        most_rows: rows_on_a_page(league),
        ..table.noted(note(league, only_d))
    }
}

fn note(league: &League, only_d: Option<usize>) -> String {
    let has_repeats =
        league.problems.iter().flat_map(Problem::attempts).any(|own| own.repeats() > 1);
    let clauses = [
        only_d.map(|d| format!(" at d = {d}")),
        has_repeats.then(|| ", as the median of its repeats".into()),
        (league.solvers.len() > 1).then(|| ", with the least in bold".into()),
    ];
    let is_open = league.problems.iter().any(|problem| problem.optimum().is_none());
    let bounds =
        if is_open { " Where no run proved an optimum, its bounds are given." } else { "" };
    format!(
        "Each solver's {}{}.{bounds}",
        league.yardstick.unit(),
        clauses.into_iter().flatten().join("")
    )
}

/// Bounds are on the deletions, also for a complement.
fn tidy(contest: &Contest) -> Table {
    let league = &contest.league;
    let mut table = table!("per-graph", for problem in &league.problems => {
        "graph" => &problem.asked.graph.name,
        "family" => problem.family().to_owned(),
        "n" => problem.asked.graph.vertices,
        "m" => problem.asked.graph.edges,
        "d" => problem.asked.d,
        "complement" => problem.asked.complement.to_string(),
        "budget" => problem.asked.budget,
        "k" => problem.asked.k,
        "optimum" => problem.optimum(),
        "lower_bound" => problem.optimum().or(problem.lower_bound),
        "upper_bound" => problem.best_size,
        "clock" => contest.clock().map(Clock::name),
    });
    let measure = if contest.clock().is_some() { "seconds" } else { "nodes" };
    for (solver, name) in league.solvers.iter().enumerate() {
        table.append(table!("", for attempt in league.problems.iter().map(|own| own.attempt(solver)) => {
            format!("{name} {measure}") => attempt.and_then(|own| own.cost(league.yardstick)).map(Tidy),
            format!("{name} status") => attempt.map(|own| own.run().found.status.to_string()),
        }));
    }
    table
}

pub fn section(contest: &Contest) -> Option<Section> {
    let blocks = vec![
        Block::text(
            "n and m are the vertices and the edges. A heading sorts the table, and a solver's cell leads to its run.",
        ),
        Block::Summary(table(&contest.league).if_any()?),
        Block::Files("Every row, for a script".into(), vec![Block::Data(tidy(contest))]),
    ];
    Some(Section::new("Each graph", blocks))
}
