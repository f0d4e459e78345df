//! A cell in LaTeX, and how wide it will be. The formulas in bdvd's own words are set in math mode, and all other text
//! stays text. Widths are in points at 10 pt, and no less than those of Computer Modern.

use bdvd_plot::in_ascii;
use bdvd_plot::latex::{is_printable, latex_text};
use itertools::Itertools;

use crate::table::{Cell, one_line};

/// With room for the wider space after a full stop.
const SPACE: f64 = 3.9;
const BOLD: f64 = 1.17;
/// A word that is too wide for its column may be broken after each stretch of this width.
const STRETCH: f64 = 30.0;

/// The word in math mode, if it is a formula: numbers, operators and letters that stand alone.
fn formula(word: &str) -> Option<String> {
    let chars = word.chars().collect_vec();
    let is_simple =
        chars.iter().all(|&c| c.is_ascii_digit() || "dkmnpxzOα.+-−±=≤≥^²*/()".contains(c));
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

fn letter_width(letter: char) -> f64 {
    match letter {
        'i' | 'l' | '.' | ',' | ':' | ';' | '!' | '\'' | '`' | '[' | ']' | '|' => 2.8,
        'f' | 'j' | '-' => 3.4,
        'r' | 's' | 't' | 'I' | '(' | ')' => 4.0,
        'c' | 'e' | 'z' => 4.5,
        '0'..='9' | 'a' | 'g' | 'o' | '_' | '/' | '–' => 5.0,
        'w' => 7.3,
        'm' | '%' | '#' => 8.4,
        'a'..='z' => 5.6,
        'M' | 'W' | 'Æ' | '→' => 10.3,
        _ if letter.is_ascii() => 7.9,
        _ if is_printable(letter.encode_utf8(&mut [0; 4])) => 8.4,
        _ => in_ascii(letter).chars().map(letter_width).sum(),
    }
}

struct Word<'a> {
    text: &'a str,
    /// The whole word in LaTeX, if it is a formula.
    math: Option<String>,
    width: f64,
}

fn words<'a>(cell: &Cell, text: &'a str) -> impl Iterator<Item = Word<'a>> {
    let may_be_math = |word: &&str| match cell.content() {
        Cell::Words(_) => true,
        Cell::Named(_) => is_setting(word),
        // Outside math mode, a minus sign would be set as a hyphen.
        _ => cell.value().is_some_and(|value| value < 0.0),
    };
    text.split(' ').map(move |text| {
        let bare = text.trim_end_matches([',', ';', ':']);
        let math = Some(bare).filter(may_be_math).and_then(formula);
        let math = math.map(|math| format!("${}${}", math.trim_end(), &text[bare.len()..]));
        // Math mode puts space around an operator, and has wider letters and a wider minus.
        let room = |letter: char| match letter {
            '=' | '≤' | '≥' | '±' | '+' | '−' => 5.6,
            '-' => 9.0,
            _ => f64::from(letter.is_alphabetic()) / 2.0,
        };
        let extra: f64 = text.chars().filter(|_| math.is_some()).map(room).sum();
        let width = text.chars().map(letter_width).sum::<f64>() + extra;
        Word { text, math, width: if cell.is_best() { BOLD * width } else { width } }
    })
}

#[derive(Clone, Copy, Default)]
pub struct Extent {
    /// On one line.
    pub whole: f64,
    pub widest_word: f64,
}

pub fn extent(cell: &Cell) -> Extent {
    let text = one_line(&cell.with_separators());
    words(cell, &text).fold(Extent { whole: -SPACE, widest_word: 0.0 }, |so_far, word| Extent {
        whole: so_far.whole + SPACE + word.width,
        widest_word: so_far.widest_word.max(word.width),
    })
}

fn breakable(word: &str) -> String {
    let mut so_far = 0.0;
    let stretches = word.split_inclusive(|letter| {
        so_far = if so_far < STRETCH { so_far } else { 0.0 } + letter_width(letter);
        so_far >= STRETCH
    });
    stretches.map(latex_text).join(r"\allowbreak{}")
}

/// For a column that is `room` wide.
pub fn set(cell: &Cell, room: f64) -> String {
    let word = |word: Word| match word.math {
        _ if word.width > room => breakable(word.text),
        Some(math) => math,
        None => latex_text(word.text),
    };
    let text = words(cell, &one_line(&cell.with_separators())).map(word).join(" ");
    if cell.is_best() { format!(r"\textbf{{{text}}}") } else { text }
}

#[test]
fn formulas_are_math_and_other_text_is_not() {
    let all = ["O*(3.0645^k)", "d = 2, k", "3.0 ± 0.1", "-0.5", "x^^k", "dk", "a_b$^k"]
        .map(|words| set(&words.into(), f64::INFINITY));
    assert_eq!(all[..4], ["$O^*(3.0645^k)$", "$d$ $=$ 2, $k$", r"3.0 $\pm$ 0.1", "$-0.5$"]);
    assert_eq!(
        all[4..],
        [r"x\textasciicircum{}\textasciicircum{}k", "dk", r"a\_b\$\textasciicircum{}k"]
    );
}

#[test]
fn a_users_text_is_no_formula() {
    let cells = [Cell::Text("x^k".into()), Cell::Words("x^k".into())];
    assert_eq!(
        cells.each_ref().map(|cell| set(cell, f64::INFINITY)),
        [r"x\textasciicircum{}k", "$x^k$"]
    );
    assert_eq!(set(&Cell::Named("k =1+1 n=24, -5".into()), f64::INFINITY), "k =1+1 $n=24$, -5");
}
