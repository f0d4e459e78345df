//! The first figure: each case's bound, beside what it gave on average and how much of the tree it made.

use bdvd_analysis::series::Class;
use bdvd_analysis::usage::{Case, Use};
use bdvd_ledger::{ClaimKind, Entry, OTHER_CASES, listed};
use bdvd_plot::Figure;
use bdvd_plot::canvas::Label;
use bdvd_plot::chart::{Axis, Chart, INK, Scale, Style, rows};
use bdvd_record::group_by;
use bdvd_search::branching::Verdict;
use itertools::Itertools;

use super::Reproduction;
use crate::Table;
use crate::table::{number, or_dash, row, shortened, upper_bound};

/// Each figure has this many values of d.
const PER_FIGURE: usize = 2;
/// A rule set may have hundreds of cases. Those with the largest bounds are drawn.
const MOST_ROWS: usize = 18;
/// The place of yellow in the palette.
const HIGHLIGHT: usize = 4;
const HOW_TO_READ: &str = "On the left, the bar and the number are the factor that the analysis allows a case, and a marker is the mean factor of the branches that it really made in the counted trees. On the right is the part of those trees' inner nodes that it made.";

fn step(entry: &Entry) -> String {
    or_dash(entry.claim.case().map(|case| case.step))
}

fn bound(case: &Case) -> f64 {
    case.entry.claim.factor().unwrap_or(0.0)
}

/// As in "Step 7, x = 1".
fn case_name(entry: &Entry) -> String {
    let case = match entry.claim.case_name() {
        OTHER_CASES => "other cases".into(),
        case => shortened(case, 16).replace("deg=", "degree ").replace('=', " = "),
    };
    format!("Step {}, {case}", step(entry)).trim_end_matches([',', ' ']).into()
}

/// A logarithmic axis of shares down to `least`, with a place of its own for a share of 0.
struct Shares {
    decades: f64,
}

impl Shares {
    fn down_to(least: f64) -> Self {
        Self { decades: 2.0 * (-least.log10() / 2.0).ceil().max(1.0) }
    }

    fn place(&self, share: f64) -> f64 {
        if share == 0.0 { -1.35 * self.decades } else { share.log10() }
    }

    fn axis(&self) -> Axis {
        let powers = (0..=self.decades as i32).rev().step_by(2).map(|power| {
            let name = if power == 0 { "1".into() } else { format!("$10^−{power}$") };
            (-f64::from(power), Label::math(&name))
        });
        let ticks = [(self.place(0.0), "never".into())].into_iter().chain(powers).collect();
        let places = -1.47 * self.decades..0.07 * self.decades;
        Axis::Given("share of the tree".into(), Scale { places, ticks })
    }
}

/// The reachable cases with the largest bound.
fn worst<'a>(cases: &[&'a Case<'a>]) -> Vec<&'a Case<'a>> {
    let reachable = cases.iter().copied().filter(|case| case.entry.verdict != Verdict::Unreachable);
    let bounded = reachable.filter(|case| case.entry.claim.factor().is_some());
    bounded.max_set_by(|a, b| bound(a).total_cmp(&bound(b)))
}

/// The two panels of one d. The first case is on top.
fn panels(cases: &[&Case], shares: &Shares) -> [Chart; 2] {
    let placed = || (0..).map(|row| -f64::from(row)).zip(cases.iter().copied());
    let names = |name: fn(&Entry) -> String| {
        let ticks = placed().map(|(y, case)| (y, name(case.entry).into())).collect();
        Axis::Given(Label::default(), Scale { places: 0.5 - cases.len() as f64..0.5, ticks })
    };
    let name = |entry: &Entry| match entry.verdict {
        Verdict::Unreachable => format!("{}, unreachable", case_name(entry)),
        _ => case_name(entry),
    };
    let mut factors = Chart::new("", Axis::Real("branching factor".into()), names(name));
    let mut parts = Chart::new(
        "",
        shares.axis(),
        names(|entry| {
            let bound = entry.claim.factor().filter(|_| entry.verdict != Verdict::Unreachable);
            bound.map(upper_bound).unwrap_or_default()
        }),
    );
    let reachable = || placed().filter(|(_, case)| case.entry.verdict != Verdict::Unreachable);
    for class in Class::ALL {
        let uses = reachable().filter_map(|(y, case)| {
            let own = case.uses.iter().find(|own| own.class == class)?;
            Some((own, y - 0.18 * (class as u8 as f64 - 1.5)))
        });
        let means = uses.clone().filter_map(|(own, y)| Some((own.mean_factor?, y)));
        factors.add("", class as usize, Style::Points, means);
        let made = uses.map(|(own, y)| (shares.place(own.share()), y));
        parts.add(class.to_string(), class as usize, Style::Points, made);
    }
    let bounds = reachable().filter_map(|(y, case)| Some((case.entry.claim.factor()?, y)));
    let bars = bounds.flat_map(|(bound, y)| [(bound, y - 0.45), (bound, y + 0.45)]);
    factors.add_beneath("bound", INK, Style::Strokes, bars);
    let worst = worst(cases);
    for (y, _) in placed().filter(|(_, case)| worst.iter().any(|own| own.entry == case.entry)) {
        factors.shade_row(y, HIGHLIGHT);
        parts.shade_row(y, HIGHLIGHT);
    }
    [factors, parts]
}

