//! Tables about a list of rules: its bounds, its firings, its audit and its worst case.

use std::iter::repeat;

use anyhow::Result;
use bdvd_analysis::verdicts::Recurrence;
use bdvd_audit::worst_case::{Confirmation, WorstCase};
use bdvd_audit::{Audit, Failure};
use bdvd_guards::spelling::quantity;
use bdvd_ledger::with_commas;
use bdvd_record::RuleRow;
use bdvd_search::branching::LeafBound;
use bdvd_search::{CaseEffect, EffectiveTree, RuleCount};
use itertools::Itertools;

use super::page::{Block, Page, Section};
use super::sections::costs;
use super::table::Cell::{Exact, Factor, LowerBound, Missing, Named, UpperBound, Words};
use super::table::{Cell, shortened, table};
use super::{Table, drawing};

pub const SLACK_CAVEAT: &str = "Slack is the cheapest set of branch groups that kept an optimum on every match seen, among them graphs grown to need the other groups. It is left out below 20 graphs. It is a lead for a better algorithm, not a proof.";
const UNREACHABLE: &str = "declared unreachable, which `prove` checks";

pub fn bounds(recurrences: &[Recurrence]) -> Table {
    table!("bounds", for line in recurrences => {
        "step" => line.step,
        "rule" => &line.rule,
        "case" => &line.case,
        "vector" => line.vector.as_ref(),
        "factor" => line.factor.map(UpperBound),
        "" => match (line.within_claim, line.potential) {
            _ if !line.can_fire => UNREACHABLE.into(),
            (Some(true), _) => "within the claim".into(),
            (Some(false), _) => "above the claim".into(),
            (None, Some(potential)) => format!("potential {}", Factor(potential)),
            (None, None) => String::new(),
        },
    })
}

/// Why a rule's bound may be above the factor of a solver with this amortised `bound`.
pub fn amortised(bound: LeafBound, is_rule_set: bool) -> String {
    let reason = match bound {
        LeafBound::Recurrence { .. } => {
            "A node with d+2 branches is paid for by narrower ones below it"
        }
        _ if is_rule_set => {
            "Potentials pay for a wide node, and `inspect` lists each rule's cost with them"
        }
        _ => "Potentials pay for a wide node",
    };
    format!("One node may branch wider than the factor, yet a whole tree has {bound}. {reason}.")
}

pub const EFFECTIVE_FACTOR: &str = "A step's effective factor is that by which it really multiplies the leaves, for each vertex that it deletes. Its share is its part of the deletions on the way to a random leaf.";

pub fn firings(counts: &[RuleCount]) -> Table {
    table!("firings", for count in counts => {
        "step" => count.step,
        "rule" => &count.rule,
        "case" => &count.case,
        "vector" => shortened(&count.vector.to_string(), 40),
        "fired" => count.fired,
        "factor" => UpperBound(count.factor),
        "bound" => UpperBound(count.bound),
    })
}

/// What each case has added to one `tree`.
pub fn effects(cases: &[CaseEffect], tree: EffectiveTree) -> String {
    let EffectiveTree { k, leaves, mean_depth, .. } = tree;
    let table = table!("", for case in cases => {
        "step" => case.step,
        "rule" => &case.rule,
        "case" => &case.case,
        "effective factor" => case.factor.map(Factor),
        "share of deletions" => Cell::share(case.share),
    });
    let table =
        table.if_any().map(|table| format!("{table}{EFFECTIVE_FACTOR}\n")).unwrap_or_default();
    format!(
        "{table}The whole tree at k = {k} has {}, at a mean depth of {mean_depth:.4} deletions.",
        quantity(leaves, "leaf", "leaves")
    )
}

/// For a solver with potentials: each case's costs, and what they mean.
pub fn costs(rows: &[RuleRow]) -> Option<String> {
    Some(format!("{}{}", costs::table_of_rows(rows).if_any()?, costs::MEANING))
}

pub fn audit(audit: &Audit) -> Table {
    table!(&format!("audit-d{}", audit.d), for case in &audit.cases => {
        "step" => case.step,
        "rule" => &case.rule,
        "case" => Named(case.case.clone()),
        "matches" => case.matches,
        "verdict" => case.verdict,
        "emitted" => case.factor.map(UpperBound),
        "bound" => case.bound.map(UpperBound),
        "slack" => match &case.slack {
            _ if !case.can_fire && case.matches == 0 => Words(format!("({UNREACHABLE})")),
            None => Missing,
            Some(slack) if slack.spare_groups.is_empty() => "none".into(),
            Some(slack) => {
                let (vector, spare) = (&slack.vector, &slack.spare_groups);
                Words(format!("{vector} = {} without groups {spare:?}", Factor(slack.factor)))
            }
        },
    })
}

