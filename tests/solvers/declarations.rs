//! A rule that says something false of itself, or goes round its view, is not proved.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::ControlFlow;

use bdvd_audit::Fault;
use bdvd_formats::graph6;
use bdvd_guards::deadline::Deadline;
use bdvd_paper::star::Star;
use bdvd_prove::{Effort, ProbedRule, Proof};
use bdvd_search::branching::{BranchingVector, Verdict};
use bdvd_search::{Algorithm, Branches, Rule, Vertex, View, engine_of};

use crate::algorithm;

const HONEST: u8 = 0;
const DECLARES_DOMINATION: u8 = 1;
const HASHES: u8 = 2;
const FORMATS: u8 = 3;
/// It has no branch at a centre whose hash is that of the real vertex 1.
const FAILS_BY_HASH: u8 = 4;

/// The star rule, with a quirk.
#[derive(Clone, Copy)]
struct Quirky<const QUIRK: u8>(Star);

fn hash(value: impl std::hash::Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}

impl<const QUIRK: u8> Rule for Quirky<QUIRK> {
    const STEP: u32 = Star::STEP;
    const NAME: &str = Star::NAME;
    const RADIUS: usize = Star::RADIUS;
    const NEEDS_DOMINATION: bool = QUIRK == DECLARES_DOMINATION;

    fn find<B>(
        graph: impl View,
        v: Vertex,
        mut found: impl FnMut(Self) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        match QUIRK {
            HASHES => _ = hash(v),
            FORMATS => _ = format!("{v:?}"),
            _ => {}
        }
        Star::find(graph, v, |star| found(Self(star)))
    }

    fn branches<G: View>(&self, graph: G, out: &mut impl Branches<G>) {
        if QUIRK != FAILS_BY_HASH || hash(self.vertices()[0]) != hash(1u32) {
            self.0.branches(graph, out);
        }
    }

    fn vertices(&self) -> Vec<Vertex> {
        self.0.vertices()
    }

    fn recurrence(d: usize, case: usize) -> BranchingVector {
        Star::recurrence(d, case)
    }
}

/// Where a quirk changes no tree, the star's own engine saves compiling another.
fn prove<const QUIRK: u8>(algorithm: Algorithm) -> Proof {
    let subjects = ProbedRule::all::<(Quirky<QUIRK>,)>;
    bdvd_prove::run(
        &algorithm,
        &subjects,
        Effort { deadline: Deadline::Never, patches: 5000 },
        &drop,
    )
    .unwrap()
}

#[test]
fn without_a_quirk_the_rule_is_proved() {
    for d in [1, 2] {
        assert_eq!(prove::<HONEST>(algorithm("star", d)).verdict, Verdict::Proved);
    }
}

#[test]
fn a_domination_that_is_declared_falsely_is_refuted() {
    let engine = engine_of::<(Quirky<DECLARES_DOMINATION>,)>(|_| None);
    let proof = prove::<DECLARES_DOMINATION>(Algorithm { engine, ..algorithm("star", 2) });
    assert_eq!(proof.verdict, Verdict::Refuted);
    let failure =
        proof.counterexamples.iter().find(|failure| failure.fault == Fault::Anchor).unwrap();
    let (graph, anchor) = (graph6::decode(&failure.graph6).unwrap().graph, failure.matched[0]);
    let closed = |v: u32| [graph.neighbors(v), &[v]].concat();
    let dominates =
        |v, u| closed(u).iter().all(|&w| graph.degree(w) <= 2 || closed(v).contains(&w));
    assert!(graph.degree(anchor) > 2);
    assert!(
        graph.neighbors(anchor).iter().all(|&u| !dominates(anchor, u) && !dominates(u, anchor))
    );
}

#[test]
fn a_rule_that_hashes_or_formats_a_vertex_is_left_open() {
    for proof in [prove::<HASHES>, prove::<FORMATS>].map(|prove| prove(algorithm("star", 1))) {
        assert_eq!(proof.verdict, Verdict::Open);
        assert!(proof.gaps[0].reason.contains("hashes or formats a vertex"), "{:?}", proof.gaps);
    }
}

#[test]
fn a_rule_that_fails_at_one_hash_is_refuted() {
    let engine = engine_of::<(Quirky<FAILS_BY_HASH>,)>(|_| None);
    let proof = prove::<FAILS_BY_HASH>(Algorithm { engine, ..algorithm("star", 2) });
    let failure = &proof.counterexamples[0];
    assert_eq!(
        (proof.verdict, failure.fault, &failure.matched[..]),
        (Verdict::Refuted, Fault::Soundness, &[1][..])
    );
}
