//! Small graphs as one integer, and a canonical form by refinement and individualisation.

use bdvd_graph::Graph;
use bdvd_graph::bitmask::members;
use smallvec::SmallVec;

pub const MOST_VERTICES: usize = 16;

/// The upper triangle of an adjacency matrix, with the number of vertices in the top byte.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PackedGraph(u128);

/// Each vertex's neighbours as a bitmask.
pub type Rows = SmallVec<[u16; MOST_VERTICES]>;

/// An ordered partition of the vertices.
type Cells = SmallVec<[u16; MOST_VERTICES]>;

impl PackedGraph {
    /// The same value for all graphs that are isomorphic to `rows`, and for no other.
    pub fn canonical(rows: &[u16]) -> Self {
        let everything = ((1u32 << rows.len()) - 1) as u16;
        let code = best_code(rows, Cells::from_slice(&[everything]), everything);
        Self(code | (rows.len() as u128) << 120)
    }

    pub fn rows(self) -> Rows {
        let mut rows = Rows::from_elem(0, (self.0 >> 120) as usize);
        for v in 1..rows.len() {
            for u in members((self.0 >> (v * (v - 1) / 2)) as u16 & ((1 << v) - 1)) {
                rows[u] |= 1 << v;
                rows[v] |= 1 << u;
            }
        }
        rows
    }

    pub fn graph(self) -> Graph {
        let rows = self.rows();
        let edges = (0..)
            .zip(&rows)
            .flat_map(|(v, &row)| members(row & ((1 << v) - 1)).map(move |u| (u as u32, v)));
        Graph::new(rows.len(), &edges.collect::<Vec<_>>())
    }
}

/// Splits cells by their members' numbers of neighbours in other cells, until none splits.
fn refine(rows: &[u16], cells: &mut Cells, first_splitter: u16) {
    let mut splitters: SmallVec<[u16; 32]> = SmallVec::from_slice(&[first_splitter]);
    while cells.len() < rows.len()
        && let Some(splitter) = splitters.pop()
    {
        let mut index = 0;
        while let Some(&cell) = cells.get(index) {
            index += 1;
            if cell.is_power_of_two() {
                continue;
            }
            let (mut by_count, mut counts) = ([0u16; MOST_VERTICES], 0u16);
            for v in members(cell) {
                let count = (rows[v] & splitter).count_ones() as usize;
                by_count[count] |= 1 << v;
                counts |= 1 << count;
            }
            if !counts.is_power_of_two() {
                let parts: Cells = members(counts).map(|count| by_count[count]).collect();
                cells.remove(index - 1);
                cells.insert_from_slice(index - 1, &parts);
                splitters.extend_from_slice(&parts);
                index += parts.len() - 1;
            }
        }
    }
}

fn best_code(rows: &[u16], mut cells: Cells, splitter: u16) -> u128 {
    refine(rows, &mut cells, splitter);
    let Some(index) = cells.iter().position(|cell| !cell.is_power_of_two()) else {
        let mut name = [0; MOST_VERTICES];
        cells.iter().enumerate().for_each(|(new, cell)| name[cell.trailing_zeros() as usize] = new);
        return (1..rows.len()).fold(0, |code, v| {
            let row = members(rows[cells[v].trailing_zeros() as usize])
                .fold(0u16, |row, u| row | 1 << name[u]);
            code | u128::from(row & ((1 << v) - 1)) << (v * (v - 1) / 2)
        });
    };
    let cell = cells[index];
    // Swapping twins is an automorphism, so one of them stands for all.
    let has_lower_twin = |v: usize| {
        members(cell & ((1 << v) - 1)).any(|u| (rows[u] ^ rows[v]) & !(1 << u | 1 << v) == 0)
    };
    let codes = members(cell).filter(|&v| !has_lower_twin(v)).map(|v| {
        let mut split = cells.clone();
        split[index] = cell & !(1 << v);
        split.insert(index, 1 << v);
        best_code(rows, split, 1 << v)
    });
    codes.max().unwrap_or_default()
}
