//! The first figure: each case's bound, beside what it gave on average and how much of the tree it made.

use std::iter::repeat;

use bdvd_ledger::usage::{Case, Use};
use bdvd_ledger::{ClaimKind, Entry, OTHER_CASES, listed, with_commas};
use bdvd_plot::Figure;
use bdvd_plot::canvas::Label;
use bdvd_plot::chart::{Axis, Chart, INK, Rows, Scale, Style, rows};
use bdvd_record::group_by;
use bdvd_search::branching::{Verdict, rounded_up};
use itertools::Itertools;

use super::Reproduction;
use crate::Table;
use crate::sections::curves::degree_label;
use crate::sections::legend::Legend;
use crate::table::Cell::{Tidy, UpperBound};
use crate::table::{Cell, shortened, table};

/// Each figure has this many values of d.
const PER_FIGURE: usize = 2;
/// A rule set may have hundreds of cases. Those with the largest bounds are drawn.
const MOST_ROWS: usize = 18;
const HOW_TO_READ: &str = "Each row is one case of a step. The bar and the first number are the factor that the analysis allows it, and a marker is the mean factor of the branches that it really made in the counted trees. The percentages are the part of those trees' inner nodes that it made.";
const FACTOR: &str = "A tree that always branches with factor $z$ has about $z^k$ leaves, for $k$ deletions. A marker is the mean factor measured on those graphs. The shaded cases have the largest bound.";
/// What the paper's x counts, in each step that has one.
const X_COUNTS: [(u32, &str); 2] = [
    (3, "In Step 3, $x$ counts the common neighbours of two adjacent vertices."),
    (7, "In Step 7, $x$ counts the further common neighbours of the ends of a 3-vertex path."),
];

fn step(entry: &Entry) -> Option<u32> {
    entry.claim.case().map(|case| case.step)
}

fn bound(case: &Case) -> f64 {
    case.entry.claim.factor().unwrap_or(0.0)
}

fn is_reachable(case: &Case) -> bool {
    case.entry.verdict != Verdict::Unreachable
}

/// As in "Step 7, x = 1".
fn case_name(entry: &Entry) -> String {
    let case = match entry.claim.case_name() {
        OTHER_CASES => "other cases".into(),
        case => shortened(case, 16).replace("deg=", "degree ").replace('=', " = "),
    };
    format!("Step {}, {case}", Cell::from(step(entry))).trim_end_matches([',', ' ']).into()
}

/// With one significant digit, or in whole percents. Only all the nodes read as 100%.
fn percent(share: f64) -> String {
    match 100.0 * share {
        0.0 => "never".into(),
        tiny if tiny < 0.001 => "<0.001%".into(),
        small if small < 0.95 => format!("{small:.*}%", -(small / 0.95).log10().floor() as usize),
        most if most >= 99.5 && share < 1.0 => ">99%".into(),
        other => format!("{other:.0}%"),
    }
}

/// The reachable cases with the largest bound.
fn worst<'a>(cases: &[&'a Case<'a>]) -> Vec<&'a Case<'a>> {
    let reachable = cases.iter().copied().filter(|case| is_reachable(case));
    let bounded = reachable.filter(|case| case.entry.claim.factor().is_some());
    bounded.max_set_by(|a, b| bound(a).total_cmp(&bound(b)))
}

/// The chart and the table of one d. The first case is on top.
fn rows_of(title: Label, cases: &[&Case], legend: &Legend) -> Rows {
    let placed = || (0..).map(|row| -f64::from(row)).zip(cases.iter().copied());
    let ticks = placed().map(|(y, case)| (y, case_name(case.entry).into())).collect();
    let names =
        Axis::Given(Label::default(), Scale { places: 0.5 - cases.len() as f64..0.5, ticks });
    let mut chart = Chart::new("", Axis::Real("branching factor".into()), names);
    for (y, case) in placed().filter(|(_, case)| is_reachable(case)) {
        let bar = case.entry.claim.factor().map(|bound| [(bound, y - 0.45), (bound, y + 0.45)]);
        chart.add("bound", INK, Style::Strokes, bar.into_iter().flatten());
        for own in &case.uses {
            let colour = legend.colour(&own.class);
            let mean = own.mean_factor.map(|mean| (mean, y - legend.offset(colour)));
            chart.add(legend.name(colour), colour, Style::Points, mean);
        }
    }
    let column = |heading: String, cell: &dyn Fn(&Case) -> Option<String>| {
        let cells = cases.iter().map(|case| cell(case).filter(|_| is_reachable(case)));
        let cells = cells.map(|text| Cell::from(text).to_string());
        [heading].into_iter().chain(cells).map(Label::from).collect()
    };
    let bounds =
        column("bound".into(), &|case| Some(UpperBound(case.entry.claim.factor()?).to_string()));
    let classes = cases.iter().flat_map(|case| &case.uses).map(|own| &own.class).sorted().dedup();
    let shares = classes.map(|class| {
        column(class.to_string(), &|case| {
            Some(percent(case.uses.iter().find(|own| own.class == *class)?.share()))
        })
    });
    let worst = worst(cases);
    let shaded = cases.iter().positions(|case| worst.iter().any(|own| own.entry == case.entry));
    Rows {
        title,
        chart,
        columns: [bounds].into_iter().chain(shares).collect(),
        heading: "share of inner nodes, by kind of graph".into(),
        shaded: shaded.collect(),
    }
}

