//! Every format against hand-written files, its own writer, and random damage.

use std::io::Write;

use anyhow::Result;
use bdvd_formats::*;
use bdvd_graph::testing::{any_graph, mixed_graph, seeded};
use bdvd_graph::{Graph, Labels};
use clap::ValueEnum;
use itertools::Itertools;
use proptest::prelude::*;

/// A file's name and content, then its edges by label and its number of vertices.
const GOOD: &[(&str, &str, &str, usize)] = &[
    ("a.col", "c note\np edge 4 2\ne 1 2\nc between\ne 3 2\n", "1-2 2-3", 4),
    ("a.col", "p col 3 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2", "1-2 2-3", 3),
    ("a.clq", "p edge 3 1\nn 1 7\ne 1 3\ne 3 1\n", "1-3", 3),
    ("a.gr", "p sp 2 2\na 1 2 9\na 2 1 9\n", "1-2", 2),
    ("a.txt", "p tw 4 1\n\n2 4\n", "2-4", 4),
    ("a.graph", "% x\n4 2\n\n3 4\n2\n2\n", "2-3 2-4", 4),
    ("a", "3 1 11 2\n1 1 3 5\n1 1\n2 2 1 5\n", "1-3", 3),
    ("a.graph", "0 1\n1 2\n2 0\n", "0-1 0-2 1-2", 3),
    ("a.csv", "```csv\nfrom,to\na,b\nb,c\n```\n", "a-b b-c", 3),
    ("a.txt", "```\n1 2\n2 3\n```\n", "1-2 2-3", 3),
    ("a.mtx", "%MatrixMarket matrix coordinate real general\n 3 3 2\n1 1 1.0\n3 1 2e1\n", "1-3", 3),
    ("a.edges", "%%MatrixMarket matrix coordinate pattern symmetric\n%4 4 1\n2 1\n", "1-2", 4),
    ("a.mtx", "%%MatrixMarket matrix array real symmetric\n3 3\n0\n1\n0\n0\n1\n0\n", "1-2 2-3", 3),
    ("a.mtx", "% no banner\n5 5 1\n2 1\n", "1-2", 5),
    // The examples in nauty's description of its formats.
    ("a", "DQc\n", "0-2 0-4 1-3 3-4", 5),
    ("a", ">>sparse6<<:Fa@x^\n", "0-1 0-2 1-2 5-6", 7),
    (
        "a",
        "graph\n[ edge [ source 5 target 2 ] node [ id 2 label \"é ]\" g [ id 1 ] ]\nnode [ id 5 label \"a&amp;b\" ] ]",
        "é ]-a&b",
        2,
    ),
    (
        "a",
        "graph [ node [ id 1 label x ] node [ id 2 label x ] edge [ source 1 target 2 ] ]",
        "1-2",
        2,
    ),
    (
        "a",
        "<graphml><graph><edge source='é' target='b'/><node id='é'/><node id='b'/><node id='c'/></graph></graphml>",
        "é-b",
        3,
    ),
    (
        "a",
        "<graphml><key id='k' for='node' attr.name='name'/><graph><node id='n0'><data key='k'>a&amp;b</data></node><node id='n1'/><edge source='n0' target='n1'/></graph></graphml>",
        "a&b-n1",
        2,
    ),
    (
        "a",
        "*Vertices 3\n1 \"é one\" 0.5\n*Arcs\n1 2 4\n*Edgeslist\n3 1 2\n",
        "é one-2 é one-3 2-3",
        3,
    ),
    ("a", "*vertices 3 1\n*matrix\n0 1\n", "1-3", 3),
    ("a", "# Nodes: 3 Edges: 2\n7000000000\t5\n5\t60\n", "5-60 5-7000000000", 3),
    ("a", "% bip unweighted\n% 2 1 2\n1 1\n1 2\n", "left1-right1 left1-right2", 3),
    ("a", "% sym unweighted\n% 1 3 3\n1 2\n", "1-2", 3),
    ("a", "5 2\n1 2\n4 2\n", "1-2 2-4", 5),
    ("a", "3 2\n0 1\n1 2\n", "0-1 1-2", 3),
    ("a", "é b {}\nb c {'w': 1, 'k': 'x y'}\n", "é-b b-c", 3),
    ("a", "(0, 0) (0, 1) {}\n", "(0, 0)-(0, 1)", 2),
    ("a", "10 30 0,5\n30 20 1,5\n", "10-30 20-30", 3),
    ("a", "1.0e+01 2.0e+01\n20 30.0\n", "10-20 20-30", 3),
    ("a.csv", ",p,q,\np,0,1,\nq,1,0,\n", "p-q", 2),
    ("a", "id1 id2\n10 30\n", "10-30", 2),
    ("a", "1: 2\n2: 1 3\n3: 2\n4:\n", "1-2 2-3", 4),
    ("a.csv", "Survey, 2nd\n\nweight;Target;Source\n1,5;\"é; x\";b \n;;\n", "b-é; x", 2),
    ("a.csv", "node1,node2\nnode2,node3\nnode2,node1\n", "node2-node3 node2-node1", 3),
    ("a.csv", "node1,node2,5\nnode2,node3,1\n", "node1-node2 node2-node3", 3),
    ("a", "# Nodes: 3 Edges: 2\nnode1 node2\nnode2 node3\n", "node1-node2 node2-node3", 3),
    ("a.csv", "from,to\np,q\nfrom,to\nq,r\n", "p-q q-r", 3),
    (
        "a.csv",
        "from,to,note\n\"p, \"\"P\"\"\",q,\"two\nlines\"\nq, \"r, R\",\n",
        "p, \"P\"-q q-r, R",
        3,
    ),
    ("a.csv", "from,to,note\np,q,x\nq,r\n", "p-q q-r", 3),
    ("a.csv", "from,to,note\np,q,x\nq,r,", "p-q q-r", 3),
    ("a", "5\n3\n0 1\n1 2\n2 4\n", "0-1 1-2 2-4", 5),
    ("a", "3\n1\n1 3 0.5\n", "1-3", 3),
    ("a.csv", "node_1,node_2\n4,5\n", "4-5", 2),
    ("a.csv", ",x,y\n0,p,q\n1,q,r\n2,r,\n", "p-q q-r", 3),
    ("a.csv", "sep=|\nwho|whom|times\nAnn Lee|Bo|3\n", "Ann Lee-Bo", 2),
    ("a.tsv", "Ann Lee\tBo\nBo\tCy Young\n", "Ann Lee-Bo Bo-Cy Young", 3),
    ("a.csv", ",p,q,r\nr,0,2,0\np,0,1,0\nq,1,0,2\n", "p-q q-r", 3),
    ("a.txt", "\"p\" \"q\" \"r\"\n\"p\" 0 1 0\n\"q\" 1 0 0\n\"r\" 0 0 0\n", "p-q", 3),
    ("a.txt", "0 1 0 0\n1 0 0 1\n0 0 0 0\n0 1 0 0\n", "1-2 2-4", 4),
    ("a.txt", "Links\n0 1 0\n1 0 1\n0 1 0\n", "1-2 2-3", 3),
    ("a.txt", "Links\n11 12\n12 13\n", "11-12 12-13", 3),
    ("a.csv", "\"from\",\"to\"\n\"p\",\"NA\"\n\"q\",NA\n", "p-NA", 3),
    ("a", "1 2 {'a': 'two\nlines'}\n2 3 {}\n", "1-2 2-3", 3),
    ("a", "1->2\n2->3\n", "1-2 2-3", 3),
    ("a.sif", "lone\np binds q r\n", "p-q p-r", 4),
    ("a", "p q r\nq r\nr\n", "p-q p-r q-r", 3),
    ("a", "1 p\n2 q\n#\n1 2 label\n", "p-q", 2),
    ("a", "# p\nq\nr\n# q\nr\n", "p-q p-r q-r", 3),
    ("a", "\nGraph 1, order 3.\n  0 : 1;\n  1 : 0;\n  2 : ;\n", "0-1", 3),
    ("a", "Graph 1, order 3.\n010\n101\n010\n", "0-1 1-2", 3),
    ("a", "digraph { a -> {b; c} -> d [w=1]; subgraph s { e:p } rank=same }", "a-b a-c b-d c-d", 5),
    ("a", "*Partition x\n*Vertices 2\n1\n1\n*Network n\n*Vertices 2\n*Arcs\n3: 1 2\n", "1-2", 2),
    // As edges below a count, each of these would come twice.
    ("a.txt", "4 4\n2 4\n1 3\n2 4\n1 3\n", "1-2 1-4 2-3 3-4", 4),
    ("a", "4\n1 1\n1 0\n1 3\n1 2\n", "0-1 2-3", 4),
    ("a", "4\n2 1 2\n1 0\n1 0\n0\n", "0-1 0-2", 4),
    ("a", "4\n2 3 2\n2 3 2\n2 1 0\n2 1 0\n", "0-2 0-3 1-2 1-3", 4),
    ("a", "4\n3 2 3 1\n1 0\n1 0\n1 0\n", "0-1 0-2 0-3", 4),
    ("a", "4,,\n2,1,2\n1,0,\n1,0,\n0,,\n", "0-1 0-2", 4),
    ("a", "4\n1 2\n1 3\n1 4\n", "1-2 1-3 1-4", 4),
    ("a", "hub -> p 3\nhub -> q 1\n", "hub-p hub-q", 3),
    ("a", "4\n2 1 2\n2 3 0\n2 3 0\n2 1 2\n", "0-1 0-2 1-3 2-3", 4),
    ("a", "Room 1 -> Room 2 5\nRoom 2 -> Room 3 7\n", "Room 1-Room 2 Room 2-Room 3", 3),
    ("a.csv", "p,Apollo 11\nq,Gemini 4\nr,Apollo 11\n", "p-Apollo 11 Apollo 11-r q-Gemini 4", 5),
    ("a", "p q,3\nq r,4\n", "p-q q-r", 3),
    ("a.csv", "# edges\n0,1\n2,3\n3,4\n", "0-1 2-3 3-4", 5),
    ("a.txt", "0 1\n2 3\n3 4\n", "0-1 2-3 3-4", 5),
    ("a.csv", "0,1\n1,2\n1,0\n", "0-1 1-2", 3),
    ("a.csv", "0,1\np,q\n", "p-q", 2),
    ("a.csv", "key,value\n1,2\n2,3\n", "1-2 2-3", 3),
    (
        "a",
        "<g:graphml xmlns:g='x'><g:graph><g:node id='p'/><g:node id='q'/><g:edge source='p' target='q'/></g:graph></g:graphml>",
        "p-q",
        2,
    ),
];

