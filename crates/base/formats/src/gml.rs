//! GML: nested lists of keys and values, of which only `graph`, `node` and `edge` matter.

use anyhow::{Context, Result, bail, ensure};
use bdvd_guards::limits;

use super::builder::names_a_weight;
use super::head::Head;
use super::names::Declared;
use super::{Reading, Text};

#[derive(Default)]
struct Parser {
    /// The keys of the lists that are open, outermost first.
    path: Vec<String>,
    /// A key that waits for its value.
    key: Option<String>,
    /// `id` and `label` of the open node, or `source` and `target` of the open edge.
    fields: [Option<String>; 2],
    /// igraph's attribute for a vertex's name.
    name: Option<String>,
    has_graph: bool,
    graph: Declared,
}

pub fn is_announced(head: &Head) -> bool {
    let spaced = head.data().collect::<Vec<_>>().join("\n").to_lowercase().replace('[', " [ ");
    let tokens: Vec<_> = spaced.split_whitespace().take(2000).collect();
    tokens.windows(2).any(|pair| pair == ["graph", "["])
}

pub fn read(text: &mut Text) -> Result<Reading> {
    let (mut parser, mut open_string) = (Parser::default(), None::<String>);
    while let Some(mut rest) = text.next_line()? {
        loop {
            if let Some(string) = &mut open_string {
                let (inside, after) = split_at_closing_quote(rest);
                string.push_str(inside);
                limits::LINE_BYTES.check(string.len() as u64)?;
                let Some(after) = after else { break string.push(' ') };
                parser.word(&unescape(string));
                (open_string, rest) = (None, after);
            }
            rest = rest.trim_start();
            let mut length = 1;
            match rest.chars().next() {
                None => break,
                Some('#') if parser.key.is_none() => break,
                Some('"') => open_string = Some(String::new()),
                Some('[') => parser.open()?,
                Some(']') => parser.close()?,
                Some(_) => {
                    let end = rest.find(|c: char| c.is_whitespace() || "[]\"".contains(c));
                    length = end.unwrap_or(rest.len());
                    parser.word(&rest[..length]);
                }
            }
            rest = &rest[length..];
        }
    }
    let is_closed = parser.path.is_empty() && open_string.is_none();
    ensure!(is_closed, "a list is never closed; the file may be cut short");
    ensure!(parser.has_graph, "there is no 'graph [ … ]'");
    parser.graph.finish()
}

/// GML has no backslash escapes, but some writers use `\"`. One that ends the line closes.
fn split_at_closing_quote(text: &str) -> (&str, Option<&str>) {
    let closes = |&at: &usize| !text[..at].ends_with('\\') || !text[at + 1..].contains('"');
    match text.match_indices('"').map(|(at, _)| at).find(closes) {
        Some(at) => (&text[..at], Some(&text[at + 1..])),
        None => (text, None),
    }
}

fn unescape(string: &str) -> String {
    quick_xml::escape::unescape(string).unwrap_or(string.into()).replace("\\\"", "\"")
}

impl Parser {
    /// The open list, if it is the graph (`""`) or directly inside it.
    fn place(&self) -> Option<&str> {
        match &self.path[..] {
            [graph] if graph == "graph" => Some(""),
            [graph, item] if graph == "graph" => Some(item),
            _ => None,
        }
    }

    fn word(&mut self, word: &str) {
        let Some(key) = self.key.take() else { return self.key = Some(word.to_lowercase()) };
        match (self.place(), &*key) {
            (Some(""), "directed") => self.graph.builder.has_arcs = word != "0",
            (Some("node"), "id") | (Some("edge"), "source") => self.fields[0] = Some(word.into()),
            (Some("node"), "label") | (Some("edge"), "target") => {
                self.fields[1] = Some(word.into())
            }
            (Some("node"), "name") => self.name = Some(word.into()),
            (Some("node"), key) => self.graph.builder.has_vertex_weights |= names_a_weight(key),
            (Some("edge"), key) => {
                self.graph.builder.has_weights |= key == "value" || names_a_weight(key)
            }
            _ => {}
        }
    }

    fn open(&mut self) -> Result<()> {
        self.path.push(self.key.take().context("found '[' without a key before it")?);
        limits::NESTING.check(self.path.len() as u64)?;
        if self.place() == Some("") && std::mem::replace(&mut self.has_graph, true) {
            bail!("found a second graph; a GML file is read as one");
        }
        Ok(())
    }

    fn close(&mut self) -> Result<()> {
        if let Some(key) = self.key.take() {
            bail!("the key {} has no value", super::text::excerpt(&key));
        }
        match (self.place(), self.fields.clone()) {
            (Some("node"), [Some(id), label]) => {
                let node = self.graph.vertex(&id)?;
                if let Some(label) = label.or(self.name.take()) {
                    self.graph.label(node, label);
                }
            }
            (Some("node"), _) => bail!("a node has no id"),
            (Some("edge"), [Some(source), Some(target)]) => self.graph.edge(&source, &target)?,
            (Some("edge"), _) => bail!("an edge lacks its source or its target"),
            _ => {}
        }
        if self.place().is_some() {
            (self.fields, self.name) = ([None, None], None);
        }
        self.path.pop().map(drop).context("found ']' with no list to close")
    }
}
