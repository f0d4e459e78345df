//! The legend under a figure's panels. plotters draws a legend as one column, so this sets as many
//! side by side as fit.

use plotters::prelude::*;

use super::axis::Scale;
use super::series::Series;
use super::{Drawn, INK, SMALL_TEXT, font};
use crate::canvas::{Backend, LINE_HEIGHT, Label, units};

const INDENT: f64 = 8.0;
const SAMPLE: f64 = 17.0;
/// From the start of a sample to its name.
const SAMPLE_ROOM: f64 = 22.0;
const COLUMN_GAP: f64 = 10.0;

/// A series, and the lines of its name.
type Entry<'a> = (&'a Series, Vec<Label>);

pub struct Legend<'a> {
    entries: Vec<Entry<'a>>,
    per_column: usize,
}

/// With the gap after it.
fn width(column: &[Entry]) -> f64 {
    let lines = column.iter().flat_map(|(_, lines)| lines);
    SAMPLE_ROOM + lines.map(|line| line.width(SMALL_TEXT)).fold(0.0, f64::max) + COLUMN_GAP
}

impl<'a> Legend<'a> {
    /// Has the first series of each name, in a figure that is `room` wide.
    pub fn of(all: impl Iterator<Item = &'a Series>, room: f64) -> Self {
        let (mut entries, room) = (Vec::<Entry>::new(), room - INDENT - 2.0);
        for series in all.filter(|series| !series.name.is_empty()) {
            if entries.iter().all(|(other, _)| other.name != series.name) {
                entries.push((series, series.name.lines(SMALL_TEXT, room - SAMPLE_ROOM)));
            }
        }
        // Any panel may lack a series, so only the colours give them a fixed order.
        entries.sort_by_key(|(series, _)| (series.colour == INK, series.colour));
        let fits =
            |&count: &usize| entries.chunks(count).map(width).sum::<f64>() <= room + COLUMN_GAP;
        let per_column = (1..entries.len()).find(fits).unwrap_or(entries.len().max(1));
        Self { entries, per_column }
    }

    pub fn height(&self) -> f64 {
        let rows = |column: &[Entry]| column.iter().map(|(_, lines)| lines.len()).sum::<usize>();
        let most = self.entries.chunks(self.per_column).map(rows).max().unwrap_or(0);
        most as f64 * LINE_HEIGHT * SMALL_TEXT + 3.0
    }

    /// From `top` down.
    pub fn draw(&self, backend: &Backend, top: f64) -> Drawn {
        let (_, area) = backend.area().split_vertically(units(top));
        let mut left = INDENT;
        for column in self.entries.chunks(self.per_column) {
            // A legend belongs to a chart, so each column gets one with nothing else in it.
            let blank = Scale { places: 0.0..1.0, ticks: Vec::new() };
            let mut chart = ChartBuilder::on(&area).build_cartesian_2d(blank.clone(), blank)?;
            for (series, lines) in column {
                for (place, line) in lines.iter().enumerate() {
                    let key = backend.key(vec![line.clone()]);
                    let entry = chart.draw_series(Vec::<Pixel<_>>::new())?.label(key);
                    if place == 0 {
                        entry.legend(|start| series.sample(start, SAMPLE));
                    }
                }
            }
            chart
                .configure_series_labels()
                .position(SeriesLabelPosition::Coordinate(units(left), units(1.0)))
                .margin(0)
                .legend_area_size(units(SAMPLE_ROOM))
                .label_font(font(SMALL_TEXT))
                .draw()?;
            left += width(column);
        }
        Ok(())
    }
}
