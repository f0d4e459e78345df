//! What a rule set file states, in the types of this module.

use bdvd_checker::file;

use super::exchange::Exchange;
use super::{Patch, PatchVertex};

impl Patch {
    pub fn stated(stated: &file::Patch, d: usize, cap: usize) -> Self {
        let vertex = |(&(lo, hi), &edges): (&(usize, usize), _)| PatchVertex {
            edges,
            lo: lo as u8,
            hi: hi as u8,
            ..PatchVertex::default()
        };
        let vertices = stated.degrees.iter().zip(&stated.edges).map(vertex).collect();
        Self { vertices, marked: stated.marks, ..Self::root(d, 0, cap) }
    }
}

impl From<&file::Exchange> for Exchange {
    fn from(&file::Exchange { given, removed, added, .. }: &file::Exchange) -> Self {
        Self { given, removed, added }
    }
}
