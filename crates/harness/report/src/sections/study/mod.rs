//! A section for each axis that a spec varies.

mod figures;
mod layout;
mod name;
mod pages;
mod sentence;
mod tables;

use bdvd_analysis::study::{Axis, Measure, Study};
use bdvd_record::group_by;
use itertools::Itertools;
use layout::Layout;
pub use sentence::sentence;
use tables::Panel;

use crate::Table;
use crate::page::{Block, FileNames, Section};

/// With more tables, a page folds each away.
const MOST_OPEN_TABLES: usize = 6;
/// With more values of its axis, a study has only its CSV files.
const MOST_PLACES: usize = 1000;
const PAIRS: &str = "Each value is a mean over graphs, with its 95% interval or half of it. That of nodes or leaves is a geometric mean. Only the graphs' seeds are pooled, and their vertex orders unless those are the axis. Graphs with one seed are not independent of each other, so the change from the first value is taken seed by seed. A value is left out if any run there has no result, or found a solution before it had searched its whole tree.";

/// Whether it is what its spec asks about. Other sections sum up the budgets and the series.
pub fn comes_first(study: &Study) -> bool {
    !matches!(study.axis, Axis::K | Axis::Series)
}

/// Of its section.
pub fn title(study: &Study) -> String {
    format!("{} {}", if study.measure.is_time() { "Time by" } else { "By" }, study.axis.name())
}

/// As in `by-girth`.
fn file_name(study: &Study) -> String {
    let start = match study.measure {
        Measure::Seconds(_) => "time-",
        Measure::Optimum => "optimum-",
        _ => "",
    };
    format!("{start}by-{}", study.axis.name())
}

fn tables(layout: &Layout, files: &mut FileNames) -> Vec<Block> {
    let panels = Panel::all(layout);
    let blocks = panels.iter().map(|panel| {
        let own = if panels.len() > 1 { panel.name.text() } else { String::new() };
        let name = files.fresh(&format!("{} {own}", file_name(layout.study)));
        let mut blocks = vec![Block::Summary(panel.values(&name))];
        let changes = panel.changes().if_any();
        blocks.extend(changes.map(|table| Block::folded("The changes, seed by seed", table)));
        blocks.extend(panel.left_out().map(Block::Text));
        if panels.len() <= MOST_OPEN_TABLES {
            blocks.insert(0, Block::Heading(panel.title()));
            return Block::Group(blocks);
        }
        let gaps = if panel.left_out().is_some() { ", with values left out" } else { "" };
        Block::Folded(panel.title() + gaps, blocks)
    });
    blocks.collect()
}

/// Its studies share their axis. They are all of times, or none is.
fn section(studies: &[&Study], solvers: &[&str]) -> Section {
    let (axis, is_time) = (studies[0].axis, studies[0].measure.is_time());
    let mut figure_files = FileNames::default();
    let mut table_files = FileNames::default();
    let mut blocks = Vec::from_iter((!is_time).then(|| Block::text(PAIRS)));
    for study in studies {
        if figures::places(study).len() > MOST_PLACES {
            blocks.push(Block::Text(format!(
                "{} has too many values for a figure or a table.",
                axis.name()
            )));
            continue;
        }
        let layout = Layout::of(study, solvers);
        blocks.push(Block::Figures(figures::measure(&layout, file_name(study), &mut figure_files)));
        let tables = tables(&layout, &mut table_files);
        if is_time && solvers.len() > 1 {
            blocks.push(Block::Folded("The times as tables".into(), tables));
        } else {
            blocks.extend(tables);
        }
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
    let steps = tables::tidy_steps(&format!("steps-by-{}", axis.name()), studies);
    let tidy = values.chain(steps.if_any()).map(Block::Data);
    blocks.push(Block::Files("Every number of this section".into(), tidy.collect()));
    Section::new(&title(studies[0]), blocks)
}

/// In the order of `studies`. `solvers` are all those of the record, in the order of their colours.
pub fn sections(studies: &[&Study], solvers: &[&str]) -> Vec<Section> {
    let members = |wanted| studies.iter().copied().filter(|own| title(own) == wanted).collect_vec();
    studies
        .iter()
        .map(|own| title(own))
        .unique()
        .map(|title| section(&members(title), solvers))
        .collect()
}

/// For a terminal: each panel's title and table.
pub fn titled_tables(study: &Study) -> Vec<(String, Table)> {
    let titled = |panel: &Panel| {
        let table = panel.values("");
        let note = [Some(table.note.clone()), panel.left_out()].into_iter().flatten().join(" ");
        (panel.title(), table.noted(note.trim()))
    };
    Panel::all(&Layout::of(study, &[])).iter().take(MOST_OPEN_TABLES + 1).map(titled).collect()
}
