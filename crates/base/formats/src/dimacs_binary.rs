//! Binary DIMACS, in which the clique benchmarks are distributed: the length of the header, the header
//! as text, and then the lower triangle of the adjacency matrix as bits. Each row has its place on the
//! diagonal, and is filled up to whole bytes.

use std::io::{BufReader, Read};

use anyhow::{Context, Result, ensure};
use bdvd_graph::Labels;
use bdvd_guards::limits;

use super::builder::Builder;
use super::head::Head;
use super::text::digits;
use super::{Reading, Source, dimacs};

/// For the rare file whose bits pass for text.
pub fn may_start(head: &Head) -> bool {
    matches!(&head.lines[..], [length, next, ..] if digits(length.trim()).is_some() && next.starts_with(['c', 'p']))
}

/// Gives `None` if the file is not of this kind.
pub fn read(source: &Source) -> Result<Option<Reading>> {
    let (mut bytes, mut start) = (source.bytes()?, Vec::new());
    if bytes.by_ref().take(12).read_to_end(&mut start).is_err() {
        return Ok(None);
    }
    let Some(end) = start.iter().position(|&byte| byte == b'\n') else { return Ok(None) };
    let length = str::from_utf8(&start[..end]).ok().and_then(|line| digits(line.trim()));
    let Some(length) = length.filter(|_| matches!(start.get(end + 1), Some(b'c' | b'p'))) else {
        return Ok(None);
    };
    let (mut bytes, mut header) = (BufReader::new(start[end + 1..].chain(bytes)), Vec::new());
    bytes.by_ref().take(length.min(limits::LINE_BYTES.most)).read_to_end(&mut header)?;
    let Ok(((n, m), _)) = dimacs::read_header(&mut Source::from_bytes("", header.clone()).text()?)
    else {
        return Ok(None);
    };
    let has_vertex_weights = header.windows(3).any(|start| start == b"\nn ");
    let mut builder = Builder { has_vertex_weights, ..Builder::default() };
    read_rows(&mut bytes, n, &mut builder)
        .and_then(|()| builder.finish_counted(n, Labels::From(1), m))
        .map(Some)
        .context("as binary DIMACS")
}

fn read_rows(bytes: &mut dyn Read, n: usize, builder: &mut Builder) -> Result<()> {
    let mut row = Vec::new();
    for v in 0..n {
        row.resize(v / 8 + 1, 0);
        let cut_short = || format!("only {v} of the {n} rows are there; the file may be cut short");
        bytes.read_exact(&mut row).ok().with_context(cut_short)?;
        for u in (0..8 * row.len()).filter(|u| row[u / 8] & 0x80 >> (u % 8) != 0) {
            ensure!(u <= v, "row {} has a bit beyond the diagonal", v + 1);
            builder.add(u as u32, v as u32)?;
        }
    }
    ensure!(bytes.read(&mut [0])? == 0, "the header declares {n} vertices, but more rows follow");
    Ok(())
}
