//! A rule of one's own, in a binary that has every command of bdvd:
//!
//! ```sh
//! cargo run --profile rules --example own_rule -- audit -d 2 --solver reducing
//! ```

use std::ops::ControlFlow::{self, Continue};
use std::process::ExitCode;

use bdvd::Solver;
use bdvd::rules::paper::{self, *};
use bdvd::rules::{Branches, BranchingVector, Rule, Vertex, View};

/// A reduction: delete a heavy vertex that dominates all its neighbours.
///
/// Assumes that Step 1 does not apply. Some u in N\[v\] must go, and deleting it only helps the
/// heavy vertices of N\[u\]. All of those are in N\[v\], so deleting v does at least as well.
#[derive(Clone, Copy)]
struct Dominator {
    v: Vertex,
}

impl Rule for Dominator {
    const STEP: u32 = 8;
    const NAME: &str = "dominator";
    // It reads the degrees of the neighbours' neighbours.
    const RADIUS: usize = 2;

    fn find<B>(
        graph: impl View,
        v: Vertex,
        mut found: impl FnMut(Self) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        if graph.neighbors(v).into_iter().all(|u| graph.dominates(v, u)) {
            found(Self { v })?;
        }
        Continue(())
    }

    fn branches<G: View>(&self, _: G, out: &mut impl Branches<G>) {
        out.one([self.v]);
    }

    fn vertices(&self) -> Vec<Vertex> {
        vec![self.v]
    }

    fn recurrence(_d: usize, _case: usize) -> BranchingVector {
        BranchingVector::new([1])
    }
}

/// The paper's list, with the new rule between Steps 1 and 2.
type Reducing = (
    HighDegree,
    Dominator,
    Domination,
    GoodPair,
    CloseTriple,
    TypeOneCycle,
    TypeOnePath,
    TypeTwo,
    ProperTriple,
);

fn main() -> ExitCode {
    bdvd::run([Solver::from_rules::<Reducing>("reducing", paper::claim)])
}
