//! Recognises a format by content. The file's ending only breaks ties.

use anyhow::{Result, anyhow, bail, ensure};

use super::edge_list::{self, Columns, Preamble};
use super::text::{Words, digits, is_filler};
use super::{Format, Reading, Source, dimacs, graph6, matrix, matrix_market, table};

const HEAD_LINES: usize = 60;

/// The first lines that are not blank. Of a long run of comments, only the start is kept.
pub fn head(source: &Source) -> Result<Vec<String>> {
    let (mut text, mut lines, mut comments) = (source.text()?, Vec::new(), 0);
    while lines.len() < HEAD_LINES + comments.min(HEAD_LINES)
        && let Some(line) = text.next_line()?
    {
        if line.trim().is_empty() {
            continue;
        }
        let is_comment = is_filler(line) || line == "c" || line.starts_with("c ");
        comments += usize::from(is_comment);
        if !is_comment || comments <= HEAD_LINES {
            lines.push(line[..line.floor_char_boundary(1 << 20)].to_owned());
        }
    }
    Ok(lines)
}

/// Refuses what a failed download leaves behind, even if a format was named.
fn refuse_strays(first: &str) -> Result<()> {
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| first.starts_with(prefix));
    ensure!(
        !starts(&["<!doctype html", "<html", "<head>", "<body"]),
        "this is an HTML page, not a graph; download the raw file"
    );
    ensure!(!starts(&["version https://git-lfs"]), "this is a Git LFS pointer; run `git lfs pull`");
    ensure!(
        !starts(&["404: not found", "404 not found"]),
        "this is a server's error message, not a graph"
    );
    Ok(())
}

/// The format that the content announces, or `None` for bare labels and numbers.
pub fn format(source: &Source, named: Option<Format>) -> Result<Option<Format>> {
    let head = head(source)?;
    let Some(first) = head.first().map(|line| line.trim().to_lowercase()) else {
        bail!("the file is empty")
    };
    refuse_strays(&first)?;
    if named.is_some() {
        return Ok(named);
    }
    let mut preamble = Preamble::default();
    head.iter().take_while(|line| is_filler(line)).for_each(|line| preamble.add(line));
    if head.iter().take_while(|line| is_filler(line)).any(|line| matrix_market::is_banner(line)) {
        return Ok(Some(Format::MatrixMarket));
    } else if preamble.marks_an_edge_list() {
        return Ok(Some(Format::Edges));
    }
    let data: Vec<_> =
        head.iter().map(|line| line.trim()).filter(|line| !is_filler(line)).collect();
    let Some(opening) = data.first().map(|line| line.to_lowercase()) else {
        bail!("the file is empty apart from comments")
    };
    let whole = data.join("\n").to_lowercase();
    let spaced = whole.replace('[', " [ ");
    let tokens: Vec<_> = spaced.split_whitespace().take(2000).collect();
    let is_dimacs = |line: &&str| match line.split_whitespace().take(4).collect::<Vec<_>>()[..] {
        ["p" | "P", problem, n, _] => {
            digits(problem).is_none() && digits(n.trim_start_matches('-')).is_some()
        }
        ["p" | "P", "edge" | "edges" | "col" | "ds" | "td" | "tw", ..] => true,
        ["e", u, v, ..] => digits(u).and(digits(v)).is_some(),
        _ => false,
    };
    let ending = source.ending();
    Ok(Some(if ["<?xml", "<!", "<graphml", "<gexf"].iter().any(|tag| opening.starts_with(tag)) {
        ensure!(
            !whole.contains("<html"),
            "this is an HTML page, not a graph; download the raw file"
        );
        ensure!(!whole.contains("<gexf"), "GEXF is not read; export GraphML or GML");
        Format::Graphml
    } else if opening.starts_with("*vertices") || opening.starts_with("*network") {
        Format::Pajek
    } else if tokens.windows(2).any(|pair| pair == ["graph", "["]) && !opening.contains('{') {
        Format::Gml
    } else if opening.starts_with(['{', '['])
        && (opening.len() == 1 || opening.contains(['"', ',']))
        || matches!(tokens[0], "graph" | "digraph" | "strict")
            && tokens.iter().take(4).any(|token| token.contains('{') && *token != "{}")
    {
        bail!("JSON and DOT are not read; export GraphML or an edge list")
    } else if data.iter().find(|line| !dimacs::is_comment(line)).is_some_and(is_dimacs)
        || data.iter().all(|line| *line == "c" || line.starts_with("c "))
            && matches!(&*ending, "col" | "clq" | "gr" | "dimacs")
    {
        Format::Dimacs
    } else if opening.starts_with(">>")
        || matches!(&*ending, "g6" | "s6") && !opening.contains([' ', '\t', ','])
        || data.iter().all(|line| graph6::has_its_alphabet(line))
            && !(opening.contains('|') && ending == "csv")
    {
        Format::Graph6
    } else if data.iter().all(|line| {
        Words(line).next().is_some_and(|word| word.ends_with(':')) || line.contains(" : ")
    }) || ending == "adjlist"
    {
        Format::AdjacencyLists
    } else if is_table(&head, &data, &ending) {
        Format::Csv
    } else {
        return Ok(None);
    }))
}

