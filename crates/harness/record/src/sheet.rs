//! The CSV files of a record, also as a spreadsheet, pandas or R has saved them again.

use std::borrow::Cow;
use std::cell::LazyCell;
use std::io::{BufRead, Read};
use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use bdvd_formats::{Source, UNDECODED};
use csv::StringRecord;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::write_atomically;

/// The columns that hold text. Another program may have respelled the values of any other.
const TEXT_COLUMNS: [&str; 21] = [
    "id",
    "family",
    "series",
    "instance",
    "graph",
    "solver",
    "build",
    "machine",
    "origin",
    "version",
    "output",
    "rule",
    "case",
    "vector",
    "recurrence",
    "vertex",
    "claim",
    "evidence",
    "statement",
    "kind",
    "verdict",
];

fn respelled(cell: &str) -> Cow<'_, str> {
    let is_one_of =
        |words: &[&str]| words.iter().any(|word| cell.trim().eq_ignore_ascii_case(word));
    if cell.bytes().all(|byte| byte.is_ascii_digit()) {
        // Most cells are counts or empty.
        cell.into()
    } else if is_one_of(&["true", "wahr", "vrai", "verdadero", "vero", "waar"]) {
        "true".into()
    } else if is_one_of(&["false", "falsch", "faux", "falso", "onwaar"]) {
        "false".into()
    } else if is_one_of(&["na", "nan", "<na>"]) {
        "".into()
    } else {
        // pandas writes a column of whole numbers with gaps as 3.0, and R writes 100000 as 1e+05.
        let number = cell.trim().replace(',', ".");
        let is_round = number.split_once("e+").is_some_and(|(digits, _)| !digits.contains('.'));
        match number.parse::<f64>() {
            Ok(value) if is_round => value.to_string().into(),
            _ => number.strip_suffix(".0").unwrap_or(&number).to_owned().into(),
        }
    }
}

/// Remembers whether the last byte that was read is a line end. If not, the last row may have been cut off.
struct Watched {
    text: bdvd_formats::Text,
    ends_line: bool,
}

impl Read for Watched {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let count = self.text.read(buffer)?;
        self.ends_line = buffer[..count].last().map_or(self.ends_line, |&last| last == b'\n');
        Ok(count)
    }
}

fn open(source: &Source) -> Result<csv::Reader<Watched>> {
    let mut text = source.text()?;
    if text.fill_buf()?.starts_with(b"sep=") {
        text.next_line()?;
    }
    let mut lines = text.fill_buf()?.split(|&byte| byte == b'\n');
    let first_line = lines.find(|line| !line.trim_ascii().is_empty()).unwrap_or_default();
    let count = |mark: &u8| first_line.iter().filter(|byte| *byte == mark).count();
    let delimiter = [b'\t', b';', b','].into_iter().max_by_key(count).unwrap_or(b',');
    let is_spaced = first_line.windows(2).any(|pair| pair == [delimiter, b' ']);
    let trim = if is_spaced { csv::Trim::All } else { csv::Trim::None };
    let text = Watched { text, ends_line: true };
    Ok(csv::ReaderBuilder::new().delimiter(delimiter).trim(trim).flexible(true).from_reader(text))
}

fn parse<T: DeserializeOwned>(cells: &StringRecord, header: &StringRecord) -> Result<T> {
    let (found, width) = (cells.len(), header.len());
    ensure!(found == width, "it has {found} cells, and the header {width}");
    // Most rows are as we wrote them, and need no respelling. R's and pandas' words for a missing value would be
    // read as a text or a float, so a row with one of those does.
    let is_missing = |cell: &str| ["NA", "nan", "NaN", "NAN"].contains(&cell);
    if !cells.iter().any(is_missing)
        && let Ok(row) = cells.deserialize(Some(header))
    {
        return Ok(row);
    }
    let plain = cells.iter().zip(header).map(|(cell, name)| match cell {
        "NA" if ["vector", "recurrence", "output", "case"].contains(&name) => "".into(),
        _ if TEXT_COLUMNS.contains(&name) => cell.into(),
        _ => respelled(cell),
    });
    Ok(plain.collect::<StringRecord>().deserialize(Some(header))?)
}

fn has_garbled_text(cells: &StringRecord, header: &StringRecord) -> bool {
    let is_garbled =
        |(cell, name): (&str, &str)| cell.contains(UNDECODED) && TEXT_COLUMNS.contains(&name);
    !cells.as_slice().is_ascii() && cells.iter().zip(header).any(is_garbled)
}

fn not_in_utf_8(path: &Path) -> anyhow::Error {
    anyhow!("{} is no longer in UTF-8; save it again in that encoding", path.display())
}

