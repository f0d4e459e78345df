//! What nauty's `showg` and `listg` print below `Graph 1, order 6.`: lists, a matrix or edges.

use anyhow::{Context, Result, bail, ensure};
use bdvd_graph::Labels;
use itertools::Itertools;

use super::builder::{Builder, vertex_count};
use super::head::Head;
use super::text::number;
use super::{Reading, Text};

fn order(line: &str) -> Option<&str> {
    line.trim().strip_prefix("Graph ")?.split_once(", order ")?.1.strip_suffix('.')
}

pub fn is_announced(head: &Head) -> bool {
    head.data().next().and_then(order).is_some()
}

pub fn read_each(text: &mut Text, each: &mut dyn FnMut(Reading) -> Result<()>) -> Result<()> {
    let mut graph: Option<(usize, String)> = None;
    let mut finish = |(n, body): (usize, String)| {
        each(
            read(n, &body)
                .context("this is nauty's showg or listg output; give its graph6 instead")?,
        )
    };
    while let Some(line) = text.next_line()? {
        match (order(line), &mut graph) {
            (Some(n), _) => graph
                .replace((vertex_count(Some(n))?, String::new()))
                .map_or(Ok(()), &mut finish)?,
            (None, Some((_, body))) => body.extend([line, "\n"]),
            (None, None) => ensure!(line.trim().is_empty(), "expected 'Graph 1, order n.'"),
        }
    }
    graph.map_or(Ok(()), finish)
}

fn read(n: usize, body: &str) -> Result<Reading> {
    let numbers = |text: &str| {
        let words = text.split_whitespace();
        words.map(|word| number(Some(word), "a vertex")).collect::<Result<Vec<_>>>()
    };
    let flags = body.chars().filter(|c| !c.is_whitespace()).collect_vec();
    let (mut first, mut edges) = (0, Vec::new());
    if body.contains(':') {
        let lists = body.trim().trim_end_matches(';').split(';').collect_vec();
        ensure!(lists.len() == n, "there are {} lists for {n} vertices", lists.len());
        for (place, list) in lists.into_iter().enumerate() {
            let (own, others) = list.split_once(':').context("expected 'v : neighbours;'")?;
            let own = number(Some(own.trim()), "a vertex")?;
            first = if place == 0 { own } else { first };
            edges.extend(numbers(others)?.into_iter().map(|other| (own, other)));
        }
    } else if flags.len() == n * n && flags.iter().all(|flag| matches!(flag, '0' | '1')) {
        let ones = flags.iter().positions(|&flag| flag == '1');
        edges.extend(ones.map(|cell| ((cell / n) as u64, (cell % n) as u64)));
    } else {
        let numbers = numbers(body)?;
        let [order, m, ends @ ..] = &numbers[..] else { bail!("the graph has no body") };
        let fits = *order == n as u64 && ends.len() as u64 == m.saturating_mul(2);
        ensure!(fits, "the counts do not match the edges");
        first = u64::from(ends.contains(order));
        edges.extend(ends.iter().copied().tuples::<(_, _)>());
    }
    let mut builder = Builder { lists_both_ends: true, ..Builder::default() };
    for (u, v) in edges {
        let range = first..first.saturating_add(n as u64);
        let is_edge = first <= 1 && range.contains(&u) && range.contains(&v);
        ensure!(is_edge, "the edge {u} {v} has an end that is no vertex");
        builder.add((u - first) as u32, (v - first) as u32)?;
    }
    builder.finish(n, Labels::From(first.min(1) as u32))
}
