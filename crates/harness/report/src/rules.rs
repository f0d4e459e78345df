//! Tables about a list of rules: its bounds, its firings, its audit and its worst case.

use anyhow::Result;
use bdvd_audit::worst_case::{Confirmation, WorstCase};
use bdvd_audit::{Audit, Failure};
use bdvd_ledger::{LeafBound, with_commas};
use bdvd_record::RuleRow;
use bdvd_search::branching::{Bound, BranchingVector};
use bdvd_search::{Potentials, RuleCount, RuleInfo};
use serde::Serialize;

use super::page::{Block, Page, Section};
use super::sections::costs;
use super::table::{factor, lower_bound, or_dash, row, upper_bound};
use super::{Table, drawing};

pub const SLACK_CAVEAT: &str = "Slack is the cheapest set of branch groups that kept an optimum on every match seen, among them graphs grown to need the other groups. It is left out below 20 graphs. It is a lead for a better algorithm, not a proof.";

/// One case's recurrence. A rule with no case at this d has no vector.
#[derive(Serialize)]
pub struct Recurrence {
    step: u32,
    rule: String,
    case: String,
    vector: Option<BranchingVector>,
    pub factor: Option<f64>,
    pub can_fire: bool,
    pub within_claim: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    potential: Option<f64>,
}

pub fn recurrences(
    rules: &[RuleInfo],
    claim: Option<f64>,
    potentials: Option<&Potentials>,
) -> Vec<Recurrence> {
    let of_rule = |(index, rule): (usize, &RuleInfo)| {
        let mut cases: Vec<_> = (rule.cases)().into_iter().map(Some).collect();
        cases.resize(cases.len().max(1), None);
        let of_case = |case: Option<usize>| {
            let (vector, can_fire) = (case.map(|case| (rule.recurrence)(case)), rule.can_fire);
            let potential = case.and_then(|case| potentials?.of((index, case)));
            let within_claim = vector
                .as_ref()
                .zip(claim)
                .filter(|_| can_fire)
                .map(|(vector, claim)| Bound::decimal(claim).allows(vector));
            let (case, factor) = (
                case.map(&*rule.case_name).unwrap_or_default(),
                vector.as_ref().map(BranchingVector::factor),
            );
            Recurrence {
                step: rule.step,
                rule: rule.name.clone(),
                case,
                vector,
                factor,
                can_fire,
                within_claim,
                potential,
            }
        };
        cases.into_iter().map(of_case).collect::<Vec<_>>()
    };
    rules.iter().enumerate().flat_map(of_rule).collect()
}

pub fn bounds(recurrences: &[Recurrence]) -> Table {
    let rows = recurrences.iter().map(|line| {
        let potential = line.potential.map(|own| format!("potential {}", factor(own)));
        let remark = match line.within_claim {
            _ if !line.can_fire => "declared unreachable, which `prove` checks",
            Some(true) => "within the claim",
            Some(false) => "above the claim",
            None => potential.as_deref().unwrap_or_default(),
        };
        row![
            line.step,
            line.rule,
            line.case,
            or_dash(line.vector.as_ref()),
            upper_bound(line.factor),
            remark
        ]
    });
    Table::new("bounds", &["step", "rule", "case", "vector", "factor", ""], rows)
}

/// Why a rule's bound may be above the factor of a solver with this amortised `bound`.
pub fn amortised(bound: LeafBound, is_rule_set: bool) -> String {
    let reason = match bound {
        LeafBound::HittingSet { .. } => {
            "A node with d+2 branches is paid for by narrower ones below it"
        }
        _ if is_rule_set => {
            "Potentials pay for a wide node, and `inspect` lists each rule's cost with them"
        }
        _ => "Potentials pay for a wide node",
    };
    format!("One node may branch wider than the factor, yet a whole tree has {bound}. {reason}.")
}

pub fn firings(counts: &[RuleCount]) -> Table {
    let rows = counts.iter().map(|count| {
        row![
            count.step,
            count.rule,
            count.case,
            super::table::shortened(&count.vector.to_string(), 40),
            count.fired,
            factor(count.factor),
            upper_bound(count.bound)
        ]
    });
    Table::new("firings", &["step", "rule", "case", "vector", "fired", "factor", "bound"], rows)
}

/// For a solver with potentials: each case's costs, and what they mean.
pub fn costs(rows: &[RuleRow]) -> Option<String> {
    let table = costs::table_of_rows(rows);
    (!table.rows.is_empty()).then(|| format!("{table}{}", costs::MEANING))
}

pub fn audit(audit: &Audit) -> Table {
    let rows = audit.cases.iter().map(|case| {
        let slack = case.slack.as_ref().map(|slack| match &slack.spare_groups[..] {
            [] => "none".into(),
            spare => format!("{} = {:.4} without groups {spare:?}", slack.vector, slack.factor),
        });
        let remark = if case.can_fire || case.matches > 0 {
            or_dash(slack)
        } else {
            "(declared unreachable, which `prove` checks)".into()
        };
        row![
            case.step,
            case.rule,
            case.case,
            case.matches,
            case.verdict,
            factor(case.factor),
            upper_bound(case.bound),
            remark
        ]
    });
    Table::new(
        &format!("audit-d{}", audit.d),
        &["step", "rule", "case", "matches", "verdict", "emitted", "bound", "slack"],
        rows,
    )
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
            "At d = {d}: {graphs} graphs of maximum degree at most {}, and {others} of higher degree.",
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
    let rows = found.iter().flat_map(|case| {
        case.by_step.iter().map(|witness| {
            row![
                case.d,
                witness.step,
                witness.graph6,
                witness.vertices,
                witness.vector,
                lower_bound(witness.growth),
                or_dash(case.bound)
            ]
        })
    });
    Table::new(
        "worst-cases",
        &["d", "root step", "witness", "vertices", "leaves by size", "growth", "bound"],
        rows,
    )
}

pub fn worst_case_text(found: &WorstCase) -> String {
    format!(
        "{}\nThe fastest growth found is {}, on copies of {}.\n{}\n{} graphs and orders were tried, with every order of each connected graph of maximum degree d+1 on up to {} vertices.\n",
        worst_cases(std::slice::from_ref(found)),
        lower_bound(found.best.growth),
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
            (shaded.is_empty(), "The match is shaded."),
            (failure.marks.is_empty(), "A blue vertex is marked."),
        ];
        let caption =
            Vec::from_iter(remarks.into_iter().filter(|own| !own.0).map(|own| own.1)).join(" ");
        let drawn =
            drawing::graph_with_marks("", &failure.graph6, &shaded, &failure.marks, caption)?;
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
