//! One table, written as text, Markdown, CSV, LaTeX or for a page.

mod cell;
mod digits;
mod html;
mod latex;

use std::fmt::{self, Display};

pub use cell::Cell;
use comfy_table::CellAlignment::{Left, Right};
use itertools::Itertools;

#[derive(Debug, Clone)]
pub struct Table {
    /// Names its files. With an empty name it has none.
    pub name: String,
    pub headings: Vec<Cell>,
    pub rows: Vec<Vec<Cell>>,
    /// Stands under it in every form but CSV, so that it can be read by itself.
    pub note: String,
    /// On a page, its headings sort it.
    pub is_sortable: bool,
    /// A page shows no more. The files have every row.
    pub most_rows: usize,
}

/// A row from anything that makes a [`Cell`].
macro_rules! row {
    ($($cell:expr),* $(,)?) => { vec![$($crate::table::Cell::from($cell)),*] };
}

/// A table with a row for each item. Each column is its heading and its cell:
///
/// ```text
/// table!("times", for run in runs => {
///     "solver" => &run.asked.solver,
///     "seconds" => run.cost.seconds.map(Seconds),
/// })
/// ```
macro_rules! table {
    ($name:expr, for $item:pat in $items:expr => { $($heading:expr => $cell:expr),* $(,)? }) => {{
        let mut table = $crate::Table::new($name, $crate::table::row![$($heading),*], Vec::new());
        for $item in $items {
            table.rows.push($crate::table::row![$($cell),*]);
        }
        table
    }};
}
pub(crate) use {row, table};

/// Text of at most `most` characters, and an ellipsis.
pub fn shortened(text: &str, most: usize) -> String {
    let cut = if text.chars().count() > most { "…" } else { "" };
    text.chars().take(most).collect::<String>() + cut
}

pub fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}

pub fn markdown_text(text: &str) -> String {
    let escape = |c: char| if "\\`*_[]<>&|~#$@".contains(c) { format!("\\{c}") } else { c.into() };
    one_line(text).chars().map(escape).collect()
}

impl Table {
    pub fn new(name: &str, headings: Vec<Cell>, rows: Vec<Vec<Cell>>) -> Self {
        Self {
            name: name.into(),
            headings,
            rows,
            note: String::new(),
            is_sortable: false,
            most_rows: 400,
        }
    }

    pub fn noted(self, note: impl Into<String>) -> Self {
        Self { note: note.into(), ..self }
    }

    /// Adds the columns of `other`, which has as many rows, on the right.
    pub fn append(&mut self, other: Self) {
        self.headings.extend(other.headings);
        self.rows.iter_mut().zip(other.rows).for_each(|(row, more)| row.extend(more));
    }

    /// `None` if it has no rows.
    pub fn if_any(self) -> Option<Self> {
        (!self.rows.is_empty()).then_some(self)
    }

    /// The headings, and then the rows.
    fn lines(&self) -> impl Iterator<Item = &Vec<Cell>> {
        [&self.headings].into_iter().chain(&self.rows)
    }

    /// For each column, whether it holds numbers and so is aligned to the right.
    fn numeric_columns(&self) -> Vec<bool> {
        let is_numeric = |column: usize| self.rows.iter().all(|row| row[column].is_numeric());
        (0..self.headings.len()).map(is_numeric).collect()
    }

    /// With its headings down the side.
    pub fn transposed(&self) -> Self {
        let column = |place: usize| self.lines().map(|line| line[place].clone()).collect();
        Self::new(&self.name, column(0), (1..self.headings.len()).map(column).collect())
            .noted(&self.note)
    }

    /// The first rows without the note, and how many are left out.
    pub fn head(&self, most: usize) -> (Self, usize) {
        let rows = self.rows.iter().take(most).cloned().collect();
        (Self::new(&self.name, self.headings.clone(), rows), self.rows.len().saturating_sub(most))
    }

    fn place_of(&self, heading: &'static str) -> Option<usize> {
        self.headings.iter().position(|own| *own == heading.into())
    }