fn is_table(head: &[String], data: &[&str], ending: &str) -> bool {
    let has_python = data.iter().all(|line| line.ends_with('}') || line.starts_with('('));
    let starts_with_two_numbers =
        |line: &&str| line.split_whitespace().take(2).filter_map(digits).count() == 2;
    let has_header = !starts_with_two_numbers(&data[0])
        && data.len() > 1
        && data[1..].iter().all(starts_with_two_numbers)
        && Words(data[0]).count() == Words(data[1]).count();
    let words: Vec<_> = Words(data[0]).collect();
    let has_names = table::end_columns(words.iter().map(|word| &**word)).is_some();
    !has_python
        && match table::separator(head) {
            Some((b'\t', share)) => {
                share >= 0.5 && !data.iter().all(starts_with_two_numbers)
                    || head[0].starts_with('\t') && ending == "tsv"
            }
            Some((_, share)) => {
                (share >= 0.5 || ending == "csv") && !data.iter().all(starts_with_two_numbers)
            }
            None => has_header || has_names || ending == "csv",
        }
}

/// Reads a file of bare words. A reading whose header counts match the body wins.
pub fn read_unmarked(source: &Source) -> Result<Reading> {
    let head = head(source)?;
    let says_metis = head[0].starts_with('%') && head[0].to_lowercase().contains("metis");
    let ending = source.ending();
    let hints_metis = says_metis || matches!(&*ending, "graph" | "metis" | "chaco");
    let hints_edges = matches!(&*ending, "edges" | "edgelist" | "el" | "mtx" | "in");
    let metis = Format::Metis.read_one(source);
    if hints_metis && metis.is_ok() {
        return metis;
    }
    let guessed = |mut reading: Reading, guess: &str| {
        reading.notes.insert(0, format!("{guess} (--format edges reads every line as an edge)"));
        Ok(reading)
    };
    let has_counts = "took the first line as the numbers of vertices and edges";
    // Without the ending, a METIS file must have a line for every vertex.
    let is_whole = |reading: &Reading| !reading.notes.iter().any(|note| note.contains("no line"));
    let metis_error = match (metis, Format::CountedEdges.read_one(source)) {
        (Ok(metis), Ok(counted))
            if is_whole(&metis) && !hints_edges && metis.graph != counted.graph =>
        {
            let [first, second] = [Format::Metis, Format::CountedEdges].map(Format::name);
            bail!(
                "the file fits two formats and gives two graphs; choose --format {first} or --format {second}"
            )
        }
        (Ok(metis), Err(_)) if is_whole(&metis) => return guessed(metis, "read as METIS"),
        (_, Ok(counted)) => return guessed(counted, has_counts),
        (metis, _) => metis.err(),
    };
    if let Some(matrix) = table::guess_matrix(source)? {
        return Ok(matrix);
    }
    let text = &mut source.text()?;
    let edges = edge_list::read(text, Columns::Uniform);
    let mut reading = match (text.locate(edges), metis_error) {
        (Err(_), Some(error)) if hints_metis => return Err(error),
        (_, Some(error)) if says_metis => return Err(error),
        (edges, _) => edges?,
    };
    let data: Vec<_> = head.iter().filter(|line| !is_filler(line)).collect();
    ensure!(
        reading.graph.edge_count() > 0,
        "this is no known format, and no line of it is an edge"
    );
    if matrix::is_block_of_flags(data.iter().map(|line| line.split_whitespace())) {
        return Err(anyhow!("this looks like an adjacency matrix, but it is not square"));
    }
    if let Some(counts) = unmatched_counts(data[0], &reading) {
        reading.notes.insert(0, counts);
    }
    Ok(reading)
}

/// A first line that names the highest vertex and then a stranger is likely a header that no
/// longer fits, as in a file that was cut short.
fn unmatched_counts(first: &str, reading: &Reading) -> Option<String> {
    let mut numbers = first.split_whitespace().map(digits);
    let (n, m) = (numbers.next()??, numbers.next()??);
    let crate::graph::Labels::Numbers(numbers) = &reading.labels else { return None };
    let last = reading.graph.vertices().last()?;
    let others_fit = numbers.iter().all(|&v| u64::from(v) <= n || u64::from(v) == m);
    (others_fit && m >= reading.graph.edge_count() as u64 && reading.graph.degree(last) == 1).then(|| {
        format!("read the first line as an edge, since {m} edges do not follow it (--format counted-edges reads it as counts)")
    })
}
