//! Charts with named rows, one below another, whose rows go on to the right as a table.

use super::legend::Legend;
use super::panel::{LINE, Layout, MARGIN, NUMBERS_HEIGHT, numbers_width};
use super::series::BAND_TINT;
use super::{Chart, FULL_WIDTH, SMALL_TEXT, TEXT, drawn};
use crate::Figure;
use crate::canvas::{Align, BLACK, Canvas, Label, PALETTE, Pen};

const ROW: f64 = 11.5;
const LEAST_PLOT_WIDTH: f64 = 75.0;
const COLUMN_GAP: f64 = 6.0;
/// The place of yellow in the palette.
const HIGHLIGHT: usize = 4;

/// One chart with its table.
pub struct Rows {
    pub title: Label,
    /// Its rows are the ticks of its y axis, at 0, −1, −2, … from the top.
    pub chart: Chart,
    /// Each has a heading, and then a cell for each row.
    pub columns: Vec<Vec<Label>>,
    /// Stands over all columns but the first.
    pub heading: Label,
    /// The rows that are tinted.
    pub shaded: Vec<usize>,
}

fn widest(column: &[Label]) -> f64 {
    column.iter().map(|cell| cell.width(SMALL_TEXT)).fold(0.0, f64::max)
}

/// Set from the left.
fn paragraph(text: &Label, size: f64, width: f64) -> Canvas {
    let lines = text.lines(size, width - 2.0 * MARGIN);
    let mut canvas = Canvas::new((width, lines.len() as f64 * LINE + MARGIN));
    for (line, place) in lines.into_iter().zip(0..) {
        canvas.text(line, (MARGIN, MARGIN + (f64::from(place) + 0.5) * LINE), size, Align::Left);
    }
    canvas
}

impl Rows {
    /// The plot runs from `left` to `right`, and each column ends at one of `ends`.
    fn draw(&mut self, (left, right): (f64, f64), ends: &[f64], width: f64) -> Canvas {
        let (top, height) = (2.0 * LINE + MARGIN, self.chart.scales()[1].ticks.len() as f64 * ROW);
        self.shaded.iter().for_each(|&row| self.chart.shade_row(-(row as f64), HIGHLIGHT));
        let layout = Layout::around((right - left, height), left - MARGIN, NUMBERS_HEIGHT + LINE);
        let size = (width, top - MARGIN + layout.size.1);
        let mut canvas = drawn(size, &|backend| layout.draw_at(&self.chart, backend, (left, top)));
        let end = width - MARGIN;
        for &row in &self.shaded {
            let corners = [(right, 0.0), (end, 0.0), (end, 1.0), (right, 1.0)];
            let corners = corners.map(|(x, rows)| (x, top + (row as f64 + rows) * ROW));
            canvas.shape(corners, PALETTE[HIGHLIGHT].tint(BAND_TINT));
        }
        for (column, &x) in self.columns.iter().zip(ends) {
            for (cell, row) in column.iter().zip(-1..) {
                let y = top + (f64::from(row) + 0.5) * ROW;
                canvas.text(cell.clone(), (x, y), SMALL_TEXT, Align::Right);
            }
        }
        if let [first, .., _] = ends {
            let (start, y) = (first + COLUMN_GAP, top - ROW);
            canvas.line([(start, y), (end, y)], Pen::solid(BLACK, 0.3));
            canvas.text(self.heading.clone(), (end, y - LINE / 2.0), SMALL_TEXT, Align::Right);
        }
        canvas
    }
}

/// The `notes` go under the legend, so that the figure explains itself.
pub fn rows(name: &str, mut all: Vec<Rows>, notes: &[Label], caption: String) -> Figure {
    let left = MARGIN + numbers_width(all.iter().map(|own| own.chart.scales()[1].clone()));
    let count = all.iter().map(|own| own.columns.len()).max().unwrap_or(0);
    let widths = Vec::from_iter((0..count).map(|column| {
        let cells = all.iter().filter_map(|own| own.columns.get(column));
        cells.map(|cells| widest(cells)).fold(0.0, f64::max) + COLUMN_GAP
    }));
    let table: f64 = widths.iter().sum();
    let right = (FULL_WIDTH - table - MARGIN).max(left + LEAST_PLOT_WIDTH);
    let ends = Vec::from_iter((1..=count).map(|last| right + widths[..last].iter().sum::<f64>()));
    let width = right + table.max(2.0 * MARGIN) + MARGIN;

    let mut canvas = Canvas::default();
    for own in &mut all {
        canvas.stack(paragraph(&own.title, TEXT, width));
        canvas.stack(own.draw((left, right), &ends, width));
    }
    let legend = Legend::of(all.iter().flat_map(|own| &own.chart.series), width);
    canvas.stack(drawn((width, legend.height()), &|backend| legend.draw(backend, 0.0)));
    notes.iter().for_each(|note| canvas.stack(paragraph(note, SMALL_TEXT, width)));
    canvas.stack(Canvas::new((width, MARGIN)));
    Figure::new(name, canvas, caption)
}
