//! What the comments at the top of a SNAP or KONECT edge list say about it.

use anyhow::{Result, ensure};
use bdvd_guards::limits;

use super::Reading;
use super::head::Head;
use super::names::Names;
use super::text::digits;

#[derive(Default)]
pub struct Preamble {
    vertices: Option<u64>,
    edges: Option<u64>,
    is_konect: bool,
    pub is_bipartite: bool,
    is_directed: bool,
}

impl Preamble {
    pub fn of(head: &Head) -> Self {
        let mut preamble = Self::default();
        head.preamble().for_each(|comment| preamble.add(comment));
        preamble
    }

    fn add(&mut self, comment: &str) {
        let comment = comment.to_lowercase();
        let words = comment.trim_start_matches(['#', '%', ' ']).split([' ', '\t', ',', ';']);
        match words.filter(|word| !word.is_empty()).take(5).collect::<Vec<_>>()[..] {
            ["nodes:", n, "edges:", m, ..] => (self.vertices, self.edges) = (digits(n), digits(m)),
            ["directed", "graph" | "graph:", ..] => self.is_directed = true,
            [kind @ ("sym" | "asym" | "bip"), _] | [kind @ ("sym" | "asym" | "bip")] => {
                (self.is_konect, self.is_bipartite, self.is_directed) =
                    (true, kind == "bip", kind == "asym");
            }
            [m, n1, n2] if self.is_konect && digits(m).is_some() => {
                let second = if self.is_bipartite { digits(n2) } else { Some(0) };
                self.vertices =
                    digits(n1).zip(second).map(|(first, second)| first.saturating_add(second));
                self.edges = digits(m);
            }
            _ => {}
        }
    }

    pub fn marks_an_edge_list(&self) -> bool {
        self.is_konect || self.edges.is_some()
    }

    /// Checks the counts against what was read.
    pub fn finish(&self, mut names: Names) -> Result<Reading> {
        let declared = limits::VERTICES.check(self.vertices.unwrap_or(0))?;
        limits::EDGES.check(self.edges.unwrap_or(0))?;
        names.builder.has_arcs = self.is_directed;
        let listed = names.builder.listed() as u64;
        if let Some(declared) = self.edges.filter(|&declared| listed < declared) {
            let problem =
                format!("the header declares {declared} edges, but the file lists {listed}");
            ensure!(2 * listed == declared, "{problem}; it may be cut short");
            names.builder.notes.push(problem);
        }
        if self.is_bipartite {
            let note = "named the two sides left1, left2, … and right1, right2, …";
            names.builder.notes.push(note.into());
        }
        if declared > 0
            && let Some(labels) = names.as_range(declared)
        {
            return names.builder.finish(declared, labels);
        }
        let mut reading = names.finish()?;
        let named = reading.graph.vertex_count();
        ensure!(
            declared == 0 || named <= declared,
            "the header declares {declared} vertices, but {named} are named; look for a line that is \
             no edge, or take the header out"
        );
        if named < declared {
            let note =
                format!("the header declares {declared} vertices, but only {named} are named");
            reading.notes.push(note);
        }
        Ok(reading)
    }
}
