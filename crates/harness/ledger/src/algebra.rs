//! The paper's recurrences, closed forms and constants, checked in integers.
//! The formulas here are the paper's as printed. The vectors come from the solver's rules.

use std::ops::RangeInclusive;

use anyhow::Result;
use bdvd_search::RuleInfo;
use bdvd_search::branching::{Bound, BranchingVector};

const LARGEST_D: usize = 60;
/// Lemma 5 is checked for degrees up to this far above d.
const LARGEST_EXCESS: usize = 30;

pub struct Checked {
    pub name: &'static str,
    pub words: String,
    /// The range that was checked, or the first d that fails.
    pub result: Result<String, String>,
}

/// Whether the factor of `[a, b]` is `(first + √radicand) / 2`.
pub fn has_closed_form(vector: &BranchingVector, first: usize, radicand: i64) -> bool {
    let (a, b) = (vector.count(1), vector.count(2));
    vector.largest_size() <= 2
        && a == first.into()
        && u64::try_from(radicand).is_ok_and(|radicand| &a * &a + b * 4u32 == radicand.into())
}

fn at_most(vector: &BranchingVector, bound: usize) -> bool {
    Bound::decimal(bound as f64).allows(vector)
}

/// The rules of the solver under study at one d.
struct Steps {
    d: usize,
    rules: Vec<RuleInfo>,
}

impl Steps {
    fn of(&self, step: u32) -> impl Iterator<Item = &RuleInfo> {
        self.rules.iter().filter(move |rule| rule.step == step)
    }

    /// Each listed case of a step, with its recurrence.
    fn cases(&self, step: u32) -> impl Iterator<Item = (usize, BranchingVector)> {
        self.of(step)
            .flat_map(|rule| (rule.cases)().into_iter().map(|case| (case, (rule.recurrence)(case))))
    }

    fn is_at_most(&self, step: u32, bound: usize) -> bool {
        self.cases(step).all(|(_, vector)| at_most(&vector, bound))
    }

    fn lemma5(&self) -> bool {
        let d = self.d;
        self.of(1).all(|rule| {
            let worst = (rule.recurrence)(d + 2);
            has_closed_form(&worst, 1, (2 * d * d + 6 * d + 5) as i64)
                && (d + 3..=d + LARGEST_EXCESS)
                    .all(|degree| (rule.recurrence)(degree).is_within(&worst))
        })
    }

    fn step3_has_its_form(&self) -> bool {
        let d = self.d;
        self.cases(3).all(|(x, vector)| {
            let radicand = (5 * x * x + 4 * d * d + 4 * x + 4) as i64 - (8 * d * x) as i64;
            has_closed_form(&vector, 2 + x, radicand) && at_most(&vector, d + 1)
        })
    }

    fn largest_is_3_0645(&self) -> bool {
        let allows_all = |bound| {
            (1..=7)
                .flat_map(|step| self.cases(step))
                .all(|(_, vector)| Bound::decimal(bound).allows(&vector))
        };
        allows_all(3.0645) && !allows_all(3.0644)
    }
}

/// A name, a statement, the d that it speaks of, and its test.
type Formula = (&'static str, &'static str, RangeInclusive<usize>, fn(&Steps) -> bool);

const STATEMENTS: [Formula; 8] = [
    (
        "lemma5",
        "Step 1's factor is at most (1 + √(2d² + 6d + 5)) / 2, for degrees d+2 to d+30",
        0..=LARGEST_D,
        Steps::lemma5,
    ),
    ("lemma7", "Step 7's factor is at most d+1 for every x", 3..=LARGEST_D, |steps| {
        steps.is_at_most(7, steps.d + 1)
    }),
    ("form-step1", "Step 1's factor is at most d+1", 2..=LARGEST_D, |steps| {
        steps.is_at_most(1, steps.d + 1)
    }),
    (
        "form-step3",
        "Step 3's factor is (2 + x + √(5x² − 8dx + 4d² + 4x + 4)) / 2, at most d+1",
        3..=LARGEST_D,
        Steps::step3_has_its_form,
    ),
    (
        "form-step4",
        "Step 4's factor, with the text's d single branches, is at most d+1",
        2..=LARGEST_D,
        |steps| steps.is_at_most(4, steps.d + 1),
    ),
    ("form-step5-path", "Step 5's factor is at most d+1", 2..=LARGEST_D, |steps| {
        steps.is_at_most(5, steps.d + 1)
    }),
    ("constant-3", "At d = 2 the first six steps have factors of at most 3", 2..=2, |steps| {
        (1..=6).all(|step| steps.is_at_most(step, 3))
    }),
    (
        "constant-3.0645",
        "At d = 2 the largest factor is 3.0645, rounded up",
        2..=2,
        Steps::largest_is_3_0645,
    ),
];

/// A statement with the d that it was checked for, unless it names its only one.
fn words(statement: &str, range: &RangeInclusive<usize>) -> String {
    match (range.start(), range.end()) {
        (first, last) if first == last => statement.into(),
        (first, last) => format!("{statement}, at d = {first} to {last}"),
    }
}

pub fn words_of(name: &str) -> Option<String> {
    let found = STATEMENTS.iter().find(|(own, ..)| *own == name);
    found.map(|(_, statement, range, _)| words(statement, range))
}

/// `rules` gives the solver's rules at a d.
pub fn check(rules: &dyn Fn(usize) -> Result<Vec<RuleInfo>>) -> Result<Vec<Checked>> {
    let by_d: Vec<_> =
        (0..=LARGEST_D).map(|d| Ok(Steps { d, rules: rules(d)? })).collect::<Result<_>>()?;
    let checked = STATEMENTS.map(|(name, statement, range, holds)| {
        let (first, last) = (*range.start(), *range.end());
        let covered =
            if first == last { "exact".into() } else { format!("exact for d = {first} to {last}") };
        let failure = by_d[range.clone()].iter().find(|steps| !holds(steps));
        Checked {
            name,
            words: words(statement, &range),
            result: failure.map_or(Ok(covered), |steps| Err(format!("fails at d = {}", steps.d))),
        }
    });
    Ok(checked.into())
}
