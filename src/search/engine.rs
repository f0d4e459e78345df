//! A list of rules behind a trait object, so that the rest of the program is not generic.

use std::collections::BTreeMap;
use std::marker::PhantomData;
use std::ops::ControlFlow;

use anyhow::Result;

use super::bits::{Bits, Table};
use super::driver::search;
use super::lists::Lists;
use super::rule::Visitor;
use super::view::State;
use super::{
    Match, Outcome, Representation, Rule, RuleCount, Rules, Task, Vertex, Which, matches,
    on_deep_stack,
};
use crate::branching::BranchingVector;
use crate::graph::Graph;

/// The static side of a [`Rule`].
#[derive(Clone, Copy)]
pub struct RuleInfo {
    pub step: u32,
    pub name: &'static str,
    pub radius: usize,
    pub cases: fn(usize) -> Vec<usize>,
    pub case_name: fn(usize) -> String,
    pub can_fire: fn(usize) -> bool,
    pub recurrence: fn(usize, usize) -> BranchingVector,
}

impl RuleInfo {
    /// The rule and a case in words, such as "Step 7 proper-triple x=1".
    pub fn describe(&self, case: usize) -> String {
        format!("Step {} {} {}", self.step, self.name, (self.case_name)(case)).trim_end().into()
    }
}

/// Lists matches in a fixed graph, after deleting the given vertices.
pub type Matcher<'a> = Box<dyn Fn(&[u32], Which) -> Vec<Match> + 'a>;

pub trait Engine: Send + Sync {
    fn rules(&self) -> Vec<RuleInfo>;
    fn search(&self, graph: &Graph, task: &Task) -> Result<Outcome>;
    fn matcher<'a>(&self, graph: &'a Graph, d: usize) -> Matcher<'a>;
}

pub struct RuleEngine<L>(pub PhantomData<fn() -> L>);

impl<L: Rules> Engine for RuleEngine<L> {
    fn rules(&self) -> Vec<RuleInfo> {
        let mut all = Vec::new();
        let _ = L::visit(&mut all);
        all
    }

    fn search(&self, graph: &Graph, task: &Task) -> Result<Outcome> {
        let (n, d) = (graph.vertex_count(), task.d);
        let rules = self.rules();
        let radius = rules.iter().map(|rule| rule.radius).max();
        let (mut outcome, counters) =
            on_deep_stack(task.budget.unwrap_or(n).min(n), || {
                match task.representation.unwrap_or(Representation::fastest_for(n)) {
                    Representation::Bits64 => {
                        search::<L, _>(Table::<1>::new(graph, d, radius).root(), task)
                    }
                    Representation::Bits128 => {
                        search::<L, _>(Table::<2>::new(graph, d, radius).root(), task)
                    }
                    Representation::Bits256 => {
                        search::<L, _>(Table::<4>::new(graph, d, radius).root(), task)
                    }
                    Representation::Lists => search::<L, _>(&Lists::new(graph, d, L::COUNT), task),
                }
            })?;
        let mut by_vector = BTreeMap::<_, u64>::new();
        for ((rule, case, shape), fired) in counters.finish() {
            *by_vector.entry((rule, case, shape.vector())).or_default() += fired;
        }
        for ((rule, case, vector), fired) in by_vector {
            let rule = rules[rule];
            let name = (rule.step, rule.name, (rule.case_name)(case));
            outcome.rules.push(RuleCount::new(name, vector, (rule.recurrence)(d, case), fired));
        }
        Ok(outcome)
    }

    fn matcher<'a>(&self, graph: &'a Graph, d: usize) -> Matcher<'a> {
        if graph.vertex_count() <= 64 {
            let table = Table::<1>::new(graph, d, None);
            return Box::new(move |deleted, which| {
                let delete = |state, &v| Bits::deleting(state, Vertex(v), |state| state);
                matches::list::<L, _>(deleted.iter().fold(table.root(), delete), which)
            });
        }
        Box::new(move |deleted, which| {
            let lists = Lists::new(graph, d, L::COUNT);
            deleted.iter().for_each(|&v| lists.delete(Vertex(v)));
            matches::list::<L, _>(&lists, which)
        })
    }
}

impl Visitor for Vec<RuleInfo> {
    type Output = ();

    fn rule<R: Rule>(&mut self, _: usize) -> ControlFlow<()> {
        self.push(RuleInfo {
            step: R::STEP,
            name: R::NAME,
            radius: R::RADIUS,
            cases: R::cases,
            case_name: R::case_name,
            can_fire: R::can_fire,
            recurrence: R::recurrence,
        });
        ControlFlow::Continue(())
    }
}