/// How often the one case that sets the bound fired, if there is only one.
fn how_seldom(d: usize, cases: &[&Case]) -> Option<String> {
    let only = worst(cases).into_iter().exactly_one().ok()?;
    let (fired, idle): (Vec<&Use>, Vec<_>) = only.uses.iter().partition(|own| own.firings > 0);
    let fired = fired.iter().map(|own| {
        format!("{} of the {} inner nodes on {} graphs", own.firings, own.all_firings, own.class)
    });
    let idle_classes = idle.iter().map(|own| own.class);
    let idle_nodes: u64 = idle.iter().map(|own| own.all_firings).sum();
    let idle = (idle_nodes > 0)
        .then(|| format!("none of the {idle_nodes} on {} graphs", listed(idle_classes)));
    let counts = fired.chain(idle).join(", and ");
    Some(format!(" At d = {d}, the shaded case made {counts}."))
}

impl Reproduction<'_> {
    /// The first is `step-bounds`, and has the lowest d.
    pub(super) fn bound_figures(&self, cases: &[Case]) -> Vec<Figure> {
        let by_d = group_by(cases, |case| case.entry.claim.d.unwrap_or_default());
        let by_d = by_d.into_iter().collect_vec();
        let figure = |(place, chunk): (usize, &[(usize, Vec<&Case>)])| {
            let uses = chunk.iter().flat_map(|(_, cases)| cases).flat_map(|case| &case.uses);
            let least = uses.map(Use::share).filter(|&share| share > 0.0).fold(1.0, f64::min);
            let (shares, mut caption) = (Shares::down_to(least), HOW_TO_READ.to_owned());
            let pairs = chunk.iter().map(|(d, cases)| {
                caption.extend(how_seldom(*d, cases));
                let mut drawn = cases.clone();
                if drawn.len() > MOST_ROWS {
                    drawn.sort_by(|a, b| bound(b).total_cmp(&bound(a)));
                    drawn.truncate(MOST_ROWS);
                    caption +=
                        &format!(" At d = {d}, only the {MOST_ROWS} largest bounds are drawn.");
                }
                (self.source_of_bound(*d, cases), panels(&drawn, &shares))
            });
            let pairs = pairs.collect();
            let name = if place == 0 { "step-bounds" } else { "step-bounds-higher-d" };
            rows(name, pairs, caption)
        };
        by_d.chunks(PER_FIGURE).enumerate().map(figure).collect()
    }

    fn source_of_bound(&self, d: usize, cases: &[&Case]) -> Label {
        let claimed = self.ledger.of_kind(ClaimKind::Trees).find(|entry| entry.claim.d == Some(d));
        let worst = worst(cases);
        let source = match &worst[..] {
            [only] => format!(" from {}", case_name(only.entry)),
            several => {
                let steps = several.iter().map(|case| step(case.entry)).unique().collect_vec();
                format!(" from Step{} {}", if steps.len() > 1 { "s" } else { "" }, listed(steps))
            }
        };
        // With potentials, or with a claim that is too low or too high, no case sets the factor.
        let is_its_source = |factor: &f64| {
            worst.first().is_some_and(|case| upper_bound(bound(case)) == upper_bound(*factor))
        };
        let factor = claimed.and_then(|entry| entry.claim.factor()).filter(is_its_source);
        let said = factor.map(|factor| format!(": the factor {factor} comes{source}"));
        Label::math(&format!("$d$ = {d}")).then(said.unwrap_or_default())
    }
}

/// The numbers of the figures.
pub fn table(cases: &[Case]) -> Table {
    let rows = cases.iter().flat_map(|Case { entry, uses }| {
        uses.iter().map(|own| {
            row![
                or_dash(entry.claim.d),
                step(entry),
                entry.claim.case_name(),
                own.class,
                number(entry.claim.factor()),
                number(own.mean_factor),
                number(own.largest_factor),
                own.firings,
                own.all_firings
            ]
        })
    });
    let columns =
        ["d", "step", "case", "kind", "bound", "mean", "largest", "firings", "all_firings"];
    Table::new("step-bounds", &columns, rows)
}
