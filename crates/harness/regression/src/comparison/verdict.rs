//! What a comparison comes to.

use bdvd_guards::spelling::quantity;
use bdvd_record::{Results, group_by};
use itertools::Itertools;

use super::{ChangeKind, Comparison};

impl Comparison {
    /// A regression may be in the very runs that a side lacks.
    pub fn require_finished(&mut self, side: &Results) {
        let (name, planned) = (side.folder.display(), side.manifest.planned_runs);
        if let missing @ 1.. = side.missing() {
            self.unfinished
                .push(format!("{name} is unfinished: it lacks {missing} of its {planned} runs."));
        }
    }

    pub fn has_passed(&self) -> bool {
        !self.has_regressed() && self.unfinished.is_empty()
    }

    pub fn has_regressed(&self) -> bool {
        !self.regressions.is_empty()
    }

    /// One line.
    pub fn verdict(&self) -> String {
        let (worse, better) = (self.regressions.len(), self.improvements.len());
        let matched = quantity(self.matched, "matched run", "matched runs");
        let rule = self
            .blame
            .first()
            .map(|blame| format!("; the change is in {}", blame.rule))
            .unwrap_or_default();
        let is_other =
            |rule: &&String| self.blame.first().is_some_and(|first| first.rule != **rule);
        let others =
            self.moved.iter().map(|case| &case.rule).filter(is_other).sorted().dedup().join(", ");
        let rule = if others.is_empty() {
            rule
        } else {
            format!("{rule}, and these fired differently too: {others}")
        };
        let kinds =
            group_by(&self.regressions, |change| change.kind).into_iter().map(|(kind, changes)| {
                let what = match kind {
                    ChangeKind::Answer => "changed answer",
                    ChangeKind::Bound => "bound exceeded",
                    ChangeKind::Status => "no longer finishes",
                    ChangeKind::Missing => "missing run",
                    ChangeKind::Growth => "faster growth",
                    ChangeKind::Nodes => "more nodes",
                    ChangeKind::Instructions => "more instructions",
                    ChangeKind::Time => "slower",
                    ChangeKind::Memory => "more memory",
                };
                format!("{what}: {}", changes.len())
            });
        let found = match (worse, better) {
            (0, _) if !self.unfinished.is_empty() => "No verdict.".into(),
            (0, 0) => format!("No regression in {matched}{rule}."),
            (0, _) => {
                format!("No regression in {matched}, and {better} improved{rule}.")
            }
            _ => format!(
                "Regression ({}) among {matched}{rule}.",
                kinds.collect::<Vec<_>>().join(", ")
            ),
        };
        [&[found], &self.unfinished[..]].concat().join(" ")
    }
}
