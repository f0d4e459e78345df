//! The proofs of the built-in rules, checked from outside. `tests/cli/proofs.rs` has broken rules.

use bdvd_formats::graph6;
use bdvd_graph::Graph;
use bdvd_graph::bitmask::members;
use bdvd_graph::testing::{generate, mixed_graph};
use bdvd_guards::deadline::Deadline;
use bdvd_patch::{Patch, bit};
use bdvd_prove::{Effort, Proof, Settled};
use bdvd_search::Fork;
use bdvd_search::branching::Verdict;
use itertools::Itertools;

use crate::{algorithm, solver};

fn prove(name: &str, d: usize) -> Proof {
    solver(name).prove(d, Effort { deadline: Deadline::Never, patches: u64::MAX }, &drop).unwrap()
}

#[test]
fn step_4_fires_on_the_cocktail_party_graph_alone() {
    let step4 = |d| prove("paper", d).cases.into_iter().find(|case| case.step == 4).unwrap();
    assert_eq!(step4(2).verdict, Verdict::Unreachable);
    let graph = graph6::decode(step4(3).only_on.iter().exactly_one().unwrap()).unwrap().graph;
    assert!(graph.vertex_count() == 6 && graph.vertices().all(|v| graph.degree(v) == 4));
}

#[test]
fn star_is_proved_with_its_limit_on_degrees_stated() {
    for d in 0..=3 {
        let proof = prove("star", d);
        assert!(proof.verdict == Verdict::Proved && proof.assumptions[0].contains("up to 20"));
    }
}

#[test]
fn a_limit_leaves_a_proof_open() {
    for effort in [
        Effort { deadline: Deadline::after_looks(3), patches: u64::MAX },
        Effort { deadline: Deadline::Never, patches: 30 },
    ] {
        let proof = solver("paper").prove(3, effort, &drop).unwrap();
        assert!(proof.verdict == Verdict::Open && proof.patch.is_some());
    }
}

/// Extends `images` so that the patch fits the graph, and `is_wanted` holds.
fn embeds(
    patch: &Patch,
    graph: &Graph,
    images: &mut Vec<u32>,
    is_wanted: &dyn Fn(&[u32]) -> bool,
) -> bool {
    let placed = images.len();
    if placed == patch.len() {
        return is_wanted(images);
    }
    graph.vertices().any(|image| {
        let agrees = |(v, &other): (usize, &u32)| {
            let (is_edge, vertex) = (graph.has_edge(image, other), &patch.vertices[placed]);
            other != image && if is_edge { vertex.non_edges } else { vertex.edges } & bit(v) == 0
        };
        (patch.lo(placed)..=patch.hi(placed)).contains(&graph.degree(image))
            && images.iter().enumerate().all(agrees)
            && {
                images.push(image);
                let found = embeds(patch, graph, images, is_wanted);
                images.pop();
                found
            }
    })
}

fn fits(settled: &Settled, graph: &Graph, fork: &Fork) -> bool {
    let Settled { patch, matched, .. } = settled;
    let is_the_match = |images: &[u32]| {
        let real = |set| members(set).map(|v| images[v]).sorted().collect_vec();
        let has_degree = (patch.lo(0)..=patch.hi(0)).contains(&graph.degree(images[0]));
        has_degree
            && matched
                .branches()
                .map(real)
                .sorted()
                .eq(fork.branches(usize::MAX).map(|branch| branch.to_vec()).sorted())
    };
    let mut named =
        [fork.anchor].into_iter().chain(fork.vertices.iter().copied()).unique().collect_vec();
    embeds(patch, graph, &mut named, &is_the_match)
}

#[test]
fn every_match_in_a_real_graph_fits_a_patch_that_was_settled() {
    use bdvd_generators::Family::*;
    for d in [2, 3] {
        let (proof, engine) = (prove("paper", d), algorithm("paper", d).engine);
        assert_eq!(proof.verdict, Verdict::Proved);
        let families = [Prism, BlownUpClique, Biclique, Hypercube, Crown]
            .into_iter()
            .chain((d == 3).then_some(CocktailParty));
        let graphs = (0..600)
            .map(|seed| mixed_graph(seed, d, 14))
            .chain(families.map(|family| generate(family, d, |_| {})));
        let (rules, mut steps) = (engine.rules(d), Vec::new());
        for graph in graphs.filter(|graph| graph.max_degree() <= d + 3) {
            let mut walk = engine.walk(&graph, d);
            let Some(first) = (!walk.is_solved()).then(|| walk.fire().unwrap()) else { continue };
            for fork in walk.matches(first.rule).into_iter().unique_by(|fork| fork.anchor) {
                let case = proof
                    .cases
                    .iter()
                    .find(|case| case.title() == rules[fork.rule].describe(fork.case))
                    .unwrap();
                assert!(
                    case.settled.iter().any(|settled| fits(settled, &graph, &fork)),
                    "{fork:?} on {}",
                    graph6::encode(&graph)
                );
                steps.push(case.step);
            }
        }
        assert_eq!(steps.iter().unique().count(), if d == 2 { 5 } else { 7 });
    }
}
