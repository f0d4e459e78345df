//! A table for LaTeX, as wide as the text of `article` at most.

mod fit;
mod text;

use fit::Part;
use itertools::Itertools;

use super::{Cell, Table};

/// A page of `article` has room for about this many lines under a caption.
const LINES_ON_A_PAGE: usize = 40;
/// In points. A narrower table is widened for its note.
const LEAST_NOTE_WIDTH: f64 = 150.0;

/// The pieces of one `tabular` or `longtable`.
struct Pieces {
    /// The commands for the size of its type.
    size: String,
    alignment: String,
    head: String,
    rows: String,
    foot: String,
}

impl Table {
    /// `lines` says which line of a broken cell stands in its row: `t` for the top, or `b` for the bottom.
    fn latex_row(&self, part: &Part, numeric: &[bool], cells: &[Cell], lines: char) -> String {
        let set = part.columns.iter().map(|column| {
            let cell = &cells[column.place];
            let content = text::set(cell, column.width);
            if text::extent(cell).whole <= column.width {
                return content;
            }
            let ragged = if numeric[column.place] { "raggedleft" } else { "raggedright" };
            let width = part.size.scale * column.width;
            format!(r"\parbox[{lines}]{{{width:.1}pt}}{{\{ragged}\strut {content}\strut}}")
        });
        set.collect_vec().join(" & ") + " \\\\\n"
    }

    fn pieces(&self, part: &Part, is_long: bool) -> Pieces {
        let numeric = self.numeric_columns();
        let sides = part.columns.iter().map(|column| if numeric[column.place] { 'r' } else { 'l' });
        let (command, padding) = (part.size.command, part.padding());
        let size = (!command.is_empty())
            .then(|| format!(r"{command}\setlength{{\tabcolsep}}{{{padding}pt}}"));
        // The widths are upper bounds, and the note is not to stretch the table.
        let note_width = (0.93 * part.width()).max(LEAST_NOTE_WIDTH);
        let note = (!self.note.is_empty()).then(|| {
            let words = text::set(&Cell::Text(self.note.clone()), note_width);
            let mut note =
                format!(r"\parbox[t]{{{note_width:.1}pt}}{{\footnotesize\raggedright {words}}}");
            // A longtable needs a second pass to share a wide cell among its columns, and is too wide until then.
            if is_long {
                note = format!(r"\rlap{{{note}}}");
            }
            format!(
                "\\addlinespace[2pt]\\multicolumn{{{}}}{{@{{}}l@{{}}}}{{{note}}} \\\\\n",
                part.columns.len()
            )
        });
        Pieces {
            size: size.unwrap_or_default(),
            alignment: format!("@{{}}{}@{{}}", String::from_iter(sides)),
            head: format!(
                "\\toprule\n{}\\midrule\n",
                self.latex_row(part, &numeric, &self.headings, 'b')
            ),
            rows: self.rows.iter().map(|row| self.latex_row(part, &numeric, row, 't')).collect(),
            foot: format!("\\bottomrule\n{}", note.unwrap_or_default()),
        }
    }

    pub fn latex(&self) -> String {
        let tabular = |part: &Part| {
            let Pieces { size, alignment, head, rows, foot } = self.pieces(part, false);
            format!(
                "\\noindent{{{size}\\begin{{tabular}}{{{alignment}}}\n{head}{rows}{foot}\\end{{tabular}}}}\n"
            )
        };
        let parts = fit::parts(self).iter().map(tabular).join("\\par\\medskip\n");
        format!("% Needs \\usepackage{{booktabs}}\n{parts}")
    }

    /// The same, but it goes on from page to page.
    pub fn long_latex(&self) -> String {
        let longtable = |part: &Part| {
            let Pieces { size, alignment, head, rows, foot } = self.pieces(part, true);
            format!(
                "{{{size}\\begin{{longtable}}{{{alignment}}}\n{head}\\endhead\n{foot}\\endfoot\n{rows}\\end{{longtable}}}}\n"
            )
        };
        let parts = fit::parts(self).iter().map(longtable).join("");
        format!("% Needs \\usepackage{{booktabs,longtable}}, and two runs of LaTeX\n{parts}")
    }

