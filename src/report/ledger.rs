//! What the page of `reproduce` has besides its runs: verdicts, errata, audits and worst cases.

use anyhow::Result;

use super::chart::{Axis, Chart, INK, Style};
use super::page::{Block, Section};
use super::table::{factor, or_dash, row};
use super::{Table, drawing, rules};
use crate::analysis::claims::{Claim, Evidence};
use crate::branching::Verdict;

const INTRODUCTION: &str = "Bounded-Degree Vertex Deletion asks for at most k vertices whose deletion leaves no degree above d. Mingyu Xiao's seven-step branching algorithm (COCOON 2016) is claimed to take O*(3.0645^k) time for d = 2, and O*((d+1)^k) for d ≥ 3. bdvd ran it on generated graphs, measured the branches that each step really made, and checked its rules against brute force.";
const VERDICTS: &str = "“holds” is checked exactly over the stated range. “supported” is measured, and nothing exceeded it. “erratum” is false as printed, with a witness, and leaves the theorems standing. “violated” means that a run exceeded a bound. “not-exercised” means that nothing reached it, which is not a pass.";

pub fn is_violated(claims: &[Claim]) -> bool {
    claims.iter().any(|claim| claim.verdict == Verdict::Violated)
}

pub fn verdict(claims: &[Claim]) -> String {
    let count = |verdict| claims.iter().filter(|claim| claim.verdict == verdict).count();
    let [holds, supported, errata, violated, idle] = [
        Verdict::Holds,
        Verdict::Supported,
        Verdict::Erratum,
        Verdict::Violated,
        Verdict::NotExercised,
    ]
    .map(count);
    let lead = if violated == 0 {
        "Nothing exceeded a bound.".into()
    } else {
        format!("Violated claims: {violated}.")
    };
    format!(
        "{lead} Of {} claims, {holds} hold, {supported} are supported, {errata} are errata and {idle} were not exercised.",
        claims.len()
    )
}

pub fn headline(claims: &[Claim], evidence: &Evidence) -> Table {
    let rows = claims.iter().filter(|claim| claim.claim.starts_with("theorem")).map(|claim| {
        let witness = evidence
            .worst_cases
            .iter()
            .find(|case| Some(case.d) == claim.d)
            .map(|case| format!("{:.5}", case.best.growth));
        row![
            or_dash(claim.d),
            or_dash(claim.bound),
            factor(claim.measured),
            or_dash(witness),
            claim.verdict
        ]
    });
    Table::new(
        "headline",
        &[
            "d",
            "claimed factor",
            "largest emitted factor",
            "growth of the worst graph found",
            "verdict",
        ],
        rows,
    )
}

fn is_step(claim: &&Claim) -> bool {
    claim.claim.starts_with("step")
}

pub fn steps(claims: &[Claim]) -> Table {
    let rows = claims.iter().filter(is_step).map(|claim| {
        row![
            or_dash(claim.d),
            claim.claim,
            factor(claim.measured),
            factor(claim.bound),
            claim.verdict,
            claim.evidence
        ]
    });
    Table::new("steps", &["d", "claim", "emitted", "bound", "verdict", "evidence"], rows)
}

/// The claims that neither `headline` nor `steps` shows, in short.
pub fn others(claims: &[Claim]) -> Table {
    let rest = claims.iter().filter(|claim| {
        !is_step(claim) && !claim.claim.starts_with("theorem")
            || claim.verdict == Verdict::Violated && !is_step(claim)
    });
    let mut groups = indexmap::IndexMap::<_, Vec<&Claim>>::new();
    rest.for_each(|claim| {
        groups.entry((&claim.claim, claim.verdict.to_string())).or_default().push(claim)
    });
    groups.sort_by_cached_key(|(name, _), _| name.starts_with("audit").then_some(*name));
    let rows = groups.into_iter().map(|((name, verdict), claims)| {
        let at: Vec<_> = claims.iter().filter_map(|claim| claim.d).map(|d| d.to_string()).collect();
        let detail = match claims[0] {
            claim if matches!(claim.verdict, Verdict::Violated | Verdict::NotExercised) => {
                claim.evidence.clone()
            }
            Claim { statement, measured: Some(slope), bound: None, .. } => {
                format!("{statement}: slope {slope:.2}")
            }
            claim => claim.statement.clone(),
        };
        row![name, at.join(","), verdict, detail]
    });
    Table::new("", &["claim", "d", "verdict", ""], rows)
}

