//! Files of bare numbers that pass for edge lists, but agree with themselves in a way that shows them
//! to be something else. They are refused by name.

use anyhow::{Result, bail, ensure};
use itertools::Itertools;

use super::head::Head;

/// So many neighbours that list each other are no accident.
const CONVINCING_ARCS: usize = 12;

/// Refuses lines that are each a vertex's neighbours, with or without a first line of counts.
pub fn refuse_bare_lists(head: &Head) -> Result<()> {
    let rows = head.numbers();
    for (header, first_vertex) in [(1, 1), (1, 0), (0, 1), (0, 0)] {
        let lists = rows.get(header..).unwrap_or_default();
        let Some(arcs) = mutual_arcs(lists, first_vertex) else { continue };
        let is_whole = head.is_whole && arcs == lists.iter().map(Vec::len).sum::<usize>();
        let overcounts = header == 1 && arcs > 0 && rows[0][0] > rows.len() as u64;
        ensure!(
            arcs < CONVINCING_ARCS && !(is_whole && overcounts),
            "each line lists a vertex's neighbours, as in METIS, but the file does not start with their numbers 'n m' and count the vertices from 1"
        );
    }
    Ok(())
}

/// How many neighbours have a list of their own, if each of those lists names its neighbour in turn.
fn mutual_arcs(lists: &[Vec<u64>], first_vertex: u64) -> Option<usize> {
    let mut arcs = 0;
    for (v, list) in (first_vertex..).zip(lists) {
        for &u in list {
            if let Some(other) = lists.get(usize::try_from(u.checked_sub(first_vertex)?).ok()?) {
                (u != v && other.contains(&v)).then(|| arcs += 1)?;
            }
        }
    }
    lists.iter().all(|list| list.iter().all_unique()).then_some(arcs)
}

/// Refuses pairs that start with each vertex and its degree, as plex enumerators read them. A first
/// pair may be the counts.
pub fn refuse_degrees_first(pairs: &[(u32, u32)]) -> Result<()> {
    for pairs in [pairs, pairs.get(1..).unwrap_or_default()] {
        let Some(&(first @ 0..=1, _)) = pairs.first() else { continue };
        let n = (first..).zip(pairs).take_while(|(next, (v, _))| next == v).count();
        let (listed, edges) = pairs.split_at(n);
        let total: u64 = listed.iter().map(|&(_, degree)| u64::from(degree)).sum();
        // Each edge comes once, or once from each end.
        let Some(copies) =
            [1, 2].into_iter().find(|copies| copies * total == 2 * edges.len() as u64)
        else {
            continue;
        };
        let ends = edges.iter().flat_map(|&(u, v)| [u, v]).counts();
        let is_right = |&(v, degree): &(u32, u32)| {
            *ends.get(&v).unwrap_or(&0) as u64 == copies * u64::from(degree)
        };
        if n > 2 && total > 0 && listed.iter().all(is_right) {
            bail!(
                "this lists each vertex with its degree before the edges (NDE), which is not read; take out those {n} lines"
            );
        }
    }
    Ok(())
}
