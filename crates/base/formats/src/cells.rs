//! Finds what parts a file's cells, and splits a line there. A Python tuple and a Python dict each stay
//! whole, although networkx writes them with no quotes.

use std::borrow::Cow;

use itertools::Itertools;
use smallvec::SmallVec;

use super::cell_kind::CellKind;
use super::head::Head;
use super::text::{digits, is_filler};

pub type Cells<'a> = SmallVec<[Cow<'a, str>; 6]>;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Separator {
    Blanks,
    Mark(&'static str),
}

/// Later ones win ties, since a comma is the likeliest to be part of a cell.
const MARKS: [&str; 6] = ["--", "->", ",", "|", ";", "\t"];

impl Separator {
    pub fn of(head: &Head) -> Self {
        if let Some(named) = head.lines.first().and_then(|line| Self::named_by(line)) {
            return named;
        }
        let lines = || head.lines.iter().filter(|line| !is_filler(line));
        let rate = |mark| {
            let widths: Vec<_> = lines().filter_map(|line| Self::width_by(mark, line)).collect();
            let agreeing = widths.iter().map(|a| widths.iter().filter(|&b| a == b).count()).max();
            (widths.len(), agreeing, Self::Mark(mark))
        };
        let best = MARKS.into_iter().map(rate).max_by_key(|&(rows, agreeing, _)| (agreeing, rows));
        let Some((rows @ 1.., _, mark)) = best else { return Self::Blanks };
        // A name with a space may stand alone on its line, and is then a cell of another.
        let rows_with_mark = lines().map(|line| mark.split(line)).filter(|cells| cells.len() > 1);
        let cells = rows_with_mark.flatten().collect_vec();
        let is_name = |line: &str| cells.iter().any(|cell| cell == line);
        let with_blanks =
            lines().filter(|line| Self::Blanks.split(line).len() > 1 && !is_name(line)).count();
        if 2 * rows >= with_blanks { mark } else { Self::Blanks }
    }

    /// Excel takes a first line such as `sep=;` to name the separator.
    pub fn named_by(line: &str) -> Option<Self> {
        let named = line.trim_matches('"').strip_prefix("sep=")?;
        MARKS.into_iter().find(|mark| named.starts_with(mark)).map(Self::Mark)
    }

    /// The byte that parts the cells of CSV.
    pub fn delimiter(self) -> Option<u8> {
        let Self::Mark(mark) = self else { return None };
        mark.bytes().exactly_one().ok()
    }

    pub fn is_arrow(self) -> bool {
        matches!(self, Self::Mark("--" | "->"))
    }

    /// The number of cells that `mark` makes of a line, unless blanks explain the line as well.
    fn width_by(mark: &'static str, line: &str) -> Option<usize> {
        let words = Self::Blanks.split(line);
        let quoted = |word: &str| format!("\"{}\"", word.replace('"', "\"\""));
        let is_whole = |word: &str| {
            !word.contains(mark)
                || word.starts_with('(') && word.ends_with(')')
                || line.contains(&format!("{} ", quoted(word)))
                || line.ends_with(&format!(" {}", quoted(word)))
        };
        let is_edge = words.len() >= 2
            && words[..2]
                .iter()
                .all(|word| if mark == "\t" { digits(word).is_some() } else { is_whole(word) })
            && words[2..].iter().all(|word| CellKind::of(word).is_measure());
        let cells = Self::Mark(mark).split(line);
        let only_ends_the_line = words.len() > 1 && trimmed(&cells).len() == 1 && mark == ";";
        Some(cells.len()).filter(|&width| width > 1 && !is_edge && !only_ends_the_line)
    }

    /// With blanks, a word `#` starts a remark.
    #[inline]
    pub fn split(self, line: &str) -> Cells<'_> {
        let line = if self.is_arrow() { line.trim_ascii_end().trim_end_matches(';') } else { line };
        let (mut cells, mut rest) = (Cells::new(), Some(line));
        while let Some(text) = rest {
            let text = match self {
                Self::Mark("\t") => text.trim_start_matches(' '),
                _ => text.trim_ascii_start(),
            };
            if self == Self::Blanks
                && (text.is_empty() || !cells.is_empty() && text.starts_with("# "))
            {
                break;
            }
            let is_enclosed = matches!(text.as_bytes().first(), Some(b'"' | b'(' | b'{'));
            let (cell, after) =
                is_enclosed.then(|| self.enclosed(text)).flatten().unwrap_or_else(|| {
                    let (cell, after) = self.cut(text);
                    (cell.into(), after)
                });
            cells.push(cell);
            rest = after;
        }
        cells
    }

    /// The text up to the next separator, and what follows that.
    #[inline]
    fn cut(self, text: &str) -> (&str, Option<&str>) {
        let parts = match self {
            Self::Blanks => text
                .bytes()
                .position(|byte| byte.is_ascii_whitespace())
                .map(|end| text.split_at(end)),
            Self::Mark(mark) => text.split_once(mark),
        };
        parts.map_or((text.trim_ascii_end(), None), |(cell, after)| {
            (cell.trim_ascii_end(), Some(after))
        })
    }

    #[cold]
    fn enclosed(self, text: &str) -> Option<(Cow<'_, str>, Option<&str>)> {
        if text.starts_with('{') {
            return text.trim_end().ends_with('}').then(|| (text.trim_end().into(), None));
        }
        let closing = if text.starts_with('"') { '"' } else { ')' };
        let ends = text.match_indices(closing).map(|(at, _)| at + 1).filter(|&end| end > 1);
        let (end, after) = ends.into_iter().find_map(|end| {
            let inside = &text[1..end - 1];
            let is_closed = match closing {
                '"' => inside.replace("\\\"", "").matches('"').count().is_multiple_of(2),
                _ => inside.matches('(').count() == inside.matches(')').count(),
            };
            let (gap, after) = self.cut(&text[end..]);
            (is_closed && gap.is_empty()).then_some((end, after))
        })?;
        let unquoted = || text[1..end - 1].replace("\\\"", "\"").replace("\"\"", "\"").into();
        Some((if closing == '"' { unquoted() } else { text[..end].into() }, after))
    }
}

#[inline]
pub fn trimmed<T: AsRef<str>>(cells: &[T]) -> &[T] {
    &cells[..cells.iter().rposition(|cell| !cell.as_ref().is_empty()).map_or(0, |last| last + 1)]
}
