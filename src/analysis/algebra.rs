//! The paper's recurrences, closed forms and constants, checked in integers.
//! The formulas here are the paper's as printed. The vectors come from the rules.

use crate::branching::{Bound, BranchingVector};
use crate::search::Rule;
use crate::solvers::paper::*;

const LARGEST_D: usize = 60;
/// Lemma 5 is checked for degrees up to this far above d.
const LARGEST_EXCESS: usize = 30;

pub struct Checked {
    pub name: &'static str,
    pub statement: &'static str,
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

fn below(vector: &BranchingVector, bound: usize) -> bool {
    !BranchingVector::new([bound]).is_within(vector)
}

fn pairs(count: usize) -> BranchingVector {
    BranchingVector::new([0, count])
}

fn recurrences<R: Rule>(d: usize) -> impl Iterator<Item = BranchingVector> {
    R::cases(d).into_iter().map(move |case| R::recurrence(d, case))
}

pub fn check() -> Vec<Checked> {
    let from = |first: usize, name, statement, holds: fn(usize) -> bool| {
        let failure = (first..=LARGEST_D).find(|&d| !holds(d));
        Checked {
            name,
            statement,
            result: failure.map_or(Ok(format!("exact for d = {first} to {LARGEST_D}")), |d| {
                Err(format!("fails at d = {d}"))
            }),
        }
    };
    let once = |name, statement, holds: bool, evidence: String| Checked {
        name,
        statement,
        result: if holds { Ok(evidence) } else { Err(evidence) },
    };
    let mut lemma5 =
        from(0, "lemma5", "Step 1's factor is at most (1 + √(2d² + 6d + 5)) / 2", |d| {
            let worst = HighDegree::recurrence(d, d + 2);
            has_closed_form(&worst, 1, (2 * d * d + 6 * d + 5) as i64)
                && (d + 2..=d + LARGEST_EXCESS)
                    .all(|degree| HighDegree::recurrence(d, degree).is_within(&worst))
        });
    lemma5.result =
        lemma5.result.map(|range| format!("{range} and degrees d+2 to d+{LARGEST_EXCESS}"));
    let worst = ProperTriple::recurrence(2, 1);
    let mut first_six = recurrences::<HighDegree>(2)
        .chain(recurrences::<Domination>(2))
        .chain(recurrences::<CloseTriple>(2))
        .chain(recurrences::<TypeOneCycle>(2))
        .chain(recurrences::<TypeOnePath>(2))
        .chain(recurrences::<TypeTwo>(2));
    vec![
        lemma5,
        from(3, "lemma7", "Step 7's factor is at most d+1 for every x", |d| {
            recurrences::<ProperTriple>(d).all(|vector| at_most(&vector, d + 1))
        }),
        from(2, "form-step1", "Step 1's closed form is at most d+1", |d| {
            at_most(&HighDegree::recurrence(d, d + 2), d + 1)
        }),
        from(0, "form-step2", "Step 2's factor is d+1", |d| {
            recurrences::<Domination>(d)
                .all(|vector| at_most(&vector, d + 1) && !below(&vector, d + 1))
        }),
        from(
            3,
            "form-step3",
            "Step 3's factor is (2 + x + √(5x² − 8dx + 4d² + 4x + 4)) / 2, at most d+1",
            |d| {
                GoodPair::cases(d).into_iter().all(|x| {
                    let (vector, radicand) = (
                        GoodPair::recurrence(d, x),
                        (5 * x * x + 4 * d * d + 4 * x + 4) as i64 - (8 * d * x) as i64,
                    );
                    has_closed_form(&vector, 2 + x, radicand) && at_most(&vector, d + 1)
                })
            },
        ),
        from(
            2,
            "form-step4",
            "Step 4's factor, with the text's d single branches, is at most d+1",
            |d| at_most(&CloseTriple::recurrence(d, 0), d + 1),
        ),
        from(
            2,
            "form-step5-cycle",
            "Step 5's cycle cases add up to d² pairs, with factor d",
            |d| {
                let vector = TypeOneCycle::recurrence(d, 0);
                vector == pairs((d - 1).pow(2) + 2 * (d - 1) + 1)
                    && at_most(&vector, d)
                    && !below(&vector, d)
            },
        ),
        from(
            2,
            "form-step5-path",
            "Step 5's path cases add up to d(d+2) pairs, with factor below d+1",
            |d| {
                let vector = TypeOnePath::recurrence(d, 0);
                vector == pairs(3 + 4 * (d - 1) + (d - 1).pow(2))
                    && has_closed_form(&vector, 0, (4 * d * (d + 2)) as i64)
                    && below(&vector, d + 1)
            },
        ),
        from(2, "form-step6", "Step 6's cases add up to d² pairs, with factor d", |d| {
            let vector = TypeTwo::recurrence(d, 0);
            vector == pairs((d - 1).pow(2) + 2 * (d - 1) + 1)
                && at_most(&vector, d)
                && !below(&vector, d)
        }),
        from(
            2,
            "form-step7",
            "Step 7's cases add up to [1, 2d+1+(d−1)x, (d−1)(d−x)²]",
            |d| {
                (0..d).all(|x| {
                    ProperTriple::recurrence(d, x)
                        == BranchingVector::new([
                            1,
                            1 + d + d + (d - 1) * x,
                            (d - 1) * (d - x) * (d - x),
                        ])
                })
            },
        ),
        once(
            "constant-3",
            "At d = 2 the first six steps have factors of at most 3",
            first_six.all(|vector| at_most(&vector, 3)),
            "exact".into(),
        ),
        once(
            "constant-3.0645",
            "At d = 2 the largest factor is that of [1, 6, 1], 3.0645",
            worst == BranchingVector::new([1, 6, 1])
                && ProperTriple::recurrence(2, 0).is_within(&worst)
                && Bound::decimal(3.0645).allows(&worst)
                && !Bound::decimal(3.0644).allows(&worst),
            format!("exact: the root is {:.6}, which the paper rounds up", worst.factor()),
        ),
        once(
            "constant-3.24",
            "That improves on the earlier 3.24",
            Bound::decimal(3.24).allows(&worst),
            "exact; 3.24 is cited, not run".into(),
        ),
    ]
}
