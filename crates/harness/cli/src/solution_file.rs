//! A set of vertices as text: what `solve` prints, and what `verify` and `--keep` read.

use std::collections::HashSet;
use std::path::Path;

use anyhow::{Context, Result, bail};
use bdvd_experiment::Printed;
use bdvd_formats::{Encoding, Reading, Separator, Source};
use bdvd_record::cell;
use itertools::Itertools;
use serde_json::Value;

use super::options::GraphFile;
use super::output;

/// Gives the vertex that has a label.
type Find<'a> = &'a dyn Fn(&str) -> Option<u32>;

/// Whether a file of one number to a line starts with how many follow, as in PACE.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Layout {
    /// Every word is a vertex
    Labels,
    /// The first line is the number of vertices
    Pace,
}

/// Apart by blanks, and in quotes where they need them. If that would not show a label as it is, such
/// as one with a line break, the line is a JSON list.
pub fn line(labels: &[&str]) -> String {
    let is_unseen =
        |c: char| c.is_control() || c.is_whitespace() && c != ' ' || "\\\u{feff}".contains(c);
    if labels.iter().any(|label| label.is_empty() || label.contains(is_unseen)) {
        return output::with_escapes(Value::from(labels).to_string());
    }
    let word = |label: &&str| match label.contains([' ', ',', '"'])
        || label.starts_with(['(', '[', '{', '#'])
    {
        true => format!("\"{}\"", label.replace('"', "\"\"")),
        false => label.to_string(),
    };
    labels.iter().map(word).join(" ")
}

/// In ascending order, each once. Of a plex that `solve` has printed, these are the vertices outside it. What `solve` prints is UTF-8 whatever the graph's `encoding`, so that
/// applies only to a file that is not.
pub fn read(
    path: &Path,
    graph: &Reading,
    layout: Option<Layout>,
    encoding: Option<Encoding>,
) -> Result<Vec<u32>> {
    let (source, find) = (Source::open(path)?, graph.labels.finder(graph.graph.vertex_count()));
    // pandas writes a column of whole numbers with gaps as 7.0.
    let find = |label: &str| find(label).or_else(|| find(label.strip_suffix(".0")?));
    // As a record and `convert --labels` guard it.
    let find = |label: &str| find(label).or_else(|| find(&cell::unguarded(label)));
    let source = source.in_encoding(encoding.filter(|_| source.broken_encoding().is_some()));
    let text = source.read_to_string()?;
    let read = || match (printed_solution(&text), printed_plex(&text)) {
        (Some(line), _) => printed_vertices(line, &find),
        (None, Some(line)) => {
            let plex: HashSet<_> = printed_vertices(line, &find)?.into_iter().collect();
            Ok(graph.graph.vertices().filter(|v| !plex.contains(v)).collect())
        }
        (None, None) => vertices(&without_size(&text, &find, layout, graph.is_pace)?, &find),
    };
    Ok(read()
        .map_err(|error| source.blamed_for(error))?
        .into_iter()
        .sorted_unstable()
        .dedup()
        .collect())
}

/// Blanks out PACE's comments and its line with the size, if the file has that layout.
fn without_size(
    text: &str,
    find: Find,
    layout: Option<Layout>,
    is_pace_graph: bool,
) -> Result<String> {
    let is_comment = |line: &str| {
        (line == "c" || line.starts_with("c ")) && find("c").is_none() && find(line).is_none()
    };
    let is_content =
        |line: &&str| !line.is_empty() && !is_comment(line) && !line.starts_with(['#', '%']);
    let lines = text.lines().map(str::trim).collect_vec();
    let content = lines.iter().copied().filter(is_content).collect_vec();
    let first = content.first().copied().unwrap_or_default();
    // The vertex cover track writes `s vc n size`.
    let size = if first.starts_with("s ") && find("s").is_none() {
        first.rsplit(' ').next().unwrap_or(first)
    } else {
        first
    };
    let is_counted = size.parse() == Ok(content.len().saturating_sub(1))
        && content[1..].iter().all(|line| line.parse::<u64>().is_ok());
    let is_no_vertex = find(first).is_none() || content.iter().skip(1).contains(&first);
    let has_size = match layout {
        Some(Layout::Pace) if !is_counted => {
            bail!("the first line is not the number of lines that follow")
        }
        Some(layout) => layout == Layout::Pace,
        None if !is_counted => false,
        None if is_pace_graph || is_no_vertex || lines.iter().any(|line| is_comment(line)) => true,
        None => bail!(
            "the first line may be a vertex, or the number of those that follow, as in PACE; give --solution-format labels or pace"
        ),
    };
    let size_line = lines.iter().position(is_content).filter(|_| has_size);
    let is_kept = |place, line| Some(place) != size_line && !is_comment(line);
    Ok(text
        .lines()
        .enumerate()
        .map(|(place, line)| if is_kept(place, line.trim()) { line } else { "" })
        .join("\n"))
}

