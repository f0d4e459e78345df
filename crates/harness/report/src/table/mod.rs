//! One table, written as text, Markdown, CSV or LaTeX. Cells are always plain text.

mod latex;

use std::fmt::{self, Display};

use bdvd_ledger::with_commas;
use bdvd_record::cell;
use bdvd_search::branching::rounded_up;
use bdvd_statistics::Mean;
use comfy_table::CellAlignment;
use serde::Serialize;

/// The headings under which a number is a name, and no amount.
const NAMING: [&str; 8] =
    ["id", "commit", "seed", "series", "instance", "graphs", "solver", "reached on"];

#[derive(Debug, Clone, Serialize)]
pub struct Table {
    /// Names its files.
    pub name: String,
    pub columns: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

/// A row from anything that can be displayed.
macro_rules! row {
    ($($cell:expr),* $(,)?) => { vec![$($cell.to_string()),*] };
}
pub(super) use row;

pub fn or_dash(value: Option<impl Display>) -> String {
    value.map_or("–".into(), |value| value.to_string())
}

pub fn factor(value: impl Into<Option<f64>>) -> String {
    or_dash(value.into().map(|value| format!("{value:.4}")))
}

/// An upper bound is rounded up, so that what is printed is still one.
pub fn upper_bound(value: impl Into<Option<f64>>) -> String {
    factor(value.into().map(|value| rounded_up(value, 4)))
}

/// And a lower bound is rounded down, to five decimals.
pub fn lower_bound(value: f64) -> String {
    format!("{:.5}", (value * 1e5 + 1e-5).floor() / 1e5)
}

/// Four decimals, with the error rounded up so that only an error of 0 prints as none.
pub fn plus_minus(value: f64, error: f64) -> String {
    if error == 0.0 {
        format!("{value:.4} ± 0")
    } else {
        format!("{value:.4} ± {:.4}", (error * 1e4).ceil() / 1e4)
    }
}

pub fn with_error(mean: Option<Mean>) -> String {
    or_dash(mean.map(|mean| plus_minus(mean.value, mean.error)))
}

/// For a tidy table: enough digits, and none that differ between platforms.
pub fn number(value: impl Into<Option<f64>>) -> String {
    or_dash(value.into().map(|value| (value * 1e8).round() / 1e8 + 0.0))
}

pub fn seconds(value: f64) -> String {
    format!("{value:.*}", if value < 0.01 { 6 } else { 3 })
}

/// Text of at most `most` characters, and an ellipsis.
pub fn shortened(text: &str, most: usize) -> String {
    let cut = if text.chars().count() > most { "…" } else { "" };
    text.chars().take(most).collect::<String>() + cut
}

fn one_line(cell: &str) -> String {
    cell.replace(char::is_control, " ")
}

pub fn markdown_text(text: &str) -> String {
    let escape = |c: char| if "\\`*_[]<>&|~#$@".contains(c) { format!("\\{c}") } else { c.into() };
    one_line(text).chars().map(escape).collect()
}

impl Table {
    pub fn new(
        name: &str,
        columns: &[impl Display],
        rows: impl IntoIterator<Item = Vec<String>>,
    ) -> Self {
        Self {
            name: name.into(),
            columns: columns.iter().map(ToString::to_string).collect(),
            rows: rows.into_iter().collect(),
        }
    }

    /// For each column, whether it holds numbers and so is aligned to the right.
    pub fn numeric_columns(&self) -> Vec<bool> {
        let is_number = |cell: &str| {
            cell == "–"
                || cell
                    .split(" ± ")
                    .next()
                    .unwrap_or(cell)
                    .trim_matches(['%', '<'])
                    .parse::<f64>()
                    .is_ok()
        };
        (0..self.columns.len())
            .map(|column| self.rows.iter().all(|row| is_number(&row[column])))
            .collect()
    }

    /// For a page or an article: with commas in each whole number of a numeric column.
    pub(super) fn with_separators(&self) -> Self {
        let mut table = self.clone();
        for (column, is_numeric) in self.numeric_columns().into_iter().enumerate() {
            if is_numeric && !NAMING.contains(&&*self.columns[column]) {
                for row in table.rows.iter_mut().filter(|row| row[column].parse::<u128>().is_ok()) {
                    row[column] = with_commas(&row[column]);
                }
            }
        }
        table
    }

