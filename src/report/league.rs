//! The section that sets solvers side by side.

use std::collections::BTreeSet;

use anyhow::Result;

use super::Table;
use super::chart::{Axis, Chart, Style};
use super::page::{Block, Section};
use super::table::{or_dash, row, seconds};
use crate::analysis::league::{Attempt, League};

pub fn standings(league: &League) -> Table {
    let rows = league
        .standings()
        .into_iter()
        .map(|line| row![line.solver, line.solved, line.problems, seconds(line.par2)]);
    Table::new("solvers", &["solver", "solved", "of", "PAR-2 (s)"], rows)
}

pub fn duels(league: &League) -> Table {
    let rows = league.pairs().into_iter().map(|pair| league.duel(pair)).map(|duel| {
        row![
            format!("{} / {}", duel.second, duel.first),
            duel.seconds.map_or(0, |ratio| ratio.pairs),
            or_dash(duel.seconds),
            or_dash(duel.own_seconds),
            or_dash(duel.nodes)
        ]
    });
    Table::new(
        "ratios",
        &["ratio", "both solved", "harness's clock", "own clocks, from 1 ms", "nodes"],
        rows,
    )
}

pub fn section(league: &League, most_parallel: usize) -> Result<Option<Section>> {
    if league.solvers.len() < 2 || league.problems.is_empty() {
        return Ok(None);
    }
    let mut cactus = Chart::new(
        "Problems solved within a time",
        Axis::Whole("problems solved".into()),
        Axis::Log("seconds".into()),
    );
    for (index, solver) in league.solvers.iter().enumerate() {
        let mut times: Vec<_> =
            league.problems.iter().filter_map(|attempts| attempts[index].seconds).collect();
        times.sort_by(f64::total_cmp);
        let style = if index >= 7 {
            Style::Dashed
        } else if times.len() <= 40 {
            Style::LineAndPoints
        } else {
            Style::Line
        };
        cactus.add(solver, index, style, (1..).map(f64::from).zip(times));
    }
    let mut figures = vec![cactus.figure(
        "cactus",
        "Each solver's solved problems, sorted by time. Lower and further to the right is better.",
    )?];
    for (first, second) in league.pairs() {
        let [x, y] = [first, second].map(|index| &league.solvers[index]);
        let mut chart = Chart::new(
            format!("{y} against {x}"),
            Axis::Log(format!("{x}, s")),
            Axis::Log(format!("{y}, s")),
        );
        let time = |attempt: Attempt| attempt.seconds.unwrap_or(attempt.timeout);
        let (solved, unsolved): (Vec<_>, Vec<_>) = league
            .problems
            .iter()
            .map(|all| (all[first], all[second]))
            .partition(|(a, b)| a.seconds.and(b.seconds).is_some());
        chart.add(
            "both solved",
            0,
            Style::Points,
            solved.into_iter().map(|(a, b)| (time(a), time(b))),
        );
        chart.add(
            "unsolved, drawn at the limit",
            1,
            Style::Points,
            unsolved.into_iter().map(|(a, b)| (time(a), time(b))),
        );
        chart.add_diagonal();
        figures.push(chart.figure(
            &format!("scatter-{first}-{second}"),
            format!("One marker for each problem. Above the diagonal, {x} was faster."),
        )?);
    }
    let rules: BTreeSet<_> = league.firings.iter().flat_map(|firings| firings.keys()).collect();
    let counters = rules.into_iter().map(|rule| {
        [rule.clone()]
            .into_iter()
            .chain(league.firings.iter().map(|firings| or_dash(firings.get(rule))))
            .collect()
    });
    let columns: Vec<_> =
        ["rule or technique".to_owned()].into_iter().chain(league.solvers.clone()).collect();
    let blocks = vec![
        Block::Text(format!(
            "This covers the {} problems that every solver ran. Times are the harness's wall clock, as the median over repeats, with at most {most_parallel} running on the machine at once. For a command that includes starting it and reading the graph. PAR-2 is the mean time, with twice the limit for each unsolved problem.",
            league.problems.len()
        )),
        Block::Table(standings(league)),
        Block::text(
            "Ratios are paired geometric means with a 95% interval. They cover only the problems that both solvers finished. The own clock is the time that a command reports, where it does.",
        ),
        Block::Table(duels(league)),
        Block::Figures(figures),
        Block::folded(
            "Counters side by side, on the problems that all solvers finished",
            Table::new("counters", &columns, counters),
        ),
    ];
    Ok(Some(Section::new("Solvers side by side", blocks)))
}
