//! What the engines with and without marks both ask of a list of rules: its description, and its matches.

use std::ops::ControlFlow::{self, Break, Continue};

use itertools::Itertools;

use super::rule::MatchesOf;
use super::{Fork, Needs, Rule, RuleInfo, Rules, State, Vertex, Visitor};

/// The match of `R` that the search takes, with its anchor. `index` is the rule's place in its list.
#[inline(always)]
pub fn first_match<R: Rule>(graph: impl State, index: usize) -> Option<(Vertex, R)> {
    if const { !R::LOWEST_CASE_FIRST } {
        let first = |anchor, matched| Break((anchor, matched));
        return graph.matches(index, MatchesOf::<R>::RULE, first).break_value();
    }
    let (mut lowest, mut last_anchor) = (None::<(Vertex, R)>, None);
    let _ = graph.matches(
        index,
        MatchesOf::<R>::RULE,
        #[inline(always)]
        |anchor, matched| {
            let is_first_at_anchor = last_anchor.replace(anchor) != Some(anchor);
            if is_first_at_anchor && lowest.is_none_or(|(_, best)| matched.case() < best.case()) {
                lowest = Some((anchor, matched));
            }
            Continue::<()>(())
        },
    );
    lowest
}

/// The same, compiled once for the walk and for the rules that the fused search does not inline.
#[inline(never)]
pub fn first_match_out_of_line<R: Rule>(graph: impl State, index: usize) -> Option<(Vertex, R)> {
    first_match(graph, index)
}

pub fn needs<L: Rules>() -> Needs {
    let mut needs = Needs { rules: L::COUNT, radius: 0 };
    let _ = L::visit(&mut needs);
    needs
}

impl Visitor for Needs {
    type Output = ();

    fn rule<R: Rule, const INDEX: usize>(&mut self) -> ControlFlow<()> {
        self.radius = self.radius.max(R::RADIUS);
        Continue(())
    }
}

pub fn described<L: Rules>(d: usize) -> Vec<RuleInfo> {
    let mut described = Described { d, rules: Vec::new() };
    let _ = L::visit(&mut described);
    described.rules
}

struct Described {
    d: usize,
    rules: Vec<RuleInfo>,
}

impl Visitor for Described {
    type Output = ();

    fn rule<R: Rule, const INDEX: usize>(&mut self) -> ControlFlow<()> {
        self.rules.push(RuleInfo::of::<R>(self.d));
        Continue(())
    }
}

/// As `Walk::matches`.
pub fn all_matches<L: Rules, const HAS_MARKS: bool>(graph: impl State, rule: usize) -> Vec<Fork> {
    L::visit(&mut AllMatches::<_, HAS_MARKS> { graph, rule }).break_value().unwrap_or_default()
}

struct AllMatches<G, const HAS_MARKS: bool> {
    graph: G,
    rule: usize,
}

impl<G: State, const HAS_MARKS: bool> Visitor for AllMatches<G, HAS_MARKS> {
    type Output = Vec<Fork>;

    fn rule<R: Rule, const INDEX: usize>(&mut self) -> ControlFlow<Vec<Fork>> {
        if INDEX != self.rule {
            return Continue(());
        }
        let mut all = Vec::new();
        self.graph.matches(INDEX, MatchesOf::<R>::RULE, |anchor, matched| {
            all.push((anchor, matched));
            Continue::<Vec<Fork>>(())
        })?;
        if R::LOWEST_CASE_FIRST {
            let firsts = all.iter().dedup_by(|a, b| a.0 == b.0);
            let lowest = firsts.map(|(_, matched)| matched.case()).min();
            all.retain(|(_, matched)| Some(matched.case()) <= lowest);
        }
        let fork = if HAS_MARKS { Fork::under_marks } else { Fork::of };
        Break(
            all.iter().map(|(anchor, matched)| fork(self.graph, INDEX, *anchor, matched)).collect(),
        )
    }
}

/// As `Walk::matched_at`. It does not ask for the branches: a rule may assume there that no earlier rule matches.
pub fn matched_at<L: Rules>(graph: impl State, rule: usize, anchor: u32) -> Option<Vec<u32>> {
    L::visit(&mut MatchAt { graph, rule, anchor }).break_value()
}

struct MatchAt<G> {
    graph: G,
    rule: usize,
    anchor: u32,
}

impl<G: State> Visitor for MatchAt<G> {
    type Output = Vec<u32>;

    fn rule<R: Rule, const INDEX: usize>(&mut self) -> ControlFlow<Vec<u32>> {
        if INDEX != self.rule {
            return Continue(());
        }
        let vertices = |matched: R| Break(matched.vertices().iter().map(|v| v.0).collect());
        self.graph.scoped(|| R::find(self.graph, Vertex(self.anchor), vertices))
    }
}
