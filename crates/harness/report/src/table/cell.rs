//! What a table holds. A number stays a number until it is written, and its kind says how it is rounded.

use std::fmt::{self, Display};

use bdvd_ledger::with_commas;
use bdvd_record::Budget;
use bdvd_record::cell::guarded;
use bdvd_search::branching::{BranchingVector, Verdict, rounded_up};
use bdvd_statistics::{Mean, Ratio};

use super::digits;

#[derive(Debug, Clone, PartialEq)]
pub enum Cell {
    /// A dash for a reader, and nothing in CSV.
    Missing,
    /// Stays as it is in every form, even if it looks like a number or a formula.
    Text(String),
    /// Text that bdvd has worded. LaTeX sets its formulas, such as `O*(3^k)`, in math mode.
    Words(String),
    /// Text that may have settings, such as "regular n=24". LaTeX sets only those in math mode.
    Named(String),
    Verdict(Verdict),
    Count(u64),
    /// With every digit that it has, such as a claimed factor.
    Exact(f64),
    /// For a tidy table: enough digits, and none that differ between platforms.
    Tidy(f64),
    /// With this many decimals.
    Rounded(f64, usize),
    /// A measured factor or cost, to the nearest four decimals.
    Factor(f64),
    /// Rounded up to four decimals, so that what is printed is still an upper bound.
    UpperBound(f64),
    /// Rounded down to five decimals, so that a witness really grows as fast as is printed.
    LowerBound(f64),
    Seconds(f64),
    /// A share, from 0 to 100.
    Percent(f64),
    /// New over old, shown as the percentage gained or lost.
    Rise(f64),
    /// The natural logarithm of a number that may be too large for an `f64`. It shows that number.
    Huge(f64),
    Mean(Mean),
    /// A mean of natural logarithms. It shows the geometric mean, with its interval.
    Geometric(Mean),
    PValue(f64),
    /// What is known of a whole number: the least and the most that it can be.
    Between(Option<usize>, Option<usize>),
    /// The ends of a confidence interval.
    Interval((f64, f64)),
    /// The first and the last k.
    Budgets(Option<usize>, usize),
    /// In bold, where there is such a thing.
    Best(Box<Cell>),
    /// A run's id. A link to that run leads here.
    RunId(String),
    /// On a page, a link to the run with this id.
    OfRun(Box<Cell>, String),
}

impl Cell {
    /// From a share between 0 and 1.
    pub fn share(share: f64) -> Self {
        if share == 0.0 { Self::Count(0) } else { Self::Percent(100.0 * share) }
    }

    pub fn best_if(self, is_best: bool) -> Self {
        if is_best { Self::Best(self.into()) } else { self }
    }

    pub(super) fn is_best(&self) -> bool {
        match self {
            Self::OfRun(inner, _) => inner.is_best(),
            other => matches!(other, Self::Best(_)),
        }
    }

    /// Without its bold and its link.
    pub(super) fn content(&self) -> &Self {
        match self {
            Self::Best(inner) | Self::OfRun(inner, _) => inner.content(),
            other => other,
        }
    }

    /// The one number that it stands for, before rounding. An interval has none.
    pub fn value(&self) -> Option<f64> {
        use Cell::*;
        match *self {
            Count(count) => Some(count as f64),
            Exact(value) | Tidy(value) | Rounded(value, _) | Factor(value) => Some(value),
            UpperBound(value) | LowerBound(value) | Seconds(value) | Percent(value) => Some(value),
            Rise(ratio) => Some(100.0 * (ratio - 1.0)),
            Huge(logarithm) => Some(logarithm.exp()),
            Mean(mean) => Some(mean.value),
            Geometric(mean) => Some(mean.value.exp()),
            PValue(p) => Some(p),
            Between(least, most) => least.or(most).map(|end| end as f64),
            Best(ref inner) | OfRun(ref inner, _) => inner.value(),
            Missing | Text(_) | Words(_) | Named(_) | Verdict(_) | RunId(_) => None,
            Interval(_) | Budgets(..) => None,
        }
    }

    /// Whether it fits a column that is aligned to the right. What ends in an interval does not. A run's status does,
    /// since it stands in the place of a time.
    pub(super) fn is_numeric(&self) -> bool {
        match self {
            Self::Missing | Self::OfRun(..) => true,
            Self::Geometric(mean) => mean.error == 0.0,
            _ => self.value().is_some(),
        }
    }

    /// For a page or an article, where a whole number has commas.
    pub fn with_separators(&self) -> String {
        match *self.content() {
            Self::Count(count) => with_commas(count),
            Self::Exact(value) if value.fract() == 0.0 => with_commas(value),
            _ => self.to_string(),
        }
    }

    pub(super) fn csv(&self) -> String {
        match self.content() {
            Self::Missing => String::new(),
            Self::Seconds(seconds) => format!("{seconds:.6}"),
            Self::PValue(p) => format!("{p:e}"),
            Self::Text(text) | Self::Words(text) | Self::Named(text) => guarded(text),
            _ => self.to_string(),
        }
    }
}

