//! The start of a file, from which formats recognise themselves.

use anyhow::Result;

use super::Source;
use super::text::{digits, is_filler};

const HEAD_LINES: usize = 200;

pub struct Head {
    /// The first lines that are not blank. Of a long run of comments, only the start is kept.
    pub lines: Vec<String>,
    /// In lower case.
    pub ending: String,
    /// The file has no further line.
    pub is_whole: bool,
}

impl Head {
    pub fn of(source: &Source) -> Result<Self> {
        let (mut text, mut lines, mut comments, mut bytes) = (source.text()?, Vec::new(), 0, 0);
        while lines.len() < HEAD_LINES + comments.min(HEAD_LINES)
            && bytes < 4 << 20
            && let Some(line) = text.next_line()?
        {
            let is_comment = is_filler(line) || line == "c" || line.starts_with("c ");
            comments += usize::from(is_comment && !line.trim().is_empty());
            if !line.trim().is_empty() && (!is_comment || comments <= HEAD_LINES) {
                lines.push(line[..line.floor_char_boundary(1 << 20)].to_owned());
                bytes += line.len();
            }
        }
        Ok(Self { lines, ending: source.ending(), is_whole: text.next_line()?.is_none() })
    }

    /// The comments at the top.
    pub fn preamble(&self) -> impl Iterator<Item = &str> {
        self.lines.iter().map(String::as_str).take_while(|line| is_filler(line))
    }

    /// The lines that are no comments, trimmed.
    pub fn data(&self) -> impl Iterator<Item = &str> + Clone {
        self.lines.iter().map(|line| line.trim()).filter(|line| !is_filler(line))
    }

    /// Those lines as whole numbers, whatever parts them. There are none if a line has anything else.
    pub fn numbers(&self) -> Vec<Vec<u64>> {
        let row = |line: &str| {
            let cells = line.split([' ', '\t', ',', ';', '|']).filter(|cell| !cell.is_empty());
            cells.map(digits).collect::<Option<Vec<_>>>()
        };
        let mut rows = self.data().map(row).collect::<Option<Vec<_>>>().unwrap_or_default();
        rows.retain(|row| !row.is_empty());
        rows
    }

    /// The first line that is no comment, in lower case.
    pub fn opening(&self) -> String {
        self.data().next().unwrap_or_default().to_lowercase()
    }

    pub fn opens_with(&self, prefixes: &[&str]) -> bool {
        let opening = self.opening();
        prefixes.iter().any(|prefix| opening.starts_with(prefix))
    }

    /// Ignores letter case.
    pub fn mentions(&self, text: &str) -> bool {
        self.data().any(|line| line.to_lowercase().contains(text))
    }

    pub fn comments_on(&self, text: &str) -> bool {
        self.preamble().any(|line| line.to_lowercase().contains(text))
    }

    pub fn ends_in(&self, endings: &[&str]) -> bool {
        endings.contains(&&*self.ending)
    }
}
