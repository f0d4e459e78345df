//! The plain search for (d+2)-hitting sets. It branches on a star with the fewest free vertices, and marks each
//! vertex once its branch is done. That is `practical` with no technique but `marks`.

use anyhow::Result;
use bdvd_graph::Graph;
use bdvd_guards::limits;
use bdvd_search::branching::BranchingVector;
use bdvd_search::{Answer, Outcome, OwnSearch, RuleCount, Task, on_deep_stack};

use super::context::Context;
use super::piece::Piece;
use super::subproblem::Subproblem;
use super::{DEEPEST_RECURSION, Technique, Techniques};

pub struct SmallestStar;

impl OwnSearch for SmallestStar {
    fn solve(&self, graph: &Graph, task: &Task) -> Result<Outcome> {
        solve(&*task.graph_to_search(graph)?, task)
    }

    fn claim(&self, d: usize) -> Option<f64> {
        Some(d as f64 + 2.0)
    }
}

/// Like the solvers that are lists of rules, it minimises by trying k = 0, 1, 2, ….
fn solve(graph: &Graph, task: &Task) -> Result<Outcome> {
    limits::ensure_heap(graph.bytes_at(crate::BYTES_FOR_VERTEX_AND_EDGE))?;
    let n = graph.vertex_count();
    on_deep_stack(n.min(DEEPEST_RECURSION), || {
        let context = &mut Context::new(task, Techniques::only(Technique::Marks));
        let mut outcome = Outcome::by_budgets(task, |k, outcome| {
            let mut piece = Piece::new(context, Subproblem::new(graph, task.d));
            let result = piece.solve(context, k.min(n) + 1, k);
            (outcome.nodes, outcome.leaves) = (context.nodes, context.nodes - context.parents);
            outcome.solution = piece.best;
            Ok(match (result, &outcome.solution) {
                (_, Some(_)) => Answer::Yes,
                (Ok(()), None) => Answer::No,
                (Err(_), None) => Answer::Timeout,
            })
        })?;
        for (&size, &fired) in &context.stars {
            let [vector, recurrence] =
                [size, task.d + 2].map(|count| BranchingVector::new([count]));
            outcome.rules.push(RuleCount::new(
                (1, "smallest-star", String::new()),
                vector,
                recurrence,
                fired,
            ));
        }
        Ok(outcome)
    })
}
