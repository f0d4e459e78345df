//! The course of a proof. For each rule in turn, it shows that every match is sound and within its
//! recurrence, in any graph where no earlier rule matches. Last comes *coverage*: if a vertex has a
//! degree above d, then some rule matches.

use bdvd_patch::{Patch, UNBOUNDED};
use bdvd_search::branching::{Bound, BranchingVector, Verdict};
use itertools::Itertools;

use crate::costs::Costs;
use crate::counterexample::CounterexampleSearch;
use crate::doubt::{GRAPHS_BEFORE_GIVING_UP, Inquiry, Resolution, StepOn};
use crate::earlier::EarlierRules;
use crate::findings::{CaseMatches, RuleFindings, Scope};
use crate::firing::{self, Finding};
use crate::frontier::{Bounds, Frontier, Progress, Step};
use crate::obligations::Doubt;
use crate::probe::Loops;
use crate::subject::ProbedRule;
use crate::summary::{Case, Gap, Proof, Settled};
use crate::{reach, strategy};

/// Once the rules cannot be proved, what remains gets only this many patches each: a broken rule can
/// make those after it very costly, and the verdict is known.
const PATCHES_AFTER_A_FAULT: u64 = 20_000;

pub struct Prover<'a> {
    search: CounterexampleSearch<'a>,
    bounds: Bounds,
    earlier: EarlierRules<'a>,
    /// For a list with potentials.
    costs: Option<&'a Costs<'a>>,
    /// The highest degree that the earlier rules leave.
    cap: usize,
    /// Some degrees above `bounds.highest_degree` were left out.
    has_cut_degrees: bool,
    /// A rule has used a vertex's number, so its proof is open for good.
    depends_on_numbering: bool,
    proof: Proof,
}

impl<'a> Prover<'a> {
    pub fn new(
        search: CounterexampleSearch<'a>,
        costs: Option<&'a Costs<'a>>,
        bounds: Bounds,
    ) -> Self {
        let algorithm = search.auditor.algorithm;
        Self {
            search,
            bounds,
            earlier: EarlierRules::default(),
            costs,
            cap: UNBOUNDED,
            has_cut_degrees: false,
            depends_on_numbering: false,
            proof: Proof {
                least_potential: costs.map(|costs| costs.potentials().least()),
                ..Proof::new(&algorithm.name, algorithm.d, algorithm.claim)
            },
        }
    }

    pub fn prove(mut self, progress: &dyn Fn(String)) -> Proof {
        for (index, rule) in self.search.subjects.iter().enumerate() {
            progress(rule.info.describe(0));
            let mut findings = self.try_all_patches(rule);
            self.resolve_doubts(index, &mut findings);
            self.add_cases(index, &mut findings);
            self.assume_no_match(rule, &findings);
        }
        progress("coverage".into());
        self.proof.coverage = self.prove_coverage();
        self.state_assumptions();
        self.proof
    }

    /// Runs `rule` at a lone anchor, and on every answer to whatever it or its proof asks.
    fn try_all_patches(&mut self, rule: &ProbedRule) -> RuleFindings {
        let mut findings = RuleFindings::default();
        let mut frontier = Frontier::new(self.lone_vertex(rule.anchor_degree), self.bounds);
        let step = |patch: &Patch| firing::step(rule, &self.earlier, self.costs, patch, false);
        let progress =
            frontier.advance(u64::MAX, &step, &mut |patch, found| findings.add(patch, found));
        self.account_for(&frontier);
        if let Progress::Stopped(limit) = progress {
            let (reason, patch) = (limit.explain().into(), frontier.unsettled().next());
            findings.cut_short = Some(Gap::new(rule.info.title(), reason, patch));
            findings.needs_whole_loops = true;
        }
        findings
    }

    fn resolve_doubts(&mut self, index: usize, findings: &mut RuleFindings) {
        let rule = &self.search.subjects[index];
        let (earlier, costs) = (self.earlier.clone(), self.costs);
        let step = |patch: &Patch| firing::step(rule, &earlier, costs, patch, true);
        for (scope, (doubt, patches)) in std::mem::take(&mut findings.doubts) {
            let what = scope.map_or(rule.info.title(), |case| rule.info.describe(case));
            let inquiry = Inquiry::new(Some(index), what, doubt, patches, self.bounds);
            let verdict =
                self.resolve(inquiry, &step, &mut |patch, own| findings.add_match(patch, own));
            findings.verdicts.insert(scope, verdict);
        }
        if let Some(gap) = findings.cut_short.take() {
            self.proof.gaps.push(gap);
            findings.verdicts.insert(None, Verdict::Open);
        }
    }

    fn add_cases(&mut self, index: usize, findings: &mut RuleFindings) {
        let info = &self.search.subjects[index].info;
        let listed = (info.cases)();
        for scope in findings.scopes(&listed) {
            let CaseMatches { settled, patches } =
                scope.and_then(|case| findings.matches.remove(&case)).unwrap_or_default();
            let vector = scope.map(&*info.recurrence);
            let mut case = Case {
                step: info.step,
                rule: info.name.clone(),
                case: scope.map(&*info.case_name).unwrap_or_default(),
                is_listed: scope.is_none_or(|case| listed.contains(&case)),
                verdict: findings.verdict(scope),
                factor: vector.as_ref().map(BranchingVector::factor),
                vector,
                potential: scope.and_then(|case| self.costs?.potentials().of((index, case))),
                patches: settled.len(),
                only_on: Vec::new(),
                example: None,
                settled: settled.into_values().collect(),
            };
            if case.verdict == Verdict::Proved {
                self.judge_sound_case(&mut case, index, scope, &Vec::from_iter(patches));
            }
            self.proof.cases.push(case);
        }
    }

