//! The growth of every solver's tree, on every family.

use bdvd_ledger::{SolverId, listed};
use bdvd_plot::Figure;
use bdvd_plot::canvas::Label;
use bdvd_plot::chart::{Axis, Chart, INK, Style, panels};
use itertools::Itertools;

use super::Reproduction;
use crate::Table;
use crate::page::{Block, Section};
use crate::sections::curves::degree_label;
use crate::sections::estimated_growth;
use crate::sections::legend::Legend;
use crate::table::{number, or_dash, row, with_error};

const ROLES: [(SolverId, &str); 4] = [
    (SolverId::HittingSet, "the paper's rival"),
    (SolverId::Star, "the plain baseline"),
    (SolverId::Marking, "bdvd's short algorithm"),
    (SolverId::Discovered, "its machine-made one"),
];

impl Reproduction<'_> {
    fn who_is_who(&self) -> String {
        let built_in = ROLES.iter().filter(|(solver, _)| self.evidence.is_itself(solver));
        match &*listed(built_in.map(|(solver, role)| format!("{solver} is {role}"))) {
            "" => String::new(),
            roles => format!(" {roles}."),
        }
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
        let legend = Legend::of(measured().map(|own| own.class()));
        let panel = |d: usize| {
            let names = Axis::Named(
                Label::default(),
                solvers.iter().map(|name| name.to_string()).collect(),
            );
            let mut chart = Chart::new(degree_label(d), Axis::Real("growth".into()), names);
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
                    let colour = legend.colour(&own.class());
                    let point =
                        own.result().map(|(_, growth)| (growth.value, y + legend.offset(colour)));
                    chart.add(legend.name(colour), colour, Style::Points, point);
                }
            }
            chart
        };
        let (last, _) = estimated_growth::fastest(measured())?.result()?;
        let caption = format!(
            "Each marker is one family of graphs: the factor by which the solver's tree grows with each step of k, estimated over k = {} to {}. The bar is the factor that the solver claims, which bounds its growth only in the limit.{}",
            or_dash(last.from_k),
            last.k,
            self.who_is_who()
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
                let best = estimated_growth::fastest(self.growths(solver, d))?;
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

    fn growth_by_series(&self) -> Table {
        let rows = self.estimates.iter().filter_map(|own| {
            let (_, growth) = own.result()?;
            let [bound, growth, error] =
                [own.alpha, Some(growth.value), Some(growth.error)].map(number);
            Some(row![own.d, own.solver, own.family, own.series, own.graphs, bound, growth, error])
        });
        let columns = ["d", "solver", "family", "series", "graphs", "bound", "growth", "error"];
        Table::new("growth-by-series", &columns, rows)
    }

    pub(super) fn largest_growth(&self, solver: &str, d: usize) -> String {
        with_error(
            estimated_growth::fastest(self.growths(solver, d))
                .and_then(|best| Some(best.result()?.1)),
        )
    }

    pub(super) fn growth(&self) -> Option<Section> {
        let figure = Vec::from_iter(self.figure());
        let mut section =
            estimated_growth::section(self.estimates, Some(self.evidence.solver()), figure)?;
        let tables = [self.growth_by_series(), self.tidy_growth()].map(Block::Data);
        section.blocks.push(Block::Files(
            "The growth on every family, and the largest".into(),
            tables.into(),
        ));
        Some(section)
    }
}
