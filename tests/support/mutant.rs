//! bdvd with a `paper` solver that is broken as the variable `MUTANT` says:
//! `omit STEP GROUP`, `waste STEP`, `drop STEP`, `panic STEP` or `paths-first`.

use std::ops::ControlFlow::{self, Continue};
use std::process::ExitCode;
use std::sync::LazyLock;

use bdvd::Solver;
use bdvd::rules::paper::{self, *};
use bdvd::rules::{Anchor, Branches, BranchingVector, Rule, Vertex, View};

static MUTATION: LazyLock<(String, Vec<usize>)> = LazyLock::new(|| {
    let text = std::env::var("MUTANT").unwrap_or_default();
    let mut words = text.split(' ');
    (words.next().unwrap().to_owned(), words.map(|word| word.parse().unwrap()).collect())
});

/// The numbers after the step, if the mutation is of this kind and this step.
fn mutation(kind: &str, step: u32) -> Option<&'static [usize]> {
    MUTATION
        .1
        .split_first()
        .filter(|(first, _)| **first == step as usize && MUTATION.0 == kind)
        .map(|(_, rest)| rest)
}

/// A rule that `IS_EARLY_CYCLE` steps aside for `paths-first`.
#[derive(Clone, Copy)]
struct Mutant<R, const IS_EARLY_CYCLE: bool = false>(R);

impl<R: Rule, const IS_EARLY_CYCLE: bool> Rule for Mutant<R, IS_EARLY_CYCLE> {
    const STEP: u32 = R::STEP;
    const NAME: &str = R::NAME;
    const RADIUS: usize = R::RADIUS;
    const ANCHOR: Anchor = R::ANCHOR;

    #[inline(never)]
    fn find<B>(
        graph: impl View,
        anchor: Vertex,
        mut found: impl FnMut(Self) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        if mutation("drop", R::STEP).is_some() || IS_EARLY_CYCLE && MUTATION.0 == "paths-first" {
            return Continue(());
        }
        R::find(graph, anchor, |matched| found(Self(matched)))
    }

    fn branches<G: View>(&self, graph: G, out: &mut impl Branches<G>) {
        assert!(mutation("panic", R::STEP).is_none(), "a rule's own fault");
        self.0.branches(graph, &mut out.omitting(mutation("omit", R::STEP).unwrap_or_default()));
        if mutation("waste", R::STEP).is_some() {
            out.one([self.vertices()[0]]);
        }
    }

    fn anchor_cycle(d: usize) -> Option<usize> {
        R::anchor_cycle(d)
    }

    fn vertices(&self) -> Vec<Vertex> {
        self.0.vertices()
    }

    fn recurrence(d: usize, case: usize) -> BranchingVector {
        R::recurrence(d, case)
    }

    fn case(&self) -> usize {
        self.0.case()
    }

    fn cases(d: usize) -> Vec<usize> {
        R::cases(d)
    }

    fn case_name(case: usize) -> String {
        R::case_name(case)
    }
}

type Steps = (
    Mutant<HighDegree>,
    Mutant<Domination>,
    Mutant<GoodPair>,
    Mutant<CloseTriple>,
    Mutant<TypeOneCycle, true>,
    Mutant<TypeOnePath>,
    Mutant<TypeOneCycle>,
    Mutant<TypeTwo>,
    Mutant<ProperTriple>,
);

fn main() -> ExitCode {
    bdvd::run([Solver::from_rules::<Steps>("paper", paper::claim)])
}
