//! The growth of every solver's tree, on every family.

use bdvd_ledger::{Rival, listed};
use bdvd_plot::Figure;
use bdvd_plot::canvas::Label;
use bdvd_plot::chart::{Axis, Chart, INK, Style, panels};
use bdvd_statistics::Mean;
use itertools::Itertools;

use super::Reproduction;
use crate::Table;
use crate::page::{Block, Section};
use crate::sections::curves::degree_label;
use crate::sections::estimated_growth::{self, fastest, with_results};
use crate::sections::legend::Legend;
use crate::table::Cell::{Budgets, Tidy};
use crate::table::table;

impl Reproduction<'_> {
    fn who_is_who(&self) -> String {
        let built_in = [Rival::PAPERS, Rival::BASELINE, Rival::SHORT, Rival::MACHINE_MADE]
            .into_iter()
            .filter(|rival| self.evidence.is_itself(&rival.solver));
        match &*listed(built_in.map(|Rival { solver, role, .. }| format!("{solver} is {role}"))) {
            "" => String::new(),
            roles => format!(" {roles}."),
        }
    }

    /// Each solver's bound, above its growth on every family.
    fn figure(&self) -> Option<Figure> {
        let measured =
            || self.estimates.iter().filter(|own| own.result().is_some() && own.alpha.is_some());
        let highest = |solver: &String| {
            let own = measured().filter(|own| own.solver == *solver);
            own.filter_map(|own| Some(own.alpha? - own.d as f64)).fold(f64::MIN, f64::max)
        };
        let mut solvers = measured().map(|own| own.solver.clone()).unique().collect_vec();
        solvers.sort_by(|a, b| highest(b).total_cmp(&highest(a)));
        let legend = Legend::of(measured().map(|own| own.class()));
        let panel = |d: usize| {
            let names = Axis::Named(Label::default(), solvers.clone());
            let mut chart = Chart::new(degree_label(d), Axis::Real("growth".into()), names);
            for (y, solver) in (0..).map(f64::from).zip(&solvers) {
                let own = self.growths(solver, d).collect_vec();
                let bound = own.first().and_then(|own| own.alpha);
                let bar = bound.map(|bound| [(bound, y - 0.4), (bound, y + 0.4)]);
                chart.add("bound", INK, Style::Strokes, bar.into_iter().flatten());
                for own in own {
                    let colour = legend.colour(&own.class());
                    let point =
                        own.result().map(|(_, growth)| (growth.value, y + legend.offset(colour)));
                    chart.add(legend.name(colour), colour, Style::Points, point);
                }
            }
            chart
        };
        let (_, last, _) = fastest(measured())?;
        let caption = format!(
            "Each marker is one family of graphs: the factor by which the solver's tree grows with each step of k, estimated over k = {}. The bar is the factor that the solver claims, which bounds its growth only in the limit.{}",
            Budgets(last.from_k, last.k),
            self.who_is_who()
        );
        let charts = measured().map(|own| own.d).unique().sorted().map(panel);
        Some(panels("headline", charts.collect(), caption))
    }

    fn tidy_growth(&self) -> Table {
        let pairs = self.estimates.iter().map(|own| (own.d, &own.solver)).unique();
        let largest = pairs.filter_map(|(d, solver)| fastest(self.growths(solver, d)));
        table!("largest-growth", for (best, point, growth) in largest => {
            "d" => best.d,
            "solver" => &best.solver,
            "bound" => best.alpha.map(Tidy),
            "largest_growth" => Tidy(growth.value),
            "error" => Tidy(growth.error),
            "from_k" => point.from_k,
            "k" => point.k,
            "series" => &best.series,
        })
    }

    fn growth_by_series(&self) -> Table {
        table!("growth-by-series", for (own, _, growth) in with_results(self.estimates) => {
            "d" => own.d,
            "solver" => &own.solver,
            "family" => &own.family,
            "series" => &own.series,
            "graphs" => own.graphs,
            "bound" => own.alpha.map(Tidy),
            "growth" => Tidy(growth.value),
            "error" => Tidy(growth.error),
        })
    }

    pub(super) fn largest_growth(&self, solver: &str, d: usize) -> Option<Mean> {
        fastest(self.growths(solver, d)).map(|(_, _, growth)| growth)
    }

    pub(super) fn growth(&self) -> Option<Section> {
        let mut section = estimated_growth::section(self.estimates, Some(self.evidence.solver()))?;
        let tables = [self.growth_by_series(), self.tidy_growth()].map(Block::Data);
        section.blocks.push(Block::Files(
            "The growth on every family, and the largest".into(),
            tables.into(),
        ));
        section.blocks.insert(1, Block::Figures(Vec::from_iter(self.figure())));
        Some(section.folded_after(1, "Each solver's growth on each family, and against k"))
    }
}
