//! The entries on the paper's text: its lemmas, its formulas and its errata.

use anyhow::Result;
use bdvd_audit::lemmas;
use bdvd_audit::lemmas::LEMMAS;
use bdvd_search::branching::Verdict;

use super::{StudiedSolver, exact};
use crate::errata::Erratum;
use crate::{Claim, ClaimKind, Entry, algebra};

/// The lemmas are tried at each d up to this.
const LEMMA_D: usize = 4;

pub fn entries(
    solver: StudiedSolver,
    errata: &[Erratum],
    lemma_vertices: usize,
) -> Result<Vec<Entry>> {
    let lemmas = lemmas::check(&LEMMAS, lemma_vertices, LEMMA_D)?.into_iter().map(of_lemma);
    let formulas = algebra::check(&|d| Ok(solver(d)?.engine.rules(d)))?.into_iter().map(of_algebra);
    Ok(lemmas.chain(formulas).chain(errata.iter().map(of_erratum)).collect())
}

pub fn words_of(name: &str) -> Option<String> {
    let lemma = LEMMAS.iter().find(|(own, ..)| *own == name);
    lemma.map(|(_, statement, _)| as_tried(statement)).or_else(|| algebra::words_of(name))
}

fn as_tried(lemma: &str) -> String {
    format!("{lemma}, on each small graph that was tried")
}

pub fn of_lemma(lemma: lemmas::Checked) -> Entry {
    let range = format!(
        "all {} connected graphs of up to {} vertices, d = 0 to {LEMMA_D}",
        lemma.graphs, lemma.most_vertices
    );
    let result = lemma.counterexample.map_or(Ok(range), |graph| Err(format!("fails on {graph}")));
    let claim = Claim::stated(ClaimKind::Lemma, lemma.name, &as_tried(lemma.statement), None);
    Entry { rests_on: Some(lemma.graphs as u64), ..Entry::new(claim, exact(result)) }
}

pub fn of_algebra(checked: algebra::Checked) -> Entry {
    let claim = Claim::stated(ClaimKind::Algebra, checked.name, &checked.words, None);
    Entry::new(claim, exact(checked.result))
}

pub fn of_erratum(erratum: &Erratum) -> Entry {
    let (verdict, finding) = match erratum.is_confirmed {
        true => (Verdict::Erratum, &*erratum.finding),
        false => (Verdict::Violated, "The witness does not show this erratum."),
    };
    let (printed, measured) = erratum.factors.unzip();
    let claim = Claim::stated(ClaimKind::Erratum, &erratum.claim, &erratum.title, printed);
    let outcome = (verdict, format!("{finding} Witness: {}", erratum.graph6));
    Entry { measured, ..Entry::new(Claim { d: Some(erratum.d), ..claim }, outcome) }
}
