//! Reads a file row by row. A row is a line, unless a quoted cell or a Python dict runs on in the next.

use std::borrow::Cow;
use std::io::{self, Read};

use anyhow::{Context, Result, bail};

use super::cells::{Cells, Separator, trimmed};
use super::text::is_filler;
use super::{Source, Text};

/// A quote or a brace that is still open after so many lines is a slip.
const MOST_LINES_IN_A_ROW: usize = 100;

pub struct Row<'a> {
    /// The number of its first line, from 1.
    pub line: usize,
    pub text: &'a str,
    pub cells: &'a [Cow<'a, str>],
}

/// Hands `csv` a row one line at a time, so that it takes nothing of the next.
struct Lines {
    text: Text,
    /// The number of lines that have been read.
    count: usize,
    row: String,
    /// How many bytes of the row `csv` has had.
    given: usize,
}

impl Lines {
    fn lengthen_row(&mut self) -> Result<()> {
        let has_room = self.row.matches('\n').count() < MOST_LINES_IN_A_ROW;
        let Some(line) = self.text.next_line()?.filter(|_| has_room) else {
            bail!("a quote or a brace is never closed; the file may be cut short")
        };
        self.row.extend([line, "\n"]);
        self.count += 1;
        Ok(())
    }
}

impl Read for Lines {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.given == self.row.len() {
            self.lengthen_row().map_err(io::Error::other)?;
        }
        let count = (&self.row.as_bytes()[self.given..]).read(buffer)?;
        self.given += count;
        Ok(count)
    }
}

impl Separator {
    /// Passes on each row that is not blank, for as long as `each` returns true. Then says whether the
    /// last of them was also the file's last, and had no line end.
    #[inline]
    pub fn rows(self, source: &Source, mut each: impl FnMut(Row) -> Result<bool>) -> Result<bool> {
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(self.delimiter().unwrap_or(b','))
            .has_headers(false)
            .flexible(true)
            .from_reader(Lines { text: source.text()?, count: 0, row: String::new(), given: 0 });
        let (mut record, mut lacks_line_end) = (csv::StringRecord::new(), false);
        loop {
            let lines = reader.get_mut();
            let Some(text) = lines.text.next_line()? else { return Ok(lacks_line_end) };
            lines.count += 1;
            let line = lines.count;
            if text.trim_ascii().is_empty() || line == 1 && Self::named_by(text).is_some() {
                continue;
            }
            let is_plain = memchr::memchr2(b'"', b'{', text.as_bytes()).is_none();
            let goes_on = if is_plain || is_filler(text) {
                each(Row { line, text, cells: &self.split(text) })
            } else {
                lines.row.clear();
                lines.row.extend([text, "\n"]);
                self.enclosing_row(&mut reader, &mut record)
                    .and_then(|(text, cells)| each(Row { line, text, cells: &cells }))
            };
            lacks_line_end = reader.get_ref().text.stops_within_line();
            if !goes_on.with_context(|| format!("line {line}"))? {
                return Ok(lacks_line_end);
            }
        }
    }

    /// The text and the cells of a row that has quotes or braces, given its first line.
    fn enclosing_row<'a>(
        self,
        reader: &'a mut csv::Reader<Lines>,
        record: &'a mut csv::StringRecord,
    ) -> Result<(&'a str, Cells<'a>)> {
        if self.is_real_csv(&reader.get_ref().row) {
            reader.get_mut().given = 0;
            reader.read_record(record)?;
            let cells = record.iter().map(|cell| cell.trim_ascii().into()).collect();
            return Ok((reader.get_ref().row.trim_end_matches('\n'), cells));
        }
        let lines = reader.get_mut();
        let opens_dict = self.split(&lines.row).iter().any(|cell| cell.starts_with("{'"));
        while opens_dict && !lines.row.contains('}') {
            lines.lengthen_row()?;
        }
        let text = lines.row.trim_end_matches('\n');
        Ok((text, self.split(text)))
    }

    /// Not with the tuples and dicts of networkx, the `\"` of R, or a blank that was typed before a quote.
    fn is_real_csv(self, line: &str) -> bool {
        self.delimiter().is_some_and(|delimiter| {
            let is_irregular = |cell: &str| {
                let word = cell.trim_start_matches(' ');
                word.starts_with(['{', '(']) || word == "\"" && word != cell
            };
            // Every other part is within quotes.
            let unquoted = line.split_inclusive('"').step_by(2);
            !line.contains("\\\"")
                && !unquoted.flat_map(|part| part.split(char::from(delimiter))).any(is_irregular)
        })
    }

    /// Like `rows`, with the cells of each row that is no comment, less any empty ones at its end.
    pub fn data_rows(
        self,
        source: &Source,
        mut each: impl FnMut(&[Cow<str>]) -> Result<bool>,
    ) -> Result<()> {
        let read = self.rows(source, |row| {
            let cells = trimmed(row.cells);
            if is_filler(row.text) || cells.is_empty() { Ok(true) } else { each(cells) }
        });
        read.map(drop)
    }
}
