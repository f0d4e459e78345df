//! Tells a header from an edge, and reads what its names say.

use itertools::Itertools;

use crate::cell_kind::CellKind;

/// The first is so usual that no other pair of columns can rival it.
const END_NAMES: [[&str; 2]; 16] = [
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["src", "dest"],
    ["src", "tgt"],
    ["source", "destination"],
    ["start", "end"],
    ["tail", "head"],
    ["origin", "destination"],
    ["sender", "receiver"],
    ["bait", "prey"],
    ["parent", "child"],
    ["ego", "alter"],
    ["1", "2"],
    ["a", "b"],
    ["u", "v"],
];
const VERTEX_WORDS: &str = "node nodeid id vertex name protein gene interactor label";
const MEASURE_WORDS: &str = "weight w time timestamp date year count score value cost length distance capacity rating freq key";
const ATTRIBUTE_WORDS: &str = "label degree color colour";
const KIND_WORDS: &str = "interaction type relation";
/// pandas, R and databases give these to row numbers, and add a digit to tell two such apart.
const ROW_NUMBER_WORDS: &str = "x id suid index edge edgeid row no unnamed level";

/// Why a row is taken for a header.
#[derive(Clone, Copy, PartialEq)]
pub enum Evidence {
    /// It has words where the rows below have numbers, or an empty first cell. No edge does.
    Shape,
    /// Its words are well known as names of columns. They could name vertices too.
    Words,
}

pub fn plain(cell: &str) -> String {
    cell.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "")
}

fn is_among(words: &str, name: &str) -> bool {
    words.split(' ').contains(&&*plain(name))
}

/// The pairs of columns whose names say that they hold an edge's ends, the most usual first.
pub fn named_ends(row: &[String]) -> Vec<[usize; 2]> {
    let cells = row.iter().map(|cell| plain(cell)).collect_vec();
    let find = |word: &str| {
        let is_noun = |noun: Option<&str>| noun.is_some_and(|noun| is_among(VERTEX_WORDS, noun));
        let is_named = |cell: &String| {
            is_noun(cell.strip_suffix(word)) || word.len() > 1 && is_noun(cell.strip_prefix(word))
        };
        // `node1` and `gene_a` name columns, but `1` and `a` alone are vertices.
        let exact = cells.iter().position(|cell| word.len() > 1 && cell == word);
        exact.or_else(|| cells.iter().position(is_named))
    };
    END_NAMES.iter().filter_map(|[u, v]| Some([find(u)?, find(v)?])).dedup().collect()
}

pub fn is_measure(name: &str) -> bool {
    is_among(MEASURE_WORDS, name)
}

/// Whether the name is that of something about a vertex or an edge, and not of a vertex.
pub fn is_attribute(name: &str) -> bool {
    is_measure(name) || is_among(ATTRIBUTE_WORDS, name)
}

pub fn is_kind(name: &str) -> bool {
    is_among(KIND_WORDS, name)
}

pub fn is_row_number(name: &str) -> bool {
    is_among(ROW_NUMBER_WORDS, name)
        || name.starts_with("X.")
        || is_among("unnamed level", stem(name))
}

/// Whether the row is 0, 1, …, as pandas names columns that have no names.
pub fn is_from_pandas(row: &[impl AsRef<str>]) -> bool {
    (0usize..).zip(row).all(|(number, name)| name.as_ref() == number.to_string())
}

/// Whether the row is V1, V2, …, as R and spreadsheets name such columns.
fn is_from_r(row: &[String]) -> bool {
    let is_counted = |stem| (1..).zip(row).all(|(number, name)| *name == format!("{stem}{number}"));
    ["V", "X", "Var", "Column"].into_iter().any(is_counted)
}

fn stem(cell: &str) -> &str {
    cell.trim_end_matches(|c: char| c.is_ascii_digit())
}

/// Whether `label` is `name`, or differs only in its number, as `node7` does from `node1`.
pub fn is_like(name: &str, label: &str) -> bool {
    name == label || stem(name) != name && stem(label) != label && stem(name) == stem(label)
}

pub fn is_new(name: &str, below: &[Vec<String>]) -> bool {
    !below.iter().flatten().any(|cell| is_like(name, cell))
}

/// Whether `row` names the columns of the rows `below`.
pub fn evidence(row: &[String], below: &[Vec<String>]) -> Option<Evidence> {
    let kinds = |place: usize| {
        let cells = below.iter().filter_map(move |row| row.get(place));
        cells.map(|cell| CellKind::of(cell)).filter(|&kind| kind != CellKind::Missing)
    };
    let holds_only = |place, is_right: fn(CellKind) -> bool| {
        kinds(place).next().is_some() && kinds(place).all(is_right)
    };
    let is_word = |name: &String| CellKind::of(name) == CellKind::Text;
    let has_only_words =
        row.iter().all(|name| is_word(name) || CellKind::of(name) == CellKind::Missing);
    let heads_measures = |place| is_word(&row[place]) && holds_only(place, CellKind::is_measure);
    let heads_names = |place| holds_only(place, |kind| kind == CellKind::Text);
    if row[0].is_empty() && row.len() > 2 || has_only_words && (0..row.len()).any(heads_measures) {
        return Some(Evidence::Shape);
    }
    let is_new = |name: &String| is_new(name, below);
    let is_usual = |name: &String| {
        name.len() > 1
            && (is_measure(name) || is_kind(name) || is_among("index unnamed0", name))
            && is_new(name)
    };
    let names_ends = |&[u, v]: &[usize; 2]| has_only_words || is_new(&row[u]) && is_new(&row[v]);
    let is_well_known = named_ends(row).iter().any(names_ends)
        || has_only_words && row.iter().any(is_usual)
        || is_from_r(row)
        || is_from_pandas(row) && (0..row.len()).any(heads_names);
    is_well_known.then_some(Evidence::Words)
}
