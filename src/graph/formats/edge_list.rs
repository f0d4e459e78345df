//! Edge lists, as SNAP, KONECT and networkx write them, with or without a first line `n m`.
//! A line with one label is an isolated vertex.

use std::borrow::Cow;
use std::io::Write;

use anyhow::{Context, Result, bail, ensure};

use super::builder::sizes;
use super::names::Names;
use super::text::{Words, digits, excerpt, is_filler, weight};
use super::{Reading, Text};
use crate::graph::{Graph, Labels, limits};

#[derive(Clone, Copy, PartialEq)]
pub enum Columns {
    Any,
    /// Lines of different lengths are refused, as they are more likely adjacency lists.
    Uniform,
}

/// What the comments at the top of a file say about it.
#[derive(Default)]
pub struct Preamble {
    vertices: Option<u64>,
    edges: Option<u64>,
    is_konect: bool,
    is_bipartite: bool,
    is_directed: bool,
}

impl Preamble {
    pub fn add(&mut self, comment: &str) {
        let comment = comment.to_lowercase();
        let words: Vec<_> =
            comment.trim_start_matches(['#', '%', ' ']).split_whitespace().take(5).collect();
        match words[..] {
            ["nodes:", n, "edges:", m, ..] => (self.vertices, self.edges) = (digits(n), digits(m)),
            ["directed", "graph" | "graph:", ..] => self.is_directed = true,
            [kind @ ("sym" | "asym" | "bip"), _] | [kind @ ("sym" | "asym" | "bip")] => {
                (self.is_konect, self.is_bipartite, self.is_directed) =
                    (true, kind == "bip", kind == "asym");
            }
            [m, n1, n2] if self.is_konect && digits(m).is_some() => {
                let second = if self.is_bipartite { digits(n2) } else { Some(0) };
                self.vertices =
                    digits(n1).zip(second).map(|(first, second)| first.saturating_add(second));
                self.edges = digits(m);
            }
            _ => {}
        }
    }

    pub fn marks_an_edge_list(&self) -> bool {
        self.is_konect || self.edges.is_some()
    }
}

struct Body {
    names: Names,
    columns: Columns,
    width: Option<usize>,
}

impl Body {
    fn new(columns: Columns) -> Self {
        Self { names: Names::default(), columns, width: None }
    }

    #[inline]
    fn add(&mut self, line: &str, is_bipartite: bool) -> Result<()> {
        let mut words = Words(line);
        let Some(u) = words.next() else { return Ok(()) };
        let has_remark = words.0.starts_with(" # ");
        let Some(v) = words.next().filter(|_| !has_remark) else { return self.names.vertex(&u) };
        let width = if words.0.is_empty() { 2 } else { 2 + self.extra_columns(words.0) };
        if self.columns == Columns::Uniform && *self.width.get_or_insert(width) != width {
            bail!(
                "{} has {width} columns, unlike the lines before; give --format edges to read the \
                 first two, or --format adjacency-lists",
                excerpt(line)
            );
        }
        if is_bipartite {
            return self.names.edge(&format!("left{u}"), &format!("right{v}"));
        }
        self.names.edge(&u, &v)
    }

    /// Counts the further words that could be vertices. Attributes and fractions cannot.
    fn extra_columns(&mut self, rest: &str) -> usize {
        let rest = rest.trim();
        let words = rest.split_whitespace().take_while(|word| !word.starts_with(['{', '#']));
        let is_fraction = |word: &&str| digits(word).is_none() && weight(word).is_some();
        self.names.builder.has_weights |=
            !(rest.is_empty() || rest == "{}" || rest.starts_with('#'));
        if words.clone().any(|word| is_fraction(&word)) {
            return self.width.map_or(words.count(), |width| width - 2);
        }
        words.count()
    }
}

