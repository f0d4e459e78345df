//! Pajek `.net`: `*Vertices n`, then sections of edges, arcs, lists or a matrix.

use anyhow::{Context, Result, bail, ensure};
use bdvd_graph::Labels;
use bdvd_guards::limits;
use rustc_hash::FxHashMap;

use super::builder::{Builder, names_a_weight, one_based, vertex_count};
use super::cells::Separator;
use super::head::Head;
use super::names::{ensure_room_for_labels, labels_or_ids};
use super::text::{entry, excerpt, is_filler};
use super::{Reading, Text};

/// What naming a vertex takes, once any vertex has a label.
const LABEL_BYTES: u64 = 200;

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Vertices,
    Pairs,
    Lists,
    /// With the number of cells read so far.
    Matrix(usize),
    /// A partition or the like, which a project file appends.
    Skipped,
}

pub fn is_announced(head: &Head) -> bool {
    head.opens_with(&["*vertices", "*network", "*partition", "*vector", "*permutation", "*cluster"])
}

pub fn read(text: &mut Text) -> Result<Reading> {
    let (mut builder, mut labels) = (Builder::default(), FxHashMap::default());
    let (mut size, mut first_mode, mut section) = (None, 0, None);
    while let Some(line) = text.next_line()? {
        if is_filler(line) {
            continue;
        }
        let mut words = line.split_ascii_whitespace();
        if line.trim_start().starts_with('*') {
            check_matrix(section, size, first_mode)?;
            let keyword = words.next().unwrap_or_default().to_lowercase();
            builder.has_arcs |= keyword.starts_with("*arcs");
            builder.has_vertex_weights |= keyword == "*vector";
            section = match &*keyword {
                "*network" if size.is_none() => None,
                "*vertices" if section == Some(Section::Skipped) => section,
                "*vertices" if size.is_none() => {
                    let n = vertex_count(words.next())?;
                    let first = words.next().and_then(|word| word.parse().ok());
                    first_mode = first.filter(|&first| first < n).unwrap_or(0);
                    size = Some(n);
                    Some(Section::Vertices)
                }
                "*network" | "*vertices" => bail!("found a second network; a file holds one graph"),
                "*edges" | "*arcs" => Some(Section::Pairs),
                "*edgeslist" | "*arcslist" => Some(Section::Lists),
                "*matrix" => Some(Section::Matrix(0)),
                "*partition" | "*vector" | "*permutation" | "*cluster" => Some(Section::Skipped),
                _ => bail!("{} is not a section of a Pajek network", excerpt(&keyword)),
            };
            continue;
        }
        if section == Some(Section::Skipped) {
            continue;
        }
        let n = size.with_context(|| format!("expected '*Vertices n', found {}", excerpt(line)))?;
        // With several relations, a line may start with the number of its own.
        if section != Some(Section::Vertices)
            && words.clone().next().is_some_and(|word| word.ends_with(':'))
        {
            words.next();
        }
        match &mut section {
            Some(Section::Vertices) => {
                let v = one_based(words.next(), n)?;
                let mut cells = Separator::Blanks.split(line).into_iter().skip(1);
                ensure_room_for_labels(labels.len() + 1)?;
                labels.extend(cells.next().map(|label| (v, label.into_owned())));
                builder.has_vertex_weights |= cells.any(|cell| names_a_weight(&cell));
            }
            Some(Section::Pairs) => {
                builder.add(one_based(words.next(), n)?, one_based(words.next(), n)?)?;
                builder.has_weights |= words.next().is_some();
            }
            Some(Section::Lists) => {
                let u = one_based(words.next(), n)?;
                words.try_for_each(|v| {
                    builder.add(u, one_based(Some(v.trim_start_matches('-')), n)?)
                })?;
            }
            Some(Section::Matrix(cell)) => {
                for word in words {
                    ensure!(*cell < cells(n, first_mode), "the matrix has too many values");
                    let columns = n - first_mode;
                    builder.add_entry(
                        *cell / columns,
                        first_mode + *cell % columns,
                        entry(word)?,
                    )?;
                    *cell += 1;
                }
            }
            Some(Section::Skipped) | None => {}
        }
    }
    check_matrix(section, size, first_mode)?;
    let n = size.context("there is no '*Vertices n' line")?;
    let has_edges = section != Some(Section::Vertices);
    ensure!(has_edges, "no *Edges or *Arcs follow; the file may be cut short");
    if labels.is_empty() {
        return builder.finish(n, Labels::From(1));
    }
    limits::ensure_memory(LABEL_BYTES * n as u64)?;
    let given = (0..n as u32).map(|v| labels.remove(&v)).collect();
    let labels = labels_or_ids(given, (1..=n).map(|id| id.to_string()).collect(), &mut builder)?;
    builder.finish(n, labels)
}

/// A two-mode matrix has a row for each vertex of the first mode, and a column for each other.
fn cells(n: usize, first_mode: usize) -> usize {
    if first_mode == 0 { n.saturating_mul(n) } else { first_mode.saturating_mul(n - first_mode) }
}

fn check_matrix(ended: Option<Section>, size: Option<usize>, first_mode: usize) -> Result<()> {
    if let (Some(Section::Matrix(found)), Some(n)) = (ended, size) {
        let needed = cells(n, first_mode);
        ensure!(found == needed, "the matrix has {found} of its {needed} values");
    }
    Ok(())
}
