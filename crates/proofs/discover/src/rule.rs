//! The best rule that one patch allows, written out with its links and exchanges.

use std::ops::ControlFlow::{self, Continue};

use bdvd_graph::bitmask::members;
use bdvd_patch::exchange::{Exchange, size};
use bdvd_patch::{Mask, Patch, bit, set_of};
use itertools::Itertools;

use super::cover::{Action, Cover, Decision};
use super::pattern::{Host, Map};
use super::prices::Prices;
use super::solutions::Solutions;
use super::sort::sorted_by;
use super::star::CarriableStar;

#[derive(Debug, Clone)]
pub struct Rule {
    pub weights: Vec<u32>,
    pub exchanges: Vec<Exchange>,
    pub branches: Vec<Branches>,
    pub carriable: Vec<CarriableStar>,
}

/// One branch for each way to take a vertex from each of `choices`.
#[derive(Debug, Clone)]
pub struct Branches {
    pub choices: Vec<Mask>,
    pub count: f64,
    /// The starting patch at which each child starts, and where that lies in the patch.
    pub carried: Option<(usize, Map)>,
}

impl Branches {
    pub fn new(choices: Vec<Mask>, carried: Option<(usize, Map)>) -> Self {
        let count = choices.iter().map(|&choice| size(choice) as f64).product();
        Self { choices, count, carried }
    }
}

impl Rule {
    /// Gives `None` if the patch has too many solutions.
    pub fn of(patch: &Patch, prices: &Prices) -> Option<Self> {
        let cover = Cover::of(patch, prices)?;
        let (mut branches, mut stops) = (Vec::new(), Vec::new());
        for Decision { case, action, .. } in &cover.decisions {
            let Action::Stop { carried: start } = *action else { continue };
            let (mut carried, mut marks) = (None, 0);
            if let Some(start) = start {
                let pattern = prices.pattern(start);
                let map = Host::of(&cover.remainder(*case)?.patch()).find(pattern)?;
                marks = set_of(pattern.marked().map(|v| map[v]));
                carried = Some((start, map));
            }
            let choices = members(case.deleted).map(|v| cover.solutions.twins[v]);
            branches.push(Branches::new(choices.collect(), carried));
            stops.push((case.deleted, marks));
        }
        let exchanges = needed_exchanges(&cover.solutions, &stops).into_iter();
        let exchanges =
            exchanges.flat_map(|exchange| for_all_twins(exchange, &cover.solutions.twins));
        Some(Self {
            exchanges: sorted_by(exchanges, Ord::cmp),
            carriable: cover.carriable_stars(),
            weights: cover.solutions.weights,
            branches,
        })
    }
}

/// The exchanges that the proof needs: for a local solution that contains no branch, and for one that
/// has a vertex which its branch marks. `branches` come in order, each with the marks that it carries.
fn needed_exchanges(solutions: &Solutions, branches: &[(Mask, Mask)]) -> Vec<Exchange> {
    let (patch, mut needed) = (solutions.patch, Vec::<Exchange>::new());
    let mut settle = |deleted: Mask, branches: &[(Mask, Mask)]| {
        let mut is_settled = |set: Mask| {
            let applies = |exchange: &Exchange| exchange.given & !set == 0;
            if branches.iter().any(|(branch, _)| branch & !set == 0) || needed.iter().any(applies) {
                return true;
            }
            let found = solutions.exchanges.iter().copied().find(applies);
            needed.extend(found);
            found.is_some()
        };
        let start = (deleted, solutions.never_deleted());
        let _: ControlFlow<()> =
            patch.local_solutions(start, &mut is_settled, &mut |_| Continue(()));
    };
    for (place, &(branch, marks)) in branches.iter().enumerate() {
        for v in (0..patch.len()).filter(|&v| solutions.twins[v] & marks & !patch.marked != 0) {
            settle(branch | bit(v), &branches[..place]);
        }
    }
    settle(0, branches);
    needed
}

/// One for each way to put a twin in the place of each given vertex.
fn for_all_twins(exchange: Exchange, twins: &[Mask]) -> Vec<Exchange> {
    members(exchange.given).fold(vec![exchange], |all, v| {
        let swapped = |(Exchange { given, removed, added }, twin): (Exchange, usize)| {
            let both = bit(v) ^ bit(twin);
            let added = if added & both == 0 { added } else { added ^ both };
            Exchange { given: given ^ both, removed, added }
        };
        all.into_iter().cartesian_product(members(twins[v]).collect_vec()).map(swapped).collect()
    })
}
