//! Gives every format one meaning: arcs become edges, repeats merge, loops and weights go.

use anyhow::{Context, Result, bail, ensure};
use bdvd_graph::{Graph, Labels};
use bdvd_guards::limits;

use super::text::number;
use super::{Reading, UNDECODED};

#[derive(Default)]
pub struct Builder {
    /// As listed, with loops and repeats.
    pub edges: Vec<(u32, u32)>,
    /// How many more were listed, below `--min-weight`.
    pub too_light: usize,
    pub has_weights: bool,
    pub has_vertex_weights: bool,
    pub has_arcs: bool,
    /// The format lists each edge from both ends, so that is not worth a note.
    pub lists_both_ends: bool,
    pub notes: Vec<String>,
    /// See [`Reading`].
    pub garbled: Option<String>,
}

impl Builder {
    #[inline]
    pub fn add(&mut self, u: u32, v: u32) -> Result<()> {
        // Twice the limit, since a file may list each edge from both ends.
        limits::EDGES.check(self.edges.len() as u64 / 2)?;
        self.edges.try_reserve(1).context("there is not enough memory for the edges")?;
        self.edges.push((u, v));
        Ok(())
    }

    /// An entry of a full matrix, in which 0 is no edge.
    pub fn add_entry(&mut self, u: usize, v: usize, value: f64) -> Result<()> {
        self.has_weights |= value != 0.0 && value != 1.0;
        if value == 0.0 { Ok(()) } else { self.add(u as u32, v as u32) }
    }

    /// An edge that is not listed from its other end too. This sorts the edges.
    pub fn one_sided(&mut self) -> Option<(u32, u32)> {
        self.edges.sort_unstable();
        self.edges.iter().copied().find(|&(u, v)| self.edges.binary_search(&(v, u)).is_err())
    }

    pub fn listed(&self) -> usize {
        self.edges.len() + self.too_light
    }

    pub fn loops(&self) -> usize {
        self.edges.iter().filter(|(u, v)| u == v).count()
    }

    pub fn finish(self, vertices: usize, labels: Labels) -> Result<Reading> {
        limits::ensure_memory(8 * (vertices + self.edges.len()) as u64)?;
        let graph = Graph::new(vertices, &self.edges);
        limits::EDGES.check(graph.edge_count() as u64)?;
        let (loops, light) = (self.loops(), self.too_light);
        let expected = graph.edge_count() * if self.lists_both_ends { 2 } else { 1 };
        let repeats = (self.edges.len() - loops).saturating_sub(expected);
        let plural = |count| if count == 1 { "" } else { "s" };
        let dropped = [
            (self.has_arcs, "read arcs as edges".to_owned()),
            (light > 0, format!("left out {light} edge{} below the least weight", plural(light))),
            (repeats > 0, format!("merged {repeats} repeated edge{}", plural(repeats))),
            (loops > 0, format!("dropped {loops} loop{}", plural(loops))),
            (self.has_weights, "dropped weights".to_owned()),
            (self.has_vertex_weights, "dropped vertex weights".to_owned()),
        ];
        let mut notes = self.notes;
        notes.extend(dropped.into_iter().filter_map(|(happened, note)| happened.then_some(note)));
        // Arcs in both directions are a way to write an edge, and count as no repeats.
        let is_plain = loops == 0 && (repeats == 0 || lists_each_arc(&self.edges, &graph));
        let dropped_share =
            if is_plain { 0.0 } else { (repeats + loops) as f64 / self.edges.len() as f64 };
        let garbled = match &labels {
            Labels::Names(names) => self.garbled.or_else(|| first_garbled(names)),
            _ => None,
        };
        Ok(Reading {
            graph,
            labels,
            notes,
            is_pace: false,
            is_table: false,
            dropped_share,
            garbled,
        })
    }

    /// Finishes, if the header's number of edges fits the body by any way that files count.
    pub fn finish_counted(
        self,
        vertices: usize,
        labels: Labels,
        declared: usize,
    ) -> Result<Reading> {
        let (listed, loops) = (self.edges.len(), self.loops());
        let mut reading = self.finish(vertices, labels)?;
        let distinct = reading.graph.edge_count();
        if [listed, listed - loops, distinct, distinct + loops].contains(&declared) {
            return Ok(reading);
        }
        if declared == 2 * listed && listed == distinct {
            let note =
                format!("took the header's {declared} edges to count each of the {listed} twice");
            reading.notes.insert(0, note);
            return Ok(reading);
        }
        let hint = if listed < declared { "; it may be cut short" } else { "" };
        bail!("the header declares {declared} edges, but the file lists {listed}{hint}")
    }
}

pub fn first_garbled<'a>(labels: impl IntoIterator<Item = &'a String>) -> Option<String> {
    labels.into_iter().find(|label| label.contains(UNDECODED)).cloned()
}

/// Whether `edges` has each edge of `graph` once from each end.
fn lists_each_arc(edges: &[(u32, u32)], graph: &Graph) -> bool {
    // An arc and its reverse cancel in this sum, which spares sorting them.
    let skew = |&(u, v): &(u32, u32)| {
        let (u, v) = (u64::from(u) + 1, u64::from(v) + 1);
        u.wrapping_mul(v).wrapping_mul(u.wrapping_sub(v))
    };
    edges.len() == 2 * graph.edge_count() && edges.iter().map(skew).fold(0, u64::wrapping_add) == 0
}

/// Whether an attribute of this name holds a weight.
pub fn names_a_weight(name: &str) -> bool {
    let name = name.to_lowercase();
    name.contains("weight") || ["w", "cost"].contains(&&*name)
}

/// Parses a vertex that is numbered from 1 to `n`.
#[inline]
pub fn one_based(word: Option<&str>, n: usize) -> Result<u32> {
    let v = number(word, "a vertex number")?;
    let word = word.unwrap_or_default();
    ensure!((1..=n as u64).contains(&v), "vertex {word} is not between 1 and {n}");
    Ok(v as u32 - 1)
}

pub fn vertex_count(word: Option<&str>) -> Result<usize> {
    limits::VERTICES.check(number(word, "the number of vertices")?)
}

/// Parses a header's numbers of vertices and edges, and checks them against the limits.
pub fn sizes(n: Option<&str>, m: Option<&str>) -> Result<(usize, usize)> {
    Ok((vertex_count(n)?, limits::EDGES.check(number(m, "the number of edges")?)?))
}
