//! Tries to show that a case fires on no graph, or only in a few whole components.

use bdvd_formats::graph6;
use bdvd_patch::{MOST_VERTICES, Patch};
use indexmap::IndexSet;
use itertools::Itertools;

use super::counterexample::graph_of;
use super::earlier::EarlierRules;
use super::frontier::{Bounds, Frontier, Progress, Step};
use super::strategy;

/// How many patches to spend. A case that fires on endlessly many graphs uses them all up.
const EFFORT: u64 = 1500;

/// What becomes of a patch that is asked nothing more.
enum End {
    /// An earlier rule matches.
    Dismissed,
    /// It is a whole component, with this graph6 code.
    Component(String),
    GivenUp,
}

/// Keeps no more patches than it takes to see that there are too many.
pub fn remember(matches: &mut IndexSet<Patch>, patch: &Patch) {
    if matches.len() as u64 <= EFFORT {
        matches.insert(patch.clone().unordered().canonical(1));
    }
}

/// In graph6, the components that fit one of `matches` and that no earlier rule takes, unless the
/// search for them did not end.
pub fn components(
    earlier: &EarlierRules,
    matches: Vec<Patch>,
    bounds: Bounds,
) -> Option<Vec<String>> {
    if earlier.0.is_empty() || matches.len() as u64 > EFFORT {
        return None;
    }
    // A patch that has grown this far is most likely on its way to an infinite tree.
    let largest = (matches.iter().map(Patch::len).max()? + 2 * matches[0].d).min(MOST_VERTICES - 1);
    let step = |patch: &Patch| match earlier.leads(patch) {
        None => Step::Done(End::Dismissed),
        Some(_) if patch.open() == 0 => {
            let component = graph_of(&patch.clone().unordered().canonical(0));
            Step::Done(End::Component(graph6::encode(&component)))
        }
        Some(_) if patch.len() > largest => Step::Done(End::GivenUp),
        Some(leads) => {
            strategy::nearest(patch, None, &leads).map_or(Step::Done(End::GivenUp), Step::Ask)
        }
    };
    let mut frontier = Frontier::new(matches, bounds);
    let (mut codes, mut has_given_up) = (Vec::new(), false);
    let progress = frontier.advance(EFFORT, &step, &mut |_, end| match end {
        End::Dismissed => {}
        End::Component(code) => codes.push(code),
        End::GivenUp => has_given_up = true,
    });
    let is_complete = progress == Progress::Finished && !has_given_up && !frontier.has_cut_degrees;
    is_complete.then(|| codes.into_iter().sorted().dedup().collect())
}
