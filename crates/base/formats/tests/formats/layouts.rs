//! Random graphs in tables whose ends are not always the first two columns, with and without headers.
//! Each is read as that graph, or refused with a flag that then reads it.

use std::collections::{BTreeMap, BTreeSet};

use bdvd_formats::{Hints, Reading, Source, read};
use bdvd_graph::testing::seeds;
use itertools::{Itertools, iproduct};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// In a row, `u` and `v` are the ends, and the other words are explained in `cell`.
const ORDINARY: [&str; 10] = [
    "u v",
    "u v weight",
    "u v one",
    "u v cost",
    "u v percent",
    "u v fraction",
    "u v time",
    "u v second",
    "u v weight time",
    "u v year",
];
const UNUSUAL: [&str; 24] = [
    "layer u v",
    "layer u v one",
    "layer u v weight",
    "weight u v",
    "cost u v",
    "fraction u v",
    "time u v",
    "second u v",
    "year u v weight",
    "row u v",
    "u relation v",
    "u v kind",
    "u v role-u role-v",
    "u v group-u group-v",
    "u v weight weight",
    "role-u role-v u v",
    "group-u group-v u v",
    "u role-u v role-v",
    "u group-u v group-v",
    "time u v role-u role-v",
    "second u v role-u role-v",
    "second u v group-u group-v",
    "u layer v layer one",
    "u level v level weight",
];

#[derive(Debug, Clone, Copy, PartialEq, PartialOrd, Eq, Ord)]
enum Shape {
    Uniform,
    Hubs,
    Bipartite,
    /// Each vertex but the first, and then its parent.
    Tree,
}

#[derive(Debug, Clone, Copy, PartialEq, PartialOrd, Eq, Ord)]
enum Header {
    None,
    Known,
    Own,
    Pandas,
}

/// Numbered from 0 or from 1, in order or not, and with the lower end first or not.
fn random_edges(shape: Shape, random: &mut ChaCha8Rng) -> Vec<[u32; 2]> {
    let n = random.random_range(20..80);
    let (mut edges, m) = (BTreeSet::new(), n as usize * random.random_range(2..=3));
    while edges.len() < if shape == Shape::Tree { n as usize - 1 } else { m } {
        let [u, v] = [0; 2].map(|_| random.random_range(0..n));
        let edge = match shape {
            Shape::Uniform => [u.min(v), u.max(v)],
            Shape::Hubs => [u * u / n * v / n, v],
            Shape::Bipartite => [u / 2, n / 2 + 1 + v / 2],
            Shape::Tree => [edges.len() as u32 + 1, u % (edges.len() as u32 + 1)],
        };
        edges.extend((edge[0] != edge[1]).then_some(edge));
    }
    let (first, is_mixed) = (random.random_range(0..2), random.random_bool(0.5));
    let mut edges = edges.into_iter().map(|edge| edge.map(|v| first + v)).collect_vec();
    if is_mixed && shape < Shape::Bipartite {
        edges.iter_mut().for_each(|edge| edge.shuffle(random));
    }
    if random.random_bool(0.5) {
        edges.shuffle(random);
    }
    edges
}

fn cell(column: &str, row: usize, [u, v]: &[String; 2], random: &mut ChaCha8Rng) -> String {
    // An attribute of an end follows from its name.
    let class = |end: &str| end.bytes().map(usize::from).sum::<usize>() % 3;
    let role = |end| ["cook", "guest", "waiter"][class(end)].to_owned();
    match column {
        "role-u" => role(u),
        "role-v" => role(v),
        "group-u" => (1 + class(u)).to_string(),
        "group-v" => (1 + class(v)).to_string(),
        // Both ends are in one layer.
        "level" => (1 + row % 4).to_string(),
        "u" => u.clone(),
        "v" => v.clone(),
        "one" => "1".into(),
        "layer" => random.random_range(1..=3).to_string(),
        "relation" => random.random_range(0..4).to_string(),
        "weight" => random.random_range(1..=5).to_string(),
        "percent" => random.random_range(1..=100).to_string(),
        "cost" => random.random_range(1..=1000).to_string(),
        "fraction" => format!("{:.3}", random.random::<f64>()),
        "year" => random.random_range(1990..2025).to_string(),
        "time" => (1_700_000_000 + 977 * row).to_string(),
        "second" => (20 * (1 + row / 4)).to_string(),
        "row" => row.to_string(),
        _ => ["friend", "kin"][random.random_range(0..2)].into(),
    }
}

