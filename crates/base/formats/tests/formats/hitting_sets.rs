//! The reduction to hitting set, against a search through all sets of vertices.

use bdvd_formats::Target;
use bdvd_graph::Labels;
use bdvd_graph::testing::{any_graph, seeded};
use itertools::Itertools;
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn each_set_that_spans_a_star_is_written_once(graph in any_graph(1..10), d in 0..4usize) {
        let mut bytes = Vec::new();
        Target::HittingSet.write(&graph, &Labels::From(1), Some(d), &mut bytes).unwrap();
        let text = String::from_utf8(bytes).unwrap();
        let (header, lines) = text.split_once('\n').unwrap();
        let set = |line: &str| line.split(' ').map(|v| v.parse::<u32>().unwrap() - 1).sorted().collect_vec();
        let has_centre = |set: &Vec<u32>| set.iter().any(|&c| set.iter().all(|&v| v == c || graph.has_edge(c, v)));
        let expected = graph.vertices().combinations(d + 2).filter(has_centre).collect_vec();
        prop_assert_eq!(header, format!("p hs {} {}", graph.vertex_count(), expected.len()));
        prop_assert_eq!(lines.lines().map(set).sorted().collect_vec(), expected);
    }
}
