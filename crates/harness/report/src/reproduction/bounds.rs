//! The first figure: each case's bound, beside its effective factor and its share on each kind of graph.

use std::iter::repeat;

use bdvd_analysis::series::Class;
use bdvd_ledger::usage::Case;
use bdvd_ledger::{ClaimKind, Entry, OTHER_CASES, listed};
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
use crate::table::Cell::{Factor, Named, Tidy, UpperBound};
use crate::table::{Cell, shortened, table};

/// Each figure has this many values of d.
const PER_FIGURE: usize = 2;
/// A rule set may have hundreds of cases. A figure has this many, with the largest bounds.
const MOST_ROWS: usize = 18;
const FACTOR: &str = "A step with the effective factor $z$ multiplies the leaves by $z$ for each vertex that it deletes. Its share is its part of the deletions on the way to a random leaf. The shaded cases have the largest bound.";
const CAPTION: &str = "The gap between a marker and its bar is what the analysis gives away on those graphs. Each number pools the deepest whole tree of each graph. Cases that cannot occur are left out.";
const UNMEASURED: &str = "This record has no effective factors, so only the bounds are drawn. A new run of reproduce measures them.";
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

/// With one significant digit, or in whole percents. Only the whole reads as 100%.
fn percent(share: f64) -> String {
    match 100.0 * share {
        tiny if tiny < 0.001 => "<0.001%".into(),
        small if small < 0.95 => format!("{small:.*}%", -(small / 0.95).log10().floor() as usize),
        most if most >= 99.5 && share < 1.0 - 1e-12 => ">99%".into(),
        other => format!("{other:.0}%"),
    }
}

/// The reachable cases with the largest bound.
fn worst<'a>(cases: &[&'a Case<'a>]) -> Vec<&'a Case<'a>> {
    let reachable = cases.iter().copied().filter(|case| is_reachable(case));
    let bounded = reachable.filter(|case| case.entry.claim.factor().is_some());
    bounded.max_set_by(|a, b| bound(a).total_cmp(&bound(b)))
}

/// The reachable cases in their order, or `most` of them with the largest bounds.
fn shown<'a>(cases: &[&'a Case<'a>], most: usize) -> Vec<&'a Case<'a>> {
    let reachable = cases.iter().copied().filter(|case| is_reachable(case)).enumerate();
    let largest = reachable.sorted_by(|a, b| bound(b.1).total_cmp(&bound(a.1))).take(most);
    largest.sorted_by_key(|&(place, _)| place).map(|(_, case)| case).collect()
}

/// The kinds of graph on which effective factors were measured.
fn classes<'a>(cases: &[&'a Case]) -> Vec<&'a Class> {
    let measured = cases.iter().flat_map(|case| &case.uses).filter(|own| own.effect.is_some());
    measured.map(|own| &own.class).sorted().dedup().collect()
}

/// As in "2.9626 (64%)", or with other `brackets`.
fn effect_on(case: &Case, class: &Class, [open, close]: [&str; 2]) -> Cell {
    let effect = case.uses.iter().find(|own| own.class == *class).and_then(|own| own.effect);
    let text = |factor, share| format!("{} {open}{}{close}", Factor(factor), percent(share));
    effect.and_then(|effect| Some(text(effect.factor?, effect.share))).into()
}

/// As in "k = 7 to 11".
fn budgets(cases: &[&Case]) -> Option<String> {
    let all = cases.iter().flat_map(|case| &case.uses).filter_map(|own| own.budgets);
    let (least, most) = all.flat_map(<[usize; 2]>::from).minmax().into_option()?;
    Some(if least == most { format!("k = {most}") } else { format!("k = {least} to {most}") })
}

