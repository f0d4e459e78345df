//! A table for LaTeX. The formulas in bdvd's own words are set in math mode, and all other text stays text.

use bdvd_plot::latex::latex_text;
use itertools::Itertools;

use super::{Cell, Table, one_line};

/// A column with a cell of more bytes is set as a paragraph.
const LONGEST_UNBROKEN: usize = 45;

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
        || matches!(chars[..], ['-', '0'..='9', ..]);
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

/// Such as `n=24`.
fn is_setting(word: &str) -> bool {
    matches!(word.as_bytes(), [b'a'..=b'z', b'=', b'0'..=b'9', ..])
}

fn latex_cell(cell: &Cell) -> String {
    let may_be_math = |word: &&str| match cell {
        Cell::Words(_) => true,
        Cell::Named(_) => is_setting(word),
        // Outside math mode, a minus sign would be set as a hyphen.
        _ => cell.value().is_some_and(|value| value < 0.0),
    };
    let set = |word: &str| {
        let bare = word.trim_end_matches([',', ';', ':']);
        match Some(bare).filter(may_be_math).and_then(formula) {
            Some(math) => format!("${}${}", math.trim_end(), &word[bare.len()..]),
            None => latex_text(word),
        }
    };
    one_line(&cell.with_separators()).split(' ').map(set).join(" ")
}

impl Table {
    pub fn latex(&self) -> String {
        let line = |cells: &Vec<Cell>| cells.iter().map(latex_cell).join(" & ") + " \\\\\n";
        let (headings, rows) = (line(&self.headings), self.rows.iter().map(line).join(""));
        let is_long = |cell: &Cell| cell.to_string().len() > LONGEST_UNBROKEN;
        let align = |(column, is_numeric): (usize, bool)| match is_numeric {
            true => "r",
            false if self.rows.iter().any(|row| is_long(&row[column])) => r"p{0.3\linewidth}",
            false => "l",
        };
        let alignment: String = self.numeric_columns().into_iter().enumerate().map(align).collect();
        format!(
            "% Needs \\usepackage{{booktabs}}\n\\begin{{tabular}}{{{alignment}}}\n\\toprule\n{headings}\\midrule\n{rows}\\bottomrule\n\\end{{tabular}}\n"
        )
    }
}

#[test]
fn formulas_are_math_and_other_text_is_not() {
    let set = ["O*(3.0645^k)", "d = 2, k", "3.0 ± 0.1", "-0.5", "x^^k", "dk", "a_b$^k"]
        .map(|words| latex_cell(&words.into()));
    assert_eq!(set[..4], ["$O^*(3.0645^k)$", "$d$ $=$ 2, $k$", r"3.0 $\pm$ 0.1", "$-0.5$"]);
    assert_eq!(
        set[4..],
        [r"x\textasciicircum{}\textasciicircum{}k", "dk", r"a\_b\$\textasciicircum{}k"]
    );
}

#[test]
fn a_users_text_is_no_formula() {
    let cells = [Cell::Text("x^k".into()), Cell::Words("x^k".into())];
    assert_eq!(cells.each_ref().map(latex_cell), [r"x\textasciicircum{}k", "$x^k$"]);
    assert_eq!(latex_cell(&Cell::Named("k =1+1 n=24, -5".into())), "k =1+1 $n=24$, -5");
}
