//! The first screen: whether the theorems hold, how we know, and how tight they are.

use bdvd_search::branching::Verdict;
use itertools::Itertools;

use super::Reproduction;
use crate::analysis::claims::Kind;
use crate::canvas::Label;
use crate::chart::{Axis, Chart, INK, Style, panels};
use crate::page::{Block, Figure};
use crate::table::{factor, number, or_dash, row, with_error};
use crate::{Table, estimates};

const PROBLEM: &str = "The problem is to delete at most k vertices so that no degree exceeds d. A branching algorithm has the factor α if its search tree never has more than α^k leaves.";
const PAPER: &str = "Mingyu Xiao (COCOON 2016) claims 3.0645 for d = 2, and d+1 for larger d.";

/// As in "2, 3 and 4".
pub fn listed(items: impl IntoIterator<Item = impl ToString>) -> String {
    let mut items = items.into_iter().map(|item| item.to_string()).collect_vec();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

impl Reproduction<'_> {
    pub fn has_failed(&self) -> bool {
        self.claims.iter().any(|claim| claim.verdict.is_failure())
    }

    fn at(&self, kind: Kind, verdict: Verdict) -> Vec<usize> {
        self.of_kind(kind)
            .filter(|claim| claim.verdict == verdict)
            .filter_map(|claim| claim.d)
            .collect()
    }

    pub(super) fn verdict(&self) -> String {
        let failed = self.claims.iter().filter(|claim| claim.verdict.is_failure());
        if self.has_failed() {
            return format!(
                "No. These checks failed: {}.",
                listed(failed.map(|claim| &claim.claim).unique())
            );
        }
        let proved = self.at(Kind::Proof, Verdict::Proved);
        let unproved = self
            .of_kind(Kind::Trees)
            .filter_map(|claim| claim.d)
            .filter(|d| !proved.contains(d))
            .collect_vec();
        let rest = (!unproved.is_empty())
            .then(|| format!(" At d = {} they are only tested here.", listed(&unproved)));
        match &proved[..] {
            [] => "Nothing exceeded a bound, but this record has no proof.".into(),
            _ => format!(
                "Yes. The bounds are proved by machine at d = {}.{} Nothing exceeded a bound.",
                listed(&proved),
                rest.unwrap_or_default()
            ),
        }
    }

    pub(super) fn headline(&self) -> Table {
        let rows = self.of_kind(Kind::Trees).map(|claim| {
            let witness = self
                .evidence
                .worst_cases
                .iter()
                .find(|case| Some(case.d) == claim.d && !case.has_failed());
            let proof = self.of_kind(Kind::Proof).find(|proof| proof.d == claim.d);
            let verdict = proof
                .map(|proof| proof.verdict)
                .filter(|&verdict| verdict != Verdict::Open && !claim.verdict.is_failure());
            let witness = witness.map(|case| format!("{:.5}", case.best.growth));
            row![
                or_dash(claim.d),
                or_dash(claim.bound),
                factor(claim.measured),
                or_dash(witness),
                verdict.unwrap_or(claim.verdict)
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

    fn how_we_know(&self) -> String {
        let count = |kind| self.of_kind(kind).filter_map(|claim| claim.rests_on).sum::<u64>();
        let assumed = self.evidence.proofs.iter().any(|proof| !proof.assumptions.is_empty());
        let proof = (count(Kind::Proof) > 0).then(|| {
            let limit = if assumed { " It checks degrees up to 20, and takes the argument for higher ones on trust." } else { "" };
            format!("The proof runs the solver's own code on {} patches: small neighbourhoods that between them cover graphs of every size.{limit} ", count(Kind::Proof))
        });
        let matches: u64 = self
            .evidence
            .audits
            .iter()
            .flat_map(|audit| &audit.cases)
            .map(|case| case.matches)
            .sum();
        format!(
            "How we know. {}Brute force has tested {matches} uses of the rules on small graphs, and whole search trees were counted.",
            proof.unwrap_or_default()
        )
    }

    fn how_tight(&self) -> Option<String> {
        let found = self
            .evidence
            .worst_cases
            .iter()
            .filter(|case| !case.has_failed() && case.bound.is_some());
        let (tight, loose): (Vec<_>, Vec<_>) =
            found.partition(|case| Some(case.best.growth) >= case.bound);
        let tight = (!tight.is_empty()).then(|| {
            format!(
                "At d = {} some graphs reach the bound exactly.",
                listed(tight.iter().map(|case| case.d))
            )
        });
        let loose = loose.iter().map(|case| {
            format!(
                "At d = {} the true worst case lies between {:.4} and {}.",
                case.d,
                (case.best.growth * 1e4).floor() / 1e4,
                or_dash(case.bound)
            )
        });
        Some(loose.chain(tight).join(" "))
            .filter(|text| !text.is_empty())
            .map(|text| format!("How tight. {text}"))
    }

    fn what_else(&self) -> Option<String> {
        let errata = self.at(Kind::Erratum, Verdict::Erratum).len();
        let errata = (errata > 0).then(|| format!("The paper has {errata} statements that are false as printed, without harm to its theorems."));
        let sets = self
            .evidence
            .discovered
            .iter()
            .filter(|proof| proof.verdict == Verdict::Proved)
            .collect_vec();
        let better = (!sets.is_empty()).then(|| {
            format!(
                "Rules that bdvd discovered are proved to reach {}.",
                listed(sets.iter().map(|proof| format!(
                    "{} at d = {}",
                    or_dash(proof.factor),
                    proof.d
                )))
            )
        });
        Some(errata.into_iter().chain(better).join(" ")).filter(|text| !text.is_empty())
    }

    /// Each solver's bound, above its growth on every family.
    fn figure(&self) -> Option<Figure> {
        let measured =
            || self.estimates.iter().filter(|own| own.result().is_some() && own.alpha.is_some());
        let highest = |solver: &&String| {
            measured()
                .filter(|own| own.solver == **solver)
                .filter_map(|own| Some(own.alpha? - own.d as f64))
                .fold(f64::MIN, f64::max)
        };
        let solvers = measured()
            .map(|own| &own.solver)
            .unique()
            .sorted_by(|a, b| highest(b).total_cmp(&highest(a)))
            .collect_vec();
        let panel = |d: usize| {
            let names = Axis::Named(
                Label::default(),
                solvers.iter().map(|name| name.to_string()).collect(),
            );
            let mut chart =
                Chart::new(Label::math(&format!("$d$ = {d}")), Axis::Real("growth".into()), names);
            for (y, solver) in (0..).map(f64::from).zip(&solvers) {
                let own = self.growths(solver, d).collect_vec();
                let bound = own.first().and_then(|own| own.alpha);
                chart.add(
                    "bound",
                    INK,
                    Style::Strokes,
                    bound.into_iter().flat_map(|bound| [(bound, y - 0.4), (bound, y + 0.4)]),
                );
                for own in own {
                    let class = crate::analysis::series::Class::of(&own.family);
                    let point = own
                        .result()
                        .map(|(_, growth)| (growth.value, y + 0.17 * (class as u8 as f64 - 1.5)));
                    chart.add(class.to_string(), class as usize, Style::Points, point);
                }
            }
            chart
        };
        let (last, _) = estimates::fastest(measured())?.result()?;
        let caption = format!(
            "Each marker is one family of graphs: the factor by which the solver's tree grows with each step of k, estimated over k = {} to {}. The bar is the most that the solver's analysis allows. hitting-set is the paper's rival, star the plain baseline, and discovered is bdvd's own.",
            or_dash(last.from_k),
            last.k
        );
        Some(panels(
            "headline",
            measured().map(|own| own.d).unique().sorted().map(panel).collect(),
            caption,
        ))
    }

    fn tidy_growth(&self) -> Table {
        let rows = self.estimates.iter().map(|own| (own.d, &own.solver)).unique().filter_map(
            |(d, solver)| {
                let best = estimates::fastest(self.growths(solver, d))?;
                let (point, growth) = best.result()?;
                Some(row![
                    d,
                    solver,
                    number(best.alpha),
                    number(growth.value),
                    number(growth.error),
                    or_dash(point.from_k),
                    point.k,
                    best.series
                ])
            },
        );
        Table::new(
            "largest-growth",
            &["d", "solver", "bound", "largest_growth", "error", "from_k", "k", "series"],
            rows,
        )
    }

    pub(super) fn largest_growth(&self, solver: &str, d: usize) -> String {
        with_error(
            estimates::fastest(self.growths(solver, d)).and_then(|best| Some(best.result()?.1)),
        )
    }

    pub(super) fn answer(&self) -> Vec<Block> {
        let banner = if self.has_failed() { Block::Alert } else { Block::Good };
        let problem = if self.evidence.solver.is_none() {
            format!("{PROBLEM} {PAPER}")
        } else {
            PROBLEM.into()
        };
        let texts = [Some(problem), Some(self.how_we_know()), self.how_tight(), self.what_else()];
        let left = [banner(self.verdict())]
            .into_iter()
            .chain(texts.into_iter().flatten().map(Block::Text));
        vec![
            Block::Beside(left.collect(), vec![Block::Figures(Vec::from_iter(self.figure()))]),
            Block::Table(self.headline()),
            Block::text(
                "The emitted factor is that of the branches which a rule really made in the counted trees. “proved” means for every graph, and “supported” that no counted tree exceeded the bound.",
            ),
            Block::Data(self.tidy_growth()),
        ]
    }
}