    pub fn is_longer_than_a_page(&self) -> bool {
        let lines = |part: &Part, cells: &Vec<Cell>| {
            let filled =
                part.columns.iter().map(|own| text::extent(&cells[own.place]).whole / own.width);
            // A ragged line is seldom full.
            filled.map(|lines| if lines > 1.0 { (1.2 * lines).ceil() as usize } else { 1 }).max()
        };
        let of_part =
            |part: &Part| self.lines().filter_map(|cells| lines(part, cells)).sum::<usize>();
        self.rows.len() > LINES_ON_A_PAGE
            || fit::parts(self).iter().map(of_part).sum::<usize>() > LINES_ON_A_PAGE
    }
}

#[cfg(test)]
mod tests {
    use std::process::Command;

    use proptest::prelude::*;
    use proptest::strategy::ValueTree;
    use proptest::test_runner::TestRunner;

    use super::*;
    use crate::table::table;

    fn any_cell() -> impl Strategy<Value = Cell> {
        prop_oneof![
            6 => (0..12u32, any::<bool>()).prop_map(|(digits, is_best)| Cell::Count(7u64.pow(digits)).best_if(is_best)),
            1 => "[ -~]{0,12}".prop_map(Cell::Text),
            1 => "[a-zMW_ éλ求]{0,70}".prop_map(Cell::Text),
            1 => "( ?[dkn]=[0-9]{1,3}){1,4}".prop_map(Cell::Named),
            1 => Just("O*(3.0645^k) at d = 2, k-1".into()),
        ]
    }

    fn any_table() -> impl Strategy<Value = Table> {
        let lines =
            |columns| prop::collection::vec(prop::collection::vec(any_cell(), columns), 1..5);
        ((1..20usize).prop_flat_map(lines), "([a-z ]{1,200})?")
            .prop_map(|(mut lines, note)| Table::new("", lines.remove(0), lines).noted(note))
    }

    #[test]
    #[ignore = "needs LaTeX"]
    fn any_table_fits_the_width_of_an_article() {
        let (mut runner, folder) = (TestRunner::deterministic(), tempfile::tempdir().unwrap());
        let is_too_wide = |body: &str| {
            let start = r"\documentclass{article}\usepackage{booktabs,longtable}\begin{document}";
            std::fs::write(
                folder.path().join("a.tex"),
                format!("{start}\n{body}\\end{{document}}"),
            )
            .unwrap();
            let mut latex = Command::new("pdflatex");
            let output =
                latex.args(["-halt-on-error", "a.tex"]).current_dir(&folder).output().unwrap();
            let log = String::from_utf8_lossy(&output.stdout).into_owned();
            assert!(output.status.success(), "{log}");
            log.lines().find(|line| line.contains(r"Overfull \hbox")).map(String::from)
        };
        let tables = (0..200).map(|_| any_table().new_tree(&mut runner).unwrap().current());
        let body =
            tables.map(|table| format!("{}\n{}\n", table.latex(), table.long_latex())).join("");
        assert_eq!(is_too_wide(&body), None);
        assert!(
            is_too_wide(&format!(r"\begin{{tabular}}{{l}}{}\end{{tabular}}", "0".repeat(70)))
                .is_some()
        );
    }

    #[test]
    fn a_wide_table_goes_on_below_with_its_first_column_and_a_tall_one_is_long() {
        let mut wide = table!("", for name in ["first", "second"] => { "graph" => name });
        (0..30u32).for_each(|solver| {
            wide.append(table!("", for _ in 0..2 => { solver => 1000 + solver }))
        });
        let latex = wide.latex();
        assert_eq!([r"\begin{tabular}", "second"].map(|word| latex.matches(word).count()), [3, 3]);
        assert!((0..30).all(|solver| latex.matches(&format!("1,0{solver:02}")).count() == 2));

        let tall = |rows: u32| table!("", for n in 0..rows => { "n" => n }).is_longer_than_a_page();
        assert_eq!([30, 50].map(tall), [false, true]);
    }
}
