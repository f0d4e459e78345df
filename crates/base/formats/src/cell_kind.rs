//! What a cell looks like.

use super::text::{digits, weight};

const MISSING: [&str; 9] = ["", "NA", "NaN", "nan", "<NA>", "NaT", "None", "NULL", "#N/A"];

/// A column has the greatest kind among its cells.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum CellKind {
    Missing,
    Whole,
    Fraction,
    /// A date or a time of day.
    Time,
    /// True or false.
    Flag,
    /// Attributes, as networkx writes them.
    Dict,
    Text,
}

impl CellKind {
    #[inline]
    pub fn of(cell: &str) -> Self {
        if digits(cell).is_some() { Self::Whole } else { Self::of_other(cell) }
    }

    fn of_other(cell: &str) -> Self {
        let is_one_of = |words: &[&str]| words.iter().any(|word| cell.eq_ignore_ascii_case(word));
        let is_in_time = |c: char| c.is_ascii_digit() || "-/:.T +ZUCAPM".contains(c);
        let is_time = cell.starts_with(|c: char| c.is_ascii_digit())
            && cell.chars().all(is_in_time)
            && !cell.contains(": ")
            && (cell.contains(':')
                || cell.matches(['-', '/', '.']).count() == 2 && cell.len() >= 6);
        match weight(cell) {
            Some(value) if value.fract() == 0.0 => Self::Whole,
            Some(_) => Self::Fraction,
            None if MISSING.contains(&cell) => Self::Missing,
            None if is_one_of(&["inf", "-inf", "infinity"]) => Self::Fraction,
            None if is_one_of(&["true", "false"]) => Self::Flag,
            None if cell.starts_with('{') && cell.ends_with('}') => Self::Dict,
            None if is_time => Self::Time,
            None => Self::Text,
        }
    }

    /// Whether such a cell can be something about an edge that no header names.
    pub fn is_measure(self) -> bool {
        self != Self::Text
    }
}
