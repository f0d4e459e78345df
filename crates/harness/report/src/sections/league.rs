//! The section that sets solvers side by side.

use std::collections::BTreeSet;

use bdvd_analysis::league::{Attempt, Duel, League};
use bdvd_plot::Figure;
use bdvd_plot::chart::{Axis, Chart, Style, panels};
use bdvd_record::LEAST_TIMED_SECONDS;

use super::curves::MOST_PANELS;
use crate::Table;
use crate::page::{Block, Section};
use crate::table::Cell::{Seconds, Tidy};
use crate::table::table;

pub fn standings(league: &League) -> Table {
    table!("solvers", for line in league.standings() => {
        "solver" => line.solver,
        "solved" => line.solved,
        "of" => line.problems,
        "PAR-2 (s)" => line.par2.map(Seconds),
    })
}

pub fn all_duels(league: &League) -> Vec<Duel> {
    league.pairs().into_iter().map(|pair| league.duel(pair)).collect()
}

pub fn duels(league: &League) -> Table {
    table!("ratios", for duel in all_duels(league) => {
        "ratio" => format!("{} / {}", duel.second, duel.first),
        "both solved" => duel.both_solved,
        "harness's clock" => duel.seconds,
        "own clocks, from 1 ms" => duel.own_seconds,
        "nodes" => duel.nodes,
        "both over 1 ms" => duel.seconds.map_or(0, |ratio| ratio.pairs),
    })
}

fn tidy_duels(league: &League) -> Table {
    let duels = all_duels(league);
    let ratios = duels.iter().flat_map(|duel| {
        let measures =
            [("seconds", duel.seconds), ("own_seconds", duel.own_seconds), ("nodes", duel.nodes)];
        measures.into_iter().filter_map(move |(measure, ratio)| Some((duel, measure, ratio?)))
    });
    table!("ratios-tidy", for (duel, measure, ratio) in ratios => {
        "solver" => &duel.second,
        "over" => &duel.first,
        "measure" => measure,
        "problems" => ratio.pairs,
        "graphs" => ratio.samples,
        "ratio" => Tidy(ratio.value),
        "low" => ratio.interval.map(|(low, _)| Tidy(low)),
        "high" => ratio.interval.map(|(_, high)| Tidy(high)),
    })
}

fn counters(league: &League) -> Table {
    let rules: BTreeSet<_> = league.firings.iter().flat_map(|firings| firings.keys()).collect();
    let mut table = table!("counters", for &rule in &rules => { "rule or technique" => rule });
    for (solver, firings) in league.solvers.iter().zip(&league.firings) {
        table.append(table!("", for &rule in &rules => { solver => firings.get(rule).copied() }));
    }
    table
}

fn cactus(league: &League, common: &[Vec<Attempt>]) -> Figure {
    let mut chart =
        Chart::new("", Axis::Whole("problems solved".into()), Axis::Log("seconds".into()));
    for (index, solver) in league.solvers.iter().enumerate() {
        let mut times: Vec<_> =
            common.iter().filter_map(|attempts| attempts[index].seconds).collect();
        times.sort_by(f64::total_cmp);
        let times = times.into_iter().map(|time| time.max(LEAST_TIMED_SECONDS));
        let style = if common.len() > 40 { Style::Line } else { Style::LineAndPoints };
        chart.add(solver, index, style, (1..).map(f64::from).zip(times));
    }
    chart.figure("cactus", "Each solver's solved problems, sorted by time. Lower and further to the right is better. Shorter times are drawn as 1 ms.")
}

fn scatter(league: &League, pair: (usize, usize)) -> Chart {
    let [x, y] =
        [pair.0, pair.1].map(|index| Axis::Log(format!("{}, s", league.solvers[index]).into()));
    let mut chart = Chart::new("", x, y);
    let time =
        |attempt: Attempt| attempt.seconds.unwrap_or(attempt.timeout).max(LEAST_TIMED_SECONDS);
    for (colour, name, is_solved) in
        [(0, "both solved", true), (1, "unsolved, drawn at the limit", false)]
    {
        let timed = league.shared(pair).filter(|(_, a, b)| a.is_timed && b.is_timed);
        let own = timed.filter(|(_, a, b)| (a.is_solved && b.is_solved) == is_solved);
        chart.add(name, colour, Style::Points, own.map(|(_, a, b)| (time(a), time(b))));
    }
    chart.add_diagonal();
    chart
}

pub fn section(league: &League, most_parallel: usize) -> Option<Section> {
    let (common, pairs) = (league.common(), league.pairs());
    let scatters: Vec<_> =
        pairs.iter().take(MOST_PANELS).map(|&pair| scatter(league, pair)).collect();
    let caption = "One marker for each problem. Above the diagonal, the solver on the level axis was faster. Shorter times are drawn as 1 ms.";
    let timed = league.timed();
    let has_times =
        pairs.iter().any(|&pair| league.shared(pair).any(|(_, a, b)| a.is_timed && b.is_timed));
    let figures = (!timed.is_empty()).then(|| cactus(league, &timed)).into_iter();
    let figures = figures.chain(has_times.then(|| panels("scatter", scatters, caption)));
    let untimed = match common.len() - timed.len() {
        0 => String::new(),
        count => format!(
            " On {count} of the problems a solver measured effective factors, which slows it, so their times are left out."
        ),
    };
    let blocks = vec![
        Block::Text(format!(
            "A problem is one graph at one d and budget, and every solver ran {} of them. Times are the harness's wall clock, as the median over repeats, with at most {most_parallel} running on the machine at once. For a command that includes starting it and reading the graph. PAR-2 is the mean time, with twice the limit for each unsolved problem.{untimed}",
            common.len()
        )),
        Block::Table(standings(league)),
        Block::text(
            "Each ratio covers the problems that both solvers finished. It is a geometric mean over graphs, each of which counts once, with a 95% interval. The harness's clock leaves out a problem if either solver took under a millisecond. The own clock is the time that a command reports, and counts a shorter time as a millisecond.",
        ),
        Block::Table(duels(league)),
        Block::Data(tidy_duels(league)),
        Block::Figures(figures.collect()),
        Block::folded(
            "Counters side by side, on the problems that all solvers finished",
            counters(league),
        ),
    ];
    (!pairs.is_empty()).then(|| Section::new("Solvers side by side", blocks))
}
