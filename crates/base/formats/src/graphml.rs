//! GraphML. Nested graphs are flattened. Vertices go by their ids, except that igraph's `n0`,
//! `n1`, … give way to its `name` attribute.

use std::io::Write;

use anyhow::{Context, Result, bail, ensure};
use bdvd_graph::{Graph, Labels};
use bdvd_guards::limits;
use quick_xml::XmlVersion;
use quick_xml::escape::{escape, unescape};
use quick_xml::events::{BytesStart, Event};

use super::builder::names_a_weight;
use super::head::Head;
use super::names::Declared;
use super::text::digits;
use super::{Reading, Text};

#[derive(Default)]
struct Parser {
    depth: u64,
    has_graph: bool,
    name_key: Option<String>,
    /// The last node, if its id is only a serial number.
    unnamed_node: Option<usize>,
    /// The text so far of that node's name.
    name: Option<String>,
    graph: Declared,
}

fn attribute(element: &BytesStart, name: &str) -> Result<Option<String>> {
    let found = element.try_get_attribute(name)?;
    let value = found.map(|found| found.normalized_value(XmlVersion::Implicit1_0));
    Ok(value.transpose()?.map(String::from))
}

pub fn is_announced(head: &Head) -> bool {
    head.opens_with(&["<?xml", "<!"])
        || head.opens_with(&["<"]) && (head.mentions("graphml") || head.mentions("</"))
}

pub fn read(text: &mut Text) -> Result<Reading> {
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(text), Vec::new());
    reader.config_mut().expand_empty_elements = true;
    let mut parser = Parser::default();
    loop {
        buffer.clear();
        let event = reader.read_event_into(&mut buffer).context("the XML is malformed")?;
        match (event, &mut parser.name) {
            (Event::Start(element), _) => parser.open(&element)?,
            (Event::End(_), name) => {
                if let (Some(name), Some(node)) = (name.take(), parser.unnamed_node) {
                    parser.graph.label(node, name.trim().to_owned());
                }
                parser.depth = parser.depth.saturating_sub(1);
            }
            (Event::Text(text), Some(name)) => name.push_str(&text),
            (Event::CData(text), Some(name)) => name.push_str(&text),
            (Event::GeneralRef(entity), Some(name)) => {
                name.push_str(&unescape(&format!("&{};", &*entity))?)
            }
            (Event::Eof, _) => break,
            _ => {}
        }
    }
    ensure!(parser.depth == 0, "an element is never closed; the file may be cut short");
    ensure!(parser.has_graph, "there is no <graph> element");
    parser.graph.finish()
}

impl Parser {
    fn open(&mut self, element: &BytesStart) -> Result<()> {
        self.depth += 1;
        limits::NESTING.check(self.depth)?;
        let tag = element.local_name();
        let tag: &str = tag.as_ref();
        let optional = |name| attribute(element, name);
        let needed = |name| optional(name)?.with_context(|| format!("<{tag}> has no {name}"));
        match tag {
            "key" => match (optional("for")?.as_deref(), optional("attr.name")?.as_deref()) {
                (Some("node"), Some("name")) => self.name_key = optional("id")?,
                (Some("node"), Some(name)) => {
                    self.graph.builder.has_vertex_weights |= names_a_weight(name)
                }
                (Some("edge" | "all") | None, Some(name)) => {
                    self.graph.builder.has_weights |= names_a_weight(name)
                }
                _ => {}
            },
            "graph" => {
                let is_second = std::mem::replace(&mut self.has_graph, true) && self.depth <= 2;
                ensure!(!is_second, "found a second graph; a GraphML file is read as one");
                self.graph.builder.has_arcs |=
                    optional("edgedefault")?.as_deref() == Some("directed");
            }
            "node" => {
                let id = needed("id")?;
                let is_serial = id.strip_prefix('n').and_then(digits).is_some();
                self.unnamed_node = Some(self.graph.vertex(&id)?).filter(|_| is_serial);
            }
            "edge" => {
                self.unnamed_node = None;
                self.graph.builder.has_arcs |= optional("directed")?.as_deref() == Some("true");
                self.graph.edge(&needed("source")?, &needed("target")?)?;
            }
            "data" if self.name_key.is_some() && optional("key")? == self.name_key => {
                self.name = Some(String::new());
            }
            "hyperedge" => bail!("found a <hyperedge>, which a graph cannot have"),
            _ => {}
        }
        Ok(())
    }
}

pub fn write(graph: &Graph, labels: &Labels, out: &mut dyn Write) -> Result<()> {
    let spelt = |c: char| match c {
        '\t' | '\n' | '\r' | '\u{a0}' | '\u{feff}' => format!("&#{};", u32::from(c)),
        // XML has no way to write any other control character.
        ..' ' => char::REPLACEMENT_CHARACTER.into(),
        _ => c.into(),
    };
    let id = |v| String::from_iter(escape(labels.of(v)).chars().map(spelt));
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
    writeln!(out, r#"  <graph edgedefault="undirected">"#)?;
    for v in graph.vertices() {
        writeln!(out, r#"    <node id="{}"/>"#, id(v))?;
    }
    for (u, v) in graph.edges() {
        writeln!(out, r#"    <edge source="{}" target="{}"/>"#, id(u), id(v))?;
    }
    Ok(writeln!(out, "  </graph>\n</graphml>")?)
}
