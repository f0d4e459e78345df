//! METIS: `n m [fmt [ncon]]`, then one line of neighbours for each vertex. An empty line counts.

use std::io::Write;

use anyhow::{Context, Result, ensure};
use bdvd_graph::{Graph, Labels};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::builder::{Builder, one_based, sizes};
use super::fit::Fit;
use super::head::Head;
use super::refusal::Refusal;
use super::text::{excerpt, is_filler, number};
use super::{Format, Reading, Source, Text};

pub fn explain(source: &Source, head: &Head) -> Fit {
    let Ok(mut text) = source.text() else { return Fit::No };
    let reading = read(&mut text);
    let is_named = Format::Metis.is_named_by(head);
    match text.locate(reading) {
        // Without the ending, a file must have a line for every vertex.
        Ok(reading) if is_named || !reading.notes.iter().any(|note| note.contains("no line")) => {
            let may_be_edges = head.ends_in(&["edges", "edgelist", "el", "mtx", "in"]);
            if may_be_edges { Fit::Plausible(reading) } else { Fit::Confirmed(reading) }
        }
        Err(error)
            if head.comments_on("metis") || has_its_shape(source, is_named).unwrap_or(false) =>
        {
            let refusal = Refusal::new(format!("this looks like METIS, but {error:#}"))
                .or_format(Format::CountedEdges, "reads edges below the first line")
                .or_format(Format::Edges, "reads every line as an edge");
            Fit::Flawed(refusal.into())
        }
        _ => Fit::No,
    }
}

/// Whether there is about a line for each vertex. Lines of one length are more likely edges, unless
/// the file `is_named` as METIS.
fn has_its_shape(source: &Source, is_named: bool) -> Result<bool> {
    let (mut text, mut n, mut lines, mut widths) =
        (source.text()?, None, (0, 0), FxHashSet::default());
    while let Some(line) = text.next_line()?.filter(|_| lines.0 <= n.unwrap_or(0)) {
        let mut words = line.split_ascii_whitespace();
        match n {
            _ if is_filler(line) => lines.1 += u64::from(n.is_some() && words.next().is_none()),
            None if words.clone().count() < 2 => return Ok(false),
            None => n = Some(number(words.next(), "a count")?),
            Some(_) => {
                widths.insert(words.clone().count());
                lines.0 += 1;
                words.try_for_each(|word| number(Some(word), "a vertex").map(drop))?;
            }
        }
    }
    let (n, is_ragged) = (n.unwrap_or(0), widths.len() > 1);
    let has_each_line = n >= 3 && (lines.0..=lines.0 + lines.1).contains(&n);
    let has_no_edge = widths.iter().all(|&width| width == 1);
    let is_short = is_named && (is_ragged || has_no_edge) && lines.0 < n;
    Ok(has_each_line && (is_named || is_ragged) || is_short)
}

pub fn read(text: &mut Text) -> Result<Reading> {
    let header = loop {
        match text.next_line()?.context("there is no header 'n m'")? {
            line if is_filler(line) => {}
            line => break line,
        }
    };
    let mut words = header.split_ascii_whitespace();
    let (n, m) = sizes(words.next(), words.next())?;
    let flags = format!("{:0>3}", words.next().unwrap_or("0"));
    let is_valid = flags.len() == 3 && flags.bytes().all(|flag| flag == b'0' || flag == b'1');
    ensure!(is_valid, "expected METIS flags such as 011, found {}", excerpt(&flags));
    let [has_size, has_vertex_weights, has_edge_weights] = [0, 1, 2].map(|i| &flags[i..=i] == "1");
    let constraints =
        words.next().map_or(Ok(1), |word| number(Some(word), "a count of weights"))?;
    let leading =
        u64::from(has_size).saturating_add(if has_vertex_weights { constraints.max(1) } else { 0 });

    let mut builder =
        Builder { has_weights: has_edge_weights, lists_both_ends: true, ..Builder::default() };
    builder.has_vertex_weights = has_size || has_vertex_weights;
    let mut v = 0;
    while let Some(line) = text.next_line()? {
        let is_blank = line.trim_ascii().is_empty();
        if is_filler(line) && (!is_blank || v == n) {
            continue;
        }
        ensure!(v < n, "the header declares {n} vertices, but more lines follow");
        let mut words = line.split_ascii_whitespace();
        for _ in 0..leading {
            words.next().context("expected a vertex weight")?;
        }
        while let Some(word) = words.next() {
            builder.add(v as u32, one_based(Some(word), n)?)?;
            ensure!(!has_edge_weights || words.next().is_some(), "the last edge has no weight");
        }
        v += 1;
    }
    // Editors drop the empty lines of isolated last vertices. A line that is really missing shows
    // as an edge with one end.
    let (listed, loops) = (builder.edges.len(), builder.loops());
    let fits = [listed, listed - loops, listed + loops].contains(&(2 * m)) || listed == m && v == n;
    let ends = 2 * m;
    ensure!(
        fits,
        "the header declares {m} edges, but {v} of {n} lines list {listed} ends, not {ends}"
    );
    if let Some((u, v)) = builder.one_sided() {
        anyhow::bail!("vertex {} lists {}, which does not list it in turn", u + 1, v + 1);
    }
    if v < n {
        let note = format!("took the last {} vertices, which have no line, as isolated", n - v);
        builder.notes.push(note);
    }
    builder.finish(n, Labels::From(1))
}

pub fn write(graph: &Graph, out: &mut dyn Write) -> Result<()> {
    writeln!(out, "% METIS\n{} {}", graph.vertex_count(), graph.edge_count())?;
    for v in graph.vertices() {
        writeln!(out, "{}", graph.neighbors(v).iter().map(|u| u + 1).format(" "))?;
    }
    Ok(())
}
