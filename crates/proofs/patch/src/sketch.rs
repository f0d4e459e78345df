//! A patch in the form in which it is printed and stored.

use std::fmt;

use bdvd_graph::bitmask::members;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::{Mask, Patch, PatchVertex, UNBOUNDED};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Sketch {
    pub degrees: Vec<Degrees>,
    pub edges: Vec<(usize, usize)>,
    pub non_edges: Vec<(usize, usize)>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub marks: Vec<usize>,
}

/// The degrees that a vertex may have. They are written as `3`, `1..3` or `3..`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Degrees {
    pub least: usize,
    pub most: Option<usize>,
}

impl fmt::Display for Degrees {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.least, self.most) {
            (least, None) => write!(f, "{least}.."),
            (least, Some(most)) if least == most => write!(f, "{least}"),
            (least, Some(most)) => write!(f, "{least}..{most}"),
        }
    }
}

impl From<Degrees> for String {
    fn from(degrees: Degrees) -> Self {
        degrees.to_string()
    }
}

impl TryFrom<String> for Degrees {
    type Error = std::num::ParseIntError;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let (least, most) = text.split_once("..").unwrap_or((&text, &text));
        Ok(Self {
            least: least.parse()?,
            most: (!most.is_empty()).then(|| most.parse()).transpose()?,
        })
    }
}

impl From<&Patch> for Sketch {
    fn from(patch: &Patch) -> Self {
        let degree = |v| Degrees {
            least: patch.lo(v),
            most: Some(patch.hi(v)).filter(|&hi| hi != UNBOUNDED),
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
        write!(f, "degrees {}", self.degrees.iter().join(" "))?;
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

#[test]
fn stored_degrees_are_read_back() {
    for (text, least, most) in [("3", 3, Some(3)), ("1..3", 1, Some(3)), ("3..", 3, None)] {
        assert_eq!(Degrees::try_from(text.to_owned()), Ok(Degrees { least, most }));
        assert_eq!(Degrees { least, most }.to_string(), text);
    }
}
