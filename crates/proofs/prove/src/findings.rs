//! What the proof of one rule has found so far.

use std::collections::BTreeMap;

use bdvd_patch::Patch;
use bdvd_search::branching::Verdict;
use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;

use crate::firing::Finding;
use crate::obligations::Doubt;
use crate::reach;
use crate::subject::Matched;
use crate::summary::{Gap, Settled};

/// One case of a rule, or `None` for what concerns them all.
pub type Scope = Option<usize>;

/// What has been found of one rule.
#[derive(Default)]
pub struct RuleFindings {
    pub matches: BTreeMap<usize, CaseMatches>,
    /// The first doubt in each scope, and all patches that have any.
    pub doubts: BTreeMap<Scope, (Doubt, Vec<Patch>)>,
    /// What came of those doubts.
    pub verdicts: BTreeMap<Scope, Verdict>,
    /// Where a limit came before every patch was tried.
    pub cut_short: Option<Gap>,
    /// Its loops must be run in full when it is an earlier rule.
    pub needs_whole_loops: bool,
}

#[derive(Default)]
pub struct CaseMatches {
    pub settled: IndexMap<(Patch, Matched), Settled>,
    /// Every patch in which it matches, for `reach`.
    pub patches: IndexSet<Patch>,
}

impl RuleFindings {
    pub fn add(&mut self, patch: &Patch, finding: Finding) {
        match finding {
            Finding::Dismissed => {}
            Finding::NoMatch { keeps_shortcut } => self.needs_whole_loops |= !keeps_shortcut,
            Finding::Sound(settled) => self.add_match(patch, settled),
            Finding::Doubtful(scope, doubt) => {
                self.needs_whole_loops |= scope.is_none();
                self.doubts.entry(scope).or_insert((doubt, Vec::new())).1.push(patch.clone());
            }
        }
    }

    pub fn add_match(&mut self, patch: &Patch, settled: Settled) {
        let matches = self.matches.entry(settled.matched.case).or_default();
        matches.settled.entry((settled.patch.clone(), settled.matched.clone())).or_insert(settled);
        reach::remember(&mut matches.patches, patch);
    }

    /// A doubt about the whole rule counts against each of its cases.
    pub fn verdict(&self, scope: Scope) -> Verdict {
        let mut verdicts = [scope, None].into_iter().filter_map(|key| self.verdicts.get(&key));
        *verdicts.find(|verdict| **verdict != Verdict::Proved).unwrap_or(&Verdict::Proved)
    }

    /// The cases that the rule lists or was seen in, or just `None` if there is none.
    pub fn scopes(&self, listed: &[usize]) -> Vec<Scope> {
        let all = listed.iter().chain(self.matches.keys()).chain(self.verdicts.keys().flatten());
        let all = all.map(|&case| Some(case)).sorted().dedup().collect_vec();
        if all.is_empty() { vec![None] } else { all }
    }
}
