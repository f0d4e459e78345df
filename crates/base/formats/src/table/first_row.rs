//! A first row that may be a header or an edge. It is read in one way, and refused if the rest of the
//! file then leaves the other way open.

use anyhow::{Result, ensure};
use bdvd_graph::Labels;

use super::header;
use crate::cell_kind::CellKind;
use crate::cells::Separator;
use crate::refusal::Refusal;
use crate::text::excerpt;
use crate::{Format, Reading};

#[derive(Clone, Copy)]
pub enum Doubt {
    /// Such as `node1,node2`, read as a header. Its words may be vertices too.
    KnownWords,
    /// `0,1` above numbers, read as an edge. pandas writes just that as a header.
    ZeroAndOne,
    /// Such as `pump,valve`, read as an edge. If neither word comes again, it is more often a header.
    OtherWords,
}

pub struct FirstRow {
    pub doubt: Doubt,
    /// Its cells in the columns of the ends.
    pub ends: [String; 2],
}

impl Doubt {
    /// For a `row` that was not taken for a header.
    pub fn about_edge(row: &[String], separator: Separator) -> Option<Self> {
        if header::is_from_pandas(row) {
            let has_commas = separator == Separator::Mark(",");
            return Some(if has_commas { Self::ZeroAndOne } else { Self::OtherWords });
        }
        row.iter().all(|cell| CellKind::of(cell) == CellKind::Text).then_some(Self::OtherWords)
    }
}

impl FirstRow {
    /// Whether the first of the `edges`, as they are listed, makes no difference to the graph.
    pub fn comes_again(edges: &[(u32, u32)]) -> bool {
        let [(u, v), rest @ ..] = edges else { return true };
        rest.is_empty() || rest.iter().any(|&edge| edge == (*u, *v) || edge == (*v, *u))
    }

    pub fn ensure_settled(&self, reading: &Reading, comes_again: bool) -> Result<()> {
        let is_settled = match self.doubt {
            Doubt::KnownWords => !self.names_vertices(&reading.labels) || self.is_edge(reading),
            Doubt::ZeroAndOne => comes_again,
            Doubt::OtherWords => !self.stands_apart(reading),
        };
        let [u, v] = self.ends.each_ref().map(|name| excerpt(name));
        ensure!(
            is_settled,
            Refusal::new(format!("{u} and {v} in the first row may be a header or an edge"))
                .or_format(Format::CsvHeader, "reads the row as a header")
                .or_format(Format::CsvNoHeader, "reads the row as an edge")
        );
        Ok(())
    }

    fn names_vertices(&self, labels: &Labels) -> bool {
        let Labels::Names(labels) = labels else { return false };
        self.ends.iter().any(|name| labels.iter().any(|label| header::is_like(name, label)))
    }

    fn vertices(&self, Reading { graph, labels, .. }: &Reading) -> Option<(u32, u32)> {
        let find = |name: &String| graph.vertices().find(|&v| labels.of(v) == **name);
        find(&self.ends[0]).zip(find(&self.ends[1]))
    }

    fn is_edge(&self, reading: &Reading) -> bool {
        self.vertices(reading).is_some_and(|(u, v)| reading.graph.has_edge(u, v))
    }

    /// Whether the edge touches no other, although most do. Numbers must also leave a gap after it.
    fn stands_apart(&self, reading: &Reading) -> bool {
        let Reading { graph, labels, .. } = reading;
        let is_alone = |&(u, v): &(u32, u32)| graph.degree(u) == 1 && graph.degree(v) == 1;
        let counts_on =
            || self.ends[0] == "0" && labels.finder(graph.vertex_count())("2").is_some();
        self.vertices(reading).is_some_and(|edge| is_alone(&edge))
            && 2 * graph.edges().filter(is_alone).count() <= graph.edge_count()
            && !counts_on()
    }
}
