//! A section for each axis that a spec varies.

mod figures;
mod layout;
mod name;
mod pages;
mod tables;

use bdvd_analysis::study::{Axis, Measure, Study};
use bdvd_ledger::listed;
use bdvd_record::group_by;
use itertools::Itertools;
use layout::Layout;
use tables::Panel;

use crate::page::{Block, FileNames, Section};

/// With more tables, a page folds each away and a terminal leaves them to the page.
const MOST_OPEN_TABLES: usize = 6;
const PAIRS: &str = "Each value is a mean over graphs, with half of its 95% interval. Only the graphs' seeds are pooled, and their vertex orders unless those are the axis. Graphs with one seed are not independent of each other, so the change from the first value is taken seed by seed. A value is left out if any run there has no result, or found a solution before it had searched its whole tree.";

/// Whether it is what its spec asks about. Other sections sum up the budgets and the series.
pub fn comes_first(study: &Study) -> bool {
    !matches!(study.axis, Axis::K | Axis::Series)
}

/// As in `by-girth`.
fn file_name(study: &Study) -> String {
    let start = if study.measure == Measure::Optimum { "optimum-" } else { "" };
    format!("{start}by-{}", study.axis.name())
}

fn tables(layout: &Layout, files: &mut FileNames) -> Vec<Block> {
    let panels = Panel::all(layout);
    let blocks = panels.iter().flat_map(|panel| {
        let own = if panels.len() > 1 { panel.name.text() } else { String::new() };
        let name = files.fresh(&format!("{} {own}", file_name(layout.study)));
        let mut blocks = vec![Block::Summary(panel.values(&name))];
        let changes = panel.changes().if_any();
        blocks.extend(changes.map(|table| Block::folded("The changes, seed by seed", table)));
        blocks.extend(panel.left_out().map(Block::Text));
        if panels.len() <= MOST_OPEN_TABLES {
            return [Block::Heading(panel.title())].into_iter().chain(blocks).collect();
        }
        let gaps = if panel.left_out().is_some() { ", with values left out" } else { "" };
        vec![Block::Folded(panel.title() + gaps, blocks)]
    });
    blocks.collect()
}

fn section((axis, studies): (Axis, Vec<&Study>)) -> Section {
    let mut figure_files = FileNames::default();
    let mut table_files = FileNames::default();
    let mut blocks = vec![Block::text(PAIRS)];
    for study in &studies {
        let layout = Layout::of(study);
        blocks.push(Block::Figures(figures::measure(&layout, file_name(study), &mut figure_files)));
        blocks.extend(tables(&layout, &mut table_files));
        let [effective, emitted] = [&figures::EFFECTIVE, &figures::EMITTED].map(|kind| {
            let (shares, factors) = figures::steps(&layout, kind, &mut figure_files);
            let drawn = [(&kind.share, shares), (&kind.factor, factors)].into_iter();
            let drawn = drawn.filter(|(_, figures)| !figures.is_empty());
            drawn
                .flat_map(|(own, figures)| {
                    [Block::Heading(own.heading.into()), Block::Figures(figures)]
                })
                .collect_vec()
        });
        if effective.is_empty() {
            blocks.extend(emitted);
        } else {
            blocks.extend(effective);
            blocks.push(Block::Folded("Shares of the nodes, and emitted factors".into(), emitted));
        }
    }
    let by_file = group_by(studies.iter().copied(), |study| file_name(study));
    let values = by_file.iter().map(|(name, studies)| tables::tidy_values(name, studies));
    let steps = tables::tidy_steps(&format!("steps-by-{}", axis.name()), &studies);
    let tidy = values.chain(steps.if_any()).map(Block::Data);
    blocks.push(Block::Files("Every number of this section".into(), tidy.collect()));
    Section::new(&format!("By {}", axis.name()), blocks)
}

pub fn sections<'a>(studies: impl IntoIterator<Item = &'a Study>) -> Vec<Section> {
    group_by(studies, |study| study.axis).into_iter().map(section).collect()
}

/// The tables, for a terminal.
pub fn text(studies: &[Study]) -> Vec<String> {
    let layouts = studies.iter().filter(|study| comes_first(study)).map(Layout::of).collect_vec();
    let panels = layouts.iter().flat_map(Panel::all).collect_vec();
    if panels.len() > MOST_OPEN_TABLES {
        let axes = listed(layouts.iter().map(|layout| layout.study.axis.name()).dedup());
        return vec![format!(
            "The report has {} tables by {axes}, and their figures.",
            panels.len()
        )];
    }
    let table = |panel: &Panel| {
        format!("{}\n{}{}", panel.title(), panel.values(""), panel.left_out().unwrap_or_default())
    };
    panels.iter().map(table).collect()
}