/// What follows `solution:` in the text that `solve` prints.
fn printed_solution(text: &str) -> Option<&str> {
    text.lines().find_map(|line| line.strip_prefix("solution:"))
}

/// What follows a heading such as `3-plex of 12 vertices:` there.
fn printed_plex(text: &str) -> Option<&str> {
    let is_heading = |heading: &str| {
        let words = heading.replace(|c: char| c.is_ascii_digit(), "");
        ["-plex of  vertices", "-plex of  vertex"].contains(&&*words)
    };
    let mut headed = text.lines().filter_map(|line| line.split_once(':'));
    headed.find(|(heading, _)| is_heading(heading)).map(|(_, members)| members)
}

/// Reads back what [`line`] gives.
fn printed_vertices(line: &str, find: Find) -> Result<Vec<u32>> {
    match serde_json::from_str::<Vec<String>>(line) {
        Ok(labels) => labels.iter().map(|label| vertex(label, find)).collect(),
        Err(_) => vertices_in_line(line.trim(), find),
    }
}

fn vertex(label: &str, find: Find) -> Result<u32> {
    find(label).with_context(|| format!("the graph has no vertex {label:?}"))
}

/// Reads JSON, or labels apart by line ends, blanks or commas.
fn vertices(text: &str, find: Find) -> Result<Vec<u32>> {
    if text.trim_start().starts_with(['{', '['])
        && text.lines().next().and_then(|line| find(line.trim())).is_none()
    {
        let value: Value =
            serde_json::from_str(text).context("this starts like JSON, but is not")?;
        let Some(labels) = value.as_array().or(value["solution"].as_array()) else {
            bail!("the JSON has no solution")
        };
        return labels.iter().map(|label| vertex(&Printed::label(label), find)).collect();
    }
    let mut solution = Vec::new();
    for (number, whole) in (1..).zip(text.lines()) {
        let line = whole.trim();
        if let Some(v) = find(whole).or_else(|| find(line)) {
            solution.push(v);
        } else if !line.starts_with(['#', '%']) {
            solution
                .extend(vertices_in_line(line, find).with_context(|| format!("line {number}"))?);
        }
    }
    Ok(solution)
}

/// Apart by blanks if that makes each word a vertex, and otherwise by commas.
fn vertices_in_line(line: &str, find: Find) -> Result<Vec<u32>> {
    let by_blanks: Option<_> =
        Separator::Blanks.split(line).iter().map(|word| find(word)).collect();
    let by_commas = || {
        let cells = line.split([',', ';', '\t']).map(|cell| cell.trim().trim_matches('"'));
        let labels = cells.flat_map(|cell| match find(cell) {
            Some(_) => vec![cell],
            None => cell.split_whitespace().collect(),
        });
        labels.map(|label| vertex(label, find)).collect()
    };
    by_blanks.map_or_else(by_commas, Ok)
}

/// The vertices that `--keep` names, for the graph that was read from `input`.
pub fn kept(path: Option<&Path>, reading: &Reading, input: &GraphFile) -> Result<Vec<u32>> {
    path.map_or(Ok(Vec::new()), |path| {
        read(path, reading, Some(Layout::Labels), input.reader.encoding)
    })
}
