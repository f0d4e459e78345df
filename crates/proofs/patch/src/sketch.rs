//! A patch in the form in which it is printed and stored.

use std::fmt;

use bdvd_graph::bitmask::members;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::{Mask, Patch, PatchVertex, UNBOUNDED};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Sketch {
    /// For each vertex, such as `3`, `1..3` or `3..`.
    pub degrees: Vec<String>,
    pub edges: Vec<(usize, usize)>,
    pub non_edges: Vec<(usize, usize)>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub marks: Vec<usize>,
}

impl From<&Patch> for Sketch {
    fn from(patch: &Patch) -> Self {
        let degree = |v| match (patch.lo(v), patch.hi(v)) {
            (lo, UNBOUNDED) => format!("{lo}.."),
            (lo, hi) if lo == hi => lo.to_string(),
            (lo, hi) => format!("{lo}..{hi}"),
        };
        let pairs = |of: fn(&PatchVertex) -> Mask| {
            let from = |u| members(of(&patch.vertices[u])).map(move |v| (u, v));
            (0..patch.len()).flat_map(from).filter(|(u, v)| u < v).collect()
        };
        Self {
            degrees: (0..patch.len()).map(degree).collect(),
            edges: pairs(|vertex| vertex.edges),
            non_edges: pairs(|vertex| vertex.non_edges),
            marks: members(patch.marked).collect(),
        }
    }
}

impl fmt::Display for Sketch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "degrees {}", self.degrees.join(" "))?;
        for (name, pairs) in [("edges", &self.edges), ("non-edges", &self.non_edges)] {
            if !pairs.is_empty() {
                write!(f, "; {name} {}", pairs.iter().map(|(u, v)| format!("{u}-{v}")).join(" "))?;
            }
        }
        if !self.marks.is_empty() {
            write!(f, "; marks {}", self.marks.iter().join(" "))?;
        }
        Ok(())
    }
}