pub(super) fn opening(claims: &[Claim], evidence: &Evidence) -> Vec<Block> {
    let banner = if is_violated(claims) { Block::Alert } else { Block::Good };
    vec![
        banner(verdict(claims)),
        Block::text(INTRODUCTION),
        Block::Table(headline(claims, evidence)),
        Block::text(
            "A factor α means that the search tree has at most α^k leaves. The algorithm's true worst case lies between the growth of the worst graph found and the claimed factor. The paper's 3.0645 is 3.06443 rounded up.",
        ),
    ]
}

pub(super) fn claims_section(claims: &[Claim]) -> Section {
    let rows = claims.iter().map(|claim| {
        row![
            claim.claim,
            or_dash(claim.d),
            claim.statement,
            factor(claim.bound),
            factor(claim.measured),
            claim.verdict,
            claim.evidence
        ]
    });
    let all = Table::new(
        "claims",
        &["claim", "d", "statement", "bound", "measured", "verdict", "evidence"],
        rows,
    );
    Section::new(
        "The claims",
        vec![
            Block::text(VERDICTS),
            Block::Table(steps(claims)),
            Block::Table(others(claims)),
            Block::folded("Every claim, with its evidence", all),
        ],
    )
}

pub(super) fn evidence_sections(evidence: &Evidence) -> Result<Vec<Section>> {
    let mut errata = Vec::new();
    for erratum in &evidence.errata {
        let caption = format!(
            "The match is highlighted, at d = {} on the graph {}. {} The theorems survive. {}",
            erratum.d, erratum.graph6, erratum.finding, erratum.why_the_theorems_survive
        );
        errata.push(drawing::figure(
            &erratum.claim,
            &erratum.title,
            &erratum.graph6,
            &erratum.matched,
            caption,
        )?);
    }
    let errata = vec![
        Block::text(
            "Three statements are false as printed. Each witness is checked again on every run.",
        ),
        Block::Figures(errata),
    ];

    let cases = &evidence.worst_cases;
    let mut chart = Chart::new(
        "Where the true worst case lies",
        Axis::Named("d".into(), cases.iter().map(|case| case.d.to_string()).collect()),
        Axis::Real("factor − (d+1)".into()),
    );
    let placed = || {
        (0..).map(f64::from).zip(cases).map(|(x, case)| {
            (
                x,
                case.best.growth - case.d as f64 - 1.0,
                case.bound.unwrap_or(f64::NAN) - case.d as f64 - 1.0,
            )
        })
    };
    chart.add(
        "proven bound",
        INK,
        Style::Strokes,
        placed().flat_map(|(x, _, bound)| [(x - 0.25, bound), (x + 0.25, bound)]),
    );
    chart.add(
        "still open",
        1,
        Style::Strokes,
        placed().flat_map(|(x, growth, bound)| [(x, growth), (x, bound)]),
    );
    chart.add("best witness", 0, Style::Points, placed().map(|(x, growth, _)| (x, growth)));
    let mut figures = vec![chart.figure("worst-case", "The interval from the best witness up to the proven bound. Where the marker is on the bar, the bound is tight.")?];
    for case in cases.iter().filter(|case| case.bound.is_some_and(|bound| case.best.growth < bound))
    {
        let caption = format!(
            "{}, numbered in its worst order. One copy's leaves are {}. {}",
            case.best.graph6,
            case.best.vector,
            rules::confirmation(case)
        );
        figures.push(drawing::figure(
            &format!("witness-d{}", case.d),
            &format!("The worst graph found for d = {}", case.d),
            &case.best.graph6,
            &[],
            caption,
        )?);
    }
    let worst = vec![
        Block::text(
            "On disjoint copies of one graph the growth is known exactly, so each witness is a lower bound on the algorithm's worst case. They come from a search over small graphs and vertex orders.",
        ),
        Block::Figures(figures),
        Block::folded("The best witness for each step at the root", rules::worst_cases(cases)),
    ];

    let mut audits = vec![Block::Text(format!(
        "On each graph, every match of the first step that applies was checked against all minimum solutions. {}",
        rules::SLACK_CAVEAT
    ))];
    for audit in &evidence.audits {
        audits.extend(
            audit.counterexamples.iter().map(|failure| Block::Code(rules::counterexample(failure))),
        );
        audits.push(Block::folded(&rules::audit_scope(audit), rules::audit(audit)));
    }
    Ok(vec![
        Section::new("The worst case", worst),
        Section::new("Errata", errata),
        Section::new("The audit", audits),
    ])
}
