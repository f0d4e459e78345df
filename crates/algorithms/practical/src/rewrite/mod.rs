//! Reductions for d = 0 that change the graph, as in Akiba and Iwata, "Branch-and-reduce exponential/FPT algorithms in
//! practice" (2016). Each has a file, and `draft` has the graph that they change and the way back.
//!
//! At d = 0 a solution is a *vertex cover*, and what stays is an *independent set*: no two of its vertices are adjacent.

mod desks;
mod draft;
mod folding;
mod funnels;
mod twins;
mod unconfined;
mod waiting;

pub use draft::WayBack;
use draft::{Change, Draft};
use unconfined::Confinement;
use waiting::Waiting;

use super::context::Context;
use super::subproblem::Subproblem;
use super::techniques::Technique::{self, *};

type Rule = fn(&Draft, u32, &mut Confinement) -> Option<Change>;

/// Each in turn goes on until it applies nowhere. So a vertex of high degree is not tried anew after every change near it.
const RULES: [(Technique, Rule); 5] = [
    (Folding, |graph, v, _| folding::find(graph, v)),
    (Unconfined, |graph, v, confinement| confinement.find(graph, v)),
    (Twins, |graph, v, _| twins::find(graph, v)),
    (Funnels, |graph, v, _| funnels::find(graph, v)),
    (Desks, |graph, v, _| desks::find(graph, v)),
];

/// A smaller instance, and the way back from its solutions, unless no rule applies. A stopped run gets what was done so far.
pub fn shrink(context: &mut Context, instance: &Subproblem) -> Option<(Subproblem, WayBack)> {
    let rules = Vec::from_iter(RULES.into_iter().filter(|&(technique, _)| context.uses(technique)));
    if context.task.d > 0 || rules.is_empty() {
        return None;
    }
    let (mut graph, mut confinement) = (Draft::new(instance), Confinement::new(instance.len()));
    let (mut waiting, mut has_changed) = (vec![Waiting::all(&graph); rules.len()], false);
    let mut turn = 0;
    while context.spend(graph.take_work()).is_ok() && !waiting.iter().all(Waiting::is_empty) {
        let (technique, rule) = rules[turn];
        let Some(v) = waiting[turn].pop() else {
            turn = (turn + 1) % rules.len();
            continue;
        };
        if graph.degree(v) > 0
            && let Some(change) = rule(&graph, v, &mut confinement)
        {
            context.count(technique, 1);
            has_changed = true;
            for touched in graph.apply(change) {
                waiting.iter_mut().for_each(|own| own.push(touched));
            }
        }
    }
    has_changed.then(|| graph.finish())
}
