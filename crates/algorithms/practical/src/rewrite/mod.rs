//! Reductions for d = 0 that change the graph, as in Akiba and Iwata, "Branch-and-reduce exponential/FPT algorithms in
//! practice" (2016). Each has a file, and `draft` has the graph that they change and the way back.
//!
//! At d = 0 a solution is a *vertex cover*, and what stays is an *independent set*: no two of its vertices are adjacent.

mod agenda;
mod desks;
mod draft;
mod folding;
mod funnels;
mod twins;
mod unconfined;

use agenda::Agenda;
pub use draft::WayBack;
use draft::{Change, Draft};
use unconfined::Confinement;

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
    if context.task.d > 0 || rules.is_empty() || context.spend(10 * instance.size()).is_err() {
        return None;
    }
    let (mut graph, mut confinement) = (Draft::new(instance), Confinement::new(instance.len()));
    let (mut agendas, mut turn, mut has_changed) =
        (vec![Agenda::all(&graph); rules.len()], 0, false);
    while !agendas.iter().all(Agenda::is_done) && context.spend(0).is_ok() {
        let Some(v) = agendas[turn].pop() else {
            turn = (turn + 1) % rules.len();
            continue;
        };
        let (technique, rule) = rules[turn];
        let change = if graph.degree(v) > 0 { rule(&graph, v, &mut confinement) } else { None };
        let has_fired = change.is_some();
        for touched in change.map_or(Vec::new(), |change| graph.apply(change)) {
            agendas.iter_mut().for_each(|agenda| agenda.push(touched));
        }
        let work = 10 + graph.take_work();
        agendas[turn].charge(work, has_fired);
        context.work += work as u64;
        context.count(technique, has_fired.into());
        has_changed |= has_fired;
    }
    has_changed.then(|| graph.finish())
}
