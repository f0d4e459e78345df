//! What `solve` prints for a reader. With `--complement` it speaks of the plex, and otherwise of what to delete.

use bdvd_experiment::{Effects, Printed};
use bdvd_guards::spelling::quantity;
use bdvd_record::RuleRow;
use bdvd_report::rules;
use bdvd_search::{Answer, EffectiveTree};
use bdvd_solvers::Solver;
use itertools::Itertools;
use serde_json::Value;

use super::solution_file;

/// What is known of the fewest deletions.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub lower: usize,
    pub upper: Option<usize>,
}

/// The question, as far as the words of its answer depend on it.
#[derive(Clone, Copy)]
pub struct Wording {
    pub vertices: usize,
    /// With `--complement`, the s of the s-plex that remains.
    pub plex: Option<usize>,
    pub has_kept_vertices: bool,
}

impl Wording {
    /// As in "at least 3 and at most 5". Those of a plex are on its size.
    pub fn range(self, Bounds { lower, upper }: Bounds) -> String {
        let left = |deleted| self.vertices.saturating_sub(deleted);
        let (least, most) = match self.plex {
            Some(_) => (upper.map(left), Some(left(lower))),
            None => (Some(lower), upper),
        };
        let ends = [("at least", least), ("at most", most)].into_iter();
        ends.filter_map(|(words, end)| Some(format!("{words} {}", end?))).join(" and ")
    }

    /// The first line.
    pub fn verdict(self, status: Answer, bounds: Bounds) -> String {
        let (size, lower) = (bounds.upper.unwrap_or(0), bounds.lower);
        let (all, range) = (quantity(self.vertices, "vertex", "vertices"), self.range(bounds));
        let Some(s) = self.plex else {
            return match status {
                Answer::Optimal => format!("optimal: delete {size} of {all}"),
                Answer::Yes => format!("yes: delete {size} of {all}"),
                Answer::No if lower > self.vertices => {
                    "no: the vertices to keep exceed the degree among themselves".into()
                }
                Answer::No => format!("no: at least {lower} of {all} must go"),
                _ => format!("timeout: the optimum is {range}"),
            };
        };
        let which = if self.has_kept_vertices { " with the vertices to keep" } else { "" };
        let (largest, left) = (format!("the largest {s}-plex{which}"), self.vertices - size);
        match status {
            Answer::Optimal => format!("optimal: {largest} has {left} of {all}"),
            Answer::Yes => format!("yes: a {s}-plex{which} has {left} of {all}"),
            Answer::No if lower > self.vertices => {
                format!("no: the vertices to keep are no {s}-plex")
            }
            Answer::No => format!("no: {largest} has {range} of {all}"),
            _ => format!("timeout: {largest} has {range} of {all}"),
        }
    }
}

/// The line from which `verify` reads the solution.
fn vertices(printed: &Printed) -> Option<String> {
    if let Some(plex) = &printed.plex {
        let members = solution_file::line(&plex.iter().map(String::as_str).collect_vec());
        let size = quantity(plex.len(), "vertex", "vertices");
        return Some(format!("{}-plex of {size}: {members}", printed.d + 1));
    }
    let deleted = printed.solution.as_ref()?.iter().filter_map(Value::as_str).collect_vec();
    Some(format!("solution: {}", solution_file::line(&deleted)))
}

fn effort(printed: &Printed) -> String {
    format!(
        "{} at d = {} on {}: {}, {}, {:.6} s",
        printed.solver,
        printed.d,
        quantity(printed.edges, "edge", "edges"),
        quantity(printed.nodes.unwrap_or_default(), "node", "nodes"),
        quantity(printed.leaves.unwrap_or_default(), "leaf", "leaves"),
        printed.seconds.unwrap_or_default()
    )
}

fn effects(effects: &Effects) -> String {
    match (effects.effective_k, effects.effective_leaves, effects.mean_depth) {
        (Some(k), Some(leaves), Some(depth)) => rules::effects(&effects.effective, EffectiveTree::new(k, leaves, depth)),
        _ => "No tree was searched in full, so there are no effective factors. A budget with the answer no has one.".into(),
    }
}

fn techniques(printed: &Printed) -> Option<String> {
    let used = printed.techniques.iter().filter(|(_, count)| **count > 0);
    let used = used.map(|(name, count)| format!("{name} {count}")).join(", ");
    (!used.is_empty()).then(|| format!("techniques: {used}"))
}

pub fn describe(printed: &Printed, wording: Wording, rows: &[RuleRow], solver: &Solver) -> String {
    let bounds = Bounds { lower: printed.lower_bound.unwrap_or(0), upper: printed.size };
    let mut lines = vec![wording.verdict(printed.status, bounds)];
    lines.extend(vertices(printed));
    lines.push(effort(printed));
    if !printed.rules.is_empty() {
        lines.push(format!("\n{}", rules::firings(&printed.rules).to_string().trim_end()));
        let claim = solver.amortised_claim(printed.d);
        lines.extend(claim.map(|bound| rules::amortised(bound, !solver.has_marks())));
        lines.extend(rules::costs(rows).map(|costs| format!("\n{costs}")));
    }
    lines.extend(printed.effects.as_ref().map(|own| format!("\n{}", effects(own))));
    lines.extend(techniques(printed));
    lines.join("\n") + "\n"
}

#[test]
fn the_bounds_of_a_plex_are_on_its_size() {
    let deleting = Wording { vertices: 100, plex: None, has_kept_vertices: false };
    let plex = Wording { plex: Some(3), ..deleting };
    let [open, bare] = [Some(90), None].map(|upper| Bounds { lower: 80, upper });
    assert_eq!(
        [deleting, plex].map(|wording| wording.verdict(Answer::Timeout, open)),
        [
            "timeout: the optimum is at least 80 and at most 90",
            "timeout: the largest 3-plex has at least 10 and at most 20 of 100 vertices"
        ]
    );
    assert_eq!([deleting.range(bare), plex.range(bare)], ["at least 80", "at most 20"]);
}
