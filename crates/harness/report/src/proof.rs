//! A proof as text, and as a page with a picture of each patch.

use anyhow::{Result, bail};
use bdvd_guards::spelling::quantity;
use bdvd_ledger::{on_which_graphs, with_commas};
use bdvd_patch::exchange::Exchange;
use bdvd_plot::Figure;
use bdvd_prove::{Case, Example, Proof, Settled};
use bdvd_rule_set::RuleSet;
use bdvd_rule_set::inspect::{Part, Summary};
use bdvd_search::branching::Verdict;
use itertools::Itertools;

use super::page::{Block, Page, Section};
use super::table::Cell::{Factor, Missing, Named, UpperBound};
use super::table::{row, table};
use super::{Table, drawing, inspection, rules};

/// A case shows this many of its patches, the smallest first.
const MOST_PICTURES: usize = 60;
const MOST_LISTED: usize = 40;
const OF_RULE_SETS: &str = "In a rule set, edges between two vertices of degree at most d are left out, and an exchange need not lead to a branch. It leads to a lighter solution, by weights that the file gives, so a lightest solution has no exchange.";
const OF_POTENTIALS: &str = "A phase shows its tightest rule. Its factor counts the potentials, so it is not that of the vector alone.";
const OF_MARKS: &str = "A blue vertex is marked: earlier branches have failed, so only solutions without it matter. A branch with an arrow hands a patch to its child, which then has that potential in place of 1. A rule's cost is its share of what its potential allows.";
const OF_MARKED_LISTS: &str = "A case's factor may be above the claim. Each match is shown to be within its potential instead, under any marks.";
const OF_MARKED_PICTURES: &str = "A blue vertex is marked, and no solution has it. A picture shows only what makes a match sound.";
/// A rule set shows this many rules of each phase.
const MOST_RULES: usize = 24;
const HOW_TO_READ: &str = "A patch is what is known around one vertex of a graph of any size. In a picture, the matched vertices are shaded, and a dashed vertex may have further edges. The small numbers beside it are the degrees that it may have. The branches are sound if some smallest solution contains one of them. A solution has to leave no vertex of the patch with more than d neighbours. Each way to do that either contains a branch, or is listed with an exchange: vertices to take out, and no more vertices to put in, after which it is still a solution and contains a branch.";

pub fn table(proof: &Proof) -> Table {
    let rows = proof.rows().map(|cases| (&cases[0], cases));
    let name = format!("proof-{}-d{}", proof.solver, proof.d);
    let mut table = table!(&name, for (first, cases) in rows => {
        "step" => first.step,
        "rule" => &first.rule,
        "case" => Named(Case::span(cases)),
        "recurrence" => first.vector.as_ref().filter(|_| cases.len() == 1),
        "factor" => cases.iter().filter_map(|case| case.factor).reduce(f64::max).map(UpperBound),
        "potential" => first.potential.map(Factor),
        "patches" => cases.iter().map(|case| case.patches).sum::<usize>(),
        "verdict" => first.verdict,
        "fires" => match &first.only_on[..] {
            [] => String::new(),
            graphs => format!("only on {}", graphs.join(" ")),
        },
    });
    table.rows.push(row![
        Missing,
        "coverage",
        "",
        Missing,
        Missing,
        Missing,
        Missing,
        proof.coverage,
        ""
    ]);
    table.without_empty("potential")
}

pub fn verdict(proof: &Proof) -> String {
    let (solver, d, patches) = (&proof.solver, proof.d, with_commas(proof.patches));
    let bound =
        proof.leaf_bound().map_or("each rule stays within its recurrence".into(), |bound| {
            format!("its tree has {bound}")
        });
    let graphs = on_which_graphs(proof.most_degree());
    match proof.verdict {
        Verdict::Proved => format!(
            "Proved at d = {d}, from {patches} patches: {graphs}, {solver} gives the right answer, and {bound}."
        ),
        Verdict::Refuted => format!("Refuted at d = {d}: a real graph shows a fault in {solver}."),
        _ => format!(
            "Open at d = {d}: {solver} is neither proved nor refuted after {patches} patches."
        ),
    }
}

fn gaps(proof: &Proof) -> impl Iterator<Item = String> {
    proof.gaps.iter().map(|gap| {
        let patch = gap.patch.as_ref().map(|patch| format!("\n  patch: {patch}"));
        format!("Open, {}: {}.{}", gap.what, gap.reason, patch.unwrap_or_default())
    })
}

pub(super) fn gap_names(proof: &Proof) -> Option<String> {
    let names = proof.gaps.iter().map(|gap| &gap.what).unique().join(", ");
    (!names.is_empty()).then(|| format!("What is open: {names}."))
}

pub fn assumptions(proof: &Proof) -> impl Iterator<Item = String> {
    proof.assumptions.iter().map(|assumption| format!("Assumed: {assumption}"))
}

/// What they mean for the table, and for the pictures.
fn of_potentials(proof: &Proof) -> Option<[&'static str; 2]> {
    let words = if proof.is_of_rule_set {
        [OF_POTENTIALS, OF_MARKS]
    } else {
        [OF_MARKED_LISTS, OF_MARKED_PICTURES]
    };
    proof.least_potential.map(|_| words)
}

pub fn text(proof: &Proof) -> String {
    let faults = proof.counterexamples.iter().map(rules::counterexample);
    let potentials = of_potentials(proof).map(|[of_table, _]| of_table.to_owned());
    let ending = potentials.into_iter().chain([verdict(proof)]).chain(assumptions(proof));
    let table = (!proof.cases.is_empty()).then(|| table(proof).to_string());
    table.into_iter().chain(faults).chain(gaps(proof)).chain(ending).join("\n") + "\n"
}

