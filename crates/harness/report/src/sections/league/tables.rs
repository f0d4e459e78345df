//! The tables that sum up a league. A tidy one is for a script, and has a number to a cell.

use std::collections::BTreeSet;
use std::iter::repeat;

use bdvd_analysis::league::{Gaps, Problem, TIE_MARGIN, Test};
use bdvd_record::Clock;
use bdvd_statistics::mean;
use bdvd_statistics::significance::LEVEL;
use itertools::Itertools;

use super::Contest;
use crate::Table;
use crate::table::Cell::{PValue, Rounded, Seconds, Tidy};
use crate::table::{Cell, table};

pub fn tidy_standings(contest: &Contest) -> Table {
    table!("solvers", for line in contest.league.standings() => {
        "solver" => line.solver,
        "solved" => line.solved,
        "of" => line.problems,
        "PAR-2 (s)" => line.par2.map(Seconds),
        "clock" => contest.clock().map(Clock::name),
    })
}

pub fn tidy_profile(contest: &Contest) -> Table {
    let profiles = contest.league.profiles();
    table!("profile", for (own, &(tau, share)) in profiles.iter().flat_map(|own| repeat(own).zip(&own.steps)) => {
        "solver" => contest.league.solvers[own.solver].to_owned(),
        "clock" => contest.clock().map(Clock::name),
        "tau" => Tidy(tau),
        "share" => Tidy(share),
    })
}

pub fn solved_by_family(contest: &Contest) -> Table {
    let (league, families) = (&contest.league, contest.league.by_family());
    let solved = |problems: &[&Problem], solver: usize| {
        problems.iter().filter(|problem| problem.is_solved_by(solver)).count()
    };
    let most = |problems: &[&Problem]| league.field.iter().map(|&any| solved(problems, any)).max();
    let most =
        families.iter().map(|(_, problems)| most(problems).filter(|&most| most > 0)).collect_vec();
    let mut table = table!("solved-by-family", for (family, problems) in &families => {
        "family" => family.to_string(),
        "problems" => problems.len(),
    });
    for &solver in &league.field {
        let counts = families.iter().map(|(_, problems)| solved(problems, solver)).zip(&most);
        table.append(table!("", for (count, &most) in counts => {
            league.solvers[solver].to_owned() => Cell::from(count).best_if(Some(count) == most),
        }));
    }
    table.noted("The problems that each solver finished within the limits. The most are in bold.")
}

/// With the side that won more graphs first.
pub fn tests(contest: &Contest) -> Table {
    let turned = |test: &Test| if test.wins < test.losses { test.reversed() } else { test.clone() };
    let rank =
        |name: &str| contest.ranking.iter().position(|&own| contest.league.solvers[own] == name);
    let tests = contest
        .tests
        .iter()
        .map(turned)
        .sorted_by_cached_key(|test| (rank(&test.first), rank(&test.second)));
    let table = table!("paired-tests", for test in tests => {
        "solver" => &test.first,
        "against" => &test.second,
        "won" => test.wins,
        "lost" => test.losses,
        "tied" => test.ties,
        "p" => PValue(test.p),
        "adjusted" => PValue(test.holm_p).best_if(test.is_won()),
    });
    let ties = contest
        .clock()
        .map(|_| format!(" Times within {}%, or both under 1 ms, are a tie.", 100.0 * TIE_MARGIN));
    table.noted(format!(
        "Two-sided sign tests over graphs, by {}. An unsolved problem loses to a solved one.{} The adjustment is Holm's, and bold is below {LEVEL}.",
        contest.league.yardstick.unit(),
        ties.unwrap_or_default()
    ))
}

pub fn tidy_tests(contest: &Contest) -> Table {
    table!("paired-tests", for test in &contest.tests => {
        "solver" => &test.first,
        "against" => &test.second,
        "clock" => contest.clock().map(Clock::name),
        "wins" => test.wins,
        "losses" => test.losses,
        "ties" => test.ties,
        "p" => PValue(test.p),
        "holm_p" => PValue(test.holm_p),
    })
}

pub fn ratios(contest: &Contest) -> Table {
    let table = table!("ratios", for duel in &contest.duels => {
        "ratio" => format!("{} / {}", duel.second, duel.first),
        "both solved" => duel.both_solved,
        "time" => contest.clock().and_then(|clock| duel.time(clock)),
        "nodes" => duel.nodes,
    });
    let times = contest.clock().map(|clock| match clock {
        Clock::Own => format!(" Times are {}, and at least 1 ms.", clock.unit()),
        _ => format!(" Times are {}, where both took 1 ms or more.", clock.unit()),
    });
    let means = "Geometric means over the graphs that both solved, with 95% intervals.";
    table.keeping_if("time", times.is_some()).noted(means.to_owned() + &times.unwrap_or_default())
}

pub fn tidy_ratios(contest: &Contest) -> Table {
    let ratios = contest.duels.iter().flat_map(|duel| {
        let measures = [
            ("seconds", duel.seconds),
            ("cpu_seconds", duel.cpu_seconds),
            ("own_seconds", duel.own_seconds),
            ("nodes", duel.nodes),
        ];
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

pub fn counters(contest: &Contest) -> Table {
    let league = &contest.league;
    let firings = league.field.iter().map(|&solver| league.firings(solver)).collect_vec();
    let rules: BTreeSet<_> = firings.iter().flat_map(|firings| firings.keys()).collect();
    let mut table = table!("counters", for &rule in &rules => { "rule or technique" => rule });
    for (&solver, firings) in league.field.iter().zip(&firings) {
        table.append(
            table!("", for &rule in &rules => { league.solvers[solver].to_owned() => firings.get(rule).copied() }),
        );
    }
    table
}

pub fn quality(contest: &Contest, gaps: &[Gaps]) -> Table {
    let percent = |share: f64| Rounded(100.0 * share, 1);
    let average = |all: &[f64]| (!all.is_empty()).then(|| percent(mean(all.iter().copied())));
    let worst = |all: &[f64]| all.iter().copied().reduce(f64::max).map(percent);
    let table = table!("quality", for own in gaps => {
        "solver" => contest.league.solvers[own.solver].to_owned(),
        "unfinished" => own.unfinished,
        "solutions" => own.solutions.len(),
        "mean excess" => average(&own.solutions),
        "worst excess" => worst(&own.solutions),
        "bounds" => own.bounds.len(),
        "mean gap" => average(&own.bounds),
        "worst gap" => worst(&own.bounds),
    });
    table.noted("Problems on which a solver reached a limit, and on how many it had a solution or a bound by then. A solution's excess and a bound's gap are their distances from the best solution of any run, in percent of that one.")
}