pub fn read(text: &mut Text, columns: Columns) -> Result<Reading> {
    let (mut body, mut preamble, mut is_at_top) = (Body::new(columns), Preamble::default(), true);
    while let Some(line) = text.next_line()? {
        if !is_filler(line) {
            is_at_top = false;
            body.add(line, preamble.is_bipartite)?;
        } else if is_at_top {
            preamble.add(line);
            limits::VERTICES.check(preamble.vertices.unwrap_or(0))?;
            limits::EDGES.check(preamble.edges.unwrap_or(0))?;
        }
    }
    let mut names = body.names;
    names.builder.has_arcs = preamble.is_directed;
    let listed = names.builder.edges.len() as u64;
    if let Some(declared) = preamble.edges.filter(|&declared| listed < declared) {
        let problem = format!("the header declares {declared} edges, but the file lists {listed}");
        ensure!(2 * listed == declared, "{problem}; it may be cut short");
        names.builder.notes.push(problem);
    }
    if preamble.is_bipartite {
        names
            .builder
            .notes
            .push("named the two sides left1, left2, … and right1, right2, …".into());
    }
    let declared = preamble.vertices.unwrap_or(0) as usize;
    if declared > 0
        && let Some(labels) = names.as_range(declared)
    {
        return names.builder.finish(declared, labels);
    }
    let mut reading = names.finish()?;
    let named = reading.graph.vertex_count();
    ensure!(
        declared == 0 || named <= declared,
        "the header declares {declared} vertices, but {named} are named; look for a line that is \
         no edge, or take the header out"
    );
    if named < declared {
        reading
            .notes
            .push(format!("the header declares {declared} vertices, but only {named} are named"));
    }
    Ok(reading)
}

/// The first line is `n m`, `n m` and a further number, `n n m` as in Matrix Market, or `n` alone.
pub fn read_counted(text: &mut Text) -> Result<Reading> {
    let header = loop {
        match text.next_line()?.context("there is no first line 'n m'")? {
            line if is_filler(line) => {}
            line => break line.to_owned(),
        }
    };
    let words: Vec<_> = header.split_ascii_whitespace().collect();
    let (n, counts) = match words[..] {
        [n] => (sizes(Some(n), Some("0"))?.0, vec![]),
        [n, m] => sizes(Some(n), Some(m)).map(|(n, m)| (n, vec![m]))?,
        [n, m, third] => {
            let ((rows, second), entries) = (sizes(Some(n), Some(m))?, sizes(Some(n), Some(third)));
            let square = entries.ok().filter(|_| rows == second).map(|(_, entries)| entries);
            (rows, [second].into_iter().chain(square).collect())
        }
        _ => bail!("expected a first line 'n m', found {}", excerpt(&header)),
    };
    let most = counts.iter().max().map_or(usize::MAX, |m| 2 * m);
    let mut body = Body::new(Columns::Uniform);
    while let Some(line) = text.next_line()? {
        if !is_filler(line) {
            body.add(line, false)?;
            ensure!(
                body.names.builder.edges.len() <= most,
                "there are more edges than {header:?} declares"
            );
        }
    }
    let mut names = body.names;
    let listed = names.builder.edges.len();
    let fits = counts.is_empty() && listed > 0 || counts.contains(&listed);
    let mismatch = || format!("the first line is {header:?}, but {listed} edges follow");
    ensure!(fits || listed > 0 && listed == most, mismatch());
    let labels = match names.as_range(n) {
        Some(labels) => labels,
        None => {
            let (named, labels) = names.resolve()?;
            ensure!(named == n, "the first line declares {n} vertices, but others are named");
            labels
        }
    };
    let reading = names.builder.finish(n, labels)?;
    ensure!(fits || 2 * reading.graph.edge_count() == listed, mismatch());
    Ok(reading)
}

pub fn write(graph: &Graph, labels: &Labels, out: &mut dyn Write) -> Result<()> {
    let word = |v| match labels.of(v) {
        label
            if label.contains(|c: char| c.is_whitespace() || "\"#%(/".contains(c))
                || label.is_empty() =>
        {
            Cow::from(format!("\"{}\"", label.replace('"', "\"\"").replace('\n', " ")))
        }
        label => label,
    };
    writeln!(out, "# Nodes: {} Edges: {}", graph.vertex_count(), graph.edge_count())?;
    for (u, v) in graph.edges() {
        writeln!(out, "{} {}", word(u), word(v))?;
    }
    for v in graph.vertices().filter(|&v| graph.degree(v) == 0) {
        writeln!(out, "{}", word(v))?;
    }
    Ok(())
}
