//! The lines of a proof in VeriPB's format 3. Each rule adds a constraint, and gives its number.

use std::fmt::{Arguments, Display};
use std::io::{self, BufWriter, Write};

use itertools::Itertools;

/// The number of a constraint. Those of the model come first, from 1.
pub type Id = u64;

pub struct Lines<'a> {
    out: BufWriter<&'a mut (dyn Write + Send)>,
    last: Id,
    /// The first failure. Nothing is written after it, and the search stops.
    failure: Option<io::Error>,
}

impl<'a> Lines<'a> {
    pub fn new(out: &'a mut (dyn Write + Send), rows_of_model: Id) -> Self {
        let mut lines = Self { out: BufWriter::new(out), last: rows_of_model, failure: None };
        lines.write(format_args!("pseudo-Boolean proof version 3.0\nf {rows_of_model};"));
        // With this, the witness of a `red` step need only preserve VeriPB's *core* constraints: the
        // model, and what earlier such steps added. Cuts follow from those, and need no new proof.
        lines.write(format_args!("strengthening_to_core on;"));
        lines
    }

    fn write(&mut self, line: Arguments) {
        if self.failure.is_none() {
            self.failure = writeln!(self.out, "{line}").err();
        }
    }

    fn add(&mut self, line: Arguments) -> Id {
        self.write(line);
        self.last += 1;
        self.last
    }

    pub fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    pub fn last(&self) -> Id {
        self.last
    }

    /// Arithmetic on constraints, in reverse Polish notation: `3 5 2 * +` is the third plus twice the fifth.
    pub fn pol(&mut self, steps: impl Display) -> Id {
        self.add(format_args!("pol {steps};"))
    }

    /// A constraint whose negation leads to a conflict by unit propagation.
    pub fn rup(&mut self, constraint: impl Display) -> Id {
        self.add(format_args!("rup {constraint};"))
    }

    /// A constraint whose negation leads to a conflict after the lines that `steps` writes. `steps` is
    /// given the number of the negation.
    pub fn by_contradiction(
        &mut self,
        constraint: impl Display,
        steps: impl FnOnce(&mut Self, Id),
    ) -> Id {
        let negation = self.add(format_args!("pbc {constraint} : subproof"));
        steps(self, negation);
        self.add(format_args!("qed;"))
    }

    /// Redundance-based strengthening: a constraint that may be assumed, because the substitution
    /// `witness` turns any solution that breaks it into one that obeys it and is no larger. Each of
    /// `goals` is a constraint that must still hold after the substitution, with the one that implies
    /// this. The checker proves the other constraints by itself.
    pub fn red(
        &mut self,
        constraint: impl Display,
        witness: impl Display,
        goals: &[(Id, Id)],
    ) -> Id {
        if goals.is_empty() {
            return self.add(format_args!("red {constraint} : {witness};"));
        }
        self.add(format_args!("red {constraint} : {witness} : subproof"));
        for (goal, reason) in goals {
            let negation = self.add(format_args!("proofgoal {goal}"));
            self.pol(format_args!("{negation} {reason} +"));
            let conflict = self.rup(">= 1");
            self.write(format_args!("qed : {conflict};"));
        }
        self.add(format_args!("qed;"))
    }

    pub fn move_to_core(&mut self, id: Id) {
        self.write(format_args!("core id {id};"));
    }

    pub fn delete(&mut self, ids: &[Id]) {
        if !ids.is_empty() {
            self.write(format_args!("del id {};", ids.iter().format(" ")));
        }
    }

    pub fn conclude(mut self, conclusion: impl Display) -> io::Result<()> {
        self.write(format_args!("output NONE;\nconclusion {conclusion};"));
        self.write(format_args!("end pseudo-Boolean proof;"));
        self.finish()
    }

    /// Fails if any line could not be written.
    pub fn finish(mut self) -> io::Result<()> {
        self.failure.map_or_else(|| self.out.flush(), Err)
    }
}
