//! Reads DOT by recursive descent.

use anyhow::{Context, Result, bail, ensure};
use bdvd_guards::limits;
use indexmap::IndexMap;
use itertools::iproduct;

use super::tokens::{self, Token};
use crate::builder::{Builder, names_a_weight};
use crate::head::Head;
use crate::names::{ensure_room_for_labels, labels_or_ids};
use crate::text::excerpt;
use crate::{Reading, Source};

#[derive(Default)]
struct Parser<'a> {
    rest: &'a str,
    /// By id, in the order of first mention, each with its label.
    vertices: IndexMap<String, Option<String>>,
    builder: Builder,
}

pub fn is_announced(head: &Head) -> bool {
    Parser { rest: &head.lines.join("\n"), ..Parser::default() }.opening().is_ok()
        && !head.data().next().is_some_and(|line| {
            line.ends_with("{}") && line.split_whitespace().count() == 3 && head.data().count() > 1
        })
}

pub fn read(source: &Source) -> Result<Reading> {
    let text = source.read_to_string()?;
    let mut parser = Parser { rest: &text, ..Parser::default() };
    let parsed = parser.opening().and_then(|()| parser.statements(1)).and_then(|_| {
        let is_at_end = tokens::next(parser.rest)?.is_none();
        ensure!(is_at_end, "something follows the graph; a file holds one");
        Ok(())
    });
    let read = text.len() - parser.rest.trim_start().len();
    parsed.with_context(|| format!("line {}", text[..read].matches('\n').count() + 1))?;
    let (ids, labels): (Vec<_>, Vec<_>) = parser.vertices.into_iter().unzip();
    let (vertices, labels) = (ids.len(), labels_or_ids(labels, ids, &mut parser.builder)?);
    parser.builder.finish(vertices, labels)
}

impl Parser<'_> {
    /// Takes the next token if `wanted` makes something of it.
    fn take<T>(&mut self, wanted: impl FnOnce(Token) -> Option<T>) -> Result<Option<T>> {
        let Some((token, rest)) = tokens::next(self.rest)? else { return Ok(None) };
        Ok(wanted(token).inspect(|_| self.rest = rest))
    }

    fn mark(&mut self, mark: char) -> Result<bool> {
        Ok(self.take(|token| (token == Token::Mark(mark)).then_some(()))?.is_some())
    }

    fn keyword(&mut self, keywords: &[&str]) -> Result<bool> {
        let is_one = |word: &str| keywords.iter().any(|keyword| word.eq_ignore_ascii_case(keyword));
        let wanted = |token| matches!(token, Token::Word(word) if is_one(&word)).then_some(());
        Ok(self.take(wanted)?.is_some())
    }

    fn optional_id(&mut self) -> Result<Option<String>> {
        self.take(
            |token| if let Token::Word(id) | Token::Quoted(id) = token { Some(id) } else { None },
        )
    }

    fn id(&mut self) -> Result<String> {
        let mut id = String::new();
        loop {
            match (self.optional_id()?, self.rest.trim()) {
                (Some(part), _) => id += &part,
                (None, "") => bail!("the graph is never closed; the file may be cut short"),
                (None, rest) => bail!("expected a name, found {}", excerpt(rest)),
            }
            if !self.mark('+')? {
                return Ok(id);
            }
        }
    }

    fn opening(&mut self) -> Result<()> {
        self.keyword(&["strict"])?;
        self.builder.has_arcs = self.keyword(&["digraph"])?;
        let is_graph = self.builder.has_arcs || self.keyword(&["graph"])?;
        ensure!(is_graph, "expected 'graph' or 'digraph'");
        self.optional_id()?;
        ensure!(self.mark('{')?, "expected '{{'");
        Ok(())
    }

    /// Reads up to the closing brace, and gives the vertices that it met.
    fn statements(&mut self, depth: u64) -> Result<Vec<u32>> {
        limits::NESTING.check(depth)?;
        let mut met = Vec::new();
        while !self.mark('}')? {
            if self.keyword(&["graph", "node", "edge"])? {
                self.attributes()?;
            } else if !self.mark(';')? {
                met.extend(self.chain(depth)?);
            }
        }
        Ok(met)
    }

    /// A vertex, a subgraph, or several joined by edges.
    fn chain(&mut self, depth: u64) -> Result<Vec<u32>> {
        let mut parts = vec![self.ends(depth)?];
        while self.take(|token| (token == Token::Edge).then_some(()))?.is_some() {
            let next = self.ends(depth)?;
            iproduct!(&parts[parts.len() - 1], &next)
                .try_for_each(|(&u, &v)| self.builder.add(u, v))?;
            parts.push(next);
        }
        if let ([vertices], Some(label)) = (&parts[..], self.attributes()?) {
            vertices.iter().for_each(|&v| self.vertices[v as usize] = Some(label.clone()));
        }
        Ok(parts.concat())
    }

    fn ends(&mut self, depth: u64) -> Result<Vec<u32>> {
        if self.keyword(&["subgraph"])? {
            self.optional_id()?;
        }
        if self.mark('{')? {
            return self.statements(depth + 1);
        }
        let mut ends = Vec::new();
        loop {
            let id = self.id()?;
            if self.mark('=')? {
                return self.id().map(|_| Vec::new());
            }
            while self.mark(':')? {
                self.id()?;
            }
            let (known, entry) = (self.vertices.len(), self.vertices.entry(id));
            if entry.index() == known {
                ensure_room_for_labels(known + 1)?;
            }
            ends.push(entry.index() as u32);
            entry.or_default();
            if !self.mark(',')? {
                return Ok(ends);
            }
        }
    }

    /// Gives the label, or else igraph's `name`.
    fn attributes(&mut self) -> Result<Option<String>> {
        let mut label = None;
        while self.mark('[')? {
            while !self.mark(']')? {
                let key = self.id()?;
                let value = self.mark('=')?.then(|| self.id()).transpose()?;
                self.builder.has_weights |= names_a_weight(&key);
                if key == "label" || key == "name" && label.is_none() {
                    label = value.filter(|value| value != "\\N");
                }
                let _ = self.mark(',')? || self.mark(';')?;
            }
        }
        Ok(label)
    }
}
