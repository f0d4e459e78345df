//! What each case of each step did in the counted trees, on each group of families.

use bdvd_analysis::effects::{Effect, budget, deepest};
use bdvd_analysis::series::Class;
use bdvd_record::{JudgedRun, RuleRow, group_by};
use itertools::Itertools;

use crate::{ClaimKind, Entry, Ledger};

/// One entry of the ledger, with its firings by group of families.
pub struct Case<'a> {
    pub entry: &'a Entry,
    /// One for each kind that has counted trees at this d, even if the case never fired there.
    pub uses: Vec<Use>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Use {
    pub class: Class,
    pub firings: u64,
    /// Those of all steps together.
    pub all_firings: u64,
    /// The mean of the emitted factor over its firings.
    pub mean_factor: Option<f64>,
    pub largest_factor: Option<f64>,
    /// Over the deepest tree of each graph. A record from before effective factors has none.
    pub effect: Option<Effect>,
    /// The least and the largest budget among those trees.
    pub budgets: Option<(usize, usize)>,
}

/// In the order of the ledger.
pub fn cases<'a>(ledger: &'a Ledger, runs: &[JudgedRun]) -> Vec<Case<'a>> {
    let solver = ledger.evidence.solver();
    let counted = runs.iter().filter(|run| run.is_counted() && run.asked.solver == solver);
    let by_class = group_by(counted, |run| {
        (run.asked.d, Class::of(&run.asked.graph.family, &run.asked.graph.series))
    });
    let claims = Vec::from_iter(ledger.entries.iter().map(|entry| entry.claim.clone()));
    let case = |entry: &'a Entry| {
        let claim = &entry.claim;
        let at_its_d = by_class.iter().filter(|((d, _), _)| Some(*d) == claim.d);
        let uses = at_its_d.map(|((_, class), runs)| {
            let rows = || runs.iter().flat_map(|run| &run.rules);
            let is_own = |row: &RuleRow| {
                row.step.is_some_and(|step| claim.covers(&claims, (step, &row.rule, &row.case)))
            };
            let (own, trees) = (Vec::from_iter(rows().filter(|row| is_own(row))), deepest(runs));
            let budgets = trees.iter().filter_map(|run| budget(run)).minmax();
            let firings: u64 = own.iter().map(|row| row.inner_nodes()).sum();
            let sum: f64 = own.iter().filter_map(|row| Some(row.factor? * row.fired as f64)).sum();
            Use {
                class: class.clone(),
                firings,
                all_firings: rows().map(RuleRow::inner_nodes).sum(),
                mean_factor: (firings > 0).then(|| sum / firings as f64),
                largest_factor: own.iter().filter_map(|row| row.factor).reduce(f64::max),
                effect: Effect::of(&trees, &is_own),
                budgets: budgets.into_option(),
            }
        });
        Case { entry, uses: uses.filter(|own| own.all_firings > 0).collect() }
    };
    ledger.of_kind(ClaimKind::Step).map(case).collect()
}