pub fn audit_scope(audit: &Audit) -> String {
    let (graphs, others, d) =
        (with_commas(audit.graphs), with_commas(audit.any_degree_graphs), audit.d);
    let nodes = audit.marked_nodes.map(with_commas).map(|count| format!(" In their searches, with no vertex kept and with some, {count} nodes were checked under their marks."));
    let graphs = match audit.max_vertices {
        Some(most) => format!(
            "At d = {d}: all {graphs} connected graphs of maximum degree at most {} on up to {most} vertices, {others} small graphs of higher degree, and {} larger graphs and search nodes.",
            d + 1,
            with_commas(audit.sampled_graphs)
        ),
        None => format!(
            "At d = {d}: {} of maximum degree at most {}, and {others} of higher degree.",
            quantity(graphs, "graph", "graphs"),
            d + 1
        ),
    };
    graphs + &nodes.unwrap_or_default()
}

pub fn counterexample(failure: &Failure) -> String {
    let mut text = format!("{}\n  graph6:   {}\n", failure.fault.explain(), failure.graph6);
    if !failure.marks.is_empty() {
        text += &format!("  marked:   {:?}\n", failure.marks);
    }
    if let (Some(rule), Some(vector), Some(recurrence)) =
        (&failure.rule, &failure.vector, &failure.recurrence)
    {
        text += &format!("  match:    {rule} at {:?}\n", failure.matched);
        text += &match &failure.marking[..] {
            [] => format!(
                "  branches: {:?}\n  emitted:  {vector}, against the recurrence {recurrence}\n",
                failure.branches
            ),
            marking => format!("  it marks: {marking:?}\n"),
        };
    }
    if let (Some(rule), None) = (&failure.rule, &failure.vector) {
        text += &format!("  rule:     {rule}\n");
    }
    text + &format!("  optimum:  {:?}, with vertices numbered from 0\n", failure.optimum)
}

pub(super) fn worst_cases(found: &[WorstCase]) -> Table {
    let witnesses = found.iter().flat_map(|case| repeat(case).zip(&case.by_step));
    table!("worst-cases", for (case, witness) in witnesses => {
        "d" => case.d,
        "root step" => witness.step,
        "witness" => &witness.graph6,
        "vertices" => witness.vertices,
        "leaves by size" => &witness.vector,
        "growth" => LowerBound(witness.growth),
        "bound" => case.bound.map(Exact),
    })
}

pub fn worst_case_text(found: &WorstCase) -> String {
    format!(
        "{}\nThe fastest growth found is {}, on copies of {}.\n{}\n{} graphs and orders were tried, with every order of each connected graph of maximum degree d+1 on up to {} vertices.\n",
        worst_cases(std::slice::from_ref(found)),
        LowerBound(found.best.growth),
        found.best.graph6,
        confirmation(found),
        found.candidates,
        found.exhaustive_vertices
    )
}

pub(super) fn confirmation(found: &WorstCase) -> String {
    match found.confirmation.or(found.confirmed_at_k.map(|k| Confirmation::Confirmed { k })) {
        Some(Confirmation::Confirmed { k }) => format!(
            "The real search on copies has exactly the leaves that this predicts, at k = {k}."
        ),
        Some(Confirmation::Failed { k, leaves, predicted }) => format!(
            "FAILED: the real search on copies has {leaves} leaves at k = {k}, where this predicts {predicted}. Do not quote this growth."
        ),
        Some(Confirmation::TooLarge) => {
            "The real search on copies is too large to confirm this.".into()
        }
        None => "The real search on copies has not confirmed this.".into(),
    }
}

/// Each counterexample in words, and drawn with its match.
pub(super) fn counterexample_section(failures: &[Failure]) -> Result<Option<Section>> {
    let mut blocks = Vec::new();
    for failure in failures {
        let shaded: Vec<_> = failure.matched.iter().map(|&v| (v, v.to_string())).collect();
        let remarks = [
            (!shaded.is_empty()).then_some("The match is shaded."),
            (!failure.marks.is_empty()).then_some("A blue vertex is marked."),
        ];
        let caption = remarks.into_iter().flatten().join(" ");
        let drawn = drawing::graph("", &failure.graph6, &shaded, &failure.marks, caption)?;
        blocks.extend([Block::Code(counterexample(failure)), Block::Pictures(vec![drawn])]);
    }
    Ok((!blocks.is_empty()).then(|| Section::new("Counterexamples", blocks)))
}

pub fn audit_page(found: &Audit) -> Result<Page> {
    let banner = match found.failures {
        0 if found.cases.iter().all(|case| case.matches == 0) => {
            Block::Alert("No rule matched on these graphs, so the audit has checked none.".into())
        }
        0 => Block::Good("The audit found no fault on these graphs.".into()),
        failures => Block::Alert(format!("The audit failed {failures} times.")),
    };
    let cases = vec![Block::Table(audit(found)), Block::text(SLACK_CAVEAT)];
    let faults = counterexample_section(&found.counterexamples)?;
    Ok(Page {
        title: format!("The audit of {} at d = {}", found.solver, found.d),
        opening: vec![banner, Block::Text(audit_scope(found))],
        sections: faults.into_iter().chain([Section::new("Cases", cases)]).collect(),
    })
}