/// A file's name and content, then words of its refusal.
const BAD: &[(&str, &str, &str)] = &[
    ("a.col", " \n\n", "empty"),
    ("a.col", "p edge 5 7\ne 1 2\n", "declares 7 edges"),
    ("a.col", "p edge 3 1\n\ne 1 4\n", "line 3: vertex 4"),
    ("a.col", "p edge 3 1\ne 1\n", "line 2: expected a vertex number"),
    ("a.col", "p edge 99999999999999999999999 1\n", "limit"),
    ("a.col", "e 1 2\n", "header"),
    ("a.graph", "4 4\n2 3 4\n1\n", "declares 4 edges"),
    ("a.graph", "400000000 4\n2 3 4\n1\n", "limit"),
    ("a.csv", "from,to,weight\na,b,1\nb,c,2\nTotal,,3\n", "totals"),
    ("a.txt", "1 2 3\n2 4\n", "adjacency-lists"),
    ("a.txt", "# Nodes: 2 Edges: 1\n3 4\n1 2\n", "declares 2 vertices"),
    ("a.txt", "# Nodes: 9 Edges: 8\n1 2\n", "cut short"),
    ("a.txt", "0 1 0 1\n1 0 1 0\n", "square"),
    ("a.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 3\n", "square"),
    ("a.csv", ",p,q,r\nx,0,1,1\ny,1,0,0\n", "square"),
    ("a.csv", ",p,q,r\np,0,1,0\nq,1,0,n/a\nr,0,1,0\n", "n/a"),
    ("a.csv", ",p,q\np,0,3\nq,3,0\nTotal,3,3\n", "adjacency matrix"),
    ("a.csv", "source,target\n", "no row"),
    ("a.g6", "DQ\n", "graph6"),
    ("a.g6", "DQc\nDQc\n", "holds 2 graphs"),
    ("a.gml", "graph [ node [ id 1 ]", "cut short"),
    ("a.gml", "graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "no node's id"),
    ("a.graphml", "<graphml><graph><node id='a'/>", "cut short"),
    ("a.net", "*Vertices 900000000\n", "limit"),
    ("a.mtx", "<!DOCTYPE html>\n<p>Gone", "HTML"),
    ("a.gml", "version https://git-lfs.github.com/spec/v1\n", "LFS"),
    ("a", "nodedef>name VARCHAR\np\n", "GDF"),
    ("a", "4 bcd,adc,abd,acb\n", "plantri"),
    ("a", "#p q\nq r\nr #p\n", "comment or an edge"),
    ("a.csv", "from,to\np,NA\np,q\n", "missing end"),
    ("a.csv", "pump,valve\np,q\nq,r\n", "--format csv-header"),
    ("a", "1 2 5\n2 3 7\n3 1 heavy\n", "no weight"),
    ("a.graph", "4 4\n2\n1 3\n2 4\n3\n", "declares 4 edges"),
    ("a", "9 20\n1 2\n2 3\n3 4\n4 5\n5 9\n", "5 edges follow"),
    ("a.csv", "1,2\n2,3\n3,4\n4,1\nTotal,10\n", "last row"),
    ("a", "graph { a -- ", "cut short"),
    ("a", "6\n3 1 2 3\n1 0\n1 0\n2 0 4\n", "LAD, but only 4 of the 6"),
    ("a.lad", "3\n1 1\n2 0 2\n1 3\n", "between 0 and 2"),
    ("a", "4\n7 3 1 2 3\n7 3 0 2 3\n8 3 0 1 3\n8 3 0 1 2\n", "labelled LAD"),
    ("a", "1 3 2 3 4\n2 1 1\n3 1 1\n4 2 1 5\n5 1 4\n", "its degree"),
    ("a", "3\n0 1\n1 2\n2 1\n0 1\n1 2\n", "degree"),
    ("a", "3 2\n1 1\n2 2\n3 1\n1 2\n2 3\n", "degree"),
    ("a", "4\n1 2 3\n0 2 3\n0 1 3\n0 1 2\n", "METIS"),
    ("a", "900 7\n2 3\n1 3\n1 2\n", "METIS"),
    ("a.graph", "4000000000 3\n2\n1\n", "METIS"),
    ("a.graph", "5 3\n", "METIS"),
    ("a", "8 7\n1 2\n1 3\n1 4\n1 5\n1 6\n", "5 edges follow"),
    ("a", "p -> Room 1\nq -> Room 2\n", "part of a name"),
    ("a.csv", "0,1\n2,3\n3,4\n4,5\n5,2\n", "header"),
    ("a", "900 2\n1 2\n2 3\n3 4\n4 5\n5 1\n", "first line"),
    ("a", "5,7\n1,2\n2,3\n3,4\n4,5\n5,1\n1,3\n1,4\n2,4\n", "first line"),
    ("a", "6 4\n1 2\n1 3\n1 4\n2 3\n2 4\n3 4\n", "first line"),
    ("a", "6\n1 2\n1 3\n1 4\n2 3\n2 4\n3 4\n", "vertices or the edges"),
    ("a", "5\n4\n0 1\n1 2\n2 4\n", "but 3 edges follow"),
    ("a.csv", "0,1\n2,3\n3,4\n", "csv-header reads the row as a header; --format csv-no-header"),
    ("a.csv", "0,1,2\n1,2,0.5\n2,3,1.0\n", "header or an edge"),
    ("a.tsv", "0\t1\n31\t70\n70\t52\n52\t31\n", "header or an edge"),
    ("a.csv", "node1,node2\nnode2,node3\n", "header or an edge"),
    ("a.csv", "source,target\nsource,p\np,target\n", "header or an edge"),
    ("a.csv", "V1,V2\nV3,V4\n", "header or an edge"),
    ("a.csv", "from,to,weight\nash,elm,1\nelm,oa", "line 3: the file seems cut short"),
    ("a.csv", "from,to,weight\nash,elm,1\n\"el", "cut short"),
    ("a.txt", "name\nAnn\nBo\nCyril\n", "two columns"),
    ("a.csv", "0,1\n31,70\n70,52\n52,31\n", "header"),
    ("a.csv", "source,weight\np,1\nq,2\n", "two columns of vertices"),
    ("a.csv", "pump,flow\np,1.5\nq,2\n", "two columns of vertices"),
    ("a.csv", "Id,Label\n1,p\n2,q\n", "two columns of vertices"),
    ("a.b", "11\np edge 3 1\n\0\0", "only 2 of the 3 rows"),
    ("a.b", "11\np edge 3 1\n\0\0\0", "declares 1 edges"),
];

fn read_bytes(name: &str, bytes: &[u8]) -> Result<Reading> {
    read(&Source::from_bytes(name, bytes), &Hints::default(), None)
}

fn disguises(text: &str) -> Vec<Vec<u8>> {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{text}");
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    let mut bzip2 = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    gzip.write_all(marked.as_bytes()).unwrap();
    bzip2.write_all(text.as_bytes()).unwrap();
    vec![
        text.into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        gzip.finish().unwrap(),
        bzip2.finish().unwrap(),
    ]
}

#[test]
fn each_quirk_reads_the_same_in_every_encoding() {
    for &(name, text, edges, vertices) in GOOD {
        for bytes in disguises(text) {
            let Reading { graph, labels, .. } =
                read_bytes(name, &bytes).unwrap_or_else(|error| panic!("{text:?}: {error:#}"));
            let found: Vec<_> =
                graph.edges().map(|(u, v)| labels.of_all(&[u, v]).join("-")).collect();
            assert_eq!((&*found.join(" "), graph.vertex_count()), (edges, vertices), "{text:?}");
        }
    }
}

#[test]
fn each_fault_is_refused_with_its_cause() {
    for &(name, text, cause) in BAD {
        let refusal =
            read_bytes(name, text.as_bytes()).map(drop).map_err(|error| format!("{error:#}"));
        assert!(
            refusal.as_ref().is_err_and(|message| message.contains(cause)),
            "{text:?}: {refusal:?}"
        );
    }
    let nested = format!("graph [ {}", "a [ ".repeat(200));
    assert!(format!("{:#}", read_bytes("a", nested.as_bytes()).unwrap_err()).contains("nesting"));
}

#[test]
fn each_flag_that_a_refusal_offers_reads_the_file() {
    let mut offered = 0;
    for &(name, text, _) in BAD {
        let refusal = format!("{:#}", read_bytes(name, text.as_bytes()).unwrap_err());
        for hints in crate::offers(&refusal) {
            let reading = read(&Source::from_bytes(name, text.as_bytes()), &hints, None);
            assert!(reading.is_ok(), "{text:?}: {refusal}");
            offered += 1;
        }
    }
    assert!(offered > 20, "{offered}");
}

#[test]
fn vertex_weights_get_a_note_in_every_format_that_can_hold_them() {
    // What is between the bars is left out for the file without weights.
    for text in [
        "p edge 2 1\n|n 1 7\n|e 1 2\n",
        "p edge 2 1\n|v 1 7\n|e 1 2\n",
        "% METIS\n2 1| 10|\n|7 |2\n|7 |1\n",
        "graph [ node [ id 1 |Weight 7 |] node [ id 2 ] edge [ source 1 target 2 ] ]",
        "<graphml>|<key id='k' for='node' attr.name='weight'/>|<graph><node id='p'/></graph></graphml>",
        "<graphml>|<key id='k' attr.name='cost'/>|<graph><node id='p'/></graph></graphml>",
        "*Vertices 2\n1 p 0.0 0.0 ellipse| weight 7|\n*Edges\n1 2\n",
        "*Vertices 2\n*Edges\n1 2\n|*Vector sizes\n*Vertices 2\n7\n1\n|",
        "graph { p| [weight=7]|; p -- q }",
    ] {
        let has_note = |text: String| {
            read_bytes("a", text.as_bytes()).unwrap().notes.join(" ").contains("weights")
        };
        assert!(has_note(text.replace('|', "")), "{text}");
        assert!(!has_note(text.split('|').step_by(2).collect()), "{text}");
    }
}

fn as_lad(graph: &Graph) -> Vec<u8> {
    let line = |v| format!("{} {}\n", graph.degree(v), graph.neighbors(v).iter().join(" "));
    format!("{}\n{}", graph.vertex_count(), graph.vertices().map(line).join("")).into()
}

fn as_binary_dimacs(graph: &Graph) -> Vec<u8> {
    let header = format!("c a graph\np edge {} {}\n", graph.vertex_count(), graph.edge_count());
    let byte = |v: u32, first: u32| {
        let is_set = |u: u32| u < v && graph.has_edge(u, v);
        (first..first + 8).fold(0, |byte, u| 2 * byte + u8::from(is_set(u)))
    };
    let rows = graph.vertices().flat_map(|v| (0..=v).step_by(8).map(move |first| byte(v, first)));
    format!("{}\n{header}", header.len()).bytes().chain(rows).collect()
}

#[test]
fn the_formats_of_clique_solvers_are_read_whatever_the_degrees() {
    for seed in 0..300 {
        let graph = mixed_graph(seed, seed as usize / 3 % 5, 10 + seed as u32 % 30);
        for bytes in [as_lad(&graph), as_binary_dimacs(&graph)] {
            assert_eq!(read_bytes("unnamed", &bytes).unwrap().graph, graph, "seed {seed}");
        }
    }
}

#[test]
fn one_name_in_two_unicode_forms_is_one_vertex() {
    let graph = read_bytes("a", "caf\u{e9} p\np q\nq cafe\u{301}\n".as_bytes()).unwrap().graph;
    assert_eq!((graph.vertex_count(), graph.edge_count()), (3, 3));
}

#[test]
fn notes_say_what_was_dropped_and_guessed() {
    let notes = read_bytes("a", b"3 3\n1 2 5\n2 1 5\n3 3 1\n").unwrap().notes.join("; ");
    for part in ["--format edges", "1 repeated edge", "1 loop", "weights"] {
        assert!(notes.contains(part), "{notes}");
    }
}

#[test]
fn a_line_end_split_between_chunks_is_one_line_end() {
    let text = format!("%{}\r\n3 1\r\n3\r\n\r\n1\r\n", "x".repeat((64 << 10) - 7));
    let graph = read_bytes("a.graph", text.as_bytes()).unwrap().graph;
    assert_eq!(graph, Graph::new(3, &[(0, 2)]));
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn each_writer_round_trips(graph in any_graph(1..70)) {
        let is_a_graph = |target: &&Target| !matches!(target, Target::HittingSet | Target::Lp | Target::Opb);
        for target in Target::value_variants().iter().filter(is_a_graph) {
            let mut bytes = Vec::new();
            target.write(&graph, &Labels::From(1), None, &mut bytes).unwrap();
            let reading = read_bytes("unnamed", &bytes).unwrap();
            prop_assert_eq!((&reading.graph, reading.notes), (&graph, vec![]), "{:?}", target);
        }
    }

    #[test]
    fn odd_labels_survive(names in prop::collection::btree_set("[a<>&\"'#%(), é=]{1,5}", 2..6)) {
        let labels = Labels::Names(names.iter().cloned().collect());
        for target in [Target::Edges, Target::Graphml, Target::Dot] {
            let mut bytes = Vec::new();
            target.write(&Graph::new(names.len(), &[(0, 1)]), &labels, None, &mut bytes).unwrap();
            prop_assert_eq!(&read_bytes("unnamed", &bytes).unwrap().labels, &labels);
        }
    }

    #[test]
    fn damage_gives_a_simple_graph_or_an_error(edits in prop::collection::vec((0..400usize, 0..3usize, any::<u8>()), 1..4)) {
        for &(name, text, ..) in GOOD {
            let mut bytes = text.as_bytes().to_vec();
            for &(place, removed, byte) in &edits {
                let place = place % (bytes.len() + 1);
                let byte = if byte < 192 { text.as_bytes()[usize::from(byte) % text.len()] } else { byte };
                bytes.splice(place..bytes.len().min(place + removed), [byte]);
            }
            if let Ok(Reading { graph, .. }) = read_bytes(name, &bytes) {
                prop_assert!(graph.edges().all(|(u, v)| u != v && graph.has_edge(v, u)));
            }
        }
    }
}
