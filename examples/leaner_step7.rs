//! Step 7 with one branch fewer, which lowers the bound at d = 2 from 3.0645 to 3.0607:
//!
//! ```sh
//! cargo run --profile rules --example leaner_step7 -- prove -d 2 --solver leaner
//! ```

use std::ops::ControlFlow;
use std::process::ExitCode;

use bdvd::Solver;
use bdvd::rules::paper::{self, *};
use bdvd::rules::{Branches, BranchingVector, Rule, Vertex, View};

/// The paper's Step 7, less its second group, {v1, v3}, when x = d−1. Then v3 has one neighbour b
/// that v1 lacks, and exchanging v3 for b turns that branch into {v1, b}, which is a branch already.
#[derive(Clone, Copy)]
struct Leaner(ProperTriple);

impl Rule for Leaner {
    const STEP: u32 = 7;
    const NAME: &str = "leaner-triple";
    const RADIUS: usize = ProperTriple::RADIUS;

    fn find<B>(
        graph: impl View,
        anchor: Vertex,
        mut found: impl FnMut(Self) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        ProperTriple::find(graph, anchor, |triple| found(Self(triple)))
    }

    fn branches<G: View>(&self, graph: G, out: &mut impl Branches<G>) {
        let spare: &[usize] = if self.case() + 1 == graph.d() { &[2] } else { &[] };
        self.0.branches(graph, &mut out.omitting(spare));
    }

    fn vertices(&self) -> Vec<Vertex> {
        self.0.vertices()
    }

    fn recurrence(d: usize, x: usize) -> BranchingVector {
        if x + 1 == d {
            BranchingVector::new([1, 2 * d + x * x, x])
        } else {
            ProperTriple::recurrence(d, x)
        }
    }

    fn case(&self) -> usize {
        self.0.case()
    }

    fn cases(d: usize) -> Vec<usize> {
        ProperTriple::cases(d)
    }

    fn case_name(x: usize) -> String {
        ProperTriple::case_name(x)
    }
}

type Steps =
    (HighDegree, Domination, GoodPair, CloseTriple, TypeOneCycle, TypeOnePath, TypeTwo, Leaner);

/// At d = 2 the largest factor is now that of x = 0, 3.06065, rounded up.
fn claim(d: usize) -> Option<f64> {
    if d == 2 { Some(3.0607) } else { paper::claim(d) }
}

fn main() -> ExitCode {
    bdvd::run([Solver::from_rules::<Steps>("leaner", claim)])
}
