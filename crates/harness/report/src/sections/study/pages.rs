//! Grids of panels: as many figures as their rows, columns and colours need.

use bdvd_plot::Figure;
use bdvd_plot::chart::{Axis, Chart, Grid};
use bdvd_record::group_by;
use indexmap::IndexSet;

use super::name::Name;
use crate::page::FileNames;
use crate::sections::legend::MOST_COLOURS;

const MOST_ROWS: usize = 6;
/// For one kind of figure of one study. The tables still have everything.
const MOST_FIGURES: usize = 4;

/// Something to draw, and where.
pub struct Item<T> {
    pub row: Name,
    pub column: Name,
    pub colour: Name,
    /// If the colour stands for a solver, that solver's place in the palette. It is the same in every figure.
    pub solver: Option<usize>,
    pub content: T,
}

/// What the figures of one kind have in common.
pub struct Figures<'a> {
    pub name: String,
    pub title: Name,
    pub axes: [Axis; 2],
    pub most_columns: usize,
    pub caption: &'a str,
}

impl Figures<'_> {
    /// Rows, columns and colours come in the order of `items`. `draw` gets those of one panel, each with
    /// its place in the palette.
    pub fn of<T>(
        &self,
        items: &[Item<T>],
        files: &mut FileNames,
        draw: impl Fn(&mut Chart, &[(usize, &Item<T>)]),
    ) -> Vec<Figure> {
        let [rows, columns, colours] = orders(items);
        let page = |item: &&Item<T>| {
            let colour = item.solver.map_or(place(&colours, &item.colour) / MOST_COLOURS, |_| 0);
            let column = place(&columns, &item.column) / self.most_columns;
            (colour, place(&rows, &item.row) / MOST_ROWS, column)
        };
        let pages = group_by(items, page);
        let mut caption = self.caption.to_owned();
        if pages.len() > MOST_FIGURES {
            let all = pages.len();
            caption += &format!(
                " Only {MOST_FIGURES} of {all} such figures are drawn. The table has the rest."
            );
        }
        let figure = |items: Vec<&Item<T>>| {
            let [rows, columns, _] = orders(items.iter().copied());
            let labels = |names: &IndexSet<&Name>| names.iter().map(|name| name.label()).collect();
            let mut grid =
                Grid::new(self.title.label(), labels(&rows), labels(&columns), self.axes.clone());
            let coloured = items.iter().map(|&item| {
                (item.solver.unwrap_or(place(&colours, &item.colour) % MOST_COLOURS), item)
            });
            let panel = |(_, item): &(usize, &Item<T>)| {
                (place(&rows, &item.row), place(&columns, &item.column))
            };
            for ((row, column), own) in group_by(coloured, panel) {
                draw(grid.panel(row, column), &own);
            }
            grid.figure(&files.fresh(&self.name), caption.clone())
        };
        pages.into_values().take(MOST_FIGURES).map(figure).collect()
    }
}

/// Of the rows, the columns and the colours.
fn orders<'a, T: 'a>(items: impl IntoIterator<Item = &'a Item<T>>) -> [IndexSet<&'a Name>; 3] {
    let names = items.into_iter().map(|item| (&item.row, &item.column, &item.colour));
    names.collect::<(_, _, _)>().into()
}

fn place(order: &IndexSet<&Name>, name: &Name) -> usize {
    order.get_index_of(&name).unwrap_or(0)
}