/// How often the one case that sets the bound fired, if there is only one.
fn how_seldom(d: usize, cases: &[&Case]) -> Option<String> {
    let only = worst(cases).into_iter().exactly_one().ok()?;
    let (fired, idle): (Vec<&Use>, Vec<_>) = only.uses.iter().partition(|own| own.firings > 0);
    let fired = fired.iter().map(|own| {
        let [firings, all] = [own.firings, own.all_firings].map(with_commas);
        format!("{firings} of the {all} inner nodes on {} graphs", own.class)
    });
    let idle_classes = idle.iter().map(|own| &own.class);
    let idle_nodes: u64 = idle.iter().map(|own| own.all_firings).sum();
    let idle = (idle_nodes > 0).then(|| {
        format!("none of the {} on {} graphs", with_commas(idle_nodes), listed(idle_classes))
    });
    let counts = fired.chain(idle).join(", and ");
    Some(format!(" At d = {d}, the shaded case made {counts}."))
}

impl Reproduction<'_> {
    /// The first is `step-bounds`, and has the lowest d.
    pub(super) fn bound_figures(&self, cases: &[Case]) -> Vec<Figure> {
        let by_d = group_by(cases, |case| case.entry.claim.d.unwrap_or_default());
        let by_d = by_d.into_iter().collect_vec();
        let figure = |(place, chunk): (usize, &[(usize, Vec<&Case>)])| {
            let shown = chunk.iter().flat_map(|(_, cases)| cases).copied().collect_vec();
            let legend =
                Legend::of(shown.iter().flat_map(|case| &case.uses).map(|own| own.class.clone()));
            let mut caption = HOW_TO_READ.to_owned();
            let all = chunk.iter().map(|(d, cases)| {
                caption.extend(how_seldom(*d, cases));
                let mut drawn = cases.clone();
                if drawn.len() > MOST_ROWS {
                    drawn.sort_by(|a, b| bound(b).total_cmp(&bound(a)));
                    drawn.truncate(MOST_ROWS);
                    caption +=
                        &format!(" At d = {d}, only the {MOST_ROWS} largest bounds are drawn.");
                }
                rows_of(self.source_of_bound(*d, cases), &drawn, &legend)
            });
            let all = all.collect();
            let name = if place == 0 { "step-bounds" } else { "step-bounds-higher-d" };
            rows(name, all, &self.notes(&shown), caption)
        };
        by_d.chunks(PER_FIGURE).enumerate().map(figure).collect()
    }

    /// What a reader needs who has only the figure.
    fn notes(&self, cases: &[&Case]) -> Vec<Label> {
        let has_step = |number| cases.iter().any(|case| step(case.entry) == Some(number));
        let x_counts =
            X_COUNTS.iter().filter(|(step, _)| self.is_of_the_paper() && has_step(*step));
        let has_dashes = cases.iter().any(|case| !is_reachable(case));
        let dashes = if has_dashes { " A row of dashes is a case that cannot occur." } else { "" };
        let x_counts = x_counts.map(|(_, text)| Label::math(text));
        [Label::math(FACTOR).then(dashes)].into_iter().chain(x_counts).collect()
    }

    fn source_of_bound(&self, d: usize, cases: &[&Case]) -> Label {
        let claimed = self.ledger.of_kind(ClaimKind::Trees).find(|entry| entry.claim.d == Some(d));
        let worst = worst(cases);
        let source = match &worst[..] {
            [only] => format!(" from {}", case_name(only.entry)),
            several => {
                let steps =
                    several.iter().filter_map(|case| step(case.entry)).unique().collect_vec();
                format!(" from Step{} {}", if steps.len() > 1 { "s" } else { "" }, listed(steps))
            }
        };
        // With potentials, or with a claim that is too low or too high, no case sets the factor.
        let is_its_source = |factor: &f64| {
            worst.first().is_some_and(|case| rounded_up(bound(case), 4) == rounded_up(*factor, 4))
        };
        let factor = claimed.and_then(|entry| entry.claim.factor()).filter(is_its_source);
        let said = factor.map(|factor| format!(": the factor {factor} comes{source}"));
        Label::from("Degree bound ").then(degree_label(d)).then(said.unwrap_or_default())
    }
}

/// The numbers of the figures.
pub fn table(cases: &[Case]) -> Table {
    let uses = cases.iter().flat_map(|case| repeat(case.entry).zip(&case.uses));
    table!("step-bounds", for (entry, own) in uses => {
        "d" => entry.claim.d,
        "step" => step(entry),
        "case" => entry.claim.case_name().to_owned(),
        "kind" => own.class.to_string(),
        "bound" => entry.claim.factor().map(Tidy),
        "mean" => own.mean_factor.map(Tidy),
        "largest" => own.largest_factor.map(Tidy),
        "firings" => own.firings,
        "all_firings" => own.all_firings,
    })
}

#[test]
fn a_percentage_is_never_rounded_to_none_or_to_all() {
    let shown = [0.0, 1e-9, 0.000_024, 0.000_96, 0.009_6, 0.5, 0.999, 1.0].map(percent);
    assert_eq!(shown, ["never", "<0.001%", "0.002%", "0.1%", "1%", "50%", ">99%", "100%"]);
}
