//! What `run` and `report` print: the answer, what a reader must know of it, and further tables while there is room.

use itertools::Itertools;

use super::Report;
use super::question::Question;
use super::screen::Screen;
use crate::Table;
use crate::sections::league::graphs;
use crate::sections::{costs, counted_growth, effective, emitted, estimated_growth, runs, study};

const SMALL_K: &str = "These are the largest fits at small k, which show how trees start. An interval is over graphs, so one graph has none. method = \"estimate\" measures growth.";
/// The page has more.
const MOST_PROBLEMS: usize = 3;

/// Most have no title.
type Titled = (String, Table);

impl Report<'_> {
    pub fn text(&self) -> String {
        let (runs, mut screen) = (&self.results.runs, Screen::default());
        self.warnings().iter().for_each(|warning| screen.say(warning));
        for problem in self.problems.iter().take(MOST_PROBLEMS) {
            screen.say(&format!("{} ({}): {}", problem.id, problem.run, problem.problem));
        }
        runs::first_crash(runs).iter().for_each(|crash| screen.say(crash));
        if let Some(reproduction) = self.reproduction() {
            let parts = [screen.finish()].into_iter().chain(reproduction.text());
            return parts
                .map(|part| part.trim_end().to_owned())
                .filter(|part| !part.is_empty())
                .join("\n\n")
                + "\n";
        }
        let question = self.question();
        self.sentence(&question).iter().for_each(|sentence| screen.say(sentence));
        screen.say(&runs::tally(self.results));
        let mut tables = self.tables(&question).into_iter().filter(|(_, own)| !own.rows.is_empty());
        tables.next().iter().for_each(|(title, table)| screen.show(title, table));
        let remarks = estimated_growth::remarks(&self.estimates).into_iter().chain(self.remarks());
        remarks.for_each(|remark| screen.say(&remark));
        tables.for_each(|(title, table)| screen.show(&title, &table));
        screen.finish()
    }

    /// The one that answers the question comes first.
    fn tables(&self, question: &Question) -> Vec<Titled> {
        let untitled = |table| (String::new(), table);
        let mut tables = match question {
            Question::WhichIsBest => vec![untitled(self.contest.table())],
            Question::WhichGrowsLeast(race) => {
                vec![untitled(estimated_growth::race_table(race, &self.estimates))]
            }
            Question::HowItChanges(own) => study::titled_tables(own),
            Question::WhatHappened => Vec::new(),
        };
        if self.is_about_trees() {
            tables.extend(self.tables_of_trees().map(untitled));
        } else if !self.contest.has_rivals() {
            tables.push(untitled(graphs::table(&self.contest.league)));
        }
        tables
    }

    fn tables_of_trees(&self) -> [Table; 5] {
        let runs = &self.results.runs;
        [
            effective::table(runs).noted(effective::meaning()),
            estimated_growth::summary(&self.estimates, None),
            counted_growth::summary_table(&self.growths, &self.contest.league.solvers)
                .noted(SMALL_K),
            costs::table(runs).noted(costs::MEANING),
            emitted::table(runs).noted(emitted::amortised(runs).unwrap_or_default()),
        ]
    }
}