    /// With its headings down the side.
    pub fn transposed(&self) -> Self {
        let all = || [&self.columns].into_iter().chain(&self.rows);
        let mut rows =
            (0..self.columns.len()).map(|column| all().map(|row| row[column].clone()).collect());
        Self {
            name: self.name.clone(),
            columns: rows.next().unwrap_or_default(),
            rows: rows.collect(),
        }
    }

    /// The first rows, and how many are left out.
    pub fn head(&self, most: usize) -> (Self, usize) {
        (
            Self::new(&self.name, &self.columns, self.rows.iter().take(most).cloned()),
            self.rows.len().saturating_sub(most),
        )
    }

    /// These of its columns, in this order, for a narrow screen. It has no files.
    pub fn only(&self, columns: &[&str]) -> Self {
        let place = |name: &&str| self.columns.iter().position(|column| column == name);
        let places = Vec::from_iter(columns.iter().filter_map(place));
        let chosen = |row: &Vec<String>| places.iter().map(|&place| row[place].clone()).collect();
        Self {
            name: String::new(),
            columns: chosen(&self.columns),
            rows: self.rows.iter().map(chosen).collect(),
        }
    }

    pub(super) fn lines(&self, escape: fn(&str) -> String, separator: &str) -> Vec<String> {
        let line = |row: &Vec<String>| {
            row.iter().map(|cell| escape(cell)).collect::<Vec<_>>().join(separator)
        };
        [&self.columns].into_iter().chain(&self.rows).map(line).collect()
    }

    pub fn markdown(&self) -> String {
        let mut lines = self.lines(markdown_text, " | ");
        lines.insert(
            1,
            self.numeric_columns()
                .iter()
                .map(|&is_numeric| if is_numeric { "--:" } else { "---" })
                .collect::<Vec<_>>()
                .join(" | "),
        );
        lines.iter().map(|line| format!("| {line} |\n")).collect()
    }

    pub fn csv(&self) -> anyhow::Result<Vec<u8>> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        for row in [&self.columns].into_iter().chain(&self.rows) {
            writer.write_record(
                row.iter()
                    .map(|text| if text == "–" { String::new() } else { cell::guarded(text) }),
            )?;
        }
        Ok(writer.into_inner()?)
    }
}

impl Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = comfy_table::Table::new();
        text.load_style(comfy_table::presets::NOTHING);
        for row in [&self.columns].into_iter().chain(&self.rows) {
            text.add_row(row.iter().map(|cell| one_line(cell)));
        }
        for (column, is_numeric) in text.column_iter_mut().zip(self.numeric_columns()) {
            column.set_padding((0, 2));
            column.set_cell_alignment(if is_numeric {
                CellAlignment::Right
            } else {
                CellAlignment::Left
            });
        }
        writeln!(f, "{}", text.trim_fmt())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bound_is_still_one_when_it_is_rounded() {
        assert_eq!([3.064_434, 3.000_000_000_001].map(upper_bound), ["3.0645", "3.0000"]);
        assert_eq!([3.046_689, 3.999_999_999_999].map(lower_bound), ["3.04668", "4.00000"]);
    }

    #[test]
    fn only_amounts_get_separators_and_only_for_a_reader() {
        let table = Table::new("t", &["commit", "nodes", "s"], [row![1234567, 1234567, 1234.5678]]);
        assert!(table.latex().contains("1234567 & 1,234,567 & 1234.5678"));
        assert!(table.csv().unwrap().ends_with(b"1234567,1234567,1234.5678\n"));
    }

    #[test]
    fn text_stays_text_in_every_form() {
        let table = Table::new("t", &["name", "n"], [row!["=1+1", 7], row![r#"[<b>&"x_\"#, -10]]);
        assert_eq!(table.to_string(), "name         n\n=1+1         7\n[<b>&\"x_\\  -10\n");
        assert_eq!(table.csv().unwrap(), b"name,n\n'=1+1,7\n\"[<b>&\"\"x_\\\",-10\n");
        assert_eq!(
            table.markdown(),
            "| name | n |\n| --- | --: |\n| =1+1 | 7 |\n| \\[\\<b\\>\\&\"x\\_\\\\ | -10 |\n"
        );
        assert!(table.latex().contains(r#"{[}$<$b$>$\&\texttt{"}x\_\textbackslash{} & $-10$ \\"#));
    }
}
