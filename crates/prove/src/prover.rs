//! The course of a proof: each rule in turn, given that no earlier one matches, and then coverage.

use bdvd_audit::Failure;
use bdvd_patch::{Patch, UNBOUNDED};
use bdvd_search::branching::{Bound, BranchingVector, Verdict};
use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;

use super::counterexample::Hunter;
use super::earlier::Earlier;
use super::firing::{self, Finding};
use super::frontier::{Bounds, Frontier, Progress, Step};
use super::obligations::Doubt;
use super::probe::Loops;
use super::subject::{Matched, Subject, quietly};
use super::summary::{Case, Gap, Proof, Settled};
use super::{reach, strategy};

/// Doubts get this many patches before the first hunt for a counterexample, and four times as many
/// before each further one.
const FIRST_PAUSE: u64 = 500;
/// A counterexample is looked for around at most this many patches at a time.
const MOST_HUNTED: usize = 2000;

/// Once the rules cannot be proved, what remains gets only this many patches each: a broken rule can
/// make those after it very costly, and the verdict is known.
const PATCHES_AFTER_A_FAULT: u64 = 20_000;

pub struct Prover<'a> {
    hunter: Hunter<'a>,
    bounds: Bounds,
    earlier: Earlier<'a>,
    /// The highest degree that the earlier rules leave.
    cap: usize,
    has_cut_degrees: bool,
    /// A rule has used a vertex's number, so its proof is open for good.
    depends_on_numbering: bool,
    /// The audit's counterexamples, once a doubt has called for them.
    audited: Option<Vec<Failure>>,
    proof: Proof,
}

/// What has been found of one case.
#[derive(Default)]
struct Matches {
    settled: IndexMap<(Patch, Matched), Settled>,
    /// Every patch in which it matches, for `reach`.
    patches: IndexSet<Patch>,
}

/// Patches that one doubt has left unsettled.
struct Suspicion {
    /// The place of the rule, or `None` for the coverage.
    rule: Option<usize>,
    /// The rule and its case, in words.
    what: String,
    doubt: Doubt,
    patches: Vec<Patch>,
}

impl<'a> Prover<'a> {
    pub fn new(hunter: Hunter<'a>, bounds: Bounds) -> Self {
        let algorithm = hunter.auditor.algorithm;
        let proof = Proof::new(&algorithm.name, algorithm.d, algorithm.claim);
        let (earlier, audited, has_cut_degrees, depends_on_numbering) = Default::default();
        Self {
            hunter,
            bounds,
            earlier,
            cap: UNBOUNDED,
            has_cut_degrees,
            depends_on_numbering,
            audited,
            proof,
        }
    }

    pub fn prove(mut self, progress: &dyn Fn(String)) -> Proof {
        for (index, subject) in self.hunter.subjects.iter().enumerate() {
            progress(subject.info.describe(0));
            let loops = self.prove_rule(index, subject);
            self.earlier.0.push((subject, loops));
            self.lower_cap();
            if !self.proof.counterexamples.is_empty() || self.depends_on_numbering {
                self.bounds.patches = self.bounds.patches.min(PATCHES_AFTER_A_FAULT);
            }
        }
        progress("coverage".into());
        self.proof.coverage = self.prove_coverage();
        if self.has_cut_degrees {
            self.proof.most_degree = Some(self.bounds.highest_degree);
            self.proof.assumptions.push(format!(
                "Where a rule reads a degree or all of a vertex's neighbours, degrees up to {} were checked. Higher ones are assumed to go the same way: for Step 1 that is the paper's Lemmas 1 and 5.",
                self.bounds.highest_degree
            ));
        }
        self.proof
    }

    fn root(&self, degree: usize) -> Vec<Patch> {
        Vec::from_iter((degree <= self.cap).then(|| Patch::root(self.proof.d, degree, self.cap)))
    }

    /// Rules out each highest degree at which a lone vertex already gives an earlier rule a match.
    fn lower_cap(&mut self) {
        let d = self.proof.d;
        let degrees = (d + 1..=self.cap.min(self.bounds.highest_degree)).rev();
        let is_taken = |&degree: &usize| {
            let mut lone = Patch::root(d, degree, self.cap);
            lone.spots[0].hi = degree as u8;
            self.earlier.leads(&lone).is_none()
        };
        if let Some(lowest) = degrees.take_while(is_taken).last() {
            let above = Patch::root(d, self.bounds.highest_degree + 1, UNBOUNDED);
            self.has_cut_degrees |= self.cap == UNBOUNDED && self.earlier.leads(&above).is_some();
            self.cap = lowest - 1;
        }
    }

