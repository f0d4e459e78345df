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
pub struct Cell<T> {
    pub row: Name,
    pub column: Name,
    pub colour: Name,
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
    /// Rows, columns and colours come in the order of `cells`. `draw` gets those of one panel, each with
    /// its place in the palette.
    pub fn of<T>(
        &self,
        cells: &[Cell<T>],
        files: &mut FileNames,
        draw: impl Fn(&mut Chart, &[(usize, &Cell<T>)]),
    ) -> Vec<Figure> {
        let [rows, columns, colours] = orders(cells);
        let page = |cell: &&Cell<T>| {
            let colour = place(&colours, &cell.colour) / MOST_COLOURS;
            (
                colour,
                place(&rows, &cell.row) / MOST_ROWS,
                place(&columns, &cell.column) / self.most_columns,
            )
        };
        let pages = group_by(cells, page);
        let mut caption = self.caption.to_owned();
        if pages.len() > MOST_FIGURES {
            let all = pages.len();
            caption += &format!(
                " Only {MOST_FIGURES} of {all} such figures are drawn. The table has the rest."
            );
        }
        let figure = |cells: Vec<&Cell<T>>| {
            let [rows, columns, _] = orders(cells.iter().copied());
            let labels = |names: &IndexSet<&Name>| names.iter().map(|name| name.label()).collect();
            let mut grid =
                Grid::new(self.title.label(), labels(&rows), labels(&columns), self.axes.clone());
            let coloured =
                cells.iter().map(|&cell| (place(&colours, &cell.colour) % MOST_COLOURS, cell));
            let panel = |(_, cell): &(usize, &Cell<T>)| {
                (place(&rows, &cell.row), place(&columns, &cell.column))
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
fn orders<'a, T: 'a>(cells: impl IntoIterator<Item = &'a Cell<T>>) -> [IndexSet<&'a Name>; 3] {
    cells
        .into_iter()
        .map(|cell| (&cell.row, &cell.column, &cell.colour))
        .collect::<(_, _, _)>()
        .into()
}

fn place(order: &IndexSet<&Name>, name: &Name) -> usize {
    order.get_index_of(&name).unwrap_or(0)
}
