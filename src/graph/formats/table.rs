//! CSV and TSV: an edge table, or an adjacency matrix, with whatever a spreadsheet puts on top.

use anyhow::{Context, Result, bail, ensure};
use csv::{ReaderBuilder, StringRecord, Trim};

use super::names::Names;
use super::text::{Words, digits, excerpt, is_filler, weight};
use super::{Reading, Source, detect, matrix};

/// Whether the first row names the columns.
#[derive(Clone, Copy, PartialEq)]
pub enum Header {
    Guess,
    Present,
    Absent,
}

/// How many rows at the top are searched for the header.
const TOP_ROWS: usize = 30;

/// The columns that hold an edge's ends, if a row names them.
pub fn end_columns<'a>(row: impl IntoIterator<Item = &'a str>) -> Option<(usize, usize)> {
    const PAIRS: [(&str, &str); 12] = [
        ("source", "target"),
        ("from", "to"),
        ("src", "dst"),
        ("src", "dest"),
        ("source", "destination"),
        ("start", "end"),
        ("tail", "head"),
        ("origin", "destination"),
        ("sender", "receiver"),
        ("1", "2"),
        ("a", "b"),
        ("u", "v"),
    ];
    let plain = |cell: &str| cell.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
    let cells: Vec<_> = row.into_iter().map(plain).collect();
    let find = |word: &str| {
        cells.iter().position(|cell| {
            let Some((before, after)) = cell.split_once(word) else { return false };
            let is_noun = |noun| {
                matches!(noun, "node" | "nodeid" | "id" | "vertex" | "name" | "protein" | "gene")
            };
            // `node1` and `gene_a` name columns, but `1` and `a` alone are vertices.
            is_noun(before) && after.is_empty()
                || word.len() > 1 && before.is_empty() && (after.is_empty() || is_noun(after))
        })
    };
    PAIRS.into_iter().find_map(|(first, second)| Some((find(first)?, find(second)?)))
}

/// The separator that splits the most lines into the same number of cells, and that share.
pub fn separator(lines: &[String]) -> Option<(u8, f64)> {
    if let Some(&[named]) = lines.first()?.trim_matches('"').strip_prefix("sep=").map(str::as_bytes)
    {
        return Some((named, 1.0));
    }
    let lines: Vec<_> = lines.iter().filter(|line| !is_filler(line)).collect();
    let agreement = |separator: u8| {
        let unquoted = |line: &&String| {
            line.split('"').step_by(2).map(|part| part.matches(char::from(separator)).count()).sum()
        };
        let counts: Vec<usize> = lines.iter().map(unquoted).filter(|&count| count > 0).collect();
        let most =
            counts.iter().map(|count| counts.iter().filter(|other| *other == count).count()).max();
        Some((separator, most?, counts.len()))
    };
    // Later ones win ties, since a comma is the likeliest to be part of a cell.
    let (separator, _, split) =
        b",|;\t".iter().filter_map(|&s| agreement(s)).max_by_key(|&(_, most, _)| most)?;
    Some((separator, split as f64 / lines.len() as f64))
}

type Rows = Box<dyn Iterator<Item = Result<(u64, StringRecord)>>>;

/// The rows that have content, with their line numbers.
fn rows(source: &Source) -> Result<Rows> {
    let mut text = source.text()?;
    let all: Rows = match separator(&detect::head(source)?) {
        Some((separator, _)) => {
            let mut builder = ReaderBuilder::new();
            builder.delimiter(separator).has_headers(false).flexible(true).trim(Trim::All);
            Box::new(builder.from_reader(text).into_records().map(|row| {
                let row = row?;
                Ok((row.position().map_or(0, csv::Position::line), row))
            }))
        }
        None => Box::new(std::iter::from_fn(move || {
            let row = text
                .next_line()
                .map(|line| line.map(|line| Words(line).map(String::from).collect()));
            Some(row.transpose()?.map(|row| (text.line() as u64, row)))
        })),
    };
    let has_content = |row: &StringRecord| {
        let is_remark = row[0].starts_with("sep=")
            || row[0].starts_with(['#', '%']) && (row.len() == 1 || row[0].contains(' '));
        !is_remark && row.iter().any(|cell| !cell.is_empty()) || end_columns(row).is_some()
    };
    Ok(Box::new(all.filter(move |row| {
        row.as_ref().map_or(true, |(_, row)| !row.is_empty() && has_content(row))
    })))
}

fn is_title(row: &StringRecord) -> bool {
    row.iter().skip(1).all(str::is_empty)
}

/// All rows below the titles, unless there are too many for a square matrix.
fn square_rows(source: &Source) -> Result<Option<Vec<StringRecord>>> {
    let mut all: Vec<StringRecord> = Vec::new();
    for row in rows(source)? {
        let (_, row) = row?;
        if all.first().is_some_and(|first| all.len() > first.len()) {
            return Ok(None);
        } else if !all.is_empty() || !is_title(&row) {
            all.push(row);
        }
    }
    // A separator at the end of every line adds no column.
    while all.first().is_some_and(|first| first.len() > 1)
        && all.iter().all(|row| row.iter().next_back() == Some(""))
    {
        all.iter_mut().for_each(|row| row.truncate(row.len() - 1));
    }
    Ok(Some(all))
}

pub fn read_matrix(source: &Source) -> Result<Reading> {
    let rows = square_rows(source)?
        .context("there are more rows than columns, but an adjacency matrix is square")?;
    matrix::read(&rows).map(|(reading, _)| reading)
}