    fn account_for(&mut self, frontier: &Frontier) {
        self.proof.patches += frontier.visited;
        self.has_cut_degrees |= frontier.has_cut_degrees;
    }

    /// Returns how the rule's loops may be run from now on.
    fn prove_rule(&mut self, index: usize, subject: &Subject) -> Loops {
        let (info, earlier) = (&subject.info, self.earlier.clone());
        let (mut found, mut doubts) =
            (IndexMap::<_, Matches>::new(), IndexMap::<_, (_, Vec<_>)>::new());
        let mut note_match = |patch: &Patch, settled: Settled| {
            let matches = found.entry(settled.matched.case).or_default();
            matches
                .settled
                .entry((settled.patch.clone(), settled.matched.clone()))
                .or_insert(settled);
            reach::remember(&mut matches.patches, patch);
        };
        let mut has_shortcut = true;
        let mut frontier = Frontier::new(self.root(subject.anchor_degree), self.bounds);
        let step = |patch: &Patch| firing::step(subject, &earlier, patch, false);
        let progress = frontier.advance(u64::MAX, step, |patch, finding| match finding {
            Finding::Dismissed => {}
            Finding::NoMatch { keeps_shortcut } => has_shortcut &= keeps_shortcut,
            Finding::Sound(settled) => note_match(patch, settled),
            Finding::Doubtful(case, doubt) => {
                doubts.entry(case).or_insert((doubt, Vec::new())).1.push(patch.clone());
            }
        });
        self.account_for(&frontier);

        // What is not about one case is about all of them.
        let mut verdicts = IndexMap::new();
        has_shortcut &= progress == Progress::Finished && !doubts.contains_key(&None);
        for (case, (doubt, patches)) in
            doubts.into_iter().sorted_by_key(|(case, _)| *case).collect_vec()
        {
            let what = case.map_or(info.title(), |case| info.describe(case));
            let suspicion = Suspicion { rule: Some(index), what, doubt, patches };
            let step = |patch: &Patch| firing::step(subject, &earlier, patch, true);
            verdicts.insert(case, self.pursue(suspicion, &step, &mut note_match));
        }
        if let Progress::Stopped(limit) = progress {
            self.add_gap(info.title(), limit.explain().into(), frontier.unsettled().next());
            verdicts.insert(None, Verdict::Open);
        }
        self.add_cases(index, found, &verdicts);
        if has_shortcut { Loops::OneChoice } else { Loops::Whole }
    }

    fn add_cases(
        &mut self,
        index: usize,
        mut found: IndexMap<usize, Matches>,
        verdicts: &IndexMap<Option<usize>, Verdict>,
    ) {
        let info = &self.hunter.subjects[index].info;
        let listed = (info.cases)();
        let all = listed.iter().chain(found.keys()).chain(verdicts.keys().flatten());
        let mut all = all.map(|&case| Some(case)).sorted().collect_vec();
        all.dedup();
        for case in if all.is_empty() { vec![None] } else { all } {
            let Matches { settled, patches } =
                case.and_then(|case| found.swap_remove(&case)).unwrap_or_default();
            let (patches, vector) = (Vec::from_iter(patches), case.map(&*info.recurrence));
            let failure = [case, None]
                .iter()
                .filter_map(|key| verdicts.get(key))
                .find(|verdict| **verdict != Verdict::Proved)
                .copied();
            let is_listed = case.is_none_or(|case| listed.contains(&case));
            let only_on = match failure {
                None if patches.is_empty() => Some(Vec::new()),
                None if is_listed => reach::components(&self.earlier, patches.clone(), self.bounds),
                _ => None,
            };
            let is_above_claim = |vector: &BranchingVector| {
                self.proof.factor.is_some_and(|claim| !Bound::decimal(claim).allows(vector))
            };
            let verdict = match (failure, &only_on) {
                (Some(failure), _) => failure,
                (None, Some(graphs)) if graphs.is_empty() => Verdict::Unreachable,
                _ if vector.as_ref().is_some_and(is_above_claim) => {
                    self.refute_claim(index, info.describe(case.unwrap_or(0)), &patches)
                }
                _ => Verdict::Proved,
            };
            self.proof.cases.push(Case {
                step: info.step,
                rule: info.name.clone(),
                case: case.map(&*info.case_name).unwrap_or_default(),
                is_listed,
                verdict,
                factor: vector.as_ref().map(BranchingVector::factor),
                vector,
                patches: settled.len(),
                only_on: only_on.unwrap_or_default(),
                example: None,
                settled: settled.into_values().collect(),
            });
        }
    }

