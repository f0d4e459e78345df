//! Small panels in rows and columns. All share their x axis, and those of a row their y axis, so each
//! axis is named and numbered once.

use super::axis::MOST_TICKS;
use super::legend::Legend;
use super::panel::{LINE, Layout, MARGIN, RIGHT_MARGIN, depth, numbers_height, numbers_width};
use super::{Axis, Chart, FULL_WIDTH, Scale, TEXT, drawn};
use crate::Figure;
use crate::canvas::{Align, Canvas, Label, Point};

const GAP: f64 = 7.0;
/// Of a plot. Its width is what the columns leave.
const HEIGHTS: (f64, f64) = (44.0, 100.0);
/// The rows together keep to about this height, for as long as none gets too low.
const USUAL_HEIGHT: f64 = 210.0;
/// From one number of a y axis to the next.
const LEAST_TICK_GAP: f64 = 9.0;

pub struct Grid {
    /// What all panels have in common.
    title: Label,
    rows: Vec<Label>,
    columns: Vec<Label>,
    /// Row by row.
    charts: Vec<Chart>,
}

/// Where the parts of a grid go, in points.
struct Frame {
    plot: Point,
    /// The top left corner of the first plot.
    start: Point,
    /// The bottom right corner of the last.
    end: Point,
}

impl Frame {
    fn corner(&self, row: usize, column: usize) -> Point {
        let (across, down) = (self.plot.0 + GAP, self.plot.1 + GAP);
        (self.start.0 + column as f64 * across, self.start.1 + row as f64 * down)
    }
}

/// Centred on `x`, from `top` down.
fn write(canvas: &mut Canvas, label: &Label, room: f64, (x, top): Point) {
    for (line, place) in label.lines(TEXT, room).into_iter().zip(0..) {
        canvas.text(line, (x, top + (f64::from(place) + 0.5) * LINE), TEXT, Align::Centre);
    }
}

/// Centred on `y`, from `left` on.
fn write_upright(canvas: &mut Canvas, label: &Label, room: f64, (left, y): Point) {
    for (line, place) in label.lines(TEXT, room).into_iter().zip(0..) {
        canvas.upright_text(line, (left + (f64::from(place) + 0.5) * LINE, y), TEXT);
    }
}

/// An inner panel has the ticks without their numbers.
fn untitled(mut scale: Scale, has_numbers: bool) -> Axis {
    if !has_numbers {
        scale.ticks.iter_mut().for_each(|tick| tick.1 = Label::default());
    }
    Axis::Given(Label::default(), scale)
}

impl Grid {
    /// There is at least one row and one column. A lone one needs no name.
    pub fn new(title: Label, rows: Vec<Label>, columns: Vec<Label>, [x, y]: [Axis; 2]) -> Self {
        let blank = |_| Chart::new("", x.clone(), y.clone());
        Self { title, charts: (0..rows.len() * columns.len()).map(blank).collect(), rows, columns }
    }

    pub fn panel(&mut self, row: usize, column: usize) -> &mut Chart {
        &mut self.charts[row * self.columns.len() + column]
    }

    pub fn figure(mut self, name: &str, caption: String) -> Figure {
        if let ([row], [column]) = (&self.rows[..], &self.columns[..]) {
            let parts = [&self.title, column, row].into_iter().filter(|part| !part.is_empty());
            let title = Label::joined(parts.cloned(), ", ");
            return Chart { title, ..self.charts.remove(0) }.figure(name, caption);
        }
        let (x, y) = (self.charts[0].x.clone(), self.charts[0].y.clone());
        let rows = self.rows.len() as f64;
        let plot_height = (USUAL_HEIGHT / rows - GAP).clamp(HEIGHTS.0, HEIGHTS.1);
        let y_numbers = self.share_scales((plot_height / LEAST_TICK_GAP) as usize);
        let frame = self.frame(plot_height, &y.title(), y_numbers);
        let (Frame { start, end, plot }, x_numbers) = (&frame, numbers_height(&x));
        let (width, height) = (end.0 - start.0, end.1 - start.1);
        let bottom = end.1 + x_numbers + depth([&x.title()], width) + MARGIN;

        let legend = Legend::of(self.charts.iter().flat_map(|chart| &chart.series), FULL_WIDTH);
        let layout = Layout::around(*plot, y_numbers, x_numbers);
        let mut canvas = drawn((FULL_WIDTH, bottom + legend.height()), &|backend| {
            for (place, chart) in self.charts.iter().enumerate() {
                let corner = frame.corner(place / self.columns.len(), place % self.columns.len());
                layout.draw_at(chart, backend, corner)?;
            }
            legend.draw(backend, bottom)
        });

        let middle = start.0 + width / 2.0;
        write(&mut canvas, &self.title, width, (middle, MARGIN));
        write(&mut canvas, &x.title(), width, (middle, end.1 + x_numbers));
        write_upright(&mut canvas, &y.title(), height, (MARGIN, start.1 + height / 2.0));
        for (column, name) in self.columns.iter().enumerate() {
            let room = plot.0 + GAP / 2.0;
            let top = start.1 - MARGIN - depth([name], room);
            write(&mut canvas, name, room, (frame.corner(0, column).0 + plot.0 / 2.0, top));
        }
        for (row, name) in self.rows.iter().enumerate() {
            let level = frame.corner(row, 0).1 + plot.1 / 2.0;
            write_upright(&mut canvas, name, plot.1 + GAP, (end.0 + MARGIN, level));
        }
        Figure::new(name, canvas, caption)
    }

    /// Fixes each panel's ranges, and gives the width of the y axes' numbers.
    fn share_scales(&mut self, most_y_ticks: usize) -> f64 {
        let xs = self.charts.iter().flat_map(Chart::points).map(|(x, _)| x).collect();
        let x = self.charts[0].x.scale(xs, MOST_TICKS);
        let mut y_scales = Vec::new();
        for (row, charts) in (1..).zip(self.charts.chunks_mut(self.columns.len())) {
            let ys = charts.iter().flat_map(Chart::points).map(|(_, y)| y).collect();
            let y = charts[0].y.scale(ys, most_y_ticks.clamp(5, MOST_TICKS));
            for (column, chart) in charts.iter_mut().enumerate() {
                let is_last_row = row == self.rows.len();
                chart.y = untitled(y.clone(), column == 0);
                chart.x = match &chart.x {
                    Axis::Listed(_, names) if is_last_row => {
                        Axis::Listed(Label::default(), names.clone())
                    }
                    _ => untitled(x.clone(), is_last_row),
                };
            }
            y_scales.push(y);
        }
        numbers_width(y_scales)
    }

    fn frame(&self, plot_height: f64, y_title: &Label, y_numbers: f64) -> Frame {
        let height = self.rows.len() as f64 * (plot_height + GAP) - GAP;
        let left = 2.0 * MARGIN + depth([y_title], height) + y_numbers;
        let right = FULL_WIDTH - RIGHT_MARGIN - depth(&self.rows, plot_height + GAP);
        let plot_width = (right - left + GAP) / self.columns.len() as f64 - GAP;
        let headings = depth(&self.columns, plot_width + GAP / 2.0);
        let top = 2.0 * MARGIN + depth([&self.title], right - left) + headings;
        Frame { plot: (plot_width, plot_height), start: (left, top), end: (right, top + height) }
    }
}