    /// These of its columns, in this order, for a narrow screen. It has no files.
    pub fn only(&self, headings: &[&'static str]) -> Self {
        let places = headings.iter().filter_map(|heading| self.place_of(heading)).collect_vec();
        let chosen = |line: &Vec<Cell>| places.iter().map(|&place| line[place].clone()).collect();
        Self::new("", chosen(&self.headings), self.rows.iter().map(chosen).collect())
    }

    /// Without the column of this heading, if all its cells are missing.
    pub fn without_empty(self, heading: &'static str) -> Self {
        let has_any = |place: usize| self.rows.iter().any(|row| row[place] != Cell::Missing);
        let is_wanted = self.place_of(heading).is_some_and(has_any);
        self.keeping_if(heading, is_wanted)
    }

    /// Without the column of this heading, unless it `is_wanted`.
    pub fn keeping_if(mut self, heading: &'static str, is_wanted: bool) -> Self {
        if let Some(place) = self.place_of(heading).filter(|_| !is_wanted) {
            self.headings.remove(place);
            self.rows.iter_mut().for_each(|row| _ = row.remove(place));
        }
        self
    }

    /// Also gives the heading and the cell of each column that it has lost, unless that cell is blank.
    pub fn without_constant_columns(mut self) -> (Self, Vec<(Cell, Cell)>) {
        let mut constant = Vec::new();
        for place in (0..self.headings.len()).rev() {
            if self.rows.len() > 1 && self.rows.iter().map(|row| &row[place]).all_equal() {
                constant.insert(0, (self.headings.remove(place), self.rows[0][place].clone()));
                self.rows.iter_mut().for_each(|row| _ = row.remove(place));
            }
        }
        constant.retain(|(_, cell)| *cell != Cell::Missing && !cell.to_string().is_empty());
        (self, constant)
    }

    pub fn markdown(&self) -> String {
        let text = |cell: &Cell| markdown_text(&cell.to_string());
        let mut lines = self.lines().map(|line| line.iter().map(text).join(" | ")).collect_vec();
        let rule = |is_numeric| if is_numeric { "--:" } else { "---" };
        lines.insert(1, self.numeric_columns().into_iter().map(rule).join(" | "));
        lines.iter().map(|line| format!("| {line} |\n")).collect()
    }

    pub fn csv(&self) -> anyhow::Result<Vec<u8>> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        for line in self.lines() {
            writer.write_record(line.iter().map(Cell::csv))?;
        }
        Ok(writer.into_inner()?)
    }
}

impl Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = comfy_table::Table::new();
        text.load_style(comfy_table::presets::NOTHING);
        for line in self.lines() {
            text.add_row(line.iter().map(|cell| one_line(&cell.to_string())));
        }
        for (column, is_numeric) in text.column_iter_mut().zip(self.numeric_columns()) {
            column.set_padding((0, 2));
            column.set_cell_alignment(if is_numeric { Right } else { Left });
        }
        writeln!(f, "{}", text.trim_fmt())
    }
}

#[cfg(test)]
mod tests {
    use super::Cell::Exact;
    use super::*;

    #[test]
    fn only_amounts_get_separators_and_only_for_a_reader() {
        let rows = vec![row!["1234567".to_owned(), 1234567u64, Exact(1234.5678)]];
        let table = Table::new("t", row!["commit", "nodes", "s"], rows);
        assert!(table.latex().contains("1234567 & 1,234,567 & 1234.5678"));
        assert!(table.csv().unwrap().ends_with(b"1234567,1234567,1234.5678\n"));
    }

    #[test]
    fn text_stays_text_in_every_form() {
        let table = table!("t", for (name, n) in [("=1+1", 7.0), (r#"[<b>&"x_\"#, -10.0)] => {
            "name" => name.to_owned(),
            "n" => Exact(n),
        });
        assert_eq!(table.to_string(), "name         n\n=1+1         7\n[<b>&\"x_\\  -10\n");
        assert_eq!(table.csv().unwrap(), b"name,n\n'=1+1,7\n\"[<b>&\"\"x_\\\",-10\n");
        assert_eq!(
            table.markdown(),
            "| name | n |\n| --- | --: |\n| =1+1 | 7 |\n| \\[\\<b\\>\\&\"x\\_\\\\ | -10 |\n"
        );
        assert!(table.latex().contains(r#"{[}$<$b$>$\&\texttt{"}x\_\textbackslash{} & $-10$ \\"#));
        assert!(table.latex().contains("\n=1+1 & 7"));
    }

    #[test]
    fn a_name_that_looks_like_a_number_is_aligned_as_a_name() {
        let table = table!("t", for name in ["1e5", "7"] => { "solver" => name.to_owned() });
        assert_eq!(table.to_string(), "solver\n1e5\n7\n");
        assert!(table.latex().contains("{tabular}{@{}l@{}}"));
    }

    #[test]
    fn a_constant_column_is_given_once() {
        let table = table!("t", for n in [1u32, 2] => { "a" => "same", "b" => n, "c" => "" });
        let (table, constant) = table.without_constant_columns();
        assert_eq!(
            (&*table.to_string(), constant),
            ("b\n1\n2\n", vec![("a".into(), "same".into())])
        );
    }

    #[test]
    fn only_a_column_with_nothing_in_it_is_left_out() {
        let table = table!("t", for n in [Some(1u32), None] => { "a" => Cell::Missing, "b" => n });
        assert_eq!(table.without_empty("a").without_empty("b").to_string(), "b\n1\n–\n");
    }
}
