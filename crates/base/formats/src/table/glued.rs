//! Numbers that only a blank parts from a name, as in `mill -> ford 3` or `1. mill,ford`. The
//! separator leaves them in the cell of an end, where they would make each row's vertex a new one.

use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::cell_kind::CellKind;
use crate::refusal::Refusal;
use crate::text::excerpt;

/// So many words in front of the first end, and after the second.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct ExtraWords([usize; 2]);

const MOST_WORDS: usize = 3;
const PUNCTUATION: [char; 10] = ['(', ')', '[', ']', '{', '}', ',', ';', ':', '.'];

/// Such as `3`, `(0.5)`, `12.` or `[weight=3]`.
fn is_number(word: &str) -> bool {
    let value = word.trim_matches(PUNCTUATION).rsplit('=').next().unwrap_or_default();
    matches!(CellKind::of(value), CellKind::Whole | CellKind::Fraction | CellKind::Time)
}

impl ExtraWords {
    /// The fewest words without which the two columns share vertices. Failing that, a number after
    /// the end of an arrow is a weight. If it is all that tells the names apart, that is in doubt.
    pub fn of(columns: [&[&str]; 2], has_arrows: bool) -> Result<Self> {
        let rows = || columns[0].iter().zip(columns[1]);
        let names = |glued: Self| -> Option<Vec<_>> {
            rows().map(|(u, v)| glued.strip([u, v]).ok()).collect()
        };
        let share = |rows: Vec<[&str; 2]>| {
            let firsts: FxHashSet<_> = rows.iter().map(|[u, _]| u).collect();
            let loops = rows.iter().filter(|[u, v]| u == v).count();
            rows.iter().any(|[_, v]| firsts.contains(v)) && 2 * loops < rows.len()
        };
        let all =
            (0..=1).flat_map(|before| (0..=MOST_WORDS).map(move |after| Self([before, after])));
        if let Some(found) = all.into_iter().find(|&glued| names(glued).is_some_and(share)) {
            return Ok(found);
        }
        let may_be_weight = has_arrows && !columns[0].iter().any(|name| name.contains(' '));
        let weight = Self([0, 1]);
        let Some(rows) = names(weight).filter(|rows| may_be_weight && !rows.is_empty()) else {
            return Ok(Self::default());
        };
        ensure!(
            !rows.iter().map(|[_, v]| v).all_equal(),
            Refusal::new(format!(
                "the number in {} may be a weight or part of a name; put a comma before a weight",
                excerpt(columns[1].first().unwrap_or(&""))
            ))
            .or_columns([0, 1], "makes it part of the name")
        );
        Ok(weight)
    }

    pub fn is_some(self) -> bool {
        self != Self::default()
    }

    pub fn strip(self, [mut u, mut v]: [&str; 2]) -> Result<[&str; 2]> {
        let lacks = |cell| format!("{} lacks the number that other rows have there", excerpt(cell));
        for _ in 0..self.0[0] {
            let parts = u.split_once([' ', '\t']).filter(|(word, _)| is_number(word));
            u = parts.with_context(|| lacks(u))?.1.trim_start();
        }
        for _ in 0..self.0[1] {
            let parts = v.rsplit_once([' ', '\t']).filter(|(_, word)| is_number(word));
            v = parts.with_context(|| lacks(v))?.0.trim_end_matches([' ', '\t', ',', ';', ':']);
        }
        Ok([u, v])
    }
}