/// The chart and the table of one d. The first case is on top.
fn rows_of(title: Label, cases: &[&Case], legend: &Legend) -> Rows {
    let placed = || (0..).map(|row| -f64::from(row)).zip(cases.iter().copied());
    let ticks = placed().map(|(y, case)| (y, case_name(case.entry).into())).collect();
    let names =
        Axis::Given(Label::default(), Scale { places: 0.5 - cases.len() as f64..0.5, ticks });
    let mut chart = Chart::new("", Axis::Real("factor".into()), names);
    for (y, case) in placed() {
        let bar = case.entry.claim.factor().map(|bound| [(bound, y - 0.45), (bound, y + 0.45)]);
        chart.add("bound", INK, Style::Strokes, bar.into_iter().flatten());
        for (own, effect) in case.uses.iter().filter_map(|own| Some((own, own.effect?))) {
            let colour = legend.colour(&own.class);
            let point = effect.factor.map(|factor| (factor, y - legend.offset(colour)));
            chart.add(legend.name(colour), colour, Style::Points, point);
        }
    }
    let column = |heading: String, cell: &dyn Fn(&Case) -> Cell| {
        let cells = cases.iter().map(|case| cell(case).to_string());
        [heading].into_iter().chain(cells).map(Label::from).collect()
    };
    let bounds = column("bound".into(), &|case| case.entry.claim.factor().map(UpperBound).into());
    let effects = classes(cases)
        .into_iter()
        .map(|class| column(class.to_string(), &|case| effect_on(case, class, ["(", ")"])));
    let worst = worst(cases);
    let shaded = cases.iter().positions(|case| worst.iter().any(|own| own.entry == case.entry));
    Rows {
        title,
        chart,
        columns: [bounds].into_iter().chain(effects).collect(),
        heading: format!("effective factor (share), at {}", budgets(cases).unwrap_or_default())
            .into(),
        shaded: shaded.collect(),
    }
}

/// The first figure's table at its lowest d, for a terminal: a title, and at most `most` rows.
pub fn at_lowest_d(cases: &[Case], most: usize) -> Option<String> {
    let (d, cases) = group_by(cases, |case| case.entry.claim.d).into_iter().next()?;
    let (budgets, rows) = (budgets(&cases)?, shown(&cases, most));
    let mut table = table!("", for case in &rows => {
        "" => Named(case_name(case.entry)),
        "bound" => case.entry.claim.factor().map(UpperBound),
    });
    for class in classes(&cases) {
        // With brackets, four classes would not fit 80 columns.
        table.append(
            table!("", for case in &rows => { class.to_string() => effect_on(case, class, ["", ""]) }),
        );
    }
    let some = if rows.len() < shown(&cases, usize::MAX).len() {
        "The steps with the largest bounds"
    } else {
        "Each step"
    };
    Some(format!(
        "{some} at d = {}: effective factor and share by kind of graph, {budgets}\n{table}",
        d?
    ))
}

impl Reproduction<'_> {
    /// The first is `step-bounds`, and has the lowest d.
    pub(super) fn bound_figures(&self, cases: &[Case]) -> Vec<Figure> {
        let by_d = group_by(cases, |case| case.entry.claim.d.unwrap_or_default());
        let figure = |(place, chunk): (usize, &[(usize, Vec<&Case>)])| {
            let all_cases = chunk.iter().flat_map(|(_, cases)| cases).copied().collect_vec();
            let classes = classes(&all_cases);
            let mut caption = match (place, classes.is_empty()) {
                (_, true) => UNMEASURED.to_owned(),
                (0, false) => CAPTION.to_owned(),
                _ => "As the first figure, for larger d.".to_owned(),
            };
            let legend = Legend::of(classes.into_iter().cloned());
            let all = chunk.iter().map(|(d, cases)| {
                if shown(cases, usize::MAX).len() > MOST_ROWS {
                    caption +=
                        &format!(" At d = {d}, only the {MOST_ROWS} largest bounds are drawn.");
                }
                rows_of(self.source_of_bound(*d, cases), &shown(cases, MOST_ROWS), &legend)
            });
            let all = all.collect();
            let name = if place == 0 { "step-bounds" } else { "step-bounds-higher-d" };
            rows(name, all, &self.notes(&all_cases), caption)
        };
        by_d.chunks(PER_FIGURE).enumerate().map(figure).collect()
    }

    /// What a reader needs who has only the figure.
    fn notes(&self, cases: &[&Case]) -> Vec<Label> {
        let has_step = |number| cases.iter().any(|case| step(case.entry) == Some(number));
        let x_counts =
            X_COUNTS.iter().filter(|(step, _)| self.is_of_the_paper() && has_step(*step));
        let x_counts = x_counts.map(|(_, text)| Label::math(text));
        [Label::math(FACTOR)].into_iter().chain(x_counts).collect()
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
        "effective_factor" => own.effect.and_then(|effect| effect.factor).map(Tidy),
        "deletion_share" => own.effect.map(|effect| Tidy(effect.share)),
        "least_k" => own.budgets.map(|(least, _)| least),
        "most_k" => own.budgets.map(|(_, most)| most),
    })
}

#[test]
fn a_percentage_is_never_rounded_to_none_or_to_all() {
    let shown = [1e-9, 0.000_024, 0.000_96, 0.009_6, 0.5, 0.999, 1.0].map(percent);
    assert_eq!(shown, ["<0.001%", "0.002%", "0.1%", "1%", "50%", ">99%", "100%"]);
}
