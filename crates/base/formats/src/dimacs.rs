//! DIMACS: `p edge n m`, then `e u v`. Also the arcs `a u v w` of the shortest-path challenge, and
//! PACE's `.gr`, which has the track's name in the header and no letter before an edge.

use std::io::Write;

use anyhow::{Context, Result, bail, ensure};
use bdvd_graph::{Graph, Labels};

use super::builder::{Builder, one_based, sizes};
use super::head::Head;
use super::text::{digits, excerpt};
use super::{Reading, Text};

fn is_comment(word: &str) -> bool {
    word.starts_with(['c', 'C', '%', '#'])
}

pub fn is_announced(head: &Head) -> bool {
    let is_number = |word: &str| digits(word.trim_start_matches('-')).is_some();
    let is_own = |line: &str| match line.split_whitespace().take(4).collect::<Vec<_>>()[..] {
        ["p" | "P", "edge" | "edges" | "col" | "ds" | "td" | "tw", ..] => true,
        ["p" | "P", problem, n, _] => !is_number(problem) && is_number(n),
        ["e", u, v, ..] => is_number(u) && is_number(v),
        _ => false,
    };
    let has_only_comments = head.data().all(|line| line == "c" || line.starts_with("c "));
    head.data().find(|line| !is_comment(line)).is_some_and(is_own)
        || has_only_comments && head.ends_in(&["col", "clq", "gr", "dimacs"])
}

pub fn read(text: &mut Text) -> Result<Reading> {
    let ((n, m), is_pace) = read_header(text)?;
    let mut builder = Builder::default();
    while let Some(line) = text.next_line()? {
        let mut words = line.split_ascii_whitespace();
        let first = match words.next() {
            Some("e" | "E") => words.next(),
            Some("a" | "A") => {
                builder.has_arcs = true;
                words.next()
            }
            // PACE leaves out the letter.
            Some(word) if word.starts_with(|c: char| c.is_ascii_digit()) => Some(word),
            // A vertex and its weight. Some collections write `v` for the standard's `n`.
            Some(word @ ("n" | "N" | "v")) if word != "v" || words.clone().count() == 2 => {
                builder.has_vertex_weights = true;
                continue;
            }
            // Coordinates and the generator's parameters.
            None | Some("v" | "d" | "x") => continue,
            Some(word) if is_comment(word) => continue,
            Some("p" | "P") => bail!("found a second 'p' line; a file holds one graph"),
            Some(_) => bail!("expected an edge such as 'e 1 2', found {}", excerpt(line)),
        };
        builder.add(one_based(first, n)?, one_based(words.next(), n)?)?;
        match words.next() {
            Some(word) if !is_comment(word) => {
                let is_weight =
                    super::text::weight(word).is_some() && words.next().is_none_or(is_comment);
                ensure!(is_weight, "expected one edge on the line, found {}", excerpt(line));
                builder.has_weights = true;
            }
            _ => {}
        }
    }
    Ok(Reading { is_pace, ..builder.finish_counted(n, Labels::From(1), m)? })
}

/// The numbers of vertices and edges, and whether the problem is one of PACE's.
pub fn read_header(text: &mut Text) -> Result<((usize, usize), bool)> {
    loop {
        let line = text.next_line()?.context("there is no header such as 'p edge 5 4'")?;
        let mut words = line.split_ascii_whitespace();
        match words.next() {
            Some("p" | "P") => {
                let problem = words.next().unwrap_or_default().to_lowercase();
                let is_other = matches!(&*problem, "hs" | "cnf" | "wcnf" | "htd" | "ocr");
                ensure!(!is_other, "'p {problem}' describes another problem, not a graph");
                let is_pace = matches!(&*problem, "ds" | "td" | "tw" | "vc" | "tdp" | "cep");
                return Ok((sizes(words.next(), words.next())?, is_pace));
            }
            Some(word) if !is_comment(word) => {
                bail!("expected a header such as 'p edge 5 4', found {}", excerpt(line))
            }
            _ => {}
        }
    }
}

pub fn write(graph: &Graph, is_pace: bool, out: &mut dyn Write) -> Result<()> {
    let (problem, letter) = if is_pace { ("ds", "") } else { ("edge", "e ") };
    writeln!(out, "p {problem} {} {}", graph.vertex_count(), graph.edge_count())?;
    Ok(graph.edges().try_for_each(|(u, v)| writeln!(out, "{letter}{} {}", u + 1, v + 1))?)
}