fn listed(items: Vec<String>, separator: &str) -> String {
    let more = items.len().saturating_sub(MOST_LISTED);
    let rest = (more > 0).then(|| format!("and {more} more"));
    items.into_iter().take(MOST_LISTED).chain(rest).join(separator)
}

pub(super) fn branches(example: &Example) -> String {
    let bundle =
        |(among, count): &(Vec<usize>, usize)| match format!("{{{}}}", among.iter().join(", ")) {
            set if among.len() == *count => set,
            set => format!("any {count} of {set}"),
        };
    listed(example.branches.iter().map(bundle).collect(), ", ")
}

fn caption(branches: &str, exchanges: &[Exchange]) -> String {
    match listed(exchanges.iter().map(inspection::exchange).collect(), "; ") {
        none if none.is_empty() => format!("Branches: {branches}. Every solution contains one."),
        some => format!("Branches: {branches}. Exchanges: {some}."),
    }
}

fn picture(settled: &Settled) -> Figure {
    let example = Example::from(settled);
    let text = match (&example.marking[..], &example.branches[..]) {
        ([], []) => "It has no branch, since its marks leave no solution.".into(),
        ([], _) => caption(&branches(&example), &settled.exchanges),
        (marking, _) => format!(
            "It marks {{{}}}. Exchanges: {}.",
            marking.iter().join(", "),
            settled.exchanges.iter().map(inspection::exchange).join("; ")
        ),
    };
    drawing::patch("", &example.patch, &example.matched, text)
}

/// The tightest of `rules` that belong to the phase of `case`.
fn phase_blocks(case: &Case, set: &RuleSet, rules: &[Summary]) -> Result<Vec<Block>> {
    let phase = format!("{}/", case.rule.replace('-', ""));
    let picture = |summary: &Summary| {
        let Part::Rule(rule) = set.part(&summary.id)? else { bail!("{} is no rule", summary.id) };
        let branches = listed(rule.branches.iter().map(inspection::branch).collect(), "; ");
        let text =
            format!("{}. {}", inspection::headline(summary), caption(&branches, &rule.exchanges));
        Ok(drawing::patch("", &(&rule.patch).into(), &[], text))
    };
    let tightest = rules.iter().filter(|rule| rule.id.starts_with(&phase)).take(MOST_RULES);
    let heading = format!(
        "{}: {}, {}",
        case.title(),
        case.verdict,
        quantity(with_commas(case.patches), "rule", "rules")
    );
    let mut blocks = vec![
        Block::Heading(heading),
        Block::Pictures(tightest.map(picture).collect::<Result<_>>()?),
    ];
    blocks.extend((case.patches > MOST_RULES).then(|| {
        Block::Text(format!(
            "These are the tightest {MOST_RULES}. `bdvd inspect` lists them all, and draws any one."
        ))
    }));
    Ok(blocks)
}

fn case_blocks(case: &Case) -> Vec<Block> {
    let smallest = case.settled.iter().sorted_by_key(|settled| settled.patch.len());
    let pictures = smallest.take(MOST_PICTURES).map(picture).collect_vec();
    let (shown, all) = (pictures.len(), with_commas(case.patches));
    let mut blocks = vec![Block::Pictures(pictures)];
    if case.patches > shown {
        blocks.push(Block::Text(format!("These are the smallest {shown} of {all}.")));
    }
    let summary =
        format!("{}: {}, {}", case.title(), case.verdict, quantity(all, "patch", "patches"));
    if case.is_listed {
        [Block::Heading(summary)].into_iter().chain(blocks).collect()
    } else {
        vec![Block::Folded(summary, blocks)]
    }
}

/// `set` is the rule set, if the proof is of one.
pub fn page(proof: &Proof, set: Option<&RuleSet>) -> Result<Page> {
    let banner = if proof.verdict == Verdict::Proved { Block::Good } else { Block::Alert };
    let mut opening = vec![banner(verdict(proof))];
    opening.extend(assumptions(proof).map(Block::Text));
    opening.extend([Block::Table(table(proof)), Block::text(HOW_TO_READ)]);
    opening.extend(proof.is_of_rule_set.then(|| Block::text(OF_RULE_SETS)));
    opening.extend(of_potentials(proof).map(|both| Block::Text(both.join(" "))));
    let rules = set.map(RuleSet::summaries).unwrap_or_default();
    let mut sections = Vec::from_iter(rules::counterexample_section(&proof.counterexamples)?);
    for (gap, text) in proof.gaps.iter().zip(gaps(proof)) {
        let picture = gap.patch.iter().map(|patch| drawing::patch("", patch, &[0], String::new()));
        let blocks = vec![Block::Code(text), Block::Pictures(picture.collect())];
        sections.push(Section::new(&format!("Open: {}", gap.what), blocks));
    }
    for cases in proof.cases.chunk_by(|a, b| (a.step, &a.rule) == (b.step, &b.rule)) {
        let blocks = match set.filter(|_| cases[0].patches > 0) {
            Some(set) => phase_blocks(&cases[0], set, &rules)?,
            None => cases.iter().flat_map(case_blocks).collect(),
        };
        sections.push(Section::new(&format!("Step {} {}", cases[0].step, cases[0].rule), blocks));
    }
    Ok(Page {
        title: format!("The proof of {} at d = {}", proof.solver, proof.d),
        opening,
        sections,
    })
}
