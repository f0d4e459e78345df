//! The first screen: whether the theorems hold, how we know, and how tight they are.

use bdvd_analysis::verdicts::is_tight;
use bdvd_ledger::{Claim, ClaimKind, Conclusion, Entry, LeanCheck, Topic, listed, with_commas};
use bdvd_plot::Figure;
use bdvd_search::branching::LeafBound;
use bdvd_search::branching::Verdict;
use itertools::Itertools;

use super::Reproduction;
use crate::Table;
use crate::page::Block;
use crate::table::Cell::{Exact, LowerBound, UpperBound};
use crate::table::{Cell, table};

const PROBLEM: &str = "The problem is to delete at most k vertices so that no degree exceeds d. A branching algorithm has the factor α if its search tree never has more than C·α^k leaves, for some constant C.";
const PAPER: &str = "Mingyu Xiao (COCOON 2016) claims 3.0645 for d = 2, and d+1 for larger d.";
const COLUMNS: &str = "The emitted factor is that of the branches which a rule listed, rounded up as the bound is. It is the check of the bound. “proved” means for every graph, up to any degree that the first line names, and “supported” that no counted tree exceeded the bound.";

/// The largest in the trees of `entry`. With potentials, what is measured is a cost instead.
fn emitted_factor(entry: &Entry) -> Option<f64> {
    entry.measured.filter(|_| !entry.claim.bound.is_some_and(LeafBound::is_amortised))
}

impl Reproduction<'_> {
    /// The growth of the worst graph found, if the real search has confirmed it.
    pub(super) fn worst_growth(&self, d: Option<usize>) -> Option<f64> {
        let mut confirmed = self.ledger.with_verdict(ClaimKind::WorstCase, Verdict::Supported);
        confirmed.find(|entry| entry.claim.d == d)?.measured
    }

    fn headline(&self) -> Table {
        table!("headline", for entry in self.ledger.of_kind(ClaimKind::Trees) => {
            "d" => entry.claim.d,
            "claimed factor" => entry.claim.factor().map(Exact),
            "largest emitted factor" => emitted_factor(entry).map(UpperBound),
            "growth of the worst graph found" => self.worst_growth(entry.claim.d).map(LowerBound),
            "verdict" => entry.verdict,
        })
    }

    /// For a run that has left the proofs in `formal/` alone.
    pub(super) fn unchecked_proof(&self) -> Option<&'static str> {
        matches!(self.evidence.lean, Some(LeanCheck::NotRun(_))).then_some(
            "The repository has a Lean proof for every d ≥ 2, which this run did not check.",
        )
    }

    fn machine_proofs(&self) -> Option<String> {
        let proved = || self.ledger.with_verdict(ClaimKind::Proof, Verdict::Proved);
        let patches = with_commas(proved().filter_map(|entry| entry.rests_on).sum1::<u64>()?);
        let method = match self.evidence.proofs.iter().any(|proof| proof.is_of_rule_set) {
            true => "a checker has verified the rule set's",
            false => "a proof runs the solver's own code on",
        };
        let limit = proved().filter_map(|entry| entry.claim.most_degree).min().map(|degree| {
            format!(" It checks degrees up to {degree}, and takes the argument for higher ones on trust.")
        });
        Some(format!(
            "At d = {}, {method} {patches} patches: small neighbourhoods that between them cover graphs of every size.{}",
            listed(proved().filter_map(|entry| entry.claim.d)),
            limit.unwrap_or_default()
        ))
    }

    fn how_we_know(&self) -> String {
        let lean = self.evidence.is_proved_in_lean().then_some(
            "Lean has checked a proof for every d ≥ 2 and all degrees, of the same algorithm written in Lean.",
        );
        let cases = self.evidence.audits.iter().flat_map(|audit| &audit.cases);
        let tested = with_commas(cases.map(|case| case.matches - case.unchecked).sum::<u64>());
        let tests = format!(
            "Brute force has tested {tested} uses of the rules on small graphs, and whole search trees were counted."
        );
        let proofs = self.machine_proofs();
        let sentences =
            [Some("How we know."), lean, proofs.as_deref(), Some(&tests), self.unchecked_proof()];
        sentences.into_iter().flatten().join(" ")
    }

    fn how_tight(&self) -> Option<String> {
        let (mut sentences, mut tight) = (Vec::new(), Vec::new());
        for entry in self.ledger.of_kind(ClaimKind::Trees) {
            let (d, claim) = (Cell::from(entry.claim.d), &entry.claim);
            let Some((growth, bound)) = self.worst_growth(claim.d).zip(claim.factor()) else {
                continue;
            };
            let least = LowerBound(growth);
            if is_tight(bound, growth) {
                tight.push(d);
            } else if entry.verdict == Verdict::Proved {
                sentences.push(format!(
                    "At d = {d} the true worst case lies between {least} and {bound}."
                ));
            } else {
                sentences.push(format!("At d = {d} the true worst case is at least {least}."));
            }
        }
        if !tight.is_empty() {
            sentences
                .push(format!("At d = {} some graphs reach the bound exactly.", listed(tight)));
        }
        (!sentences.is_empty()).then(|| format!("How tight. {}", sentences.join(" ")))
    }

    fn proved_rule_sets(&self) -> impl Iterator<Item = &Claim> {
        let claims = self
            .ledger
            .with_verdict(ClaimKind::Discovered, Verdict::Proved)
            .map(|entry| &entry.claim);
        claims.filter(|claim| claim.topic == Topic::RuleSet)
    }

    fn what_else(&self) -> Option<String> {
        let errata = self.ledger.with_verdict(ClaimKind::Erratum, Verdict::Erratum).count();
        let errata = (errata > 0).then(|| format!("The paper has {errata} statements that are false as printed, without harm to its theorems."));
        let reached = |claim: &Claim| {
            format!("{} at d = {}", Cell::from(claim.factor().map(Exact)), Cell::from(claim.d))
        };
        let sets = self.proved_rule_sets().map(reached).collect_vec();
        let better = (!sets.is_empty()).then(|| {
            format!("Rules that bdvd discovered are proved to have the factors {}.", listed(sets))
        });
        Some(errata.into_iter().chain(better).join(" ")).filter(|text| !text.is_empty())
    }

    pub(super) fn answer(&self, figure: Option<Figure>) -> Vec<Block> {
        let banner = match self.conclusion {
            Conclusion::No(_) | Conclusion::Undecided(_) | Conclusion::Unchecked => Block::Alert,
            _ => Block::Good,
        };
        let problem =
            if self.is_of_the_paper() { format!("{PROBLEM} {PAPER}") } else { PROBLEM.into() };
        let texts = [
            Some(problem),
            Some(self.how_we_know()),
            self.how_tight(),
            self.against_the_rival(),
            self.what_else(),
        ];
        let table = [Block::Table(self.headline()), Block::text(COLUMNS)];
        let texts = texts.into_iter().flatten().map(Block::Text);
        let figure = vec![Block::Figures(Vec::from_iter(figure))];
        vec![
            banner(self.conclusion.to_string()),
            Block::Beside(figure, texts.chain(table).collect()),
        ]
    }
}