    /// A case that is sound in all its `patches` may yet fire on no graph, or be above the claim.
    fn judge_sound_case(&mut self, case: &mut Case, index: usize, scope: Scope, patches: &[Patch]) {
        let only_on = match patches {
            [] => Some(Vec::new()),
            _ if case.is_listed => reach::components(&self.earlier, patches.to_vec(), self.bounds),
            _ => None,
        };
        // With potentials, `costs` has already checked each patch against the claim.
        let claim_and_vector =
            self.proof.factor.filter(|_| self.costs.is_none()).zip(case.vector.as_ref());
        if only_on.as_ref().is_some_and(Vec::is_empty) {
            case.verdict = Verdict::Unreachable;
        } else if claim_and_vector.is_some_and(|(claim, own)| !Bound::decimal(claim).allows(own)) {
            case.verdict = self.refute_claim(index, scope, patches);
        }
        case.only_on = only_on.unwrap_or_default();
    }

    /// A recurrence above the claim is a fault once a real graph reaches its case.
    fn refute_claim(&mut self, index: usize, scope: Scope, patches: &[Patch]) -> Verdict {
        let (suspects, seeds) = (patches.iter().collect_vec(), 0..GRAPHS_BEFORE_GIVING_UP);
        self.record(match self.search.near(&suspects, Some(index), seeds) {
            Some(failure) => Resolution::Refuted(failure),
            None => {
                let what = self.search.subjects[index].info.describe(scope.unwrap_or(0));
                let reason = "its recurrence is above the claim".into();
                Resolution::Open(Gap::new(what, reason, patches.first()))
            }
        })
    }

    /// The later rules see only graphs in which `rule` has no match.
    fn assume_no_match(&mut self, rule: &'a ProbedRule, findings: &RuleFindings) {
        let loops = if findings.needs_whole_loops { Loops::Whole } else { Loops::OneChoice };
        self.earlier.0.push((rule, loops));
        self.lower_cap();
        if !self.proof.counterexamples.is_empty() || self.depends_on_numbering {
            self.bounds.patches = self.bounds.patches.min(PATCHES_AFTER_A_FAULT);
        }
    }

    /// Rules out each highest degree at which a lone vertex already gives an earlier rule a match.
    fn lower_cap(&mut self) {
        let d = self.proof.d;
        let degrees = (d + 1..=self.cap.min(self.bounds.highest_degree)).rev();
        let is_taken = |&degree: &usize| {
            let mut lone = self.root(degree, self.cap);
            lone.vertices[0].hi = degree as u8;
            self.earlier.leads(&lone).is_none()
        };
        if let Some(lowest) = degrees.take_while(is_taken).last() {
            let above = self.root(self.bounds.highest_degree + 1, UNBOUNDED);
            self.has_cut_degrees |= self.cap == UNBOUNDED && self.earlier.leads(&above).is_some();
            self.cap = lowest - 1;
        }
    }

    /// Asks on around a vertex of degree above d, until some rule matches in every answer.
    fn prove_coverage(&mut self) -> Verdict {
        let (earlier, doubt) = (self.earlier.clone(), Doubt::Coverage);
        let step = |patch: &Patch| match earlier.leads(patch) {
            None => Step::Done(Finding::Dismissed),
            Some(leads) => strategy::towards_a_match(patch, &leads)
                .or_else(|| strategy::nearest(patch, None, &leads))
                .map_or(Step::Done(Finding::Doubtful(None, doubt)), Step::Ask),
        };
        let patches = self.lone_vertex(self.proof.d + 1);
        let inquiry = Inquiry::new(None, "coverage".into(), doubt, patches, self.bounds);
        self.resolve(inquiry, &step, &mut |_, _| {})
    }

    fn state_assumptions(&mut self) {
        if self.has_cut_degrees {
            self.proof.most_degree = Some(self.bounds.highest_degree);
            self.proof.assumptions.push(format!(
                "Where a rule reads a degree or all of a vertex's neighbours, degrees up to {} were checked. Higher ones are assumed to go the same way: for Step 1 that is the paper's Lemmas 1 and 5.",
                self.bounds.highest_degree
            ));
        }
    }

    /// The patch of one vertex of at least this degree, unless the earlier rules leave no such vertex.
    fn lone_vertex(&self, degree: usize) -> Vec<Patch> {
        Vec::from_iter((degree <= self.cap).then(|| self.root(degree, self.cap)))
    }

    fn root(&self, degree: usize, cap: usize) -> Patch {
        let root = Patch::root(self.proof.d, degree, cap);
        if self.search.auditor.algorithm.engine.has_marks() {
            root.with_any_further_marks()
        } else {
            root
        }
    }

    fn resolve(
        &mut self,
        mut inquiry: Inquiry,
        step: StepOn,
        note_match: &mut dyn FnMut(&Patch, Settled),
    ) -> Verdict {
        let resolution = inquiry.resolve(step, note_match, &self.search);
        self.depends_on_numbering |= inquiry.doubt == Doubt::Numbering;
        self.account_for(&inquiry.frontier);
        self.record(resolution)
    }

    fn record(&mut self, resolution: Resolution) -> Verdict {
        match resolution {
            Resolution::Cleared => Verdict::Proved,
            Resolution::Refuted(failure) => {
                self.proof.counterexamples.push(failure);
                Verdict::Refuted
            }
            Resolution::Open(gap) => {
                self.proof.gaps.push(gap);
                Verdict::Open
            }
        }
    }

    fn account_for(&mut self, frontier: &Frontier) {
        self.proof.patches += frontier.visited;
        self.has_cut_degrees |= frontier.has_cut_degrees;
    }
}