/// The table as an adjacency matrix, if it looks like one.
pub fn guess_matrix(source: &Source) -> Result<Option<Reading>> {
    let Some(rows) = square_rows(source)? else { return Ok(None) };
    match matrix::read(&rows) {
        Ok((mut reading, true)) => {
            let note = "read as an adjacency matrix (--format csv-header, csv-no-header or edges reads edges)";
            reading.notes.insert(0, note.into());
            Ok(Some(reading))
        }
        _ => Ok(None),
    }
}

pub fn read(source: &Source, header: Header) -> Result<Reading> {
    let mut rest = rows(source)?;
    let top: Vec<_> = rest.by_ref().take(TOP_ROWS).collect::<Result<_>>()?;
    let first = top.iter().position(|(_, row)| !is_title(row)).context("no row has two cells")?;
    let below = |start: usize| top.iter().skip(start + 1).map(|(_, row)| row);
    // A name such as `node1` is a vertex if others like it follow.
    let recurs = |row: &StringRecord, (u, v): (usize, usize), start| {
        let stem = |cell: &str| cell.trim_end_matches(|c: char| c.is_ascii_digit()).to_owned();
        below(start).any(|other| {
            [u, v].iter().any(|&i| other.get(i).is_some_and(|cell| stem(cell) == stem(&row[i])))
        })
    };
    let named = top.iter().enumerate().skip(first).take(5).find_map(|(index, (_, row))| {
        let is_explicit = row.iter().any(|cell| cell.eq_ignore_ascii_case("source"));
        Some((index, end_columns(row).filter(|&ends| is_explicit || !recurs(row, ends, index))?))
    });
    if header == Header::Guess
        && named.is_none()
        && let Some(reading) = guess_matrix(source)?
    {
        return Ok(reading);
    }
    let row = &top[first].1;
    // pandas and R put an unnamed column of row numbers first.
    let has_index = row[0].is_empty() && row.len() > 2;
    let is_numeric = |column: usize| {
        below(first).count() > 0
            && below(first).all(|row| row.get(column).and_then(weight).is_some())
    };
    let heads_numbers = (0..row.len()).any(|column| {
        weight(&row[column]).is_none() && !row[column].is_empty() && is_numeric(column)
    });
    let mut names = Names::default();
    let (start, (u, v)) = match (header, named) {
        (Header::Absent, _) => (first, (0, 1)),
        (_, Some((index, ends))) => (index + 1, ends),
        _ if header == Header::Present || has_index || heads_numbers => {
            (first + 1, if has_index { (1, 2) } else { (0, 1) })
        }
        _ => (first, (0, 1)),
    };
    if header == Header::Guess {
        let rows: Vec<_> = top[first..].iter().map(|(_, row)| row).collect();
        if named.is_none() && matrix::resembles_one(&rows) {
            let flaw = read_matrix(source)
                .err()
                .map(|flaw| format!(" with a flaw: {flaw}"))
                .unwrap_or_default();
            bail!(
                "this looks like an adjacency matrix{flaw}; mend it, or give --format matrix, csv-header or csv-no-header"
            );
        }
        let cells = |row: &StringRecord| format!("{} and {}", excerpt(&row[u]), excerpt(&row[v]));
        if start > first {
            let columns = cells(&top[start - 1].1);
            names.builder.notes.push(format!(
                "took {columns} as column names (--format csv-no-header reads them as an edge)"
            ));
        } else if digits(&row[0]).is_none() {
            names.builder.notes.push(format!(
                "took {} as an edge (--format csv-header reads them as column names)",
                cells(row)
            ));
        }
    }
    if start > usize::from(start > first) {
        names.builder.notes.push(format!(
            "skipped the title above line {}",
            top[start - usize::from(start > first)].0
        ));
    }
    // R's `write.table` leaves the column of row names out of the header.
    let shift = usize::from(
        start > first
            && below(start - 1).all(|row| {
                row.len() == top[start - 1].1.len() + 1 && !row[row.len() - 1].is_empty()
            }),
    );
    for row in top.into_iter().skip(start).map(Ok).chain(rest) {
        let (line, row) = row?;
        add_edge(&mut names, &row, (u + shift, v + shift), u.max(v) + shift)
            .with_context(|| format!("line {line}"))?;
    }
    ensure!(!names.builder.edges.is_empty(), "no row has both ends of an edge");
    if names.lone_count() > 0 {
        names
            .builder
            .notes
            .push(format!("took {} rows with one end as vertices", names.lone_count()));
    }
    names.finish()
}

fn add_edge(
    names: &mut Names,
    row: &StringRecord,
    (u, v): (usize, usize),
    last: usize,
) -> Result<()> {
    let (Some(u), Some(v)) = (row.get(u), row.get(v)) else {
        bail!("expected {} cells, found only {}", last + 1, excerpt(row.as_slice()));
    };
    ensure!(
        !u.contains('\n') && !v.contains('\n') || u.len() + v.len() < 200,
        "a quote is never closed"
    );
    names.builder.has_weights |= row.iter().filter(|cell| !cell.is_empty()).count() > 2;
    // A blank between the separator and a quote makes the quote part of the cell.
    let [u, v] = [u, v]
        .map(|cell| cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')).unwrap_or(cell));
    match (u, v) {
        ("", "") => Ok(()),
        ("", lone) | (lone, "") => names.vertex(lone),
        _ => names.edge(u, v),
    }
}
