//! The page of a record. The first screen has the answer, with a table and a figure.

use anyhow::Result;
use itertools::Itertools;

use super::Report;
use super::question::Question;
use crate::page::{Block, Page, Section};
use crate::reproduction::Reproduction;
use crate::sections::league::graphs;
use crate::sections::{costs, counted_growth, effective, emitted, estimated_growth, runs, study};

const TASK: &str = "A problem is a graph with a d: delete vertices until no degree exceeds d, within a budget k or as few as possible.";

impl Report<'_> {
    pub fn page(&self) -> Result<Page> {
        let mut page = match self.reproduction() {
            Some(reproduction) => self.page_of_reproduction(&reproduction)?,
            None => self.page_of_experiment(),
        };
        let warnings = self.warnings().into_iter().map(Block::Alert);
        page.opening.splice(..0, warnings.chain(self.problem_table().map(Block::Table)));
        Ok(page)
    }

    /// With a `subject`, only that solver is drawn.
    fn counted_trees(&self, subject: Option<&str>) -> impl Iterator<Item = Section> {
        let growth = counted_growth::section(&self.growths, &self.contest.league.solvers, subject);
        emitted::section(&self.results.runs, subject).into_iter().chain(growth)
    }

    fn page_of_reproduction(&self, reproduction: &Reproduction) -> Result<Page> {
        let (opening, mut sections) = reproduction.content()?;
        let counted = self.counted_trees(Some(reproduction.evidence.solver()));
        let further = effective::section(&self.results.runs).into_iter().chain(counted);
        let files =
            further.chain(self.contest.files()).map(|own| Block::Files(own.title, own.blocks));
        let mut last = runs::section(self.results, None);
        last.blocks
            .push(Block::Folded("Further figures and tables, as files".into(), files.collect()));
        sections.extend(runs::reader_notes(self.results).into_iter().chain([last]));
        Ok(Page { title: reproduction.title(), opening, sections })
    }

    fn page_of_experiment(&self) -> Page {
        let (question, [mut of_trees, mut of_solvers]) = (self.question(), self.sections());
        let mut opening = Vec::from_iter(self.sentence(&question).map(Block::Good));
        let beside_figure = |table: Option<Block>, section: Option<&mut Section>| {
            let figure = section.and_then(Section::take_figure);
            Block::Beside(Vec::from_iter(table), vec![Block::Figures(Vec::from_iter(figure))])
        };
        match question {
            Question::WhichIsBest => opening.push(self.contest.first_screen()),
            Question::WhichGrowsLeast(race) => {
                let table = Block::Table(estimated_growth::race_table(&race, &self.estimates));
                opening.push(beside_figure(Some(table), of_trees.first_mut()));
            }
            Question::HowItChanges(own) => {
                let sections = if own.measure.is_time() { &mut of_solvers } else { &mut of_trees };
                let mut section =
                    sections.iter_mut().find(|section| section.title == study::title(own));
                opening.push(beside_figure(
                    section.as_mut().and_then(|own| own.take_group()),
                    section,
                ));
            }
            Question::WhatHappened => {}
        }
        let facts = [Some(TASK.into()), Some(runs::tally(self.results)), self.passed_checks()];
        opening.push(Block::Text(facts.into_iter().flatten().join(" ")));
        opening.extend(self.remarks().into_iter().map(Block::Text));

        let mut sections = if self.is_about_trees() {
            of_trees.into_iter().chain(of_solvers).collect()
        } else {
            let folded =
                of_trees.into_iter().map(|own| Block::Folded(own.title, own.blocks)).collect_vec();
            of_solvers.extend(
                (!folded.is_empty()).then(|| Section::new("Optima and search trees", folded)),
            );
            of_solvers
        };
        sections.extend(runs::reader_notes(self.results));
        sections.push(runs::section(self.results, Some(&self.contest.league)));
        Page { title: format!("Experiment: {}", self.results.manifest.name), opening, sections }
    }

    /// Those on the trees and the optima, and those on what each solver finished and how fast.
    fn sections(&self) -> [Vec<Section>; 2] {
        let (runs, contest) = (&self.results.runs, &self.contest);
        // The league's figures give each of its solvers the colour of its place there.
        let others = runs.iter().map(|run| &*run.asked.solver);
        let solvers = contest.league.solvers.iter().copied().chain(others).unique().collect_vec();
        let (times, trees): (Vec<_>, Vec<_>) =
            self.ordered_studies().into_iter().partition(|own| own.measure.is_time());
        let (first, later): (Vec<_>, Vec<_>) =
            trees.into_iter().partition(|own| study::comes_first(own));

        let mut of_trees = study::sections(&first, &solvers);
        of_trees.extend(effective::section(runs));
        of_trees.extend(estimated_growth::section(&self.estimates, None));
        of_trees.extend(self.counted_trees(None).chain(costs::section(runs)));
        of_trees.extend(study::sections(&later, &solvers));

        let mut of_solvers = Vec::from_iter(contest.families());
        of_solvers.extend(study::sections(&times, &solvers));
        of_solvers.extend(
            [contest.pairs(), contest.unfinished(), graphs::section(contest)].into_iter().flatten(),
        );
        [of_trees, of_solvers]
    }
}
