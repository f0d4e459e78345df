//! A rule under proof: its own code, compiled for a probe.

use std::cell::Cell;
use std::ops::ControlFlow::{self, Break, Continue};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use bdvd_graph::bitmask::members;
use bdvd_patch::exchange::size;
use bdvd_patch::{Mask, Question, bit};
use bdvd_search::vertex::symbolic;
use bdvd_search::{Anchor, Group, Rule, RuleInfo, Rules, Set, Shape, Sink, Visitor};
use itertools::Itertools;

use super::probe::Probe;

pub struct ProbedRule {
    pub info: RuleInfo,
    /// The least degree of an anchor.
    pub anchor_degree: usize,
    pub anchor_cycle: Option<usize>,
    pub needs_domination: bool,
    has_match: for<'a> fn(&'a Probe<'a>, usize) -> bool,
    first_match: for<'a> fn(&'a Probe<'a>) -> Firing,
}

/// What a rule does at vertex 0.
pub struct Firing {
    /// The greatest distance at which `find` read anything.
    pub reach: usize,
    pub matched: Option<Matched>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Matched {
    pub case: usize,
    pub vertices: Vec<usize>,
    /// One branch for each way to choose that many vertices of the set.
    pub bundles: Vec<(Mask, usize)>,
}

pub enum Run<T> {
    Done(T),
    Needs(Question),
    Panicked,
    /// It hashed or formatted a vertex, so it may go otherwise in a graph that is numbered otherwise.
    UsedANumber,
}

impl Matched {
    pub fn shape(&self) -> Shape {
        self.bundles.iter().map(|&(among, count)| (size(among), count)).collect()
    }

    pub fn branches(&self) -> impl Iterator<Item = Mask> {
        let choices = |&(among, count)| members(among).map(bit).combinations(count);
        self.bundles.iter().flat_map(choices).map(|bits| bits.into_iter().sum())
    }
}

impl ProbedRule {
    pub fn all<L: Rules>(d: usize) -> Vec<Self> {
        let mut list = List { d, subjects: Vec::new() };
        let _ = L::visit(&mut list);
        list.subjects
    }

    pub fn has_match<'a>(&self, probe: &'a Probe<'a>, anchor: usize) -> Run<bool> {
        run(probe, || {
            probe.known(probe.is_above(anchor, self.anchor_degree - 1), false)
                && (self.has_match)(probe, anchor)
        })
    }

    /// The search takes the first match at an anchor, so no other has to be right.
    pub fn fire<'a>(&self, probe: &'a Probe<'a>) -> Run<Firing> {
        run(probe, || (self.first_match)(probe))
    }
}

thread_local! {
    static IS_PROBING: Cell<bool> = const { Cell::new(false) };
}

/// A rule's assertions may fail on made-up values, or on a patch that an earlier rule takes. So a
/// panic is an outcome like any other, and prints nothing.
fn run<T>(probe: &Probe, code: impl FnOnce() -> T) -> Run<T> {
    static QUIETEN: Once = Once::new();
    QUIETEN.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_PROBING.get() {
                usual(panic);
            }
        }));
    });
    probe.restart();
    let result = quietly(|| panic::catch_unwind(AssertUnwindSafe(code)));
    let has_used_a_number = symbolic::take_revealed_number();
    match (probe.question(), result) {
        (Some(question), _) => Run::Needs(question),
        (None, Ok(_)) if has_used_a_number => Run::UsedANumber,
        (None, Ok(result)) => Run::Done(result),
        (None, Err(_)) => Run::Panicked,
    }
}

/// Runs `code`, which catches its own panics, without their messages.
pub fn quietly<T>(code: impl FnOnce() -> T) -> T {
    let before = IS_PROBING.replace(true);
    let result = code();
    IS_PROBING.set(before);
    result
}

struct List {
    d: usize,
    subjects: Vec<ProbedRule>,
}

impl Visitor for List {
    type Output = ();

    fn rule<R: Rule, const INDEX: usize>(&mut self) -> ControlFlow<()> {
        self.subjects.push(ProbedRule {
            info: RuleInfo::of::<R>(self.d),
            anchor_degree: self.d + if R::ANCHOR == Anchor::HighDegree { 2 } else { 1 },
            anchor_cycle: R::anchor_cycle(self.d).filter(|length| (3..=4).contains(length)),
            needs_domination: R::NEEDS_DOMINATION,
            has_match: |probe, anchor| R::find(probe, symbolic::vertex(anchor), Break).is_break(),
            first_match: first_match::<R>,
        });
        Continue(())
    }
}

fn first_match<'a, R: Rule>(probe: &'a Probe<'a>) -> Firing {
    let found = R::find(probe, symbolic::vertex(0), Break).break_value();
    let reach = probe.reach();
    let matched = found.filter(|_| probe.question().is_none()).map(|matched| {
        let mut writer = Writer { probe, bundles: Vec::new() };
        matched.branches(probe, &mut writer);
        let vertices = matched.vertices().into_iter().map(symbolic::index).collect();
        Matched { case: matched.case(), vertices, bundles: writer.bundles }
    });
    Firing { reach, matched }
}

struct Writer<'a> {
    probe: &'a Probe<'a>,
    bundles: Vec<(Mask, usize)>,
}

impl<'a> Writer<'a> {
    fn product(&mut self, sets: &[Set<&'a Probe<'a>>]) {
        let choices = sets.iter().map(|set| members(set.into_iter().mask()).map(bit).collect_vec());
        for chosen in choices.multi_cartesian_product() {
            let branch = chosen.into_iter().fold(0, |branch, v| branch | v);
            self.bundles.push((branch, size(branch)));
        }
    }
}

impl<'a> Sink<&'a Probe<'a>> for Writer<'a> {
    fn graph(&self) -> &'a Probe<'a> {
        self.probe
    }

    fn take(&mut self, group: Group<&'a Probe<'a>>) {
        match group {
            Group::Each(a) => self.product(&[a]),
            Group::Pairs(a, b) => self.product(&[a, b]),
            Group::Triples(a, b, c) => self.product(&[a, b, c]),
            Group::Subsets(among, count) => self.bundles.push((among.into_iter().mask(), count)),
        }
    }
}
