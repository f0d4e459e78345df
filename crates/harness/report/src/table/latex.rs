//! A table for LaTeX. Formulas are set in math mode, and all other text stays text.

use bdvd_plot::latex::latex_text;
use itertools::Itertools;

use crate::Table;

/// The word in math mode, if it is a formula: numbers, operators and letters that stand alone.
fn formula(word: &str) -> Option<String> {
    let chars = word.chars().collect_vec();
    let is_simple =
        chars.iter().all(|&c| c.is_ascii_digit() || "dknxzOα.+-−±=≤≥^²*/()".contains(c));
    let has_words = chars.windows(2).any(|pair| pair.iter().all(|c| c.is_alphabetic()));
    let has_one_exponent = match word.split('^').collect_vec()[..] {
        [_] => true,
        [base, exponent] => {
            !base.is_empty()
                && !word.contains('²')
                && !base.ends_with('*')
                && exponent.starts_with(char::is_alphanumeric)
        }
        _ => false,
    };
    let has_lone_marks = word.matches('²').count() + word.matches('*').count() <= 1;
    let needs_math = word.contains(|c: char| c.is_alphabetic() || "−±=≤≥^".contains(c))
        || word.parse().is_ok_and(|number: f64| number < 0.0);
    let spelled = |c: &char| match c {
        '−' => "-".into(),
        '±' => r"\pm ".into(),
        '≤' => r"\le ".into(),
        '≥' => r"\ge ".into(),
        'α' => r"\alpha ".into(),
        '²' => "^2".into(),
        '*' => "^*".into(),
        c => c.to_string(),
    };
    (is_simple && !has_words && has_one_exponent && has_lone_marks && needs_math)
        .then(|| chars.iter().map(spelled).collect())
}

fn latex_cell(cell: &str) -> String {
    let set = |word: &str| {
        let bare = word.trim_end_matches([',', ';', ':']);
        formula(bare).map_or_else(
            || latex_text(word),
            |math| format!("${}${}", math.trim_end(), &word[bare.len()..]),
        )
    };
    cell.replace(char::is_control, " ").split(' ').map(set).join(" ")
}

impl Table {
    pub fn latex(&self) -> String {
        let mut lines: Vec<_> = self
            .with_separators()
            .lines(latex_cell, " & ")
            .into_iter()
            .map(|line| line + " \\\\\n")
            .collect();
        lines.insert(1, "\\midrule\n".into());
        let is_prose = |column: usize| self.rows.iter().any(|row| row[column].len() > 45);
        let align = |(column, is_numeric)| {
            if is_numeric {
                "r"
            } else if is_prose(column) {
                r"p{0.3\linewidth}"
            } else {
                "l"
            }
        };
        let alignment: String = self.numeric_columns().into_iter().enumerate().map(align).collect();
        format!(
            "% Needs \\usepackage{{booktabs}}\n\\begin{{tabular}}{{{alignment}}}\n\\toprule\n{}\\bottomrule\n\\end{{tabular}}\n",
            lines.concat()
        )
    }
}

#[test]
fn formulas_are_math_and_other_text_is_not() {
    let set =
        ["O*(3.0645^k)", "d = 2, k", "3.0 ± 0.1", "-0.5", "x^^k", "dk", "a_b$^k"].map(latex_cell);
    assert_eq!(set[..4], ["$O^*(3.0645^k)$", "$d$ $=$ 2, $k$", r"3.0 $\pm$ 0.1", "$-0.5$"]);
    assert_eq!(
        set[4..],
        [r"x\textasciicircum{}\textasciicircum{}k", "dk", r"a\_b\$\textasciicircum{}k"]
    );
}