fn heading(header: Header, place: usize, column: &str) -> String {
    match (header, column) {
        (Header::Pandas, _) => place.to_string(),
        (Header::Known, "u") => "source".into(),
        (Header::Known, "v") => "target".into(),
        (_, "u") => "pump".into(),
        (_, "v") => "valve".into(),
        _ => column.into(),
    }
}

type Edges = BTreeSet<[String; 2]>;

fn sorted(mut edge: [String; 2]) -> [String; 2] {
    edge.sort();
    edge
}

fn edges_read(text: &str, hints: &Hints) -> Result<Edges, String> {
    let Reading { graph, labels, .. } =
        read(&Source::from_bytes("unnamed", text.as_bytes()), hints, None)
            .map_err(|error| format!("{error:#}"))?;
    Ok(graph.edges().map(|(u, v)| sorted([u, v].map(|end| labels.of(end).into()))).collect())
}

/// What is wrong with the reading of one table, if anything is.
fn fault(seed: u64, shape: Shape, layout: &str, header: Header, has_names: bool) -> Option<String> {
    let random = &mut ChaCha8Rng::seed_from_u64(seed);
    let label = |v: u32| if has_names { format!("P{v}x") } else { v.to_string() };
    let edges = random_edges(shape, random).into_iter().map(|edge| edge.map(label)).collect_vec();
    let separator =
        if header == Header::Pandas { "," } else { [",", " ", "\t", ";"][seed as usize % 4] };
    let columns = || layout.split(' ');
    let mut top = columns().enumerate().map(|(place, column)| heading(header, place, column));
    let mut lines = Vec::from_iter((header != Header::None).then(|| top.join(separator)));
    for (row, edge) in edges.iter().enumerate() {
        lines.push(columns().map(|column| cell(column, row, edge, random)).join(separator));
    }
    let (text, expected) = (lines.join("\n") + "\n", edges.into_iter().map(sorted).collect());
    let refusal = match edges_read(&text, &Hints::default()) {
        Ok(found) => return (found != expected).then(|| format!("misread:\n{text}")),
        Err(refusal) => refusal,
    };
    let may_be_from_pandas =
        !has_names && lines[0].split(',').eq((0..columns().count()).map(|place| place.to_string()));
    // Nothing shows that two words above names are a header.
    let has_unknown_header = header == Header::Own && has_names && layout == "u v";
    if ORDINARY.contains(&layout) && !may_be_from_pandas && !has_unknown_header {
        return Some(format!("an ordinary table is refused: {refusal}\n{text}"));
    }
    let mut offers = crate::offers(&refusal);
    if refusal.contains("--columns A,B") {
        let [u, v] = ["u", "v"].map(|end| 1 + columns().position(|column| column == end).unwrap());
        offers = crate::offers(&format!("--columns {u},{v}"));
    }
    let reads_it = |hints: &Hints| edges_read(&text, hints).as_ref() == Ok(&expected);
    (!offers.iter().any(reads_it)).then(|| format!("no offer reads it: {refusal}\n{text}"))
}

#[test]
fn no_layout_comes_back_as_another_graph() {
    let shapes = [Shape::Uniform, Shape::Hubs, Shape::Bipartite, Shape::Tree];
    let headers = [Header::None, Header::Known, Header::Own, Header::Pandas];
    let layouts = ORDINARY.into_iter().chain(UNUSUAL);
    let mut faults = BTreeMap::<_, Vec<_>>::new();
    for case @ (shape, layout, header, has_names) in
        iproduct!(shapes, layouts, headers, [false, true])
    {
        for seed in seeds(15).map(|seed| seed + 1000 * layout.len() as u64) {
            let found = fault(seed, shape, layout, header, has_names);
            found.into_iter().for_each(|fault| faults.entry(case).or_default().push((seed, fault)));
        }
    }
    let describe = |(case, faults): (_, &Vec<(u64, String)>)| {
        let (seed, first) = &faults[0];
        format!(
            "{case:?}, {} times. Seed {seed}: {}",
            faults.len(),
            first.lines().take(4).join(" / ")
        )
    };
    assert!(faults.is_empty(), "{}", faults.iter().map(describe).join("\n"));
}
