//! Files that are not read, and are refused by name.

use anyhow::{Result, bail};

use super::Format;
use super::head::Head;
use super::refusal::Refusal;
use super::text::digits;

/// What a failed download leaves behind. It is refused even if a format was named.
pub fn refuse_strays(head: &Head) -> Result<()> {
    let is_markup = head.opens_with(&["<"]);
    if head.lines.is_empty() {
        bail!("the file is empty")
    } else if head.opens_with(&["<!doctype html", "<head>", "<body"])
        || is_markup && head.mentions("<html")
    {
        bail!("this is an HTML page, not a graph; download the raw file")
    } else if head.opens_with(&["version https://git-lfs"]) {
        bail!("this is a Git LFS pointer; run `git lfs pull`")
    } else if head.opens_with(&["404: not found", "404 not found"]) {
        bail!("this is a server's error message, not a graph")
    }
    Ok(())
}

type Test = fn(&Head) -> bool;

const FOREIGN: [(&str, Test); 14] = [
    ("GEXF", |head| head.opens_with(&["<"]) && head.mentions("<gexf")),
    ("XGMML", |head| head.opens_with(&["<"]) && head.mentions("xgmml")),
    ("GXL", |head| head.opens_with(&["<"]) && head.mentions("<gxl")),
    ("JSON or a Python literal", |head| {
        let opening = head.opening();
        opening.starts_with(['{', '['])
            && (opening.len() == 1 || opening == "[[" || opening.contains(['"', ',']))
    }),
    ("GDF", |head| head.opens_with(&["nodedef>", "edgedef>"])),
    ("LEDA's format", |head| head.opens_with(&["leda.graph"])),
    ("UCINET's DL", |head| {
        head.opening() == "dl" || head.opens_with(&["dl n=", "dl n =", "dl, n", "dl nr"])
    }),
    ("Tulip's TLP", |head| head.opens_with(&["(tlp"])),
    ("NWB or VNA", |head| head.opens_with(&["*nodes", "*node data", "*tie data"])),
    ("nauty's digraph6", |head| {
        head.opens_with(&[">>digraph6"])
            || head.data().all(|line| line.starts_with('&') && !line.contains([' ', '\t', ',']))
    }),
    ("nauty's dreadnaut input", |head| head.opens_with(&["n=", "$="]) && head.mentions("g")),
    ("plantri's ascii code", |head| {
        head.data().all(|line| {
            let (order, lists) = line.split_once(' ').unwrap_or_default();
            let count = lists.split(',').count() as u64;
            count > 2
                && digits(order) == Some(count)
                && !lists.contains(|c: char| c == ' ' || c.is_ascii_digit())
        })
    }),
    ("labelled LAD, or a list of each vertex with its degree and neighbours", has_degree_second),
    ("a Steiner tree instance (STP)", |head| {
        head.opens_with(&["33d32945", "section graph", "section comment"])
    }),
];

pub fn refuse_other_formats(head: &Head) -> Result<()> {
    if head.data().next().is_none() {
        let refusal = Refusal::new("the file is empty apart from comments");
        bail!(refusal.or_format(Format::CsvNoHeader, "reads them as edges"));
    }
    let Some((name, _)) = FOREIGN.iter().find(|(_, test)| test(head)) else { return Ok(()) };
    bail!("this is {name}, which is not read; export GraphML, graph6 or an edge list")
}

fn has_degree_second(head: &Head) -> bool {
    let rows = head.numbers();
    let has_counts = rows.first().is_some_and(|first| first.len() <= 2);
    let lists = &rows[usize::from(has_counts)..];
    let counts_rest = |place: usize| {
        let rest = |list: &[u64]| list.len().saturating_sub(place + 1) as u64;
        lists.iter().all(|list| list.get(place) == Some(&rest(list)))
    };
    // Short lines could be edges, and a degree that comes first is plain LAD's.
    lists.len() > 3
        && lists.iter().filter(|list| list.len() > 3).count() > 1
        && counts_rest(1)
        && !counts_rest(0)
}
