//! Which solver is best, and how sure that is: a sentence, a table, and what a reader must know of the clock.

use bdvd_analysis::league::{Standing, Verdict, Yardstick};
use bdvd_guards::spelling::quantity;
use bdvd_ledger::with_commas;
use bdvd_record::Clock;

use super::{Contest, figures, tables};
use crate::Table;
use crate::page::Block;
use crate::sections::remarks::some_of;
use crate::table::Cell::{PValue, Seconds};
use crate::table::table;

impl Contest<'_> {
    pub fn sentence(&self) -> String {
        let (league, unit) = (&self.league, self.league.yardstick.unit());
        let solved = self.ranking.first().map(|&leader| {
            let Standing { solved, problems, .. } = league.standing(leader);
            format!(
                "{} of {}",
                with_commas(solved),
                quantity(with_commas(problems), "problem", "problems")
            )
        });
        let solved = solved.unwrap_or_default();
        let verdict = match league.verdict(&self.tests) {
            Verdict::Best { solver, p } => {
                let p = PValue(p).to_string();
                let p =
                    p.strip_prefix('<').map_or(format!("≤ {p}"), |least| format!("< {least}"));
                format!(
                    "{solver} is best on these graphs, by {unit}. It solved {solved}, and beats each rival on significantly more graphs than it loses (p {p})."
                )
            }
            Verdict::OnlyRight { solver } => {
                format!("Only {solver} gave no wrong answer. It solved {solved}.")
            }
            Verdict::Undecided { leader, level, ahead } => {
                let level = (!level.is_empty()).then(|| {
                    format!(" Against {}, its wins and losses are within chance.", some_of(level))
                });
                let ahead = (!ahead.is_empty()).then(|| {
                    format!(
                        " Against {}, it loses on significantly more graphs than it wins.",
                        some_of(ahead)
                    )
                });
                let doubts = String::from_iter(ahead.into_iter().chain(level));
                format!(
                    "{leader} ranks first by {unit}, with {solved} solved, but is not shown to be best.{doubts}"
                )
            }
            Verdict::NothingSolved => {
                "No solver is best, since none solved a problem that all ran.".into()
            }
            Verdict::AllWrong => "No solver is best.".into(),
        };
        let wrong = self.named(|solver| league.wrong_answers(solver) > 0);
        let wrong = wrong.map(|names| format!(" A wrong answer rules out {names}."));
        let apart = self.named(|solver| !league.field.contains(&solver));
        let apart = apart
            .map(|names| format!(" This leaves out {names}, since no problem was run by all."));
        [verdict].into_iter().chain(wrong).chain(apart).collect()
    }

    /// The solvers that are `wanted`, if there are any.
    fn named(&self, wanted: impl Fn(usize) -> bool) -> Option<String> {
        let solvers = self.league.solvers.iter().enumerate().filter(|&(solver, _)| wanted(solver));
        Some(some_of(solvers.map(|(_, name)| name.to_string()).collect()))
            .filter(|own| !own.is_empty())
    }

    pub fn table(&self) -> Table {
        let (league, leader) = (&self.league, self.ranking.first().copied().unwrap_or_default());
        let lines = self.ranking.iter().map(|&solver| {
            let test = league.test_between(&self.tests, solver, leader);
            (league.standing(solver), league.wrong_answers(solver), test)
        });
        let table = table!("solvers", for (standing, wrong, test) in lines => {
            "solver" => &standing.solver,
            "solved" => standing.solved,
            "of" => standing.problems,
            "wrong" => Some(wrong).filter(|&wrong| wrong > 0),
            "PAR-2" => standing.par2.map(Seconds),
            "won" => test.as_ref().map(|test| test.wins),
            "lost" => test.as_ref().map(|test| test.losses),
            "tied" => test.as_ref().map(|test| test.ties),
            "p" => test.map(|test| PValue(test.holm_p)),
        });
        let unit = league.yardstick.unit();
        let par2 = match self.clock() {
            Some(_) => format!(
                "PAR-2 is the mean of the {unit}, with twice the limit for an unsolved problem."
            ),
            None => format!(
                "Effective factors slow a search, so these runs are compared by their {unit}."
            ),
        };
        let test = format!(
            "Won, lost and tied count graphs, against {}. p is by a sign test, with Holm's adjustment.",
            league.solvers[leader]
        );
        table.without_empty("wrong").without_empty("PAR-2").noted(format!("{par2} {test}"))
    }

    /// The table beside the profile.
    pub fn first_screen(&self) -> Block {
        let table = vec![Block::Summary(self.table()), Block::Data(tables::tidy_standings(self))];
        let points = tables::tidy_profile(self).if_any().map(Block::Data);
        let figure = Block::Figures(Vec::from_iter(figures::profile(self)));
        Block::Beside(table, [figure].into_iter().chain(points).collect())
    }

    /// What makes the comparison less fair or less whole than it looks.
    pub fn remarks(&self) -> Vec<String> {
        let league = &self.league;
        let unit = league.yardstick.unit();
        let slow = league.solvers.iter().enumerate().filter_map(|(solver, name)| {
            Some(format!("{name} ({} s)", Seconds(league.slow_start(solver)?)))
        });
        let slow = some_of(slow.collect());
        let has_start = matches!(league.yardstick, Yardstick::Time(Clock::Wall | Clock::Cpu));
        let (all, common) = (league.problems.len(), league.common().count());
        let untimed = common - league.comparable().count();
        let problems = |count| quantity(with_commas(count), "problem", "problems");
        let remarks = [
            self.named(|solver| !league.has_costs(solver)).map(|lacking| format!("There are no {unit} for {lacking}, so a problem that both sides solved is a tie in those tests.")),
            (has_start && !slow.is_empty()).then(|| format!("Starting and reading take most of the time of {slow}. clock = \"own\" in the spec leaves that out, and repeats no run.")),
            (common < all).then(|| format!("The ranking leaves out {} that only some solvers ran.", problems(all - common))),
            (untimed > 0).then(|| format!("No times are compared on {}, where a solver measured effective factors.", problems(untimed))),
        ];
        remarks.into_iter().flatten().collect()
    }
}
