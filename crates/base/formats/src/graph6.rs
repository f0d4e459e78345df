//! graph6: one graph to a line, as the upper triangle of its matrix, six bits to a character.

use std::io::Write;

use anyhow::{Context, Result, bail, ensure};
use bdvd_graph::{Graph, Labels};
use bdvd_guards::limits;

use super::builder::Builder;
use super::head::Head;
use super::{Reading, Text, sparse6};

const OFFSET: u8 = 63;

fn without_header(line: &str) -> &str {
    let line = line.trim_ascii();
    line.strip_prefix(">>graph6<<").or(line.strip_prefix(">>sparse6<<")).unwrap_or(line)
}

pub fn is_announced(head: &Head) -> bool {
    let opening = head.opening();
    opening.starts_with(">>")
        || head.ends_in(&["g6", "s6"]) && !opening.contains([' ', '\t', ','])
        || head.data().all(has_its_alphabet)
            && !head.ends_in(&["csv", "lgl"])
            && head.preamble().next().is_none()
            && is_no_column_of_words(head)
}

/// A column of names has the alphabet too, but its lines are no graphs.
fn is_no_column_of_words(head: &Head) -> bool {
    let is_word = |line: &str| line.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'_');
    let is_graph = |line: &&str| decode(line).is_ok();
    // A file of graphs may have a damaged line, but most are sound.
    !head.data().all(is_word) || 2 * head.data().filter(is_graph).count() > head.data().count()
}

/// Whether a line has only the characters of graph6 or sparse6.
fn has_its_alphabet(line: &str) -> bool {
    let line = without_header(line);
    line.strip_prefix([':', '&', ';']).unwrap_or(line).bytes().all(|byte| (63..127).contains(&byte))
}

pub(crate) fn read_each(
    text: &mut Text,
    each: &mut dyn FnMut(Reading) -> Result<()>,
) -> Result<()> {
    let mut is_empty = true;
    while let Some(line) = text.next_line()? {
        let line = without_header(line);
        if !line.is_empty() && !line.starts_with('#') {
            let reading = decode(line);
            each(text.locate(reading)?)?;
            is_empty = false;
        }
    }
    ensure!(!is_empty, "the file is empty apart from its header");
    Ok(())
}

/// Reads one line of graph6 or sparse6.
pub fn decode(line: &str) -> Result<Reading> {
    let (name, body) = match line.as_bytes() {
        [b':', body @ ..] => ("sparse6", body),
        [b'&' | b';', ..] => bail!("digraph6 and incremental sparse6 are not read; use graph6"),
        body => ("graph6", body),
    };
    if let Some(&byte) = body.iter().find(|byte| !(63..127).contains(*byte)) {
        bail!("{:?} cannot occur in {name}", char::from(byte));
    }
    let (skipped, length) = match body {
        [126, 126, ..] => (2, 6),
        [126, ..] => (1, 3),
        _ => (0, 1),
    };
    let order = body
        .get(skipped..skipped + length)
        .with_context(|| format!("the {name} line is cut short"))?;
    let n = limits::VERTICES
        .check(order.iter().fold(0, |n, byte| n << 6 | u64::from(byte - OFFSET)))?;
    let body = &body[skipped + length..];
    let bits =
        body.iter().flat_map(|byte| (0..6).rev().map(move |bit| (byte - OFFSET) >> bit & 1 == 1));
    let mut builder = Builder::default();
    if name == "sparse6" {
        sparse6::decode(n, bits, &mut builder)?;
    } else {
        let needed = (n as u64 * n.saturating_sub(1) as u64 / 2).div_ceil(6);
        let found = body.len() as u64;
        ensure!(
            found == needed,
            "graph6 needs {needed} characters for {n} vertices, but has {found}"
        );
        for ((u, v), _) in pairs(n).zip(bits).filter(|(_, is_edge)| *is_edge) {
            builder.add(u, v)?;
        }
    }
    builder.finish(n, Labels::From(0))
}

fn pairs(n: usize) -> impl Iterator<Item = (u32, u32)> {
    (0..n as u32).flat_map(|v| (0..v).map(move |u| (u, v)))
}

/// The order, then `bits` padded with zeros.
pub(crate) fn pack(n: usize, bits: impl Iterator<Item = bool>) -> String {
    let (mut line, groups) = match n {
        ..=62 => (vec![], 1),
        63..=258_047 => (vec![63], 3),
        _ => (vec![63, 63], 6),
    };
    line.extend((0..groups).rev().map(|group| (n >> (6 * group) & 63) as u8));
    let start = line.len();
    for (index, bit) in bits.enumerate() {
        line.resize(start + index / 6 + 1, 0);
        line[start + index / 6] |= u8::from(bit) << (5 - index % 6);
    }
    line.into_iter().map(|six| char::from(six + OFFSET)).collect()
}

pub fn encode(graph: &Graph) -> String {
    let n = graph.vertex_count();
    pack(n, pairs(n).map(|(u, v)| graph.has_edge(v, u)))
}

pub(crate) fn write(graph: &Graph, out: &mut dyn Write) -> Result<()> {
    limits::GRAPH6_VERTICES.check(graph.vertex_count() as u64).context("use sparse6")?;
    Ok(writeln!(out, "{}", encode(graph))?)
}

pub(crate) fn write_sparse(graph: &Graph, out: &mut dyn Write) -> Result<()> {
    Ok(writeln!(out, ":{}", pack(graph.vertex_count(), sparse6::encode(graph).into_iter()))?)
}
