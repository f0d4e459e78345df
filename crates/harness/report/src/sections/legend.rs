//! The colours of the groups of families in one figure.

use bdvd_analysis::series::Class;
use itertools::Itertools;

/// The palette has no more, besides the black of the bounds.
pub const MOST_COLOURS: usize = 6;

/// If there are too many groups, the last colour stands for all that are left.
pub struct Legend(Vec<Class>);

impl Legend {
    pub fn of(classes: impl IntoIterator<Item = Class>) -> Self {
        Self(classes.into_iter().sorted().dedup().collect())
    }

    pub fn colour(&self, class: &Class) -> usize {
        self.0.binary_search(class).unwrap_or(0).min(MOST_COLOURS - 1)
    }

    pub fn name(&self, colour: usize) -> String {
        let is_shared = colour == MOST_COLOURS - 1 && self.0.len() > MOST_COLOURS;
        if is_shared { "other graphs".into() } else { format!("{} graphs", self.0[colour]) }
    }

    /// Moves each colour's markers aside within a row or a slot of width 1, so that none hides another.
    pub fn offset(&self, colour: usize) -> f64 {
        let count = self.0.len().min(MOST_COLOURS) as f64;
        0.72 * ((colour as f64 + 0.5) / count - 0.5)
    }
}
