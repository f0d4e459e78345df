//! `solve --remaining`: the graph that a solution leaves.

use std::path::Path;

use anyhow::{Result, ensure};
use bdvd_formats::{Reading, Target};
use bdvd_graph::Labels;
use bdvd_platform::inputs;

use super::convert::ensure_labels_survive;
use super::{Destination, ending, output};

pub const NONE_WRITTEN: &str = "There is no solution, so --remaining has written nothing.";

pub struct Remaining<'a> {
    path: &'a Path,
    format: Target,
}

impl<'a> Remaining<'a> {
    /// Refuses a bad name before the search, which may be long. The command also writes the `others`.
    pub fn new(path: &'a Path, others: impl Iterator<Item = &'a Path>) -> Result<Self> {
        ensure!(path != Path::new("-"), "--remaining needs a file, since the answer is printed");
        others.into_iter().try_for_each(|other| inputs::ensure_apart(other, path))?;
        let format = ending::graph_format(Some(path), None)?.unwrap_or(Target::Edges);
        Ok(Self { path, format })
    }

    /// `deleted` is sorted. The edges are those of the input, even if its complement was solved.
    pub fn write(
        &self,
        input: &Reading,
        deleted: Option<&[u32]>,
        d: usize,
        destination: &Destination,
    ) -> Result<()> {
        let Some(deleted) = deleted else {
            output::note(NONE_WRITTEN);
            return Ok(());
        };
        let kept = input.graph.vertices().filter(|v| deleted.binary_search(v).is_err());
        let kept = Vec::from_iter(kept);
        let (graph, labels) =
            (input.graph.induced(&kept), Labels::Names(input.labels.of_all(&kept)));
        ensure_labels_survive(self.format, &graph, &labels)?;
        if !self.format.keeps_labels() {
            output::note(
                "note: this format numbers the vertices anew; .edges and .graphml keep their labels",
            );
        }
        destination.write(Some(self.path), &|out| self.format.write(&graph, &labels, Some(d), out))
    }
}