/// As a terminal or a sentence has it.
impl Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Missing => write!(f, "–"),
            Self::Text(ref text) | Self::Words(ref text) | Self::Named(ref text) => {
                f.write_str(text)
            }
            Self::RunId(ref id) => f.write_str(id),
            Self::Verdict(verdict) => write!(f, "{verdict}"),
            Self::Count(count) => write!(f, "{count}"),
            Self::Exact(value) => write!(f, "{value}"),
            // Adding 0 turns −0 into 0.
            Self::Tidy(value) => write!(f, "{}", (value * 1e8).round() / 1e8 + 0.0),
            Self::Rounded(value, decimals) => write!(f, "{value:.decimals$}"),
            Self::Factor(value) => write!(f, "{value:.4}"),
            Self::UpperBound(value) => write!(f, "{:.4}", rounded_up(value, 4)),
            Self::LowerBound(value) => write!(f, "{:.5}", (value * 1e5 + 1e-5).floor() / 1e5),
            Self::Seconds(value) => f.write_str(&digits::small(value, 3)),
            Self::Percent(tiny) if tiny < 0.01 => write!(f, "<0.01%"),
            Self::Percent(value) => write!(f, "{value:.2}%"),
            Self::Rise(ratio) => write!(f, "{:+.2}%", 100.0 * (ratio - 1.0)),
            Self::Huge(logarithm) => f.write_str(&digits::significant(logarithm, 4)),
            Self::Mean(mean) => f.write_str(&digits::with_error(mean)),
            Self::Geometric(mean) => f.write_str(&digits::geometric(mean)),
            Self::PValue(p) => f.write_str(&digits::small(p, 2)),
            Self::Between(least, most) => f.write_str(&between(least, most)),
            Self::Best(ref inner) | Self::OfRun(ref inner, _) => inner.fmt(f),
            Self::Interval((low, high)) => write!(f, "{low:.3} to {high:.3}"),
            Self::Budgets(first, last) => write!(f, "{} to {last}", Self::from(first)),
        }
    }
}

fn between(least: Option<usize>, most: Option<usize>) -> String {
    match (least.map(with_commas), most.map(with_commas)) {
        (Some(least), Some(most)) if least == most => least,
        (Some(least), Some(most)) => format!("{least}–{most}"),
        (Some(least), None) => format!("≥{least}"),
        (None, Some(most)) => format!("≤{most}"),
        (None, None) => Cell::Missing.to_string(),
    }
}

/// Each line says which cell a value of one type makes. `f64` has none: its user picks the rounding.
macro_rules! cells_from {
    ($($value:ident: $type:ty => $cell:expr,)*) => {
        $(impl From<$type> for Cell {
            fn from($value: $type) -> Self {
                $cell
            }
        })*
    };
}

cells_from! {
    // Only a literal is sure to be ours.
    words: &'static str => Self::Words(words.into()),
    text: String => Self::Text(text),
    text: &String => Self::Text(text.clone()),
    text: &bdvd_record::Text => Self::Text(text.to_string()),
    vector: &BranchingVector => Self::Text(vector.to_string()),
    verdict: Verdict => Self::Verdict(verdict),
    count: u32 => Self::Count(count.into()),
    count: u64 => Self::Count(count),
    count: usize => Self::Count(count as u64),
    mean: Mean => Self::Mean(mean),
    ratio: Ratio => Self::Geometric(Mean {
        value: ratio.value.ln(),
        error: ratio.interval.map_or(0.0, |(low, high)| (high / low).ln() / 2.0),
    }),
    budget: Budget => match budget {
        Budget::Fixed(k) => k.into(),
        _ => Self::Text(budget.to_string()),
    },
}

impl<T: Into<Self>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Missing, T::into)
    }
}

#[cfg(test)]
mod tests {
    use super::Cell::{self, *};

    fn printed<const N: usize>(cells: [Cell; N]) -> [String; N] {
        cells.map(|cell| cell.to_string())
    }

    #[test]
    fn a_bound_is_still_one_when_it_is_rounded() {
        assert_eq!(printed([3.064_434, 3.000_000_000_001].map(UpperBound)), ["3.0645", "3.0000"]);
        assert_eq!(printed([3.046_689, 3.999_999_999_999].map(LowerBound)), ["3.04668", "4.00000"]);
        assert_eq!(printed([3.064_434, 3.046_689].map(Factor)), ["3.0644", "3.0467"]);
    }

    #[test]
    fn what_is_small_does_not_read_as_nothing() {
        assert_eq!(printed([0.000_061, 1.234_56].map(Seconds)), ["<0.0001", "1.23"]);
        assert_eq!([Seconds(0.000_061).csv(), PValue(3e-12).csv()], ["0.000061", "3e-12"]);
        assert_eq!(printed([0.004, 12.5].map(Percent)), ["<0.01%", "12.50%"]);
    }

    #[test]
    fn each_kind_has_its_form() {
        assert_eq!(printed([-1e-12, 1.0 / 3.0].map(Tidy)), ["0", "0.33333333"]);
        assert_eq!(printed([1.05, 0.5].map(Rise)), ["+5.00%", "-50.00%"]);
        let known = [(Some(3), Some(3)), (Some(3), Some(5)), (Some(3), None), (None, Some(5))];
        assert_eq!(printed(known.map(|(low, high)| Between(low, high))), ["3", "3–5", "≥3", "≤5"]);
        assert_eq!(Huge(1000.0).to_string(), "1.970e434");
        assert_eq!(
            printed([Interval((2.5, 3.0)), Budgets(Some(2), 4)]),
            ["2.500 to 3.000", "2 to 4"]
        );
    }

    #[test]
    fn a_cell_keeps_its_number_and_text_has_none() {
        assert_eq!(UpperBound(3.064_434).value(), Some(3.064_434));
        for text in ["1e5", "100000", "–"] {
            let cell = Cell::from(text.to_owned());
            assert!(cell.value().is_none() && !cell.is_numeric());
            assert_eq!([cell.with_separators(), cell.csv()], [text; 2]);
        }
        assert!(Missing.is_numeric() && Missing.csv().is_empty());
    }
}
