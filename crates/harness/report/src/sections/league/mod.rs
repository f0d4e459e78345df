//! The experimental section of a paper on solvers: which is best, on which graphs, by how much, and how sure that is.

pub mod answer;
pub mod figures;
pub mod graphs;
mod tables;

use bdvd_analysis::league::{Duel, League, Test, Yardstick};
use bdvd_record::Clock;

use crate::page::{Block, Section};

/// A league, with what several of its tables need.
pub struct Contest<'a> {
    pub league: League<'a>,
    pub duels: Vec<Duel>,
    pub tests: Vec<Test>,
    /// The field, with the leader first.
    pub ranking: Vec<usize>,
}

impl<'a> Contest<'a> {
    pub fn new(league: League<'a>) -> Self {
        Self { duels: league.duels(), tests: league.tests(), ranking: league.ranking(), league }
    }

    /// Whether any two solvers ran the same problem.
    pub fn has_rivals(&self) -> bool {
        !self.tests.is_empty()
    }

    /// For the column `clock` of a CSV file.
    fn clock(&self) -> Option<Clock> {
        match self.league.yardstick {
            Yardstick::Time(clock) => Some(clock),
            Yardstick::Nodes => None,
        }
    }

    pub fn families(&self) -> Option<Section> {
        let table = tables::solved_by_family(self).if_any().filter(|_| self.has_rivals())?;
        Some(Section::new("Solved problems, by family", vec![Block::Table(table)]))
    }

    pub fn pairs(&self) -> Option<Section> {
        let figures = figures::cactus(self).into_iter().chain(figures::scatter(self));
        let blocks = vec![
            Block::Summary(tables::tests(self)),
            Block::Data(tables::tidy_tests(self)),
            Block::Summary(tables::ratios(self)),
            Block::Data(tables::tidy_ratios(self)),
            Block::Folded(
                "A cactus plot, and scatter plots".into(),
                vec![Block::Figures(figures.collect())],
            ),
            Block::folded(
                "Counters, on the problems that all solvers finished",
                tables::counters(self),
            ),
        ];
        self.has_rivals().then(|| Section::new("Each two solvers", blocks))
    }

    pub fn unfinished(&self) -> Option<Section> {
        let gaps = self.league.gaps();
        let figures = Vec::from_iter(figures::quality(self, &gaps));
        let table = tables::quality(self, &gaps).if_any()?;
        let blocks = vec![Block::Table(table), Block::Figures(figures)];
        Some(Section::new("How far the unfinished runs came", blocks))
    }

    /// The tables that a report of `reproduce` saves, without showing them.
    pub fn files(&self) -> Option<Section> {
        let blocks = vec![
            Block::Data(tables::tidy_standings(self)),
            Block::Summary(tables::ratios(self)),
            Block::Data(tables::tidy_ratios(self)),
            Block::Table(tables::counters(self)),
        ];
        self.has_rivals().then(|| Section::new("Solvers side by side", blocks))
    }
}
