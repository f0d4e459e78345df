//! Random labelled graphs, written as other tools write them. Each must come back as the same graph,
//! or be refused with the flag that then reads it.

use std::collections::BTreeSet;

use anyhow::Result;
use bdvd_formats::{Reading, Source, read};
use bdvd_graph::testing::seeds;
use itertools::Itertools;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

type Edge = (String, String);

/// A connected graph with a triangle. Some dialects cannot show an isolated vertex, and a table whose
/// two columns share no vertex does not show which they are.
fn random_edges(seed: u64) -> Vec<Edge> {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let n = random.random_range(5..14u32);
    let tree = (1..n).map(|v| (random.random_range(0..v), v)).collect_vec();
    let more = (0..n).array_combinations().map(|[u, v]| (u, v)).filter(|_| random.random_bool(0.2));
    let edges: BTreeSet<_> = tree.into_iter().chain([(0, 1), (1, 2), (0, 2)]).chain(more).collect();
    let name = |v: u32| match seed % 5 {
        0 => v.to_string(),
        1 => (7 * v + 11).to_string(),
        2 => format!("G{}{v}", char::from(b'A' + v as u8)),
        3 => format!("{}é", char::from(b'a' + v as u8).to_string().repeat(3)),
        _ => format!("Old {}", char::from(b'A' + v as u8).to_string().repeat(2)),
    };
    edges.into_iter().map(|(u, v)| (name(u), name(v))).collect()
}

/// A name, a header, a row in which %u, %v, %i and %j stand for the ends and the row's number from 0
/// and from 1, and the flag that reads it.
const TABLES: [(&str, &str, &str, &str); 34] = [
    ("networkx", "", "%u %v {}", ""),
    ("networkx, commas", "", "%u,%v,{'weight': 2, 'kind': 'a, b'}", ""),
    ("networkx, tabs", "", "%u\t%v\t{}", ""),
    ("weighted", "", "%u %v 0.%j", ""),
    ("weights and times", "", "%u\t%v\t%j\t17000000%i", "--columns 1,2"),
    ("dates", "", "%u;%v;2024-01-0%j", ""),
    ("arrows", "", "%u -> %v", ""),
    ("dashes", "", "%u -- %v;", ""),
    ("arrows and weights", "", "%u -> %v %j", ""),
    ("dashes and fractions", "", "%u -- %v 0.%j", ""),
    ("arrows without blanks", "", "%u->%v %j", ""),
    ("arrows and a colon", "", "%u -> %v: %j", ""),
    ("arrows and attributes", "", "%u -> %v [weight=%j];", ""),
    ("arrows and a comma", "", "%u -> %v, %j", ""),
    ("arrows and a tab", "", "%u -> %v\t0.%j", ""),
    ("numbered arrows", "", "%j. %u -> %v", ""),
    ("a comma and a blank", "", "%u,%v 1%j", ""),
    ("SNAP", "# Undirected graph\n# FromNodeId\tToNodeId\n", "%u,%v", ""),
    ("KONECT", "% sym unweighted\n", "%u,%v", ""),
    ("pandas", ",source,target,weight\n", "%i,%u,%v,1.5", ""),
    ("pandas, own names", ",pump,valve\n", "%i,%u,%v", "--columns pump,valve"),
    ("pandas, twice", ",Unnamed: 0,pump,valve\n", "%i,%i,%u,%v", "--columns pump,valve"),
    ("pandas, no header", "", "%i,%u,%v", "--columns 2,3"),
    ("unusual header", "pump,valve\n", "%u,%v", "--format csv-header"),
    ("R", "\"\",\"V1\",\"V2\"\n", "\"%j\",\"%u\",\"%v\"", ""),
    ("R, no row names", "\"V1\",\"V2\"\n", "\"%u\",\"%v\"", ""),
    ("R, write.table", "\"V1\" \"V2\"\n", "\"%j\" \"%u\" \"%v\"", ""),
    ("R, no header", "", "\"%j\" \"%u\" \"%v\"", "--columns 2,3"),
    ("ids first", "id,pump,valve\n", "%j,%u,%v", "--columns pump,valve"),
    ("years", "firm,partner,from,to\n", "%u,%v,1990,200%i", "--columns firm,partner"),
    (
        "BioGRID",
        "#Interaction ID\tGene A\tGene B\tSystem\n",
        "90%j\t%u\t%v\tTwo-hybrid",
        "--columns 2,3",
    ),
    (
        "Cytoscape",
        "\"SUID\",\"interaction\",\"name\"\n",
        "\"8%j\",\"pp\",\"%u (pp) %v\"",
        "--columns name",
    ),
    ("kinds", "", "%u\t%v\tfriend", "--columns 1,2"),
    ("SIF", "", "%u\tpp\t%v", ""),
];