    /// A recurrence above the claim is a fault once a real graph reaches its case.
    fn refute_claim(&mut self, index: usize, what: String, patches: &[Patch]) -> Verdict {
        let Some(failure) = self.hunter.near(&patches.iter().collect_vec(), Some(index), 0..4000)
        else {
            self.add_gap(what, "its recurrence is above the claim".into(), patches.first());
            return Verdict::Open;
        };
        self.proof.counterexamples.push(failure);
        Verdict::Refuted
    }

    fn prove_coverage(&mut self) -> Verdict {
        let (earlier, doubt) = (self.earlier.clone(), Doubt::Coverage);
        let step = |patch: &Patch| match earlier.leads(patch) {
            None => Step::Done(Finding::Dismissed),
            Some(leads) => strategy::towards_a_match(patch, &leads)
                .or_else(|| strategy::nearest(patch, None, &leads))
                .map_or(Step::Done(Finding::Doubtful(None, doubt)), Step::Ask),
        };
        let patches = self.root(self.proof.d + 1);
        let suspicion = Suspicion { rule: None, what: "coverage".into(), doubt, patches };
        self.pursue(suspicion, &step, &mut |_, _| {})
    }

    /// Asks on about doubtful patches, and between times looks for a real graph with the fault.
    /// `step` finds a patch doubtful only when no question is left that could help. It is then *stuck*.
    fn pursue(
        &mut self,
        Suspicion { rule, what, mut doubt, patches }: Suspicion,
        step: &(dyn Fn(&Patch) -> Step<Finding> + Sync),
        note_match: &mut dyn FnMut(&Patch, Settled),
    ) -> Verdict {
        let (mut frontier, mut stuck, mut pause) =
            (Frontier::new(patches, self.bounds), Vec::new(), FIRST_PAUSE);
        let verdict = loop {
            let progress = frontier.advance(pause, step, |patch, finding| match finding {
                Finding::Dismissed | Finding::NoMatch { .. } => {}
                Finding::Sound(settled) => note_match(patch, settled),
                Finding::Doubtful(_, last_doubt) => {
                    // A gap shows the first patch that is stuck, so it gives that one's reason.
                    if stuck.is_empty() {
                        doubt = last_doubt;
                    }
                    stuck.push(patch.clone());
                }
            });
            if progress == Progress::Finished && stuck.is_empty() {
                break Verdict::Proved;
            }
            let can_go_on = progress == Progress::Paused && stuck.is_empty();
            let suspects = stuck.iter().chain(frontier.unsettled()).take(MOST_HUNTED).collect_vec();
            let tries = (pause / 2).clamp(if can_go_on { 0 } else { 4000 }, 20_000);
            let mut found = self.hunter.near(&suspects, rule, pause..pause + tries);
            if found.is_none() && (!can_go_on || pause > 4 * FIRST_PAUSE) {
                found = self.audited_fault(&what);
            }
            if let Some(failure) = found {
                self.proof.counterexamples.push(failure);
                break Verdict::Refuted;
            } else if !can_go_on {
                let limit = match progress {
                    Progress::Stopped(limit) => limit.explain(),
                    _ => "no question is left",
                };
                let reason = format!("{}, and {limit}", doubt.explain());
                self.add_gap(what, reason, suspects.first().copied());
                break Verdict::Open;
            }
            pause *= 4;
        };
        self.depends_on_numbering |= doubt == Doubt::Numbering;
        self.account_for(&frontier);
        verdict
    }

    fn audited_fault(&mut self, what: &str) -> Option<Failure> {
        if self.audited.is_none() && !self.hunter.is_out_of_time() {
            self.audited = Some(quietly(|| self.hunter.by_audit()));
        }
        let is_about =
            |failure: &&Failure| failure.rule.as_deref().unwrap_or("coverage").starts_with(what);
        self.audited.iter().flatten().find(is_about).cloned()
    }

    fn add_gap(&mut self, what: String, reason: String, patch: Option<&Patch>) {
        self.proof.gaps.push(Gap { what, reason, patch: patch.map(Into::into) });
    }
}
