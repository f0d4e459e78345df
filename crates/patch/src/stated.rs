//! What a rule set file states, in the types of this module.

use bdvd_checker::file;

use super::exchange::Exchange;
use super::{Patch, Spot};

impl Patch {
    pub fn stated(stated: &file::Patch, d: usize, cap: usize) -> Self {
        let spot = |(&(lo, hi), &edges): (&(usize, usize), _)| Spot {
            edges,
            lo: lo as u8,
            hi: hi as u8,
            ..Spot::default()
        };
        let spots = stated.degrees.iter().zip(&stated.edges).map(spot).collect();
        Self { spots, marked: stated.marks, ..Self::root(d, 0, cap) }
    }
}

impl From<&file::Exchange> for Exchange {
    fn from(&file::Exchange { given, removed, added, .. }: &file::Exchange) -> Self {
        Self { given, removed, added }
    }
}
