//! Sizes a figure's panels around their text, and has plotters draw one.
//!
//! No title is cut short. One that is too long takes further lines, and the panel grows to hold them.

use itertools::Itertools;
use plotters::prelude::*;

use super::axis::Scale;
use super::{Area, Chart, Drawn, SMALL_TEXT, Style, TEXT, font};
use crate::canvas::{LINE_HEIGHT, Label, Point, units};

/// With one line for each title.
const SINGLE_PANEL: Point = (240.0, 160.0);
const SHARED_PANEL: Point = (170.0, 128.0);
const LEAST_PLOT_WIDTH: f64 = 95.0;
const LINE: f64 = LINE_HEIGHT * TEXT;
const ROW: f64 = 11.5;
const MARGIN: f64 = 3.0;
const BOTTOM_MARGIN: f64 = 6.0;
const RIGHT_MARGIN: f64 = 6.0;
const TICK: f64 = 2.0;
/// The x axis's ticks and numbers.
const NUMBERS_HEIGHT: f64 = 11.0;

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
}

fn wrapped(title: &Label, room: f64) -> String {
    title.lines(TEXT, room).iter().map(Label::encoded).join("\n")
}

impl Layout {
    pub fn of(charts: &[Chart]) -> Self {
        let (columns, usual) =
            if charts.len() == 1 { (1, SINGLE_PANEL) } else { (2, SHARED_PANEL) };
        let depth = |title: fn(&Chart) -> &Label, room| {
            let lines = charts.iter().map(|chart| title(chart).lines(TEXT, room).len());
            lines.max().unwrap_or(0) as f64 * LINE
        };
        let ticks = charts.iter().flat_map(|chart| chart.scales()[1].ticks.clone());
        let numbers = ticks.map(|(_, label)| label.width(SMALL_TEXT)).fold(0.0, f64::max);
        // The y axis's title is centred on the plot, and may reach up into the margin.
        let upright_room = usual.1 - NUMBERS_HEIGHT - LINE - BOTTOM_MARGIN + MARGIN;
        let left = depth(|chart| chart.y.title(), upright_room) + numbers + 2.0 * TICK + 1.0;
        let level_room = (usual.0 - MARGIN - left - RIGHT_MARGIN).max(LEAST_PLOT_WIDTH);
        let top = depth(|chart| &chart.title, level_room);
        let names = charts.iter().flat_map(|chart| chart.x.upright_names());
        let longest_name = names.map(|(_, name)| name.width(SMALL_TEXT)).fold(0.0, f64::max);
        let below_numbers =
            depth(|chart| chart.x.title(), level_room) + (longest_name - SMALL_TEXT).max(0.0);
        let further_lines = (top - LINE).max(0.0) + (below_numbers - LINE).max(0.0);
        Self {
            columns,
            size: (MARGIN + left + level_room + RIGHT_MARGIN, usual.1 + further_lines),
            top: top + 1.0,
            bottom: NUMBERS_HEIGHT + below_numbers,
            left,
            room: (level_room, upright_room),
        }
    }

    /// A panel of this `width` with so many rows, and `left` for their names.
    pub fn with_rows(rows: usize, left: f64, width: f64) -> Self {
        let (top, bottom) = (1.0, NUMBERS_HEIGHT + LINE);
        let height = MARGIN + top + rows as f64 * ROW + bottom + BOTTOM_MARGIN;
        let room = (width - MARGIN - left - RIGHT_MARGIN, height);
        Self { columns: 2, size: (width, height), top, bottom, left, room }
    }

    pub fn draw(&self, chart: &Chart, area: &Area) -> Drawn {
        let area =
            area.margin(units(MARGIN), units(BOTTOM_MARGIN), units(MARGIN), units(RIGHT_MARGIN));
        area.margin(0, 0, units(self.left), 0)
            .titled(&wrapped(&chart.title, self.room.0), font(TEXT))?;
        let [x, y] = chart.scales();
        let mut plot = ChartBuilder::on(&area)
            .margin_top(units(self.top))
            .x_label_area_size(units(self.bottom))
            .y_label_area_size(units(self.left))
            .build_cartesian_2d(self.thinned(x), y)?;
        plot.configure_mesh()
            .disable_x_mesh()
            .bold_line_style(BLACK.mix(0.1).stroke_width(units(0.4) as u32))
            .axis_style(BLACK.stroke_width(units(0.5) as u32))
            .set_all_tick_mark_size(units(TICK))
            .label_style(font(SMALL_TEXT))
            .axis_desc_style(font(TEXT))
            .x_desc(wrapped(chart.x.title(), self.room.0))
            .y_desc(wrapped(chart.y.title(), self.room.1))
            .draw()?;
        let upright = font(SMALL_TEXT).transform(FontTransform::Rotate270);
        let (origin, axis) = (area.get_base_pixel(), plot.plotting_area().get_pixel_range().1.end);
        for (place, name) in chart.x.upright_names() {
            let across = plot.backend_coord(&(place, 0.0)).0 - units(SMALL_TEXT / 2.5);
            let down = axis + units(2.0 * TICK + name.width(SMALL_TEXT) / 2.0);
            area.draw_text(&name.encoded(), &upright, (across - origin.0, down - origin.1))?;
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
        let (places, width, mut free_from) = (&x.places, self.room.0, -self.left);
        x.ticks.retain(|(place, label)| {
            let at = width * (place - places.start) / (places.end - places.start);
            let half = label.width(SMALL_TEXT) / 2.0;
            let fits = at - half >= free_from && at + half <= width + RIGHT_MARGIN;
            if fits {
                free_from = at + half + 2.0;
            }
            fits
        });
        x
    }
}
