//! Pairs of panels with named rows, one pair below another.

use plotters::prelude::*;

use super::legend::Legend;
use super::panel::Layout;
use super::{Chart, Drawn, SMALL_TEXT, TEXT, font};
use crate::Figure;
use crate::canvas::{Backend, LINE_HEIGHT, Label, units};

const WIDTH: f64 = 340.0;
const LEAST_PLOT_WIDTH: f64 = 100.0;
/// What a panel needs to the left of its plot, besides any names.
const TICK_ROOM: f64 = 6.0;

/// Each pair has a title. Its rows are the ticks of the y axes.
pub fn rows(name: &str, pairs: Vec<(Label, [Chart; 2])>, caption: String) -> Figure {
    let names = |chart: &Chart| chart.scales()[1].ticks.clone();
    let name_rooms = [0, 1].map(|side| {
        let all = pairs.iter().flat_map(|(_, charts)| names(&charts[side]));
        all.map(|(_, name)| name.width(SMALL_TEXT)).fold(0.0, f64::max)
    });
    let name_room = name_rooms[0] + name_rooms[1];
    let plot_width = ((WIDTH - name_room) / 2.0).max(LEAST_PLOT_WIDTH);
    let width = name_room + 2.0 * plot_width;
    let arranged = Vec::from_iter(pairs.iter().map(|(title, charts)| {
        let layouts = name_rooms.map(|room| {
            Layout::with_rows(names(&charts[0]).len(), room + TICK_ROOM, room + plot_width)
        });
        let title = title.lines(TEXT, width);
        let title_height = title.len() as f64 * LINE_HEIGHT * TEXT + 2.0;
        (title, title_height, charts, layouts)
    }));
    let height: f64 = arranged.iter().map(|(_, above, _, layouts)| above + layouts[0].size.1).sum();
    let charts = pairs.iter().flat_map(|(_, charts)| charts);
    let legend = Legend::of(charts.flat_map(|chart| &chart.series), width);
    let backend = Backend::new((width, height + legend.height()));
    let draw = || -> Drawn {
        let mut rest = backend.clone().into_drawing_area();
        for (title, title_height, charts, layouts) in &arranged {
            let (own, below) = rest.split_vertically(units(title_height + layouts[0].size.1));
            let lines = Vec::from_iter(title.iter().map(Label::encoded));
            own.margin(units(2.0), 0, 0, 0).titled(&lines.join("\n"), font(TEXT))?;
            let panels = own.margin(units(*title_height), 0, 0, 0);
            let (left, right) = panels.split_horizontally(units(layouts[0].size.0));
            layouts[0].draw(&charts[0], &left)?;
            layouts[1].draw(&charts[1], &right)?;
            rest = below;
        }
        legend.draw(&rest)
    };
    draw().expect("drawing on a canvas cannot fail");
    Figure::new(name, backend.into_canvas(), caption)
}