fn dialects(edges: &[Edge]) -> Vec<(&'static str, String, &'static str)> {
    let rows = |row: &str| {
        let fill = |(i, (u, v)): (usize, &Edge)| {
            row.replace("%u", u)
                .replace("%v", v)
                .replace("%i", &i.to_string())
                .replace("%j", &(i + 1).to_string())
                + "\n"
        };
        edges.iter().enumerate().map(fill).collect::<String>()
    };
    let vertices = edges.iter().flat_map(|(u, v)| [u, v]).unique().collect_vec();
    let later = |u: &String| {
        edges.iter().filter(|edge| edge.0 == *u).map(|edge| edge.1.clone()).collect_vec()
    };
    let lists = |write: &dyn Fn(&String, Vec<String>) -> String| {
        vertices.iter().map(|u| write(u, later(u))).collect::<String>()
    };
    let mut all = TABLES
        .map(|(name, header, row, flag)| (name, header.to_owned() + &rows(row), flag))
        .to_vec();
    all.extend([
        (
            "DOT",
            format!(
                "/* a graph */\nstrict graph G {{\n{}}}\n",
                rows("  \"%u\" -- \"%v\" [weight=%j];")
            ),
            "",
        ),
        (
            "Gephi's lists",
            lists(&|u, others| [u].into_iter().chain(&others).join(";") + "\n"),
            "--format adjacency-lists",
        ),
        (
            "multiline",
            lists(&|u, others| {
                format!(
                    "{u}\t{}\n{}",
                    others.len(),
                    others.iter().map(|v| format!("{v}\t{{}}\n")).join("")
                )
            }),
            "--format multiline",
        ),
        (
            "two rows",
            format!(
                "{}\n{}\n",
                edges.iter().map(|edge| &edge.0).join(","),
                edges.iter().map(|edge| &edge.1).join(",")
            ),
            "--format edge-rows",
        ),
    ]);
    all
}

fn labelled_edges(text: &str, flag: &str) -> Result<BTreeSet<Edge>> {
    let hints = crate::offers(flag).pop().unwrap_or_default();
    let Reading { graph, labels, .. } =
        read(&Source::from_bytes("unnamed", text.as_bytes()), &hints, None)?;
    assert!(graph.vertices().all(|v| graph.degree(v) > 0), "a vertex was made up in\n{text}");
    Ok(graph.edges().map(|(u, v)| sorted(labels.of(u).into(), labels.of(v).into())).collect())
}

fn sorted(u: String, v: String) -> Edge {
    if u < v { (u, v) } else { (v, u) }
}

#[test]
fn no_dialect_comes_back_as_another_graph() {
    let mut faults = Vec::new();
    for seed in seeds(300) {
        let edges = random_edges(seed);
        let expected: BTreeSet<_> = edges.iter().cloned().map(|(u, v)| sorted(u, v)).collect();
        for (name, text, flag) in dialects(&edges) {
            // Nothing shows where a name with a space ends, unless quotes or separators do.
            let is_unreadable = edges[0].0.contains(' ')
                && (text.contains("Old AA Old") || ["arrows", "dashes"].contains(&name));
            let is_right = match labelled_edges(&text, "") {
                Ok(found) => found == expected,
                Err(_) if is_unreadable => true,
                Err(error) => {
                    let names_flag = flag.split(' ').next().is_some_and(|flag| {
                        !flag.is_empty() && format!("{error:#}").contains(flag)
                    });
                    names_flag && labelled_edges(&text, flag).is_ok_and(|found| found == expected)
                }
            };
            faults.extend((!is_right).then(|| {
                (
                    name,
                    format!(
                        "{name}, seed {seed}: {:?}\n{}",
                        labelled_edges(&text, "").map(|found| found.len()),
                        text.lines().take(4).join("\n")
                    ),
                )
            }));
        }
    }
    assert!(
        faults.is_empty(),
        "{}",
        faults.iter().unique_by(|fault| fault.0).map(|fault| &fault.1).join("\n\n")
    );
}