/// Passes on each row, with the header and its cells. A file that is not there has no rows. A last row
/// that was cut off while it was being written is left out, and then this returns true.
pub fn read_rows<T: DeserializeOwned>(
    path: &Path,
    each: &mut dyn FnMut(T, [&StringRecord; 2]) -> Result<()>,
) -> Result<bool> {
    if !path.exists() {
        return Ok(false);
    }
    let damaged = || format!("{} is damaged", path.display());
    let source = Source::open(path)?;
    let is_undecodable = LazyCell::new(|| source.broken_encoding().is_some());
    let mut reader = open(&source).with_context(damaged)?;
    let header: StringRecord =
        reader.headers().with_context(damaged)?.iter().map(str::trim).collect();
    let mut cells = StringRecord::new();
    while reader.read_record(&mut cells).with_context(damaged)? {
        if has_garbled_text(&cells, &header) && *is_undecodable {
            return Err(not_in_utf_8(path));
        }
        match parse(&cells, &header) {
            Ok(row) => each(row, [&header, &cells])?,
            Err(_) if cells.iter().all(|cell| cell.trim().is_empty()) => {}
            Err(error) => {
                let line = cells.position().map_or(0, csv::Position::line);
                if reader.read_record(&mut cells).with_context(damaged)?
                    || reader.get_ref().ends_line
                {
                    return Err(error).context(format!("{} at line {line}", damaged()));
                }
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// The columns that a user has added to a file. They are written back after ours.
#[derive(Default)]
pub struct Additions {
    names: Vec<String>,
    /// Where they are in the file, once a row has been read.
    places: Option<Vec<usize>>,
    /// By run, for each of its rows.
    cells: rustc_hash::FxHashMap<String, Vec<Vec<String>>>,
}

fn header_of(sample: &impl Serialize) -> Result<StringRecord> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.serialize(sample)?;
    Ok(csv::Reader::from_reader(&*writer.into_inner()?).headers()?.clone())
}

impl Additions {
    /// Keeps what a `row` of the run `id` has besides our columns.
    pub fn add(
        &mut self,
        id: &str,
        row: &impl Serialize,
        [header, cells]: [&StringRecord; 2],
    ) -> Result<()> {
        if self.places.is_none() {
            let own = header_of(row)?;
            // A first column with no name holds the row numbers of pandas or R.
            let is_added = |&(place, name): &(usize, &str)| {
                (place, name) != (0, "") && !own.iter().any(|own| own == name)
            };
            let added = header.iter().enumerate().filter(is_added);
            let (places, names) = added.map(|(place, name)| (place, name.to_owned())).unzip();
            (self.places, self.names) = (Some(places), names);
        }
        if let Some(places) = self.places.as_ref().filter(|places| !places.is_empty()) {
            let added = places.iter().map(|&place| cells[place].to_owned());
            self.cells.entry(id.into()).or_default().push(added.collect());
        }
        Ok(())
    }

    /// Fails if writing them back to the file at `path` would garble them.
    pub fn ensure_decoded(&self, path: &Path) -> Result<()> {
        let mut texts = self.cells.values().flatten().flatten().chain(&self.names);
        if texts.any(|text| text.contains(UNDECODED))
            && Source::open(path)?.broken_encoding().is_some()
        {
            return Err(not_in_utf_8(path));
        }
        Ok(())
    }

    /// The header is written even with no rows, so that pandas and R can read the file.
    pub fn header(&self, sample: &impl Serialize) -> Result<Vec<u8>> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer
            .write_record(header_of(sample)?.iter().chain(self.names.iter().map(String::as_str)))?;
        Ok(writer.into_inner()?)
    }

    /// The rows of the run `id`, each with its additions.
    pub fn lines<T: Serialize>(
        &self,
        id: &str,
        rows: impl IntoIterator<Item = T>,
    ) -> Result<Vec<u8>> {
        let mut writer = csv::WriterBuilder::new()
            .has_headers(false)
            .buffer_capacity(1024)
            .from_writer(Vec::new());
        let blank = vec![String::new(); self.names.len()];
        for (index, row) in rows.into_iter().enumerate() {
            writer.serialize((
                row,
                self.cells.get(id).and_then(|rows| rows.get(index)).unwrap_or(&blank),
            ))?;
        }
        Ok(writer.into_inner()?)
    }
}

/// Whether a table of `T` has a column that is not ours, or a row that cannot be read.
pub fn has_additions<T: Serialize + DeserializeOwned>(path: &Path) -> bool {
    let mut additions = Additions::default();
    let read = read_rows(path, &mut |row: T, cells| additions.add("", &row, cells));
    read.is_err() || !additions.names.is_empty()
}

pub fn write_csv<T: Serialize>(path: &Path, rows: &[T]) -> Result<()> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    rows.iter().try_for_each(|row| writer.serialize(row))?;
    write_atomically(path, &writer.into_inner()?)
}
