//! A rule under proof: its own code, compiled for a probe.

use std::cell::Cell;
use std::ops::ControlFlow::{self, Break, Continue};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use bdvd_graph::bitmask::members;
use bdvd_patch::exchange::size;
use bdvd_patch::{MOST_VERTICES, Mask, Patch, Question, bit};
use bdvd_search::vertex::symbolic;
use bdvd_search::{
    Group, Rule, RuleInfo, Rules, Set, Shape, Sink, Visitor, branches_under_marks, find_at,
};
use itertools::Itertools;

use super::probe::Probe;

pub struct ProbedRule {
    pub info: RuleInfo,
    /// Its place in its list.
    pub index: usize,
    /// The least degree of an anchor.
    pub anchor_degree: usize,
    pub anchor_cycle: Option<usize>,
    pub needs_domination: bool,
    pub only_marks: bool,
    pub lowest_case_first: bool,
    pub marks_make_no_match: bool,
    first_case: for<'a> fn(&'a Probe<'a>, usize) -> Option<usize>,
    first_match: for<'a> fn(&'a Probe<'a>) -> Firing,
}

/// What a rule does at vertex 0.
pub struct Firing {
    /// The greatest distance at which `find` read anything.
    pub reach: usize,
    pub matched: Option<Matched>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Matched {
    pub case: usize,
    pub vertices: Vec<usize>,
    /// One branch for each way to choose that many vertices of the set.
    pub bundles: Vec<(Mask, usize)>,
    /// The vertices that are taken in turn. Each is a bundle of its own.
    pub in_turn: Mask,
    /// What it marks, if it only marks.
    pub marks: Mask,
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

    /// As `Fork::each_mark_before`. A vertex that is taken in turn is in no later bundle, so that is its last.
    pub fn marks_before(&self, branch: Mask) -> Mask {
        let has_it =
            |&(among, count): &(Mask, usize)| count == size(branch) && branch & !among == 0;
        let later = self.bundles.iter().skip_while(|bundle| !has_it(bundle));
        later.fold(self.in_turn, |marks, (among, _)| marks & !among)
    }
}

impl ProbedRule {
    pub fn all<L: Rules>(d: usize) -> Vec<Self> {
        List::<false>::of::<L>(d)
    }

    /// The same, for a list with marks.
    pub fn all_with_marks<L: Rules>(d: usize) -> Vec<Self> {
        List::<true>::of::<L>(d)
    }

    /// The case of the first match at `anchor`.
    pub fn case_at<'a>(&self, probe: &'a Probe<'a>, anchor: usize) -> Run<Option<usize>> {
        let is_anchor = |below| probe.known(probe.is_above(anchor, below), false);
        let may_match = || self.anchor_degree.checked_sub(1).is_none_or(is_anchor);
        run(probe, || may_match().then(|| (self.first_case)(probe, anchor))?)
    }

    /// Whether `is_wanted` holds for the case at `anchor` in every graph that fits `patch`, with the patch that
    /// tells it. It is false too if that takes too many questions.
    pub fn always(
        &self,
        patch: &Patch,
        anchor: usize,
        is_wanted: &mut dyn FnMut(&Patch, Option<usize>) -> bool,
    ) -> bool {
        const MOST_PATCHES: usize = 2000;
        let mut waiting = vec![patch.clone()];
        for _ in 0..MOST_PATCHES {
            let Some(patch) = waiting.pop() else { return true };
            let run = self.case_at(&Probe::new(&patch), anchor);
            match run {
                Run::Done(case) if is_wanted(&patch, case) => {}
                Run::Needs(question) if patch.len() < MOST_VERTICES => {
                    waiting.extend(patch.answers(question).map(|(_, answer)| answer));
                }
                _ => break,
            }
        }
        false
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

struct List<const HAS_MARKS: bool> {
    d: usize,
    subjects: Vec<ProbedRule>,
}

impl<const HAS_MARKS: bool> List<HAS_MARKS> {
    fn of<L: Rules>(d: usize) -> Vec<ProbedRule> {
        let mut list = Self { d, subjects: Vec::new() };
        let _ = L::visit(&mut list);
        list.subjects
    }
}

impl<const HAS_MARKS: bool> Visitor for List<HAS_MARKS> {
    type Output = ();

    fn rule<R: Rule, const INDEX: usize>(&mut self) -> ControlFlow<()> {
        self.subjects.push(ProbedRule {
            info: RuleInfo::of::<R>(self.d),
            index: INDEX,
            anchor_degree: R::ANCHOR.least_degree(self.d),
            anchor_cycle: R::anchor_cycle(self.d).filter(|length| (3..=4).contains(length)),
            needs_domination: R::NEEDS_DOMINATION,
            only_marks: R::ONLY_MARKS,
            marks_make_no_match: R::MARKS_MAKE_NO_MATCH,
            lowest_case_first: R::LOWEST_CASE_FIRST,
            first_case: |probe, anchor| {
                find_at(probe, symbolic::vertex(anchor), |matched: R| Break(matched.case()))
                    .break_value()
            },
            first_match: first_match::<R, HAS_MARKS>,
        });
        Continue(())
    }
}

fn first_match<'a, R: Rule, const HAS_MARKS: bool>(probe: &'a Probe<'a>) -> Firing {
    let found = find_at::<R, _>(probe, symbolic::vertex(0), Break).break_value();
    let reach = probe.reach();
    let matched = found.filter(|_| probe.question().is_none()).map(|matched| {
        let vertices = matched.vertices().into_iter().map(symbolic::index).collect();
        let own = Matched { case: matched.case(), vertices, ..Matched::default() };
        let mut writer = Writer { probe, own };
        match HAS_MARKS {
            true => branches_under_marks(&matched, probe, &mut writer),
            false => matched.branches(probe, &mut writer),
        }
        writer.own
    });
    Firing { reach, matched }
}

struct Writer<'a> {
    probe: &'a Probe<'a>,
    own: Matched,
}

impl<'a> Writer<'a> {
    fn product(&mut self, sets: &[Set<&'a Probe<'a>>]) {
        let choices = sets.iter().map(|set| members(set.into_iter().mask()).map(bit).collect_vec());
        for chosen in choices.multi_cartesian_product() {
            let branch = chosen.into_iter().fold(0, |branch, v| branch | v);
            self.own.bundles.push((branch, size(branch)));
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
            Group::Subsets(among, count) => {
                self.own.bundles.push((among.into_iter().mask(), count))
            }
            Group::InTurn(a) => {
                // Their order decides the marks, so it has to be asked.
                for v in a.into_iter().map(symbolic::index) {
                    self.own.bundles.push((bit(v), 1));
                    self.own.in_turn |= bit(v);
                }
            }
            Group::Marks(a) => self.own.marks |= a.into_iter().mask(),
        }
    }
}
