//! The figures of a league. A solver's place in the league is that of its colour and its marker.

use bdvd_analysis::league::{Attempt, Gaps, Profile, Yardstick};
use bdvd_plot::Figure;
use bdvd_plot::canvas::{Label, Point};
use bdvd_plot::chart::{Axis, Chart, INK, Scale, Style, panels};
use bdvd_statistics::distribution;
use itertools::Itertools;

use super::Contest;
use crate::sections::curves::MOST_PANELS;

/// More points of one line cannot be told apart.
const MOST_POINTS: usize = 300;

fn thinned(points: Vec<Point>) -> Vec<Point> {
    let stride = points.len().div_ceil(MOST_POINTS).max(1);
    points.into_iter().rev().step_by(stride).rev().collect()
}

/// The steps of a distribution, as a line that runs from `start` to `end`.
fn stairs(steps: Vec<Point>, (start, end): Point) -> impl Iterator<Item = Point> {
    let first = steps.first().copied().filter(|&(x, _)| x <= start).unwrap_or((start, 0.0));
    let last = (end, steps.last().map_or(0.0, |&(_, share)| share));
    [first].into_iter().chain(thinned(steps)).chain([last]).dedup()
}

/// With a margin, so that a line at 0 or 100% does not lie on the frame.
fn shares(title: Label) -> Axis {
    let ticks =
        [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| (share, format!("{}%", 100.0 * share).into()));
    Axis::Given(title, Scale { places: -0.04..1.04, ticks: ticks.into() })
}

fn floor(yardstick: Yardstick) -> &'static str {
    if yardstick == Yardstick::Nodes { "" } else { " A time under 1 ms counts as 1 ms." }
}

pub fn profile(contest: &Contest) -> Option<Figure> {
    let (league, profiles) = (&contest.league, contest.league.profiles());
    let largest = profiles.iter().filter_map(|own| Some(own.steps.last()?.0)).reduce(f64::max)?;
    let x = Axis::Log(Label::math("ratio $τ$ to the best solver"));
    let mut chart =
        Chart::new(league.yardstick.unit(), x, shares(Label::math("problems solved within $τ$")));
    for Profile { solver, steps } in profiles {
        chart.add(
            league.solvers[solver],
            solver,
            Style::Stairs,
            stairs(steps, (1.0, 1.5 * largest)),
        );
    }
    let caption = format!(
        "A performance profile, after Dolan and Moré: the share of the problems that a solver finished within τ times the best solver's {}. Higher is better. The left end is how often it was the best, and the right end how much it solved.{}",
        league.yardstick.unit(),
        floor(league.yardstick)
    );
    Some(chart.figure("profile", caption))
}

pub fn quality(contest: &Contest, gaps: &[Gaps]) -> Option<Figure> {
    let panel = |title: &str, of: fn(&Gaps) -> &Vec<f64>| {
        let largest = gaps.iter().flat_map(of).copied().reduce(f64::max)?;
        let x = Axis::Real("% from the best solution".into());
        let mut chart = Chart::new(title, x, shares("unfinished runs".into()));
        for own in gaps.iter().filter(|own| !of(own).is_empty()) {
            let steps = distribution(of(own).clone(), own.unfinished);
            let points = stairs(steps, (0.0, (1.05 * largest).max(0.01)));
            let points = points.map(|(gap, share)| (100.0 * gap, share));
            chart.add(contest.league.solvers[own.solver], own.solver, Style::Stairs, points);
        }
        Some(chart)
    };
    let charts = [panel("Solutions", |own| &own.solutions), panel("Bounds", |own| &own.bounds)];
    let charts = charts.into_iter().flatten().collect_vec();
    let caption = "The share of a solver's unfinished runs that came within a distance of the best solution of any run. Higher is better. A line stays below 100% if some runs had nothing to show, and a solver with nothing at all has no line.";
    (!charts.is_empty()).then(|| panels("quality", charts, caption))
}

pub fn cactus(contest: &Contest) -> Option<Figure> {
    let (league, y) = (&contest.league, Axis::Log(contest.clock()?.unit().into()));
    let mut chart = Chart::new("", Axis::Whole("problems solved".into()), y);
    for &solver in league.field.iter().filter(|&&solver| league.has_costs(solver)) {
        let attempts = league.comparable().filter_map(|problem| problem.attempt(solver));
        let times =
            attempts.filter_map(|own| own.raised_cost(league.yardstick)).sorted_by(f64::total_cmp);
        chart.add(
            league.solvers[solver],
            solver,
            Style::LineAndPoints,
            thinned((1..).map(f64::from).zip(times).collect()),
        );
    }
    let caption =
        "Each solver's solved problems, sorted by time. Lower and further to the right is better.";
    (!chart.is_empty())
        .then(|| chart.figure("cactus", caption.to_owned() + floor(league.yardstick)))
}

/// The leader against each of the others.
pub fn scatter(contest: &Contest) -> Option<Figure> {
    let (league, unit) = (&contest.league, contest.clock()?.unit());
    let time = |attempt: &Attempt| match attempt.is_solved() {
        true => attempt.raised_cost(league.yardstick),
        false => attempt.is_timed().then_some(attempt.run().conditions.limits.seconds),
    };
    let panel = |(first, second): (usize, usize)| {
        let [x, y] = [first, second].map(|own| Axis::Log(league.solvers[own].into()));
        let mut chart = Chart::new(unit, x, y);
        let winner = |a: &Attempt, b: &Attempt| match (
            a.beats(b, league.yardstick),
            b.beats(a, league.yardstick),
        ) {
            (true, _) => Some(first),
            (_, true) => Some(second),
            _ => None,
        };
        for wanted in [None, Some(first), Some(second)] {
            let own = league.shared((first, second)).filter(|(_, a, b)| winner(a, b) == wanted);
            let name = wanted.map_or("a tie".into(), |own| format!("{} wins", league.solvers[own]));
            let points = own.filter_map(|(_, a, b)| time(a).zip(time(b)));
            chart.add(name, wanted.unwrap_or(INK), Style::Points, points);
        }
        chart.add_diagonal();
        (!chart.is_empty()).then_some(chart)
    };
    let (&leader, others) = contest.ranking.split_first()?;
    let charts =
        others.iter().filter_map(|&other| panel((leader, other))).take(MOST_PANELS).collect_vec();
    let caption = "One marker for each problem, in the colour of the solver that wins it. An unsolved problem is drawn at the time limit.";
    (!charts.is_empty())
        .then(|| panels("scatter", charts, caption.to_owned() + floor(league.yardstick)))
}

#[test]
fn a_line_of_many_steps_is_thinned_and_keeps_its_ends() {
    assert_eq!(
        stairs(vec![(2.0, 0.5)], (1.0, 3.0)).collect_vec(),
        [(1.0, 0.0), (2.0, 0.5), (3.0, 0.5)]
    );
    let many = stairs(distribution((1..=10_000).map(f64::from).collect(), 10_000), (1.0, 2e4))
        .collect_vec();
    assert_eq!([many[0], many[many.len() - 2]], [(1.0, 1e-4), (1e4, 1.0)]);
    assert!(many.len() <= MOST_POINTS + 2);
}
