//! Sizes a figure's panels around their text, and has plotters draw one.
//!
//! No title is cut short. One that is too long takes further lines, and the panel grows to hold them.

use std::borrow::Borrow;

use plotters::prelude::*;

use super::axis::{Axis, Scale};
use super::{Area, Chart, Drawn, SMALL_TEXT, Style, TEXT, font};
use crate::canvas::{Backend, LINE_HEIGHT, Label, Point, units};

/// With one line for each title.
const SINGLE_PANEL: Point = (240.0, 160.0);
const SHARED_PANEL: Point = (170.0, 128.0);
const LEAST_PLOT_WIDTH: f64 = 95.0;
pub const LINE: f64 = LINE_HEIGHT * TEXT;
pub const MARGIN: f64 = 3.0;
const BOTTOM_MARGIN: f64 = 6.0;
pub const RIGHT_MARGIN: f64 = 6.0;
const TICK: f64 = 2.0;
/// The x axis's ticks and numbers.
pub const NUMBERS_HEIGHT: f64 = 11.0;

/// In points. All panels of a figure share it, so that their axes line up.
pub struct Layout {
    pub columns: usize,
    pub size: Point,
    /// The room above, below and to the left of the plot, inside the margins.
    top: f64,
    bottom: f64,
    left: f64,
    /// The longest line of a level title, and of the y axis's.
    room: Point,
    /// How far the x axis's numbers may reach past the plot, to the left and to the right.
    overhang: Point,
}

/// The height of the lines that the longest of `labels` takes.
pub fn depth(labels: impl IntoIterator<Item = impl Borrow<Label>>, room: f64) -> f64 {
    let lines = labels.into_iter().map(|label| label.borrow().lines(TEXT, room).len());
    lines.max().unwrap_or(0) as f64 * LINE
}

/// What the ticks and numbers of a y axis take.
pub fn numbers_width(scales: impl IntoIterator<Item = Scale>) -> f64 {
    let ticks = scales.into_iter().flat_map(|scale| scale.ticks);
    ticks.map(|(_, label)| label.width(SMALL_TEXT)).fold(0.0, f64::max) + 2.0 * TICK + 1.0
}

/// What the ticks and numbers of an x axis take, or its upright names.
pub fn numbers_height(axis: &Axis) -> f64 {
    let names = axis.upright_names().map(|(_, name)| name.width(SMALL_TEXT) - SMALL_TEXT);
    NUMBERS_HEIGHT + names.fold(0.0, f64::max)
}

impl Layout {
    pub fn of(charts: &[Chart]) -> Self {
        let (columns, usual) =
            if charts.len() == 1 { (1, SINGLE_PANEL) } else { (2, SHARED_PANEL) };
        let numbers = numbers_width(charts.iter().map(|chart| chart.scales()[1].clone()));
        // The y axis's title is centred on the plot, and may reach up into the margin.
        let upright_room = usual.1 - NUMBERS_HEIGHT - LINE - BOTTOM_MARGIN + MARGIN;
        let left = depth(charts.iter().map(|chart| chart.y.title()), upright_room) + numbers;
        let level_room = (usual.0 - MARGIN - left - RIGHT_MARGIN).max(LEAST_PLOT_WIDTH);
        let top = depth(charts.iter().map(|chart| &chart.title), level_room);
        let names = charts.iter().map(|chart| numbers_height(&chart.x)).fold(0.0, f64::max);
        let bottom = names + depth(charts.iter().map(|chart| chart.x.title()), level_room);
        let further_lines = (top - LINE).max(0.0) + (bottom - NUMBERS_HEIGHT - LINE).max(0.0);
        Self {
            columns,
            size: (MARGIN + left + level_room + RIGHT_MARGIN, usual.1 + further_lines),
            top: top + 1.0,
            bottom,
            left,
            room: (level_room, upright_room),
            overhang: (left, RIGHT_MARGIN),
        }
    }

    /// For a plot of just this size, with room to its `left` and at its `bottom`.
    pub fn around(plot: Point, left: f64, bottom: f64) -> Self {
        let width = MARGIN + left + plot.0 + RIGHT_MARGIN;
        let size = (width, MARGIN + plot.1 + bottom + BOTTOM_MARGIN);
        Self { columns: 1, size, top: 0.0, bottom, left, room: plot, overhang: (MARGIN, MARGIN) }
    }

    /// With the top left corner of the plot at `corner`.
    pub fn draw_at(&self, chart: &Chart, backend: &Backend, corner: Point) -> Drawn {
        let start = (units(corner.0 - self.left - MARGIN), units(corner.1 - MARGIN));
        let area = backend.area().shrink(start, (units(self.size.0), units(self.size.1)));
        self.draw(chart, backend, &area)
    }

    pub fn draw(&self, chart: &Chart, backend: &Backend, area: &Area) -> Drawn {
        let wrapped = |title: &Label, room| backend.key(title.lines(TEXT, room));
        let area =
            area.margin(units(MARGIN), units(BOTTOM_MARGIN), units(MARGIN), units(RIGHT_MARGIN));
        area.margin(0, 0, units(self.left), 0)
            .titled(&wrapped(&chart.title, self.room.0), font(TEXT))?;
        let [x, y] = chart.scales();
        let mut plot = ChartBuilder::on(&area)
            .margin_top(units(self.top))
            .x_label_area_size(units(self.bottom))
            .y_label_area_size(units(self.left))
            .build_cartesian_2d(self.thinned(x.clone()), y.clone())?;
        plot.configure_mesh()
            .disable_x_mesh()
            .bold_line_style(BLACK.mix(0.1).stroke_width(units(0.4) as u32))
            .axis_style(BLACK.stroke_width(units(0.5) as u32))
            .set_all_tick_mark_size(units(TICK))
            .label_style(font(SMALL_TEXT))
            .x_label_formatter(&|&place| backend.key(x.lines_at(place)))
            .y_label_formatter(&|&place| backend.key(y.lines_at(place)))
            .axis_desc_style(font(TEXT))
            .x_desc(wrapped(&chart.x.title(), self.room.0))
            .y_desc(wrapped(&chart.y.title(), self.room.1))
            .draw()?;
        let upright = font(SMALL_TEXT).transform(FontTransform::Rotate270);
        let axis = plot.plotting_area().get_pixel_range().1.end;
        for (place, name) in chart.x.upright_names() {
            let across = plot.backend_coord(&(place, 0.0)).0 - units(SMALL_TEXT / 2.5);
            let down = axis + units(2.0 * TICK + name.width(SMALL_TEXT) / 2.0);
            backend.area().draw_text(&backend.key(vec![name]), &upright, (across, down))?;
        }
        let (bands, rest): (Vec<_>, Vec<_>) =
            chart.series.iter().partition(|series| series.style == Style::Band);
        for series in bands.into_iter().chain(rest) {
            plot.draw_series(series.elements(&|point| plot.backend_coord(point)))?;
        }
        Ok(())
    }

    /// Without the ticks whose labels would run into the one before, or off the panel.
    fn thinned(&self, mut x: Scale) -> Scale {
        let (places, width, mut free_from) = (&x.places, self.room.0, -self.overhang.0);
        x.ticks.retain(|(place, label)| {
            let at = width * (place - places.start) / (places.end - places.start);
            let half = label.width(SMALL_TEXT) / 2.0;
            let fits = at - half >= free_from && at + half <= width + self.overhang.1;
            if fits {
                free_from = at + half + 2.0;
            }
            fits
        });
        x
    }
}
