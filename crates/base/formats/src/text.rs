//! Clean text from any bytes: UTF-8, with `\n` line ends and no byte-order mark.

use std::io::{self, BufRead, Read};

use anyhow::{Context, Result, anyhow, ensure};
use bdvd_guards::limits;
use bdvd_guards::limits::Limit;
use encoding_rs_io::DecodeReaderBytesBuilder;
use memchr::{memchr, memchr_iter, memrchr2};

use crate::Encoding;

const CHUNK_BYTES: u64 = 64 << 10;
/// Small allocations cannot report a failure, so this much has to be free before each chunk.
const SPARE_BYTES: u64 = 4 << 20;

/// Reads whole lines a chunk at a time, so that memory does not grow with the file.
pub struct Text {
    bytes: Box<dyn Read>,
    unpacked: u64,
    /// On a line, and on the whole.
    limits: [Limit; 2],
    /// The start of a line whose end has not been read.
    unfinished: Vec<u8>,
    /// The last chunk ended in `\r`, so a `\n` that follows belongs to it.
    after_return: bool,
    chunk: String,
    position: usize,
    line: usize,
    is_exhausted: bool,
    lacks_line_end: bool,
}

impl Text {
    /// A byte-order mark overrides the `encoding`.
    pub(crate) fn new(bytes: Box<dyn Read>, encoding: Encoding) -> Self {
        let bytes = DecodeReaderBytesBuilder::new()
            .encoding(Some(encoding.0))
            .bom_override(true)
            .build(bytes);
        Self {
            bytes: Box::new(bytes),
            unpacked: 0,
            limits: [limits::LINE_BYTES, limits::UNPACKED_BYTES],
            unfinished: Vec::new(),
            after_return: false,
            chunk: String::new(),
            position: 0,
            line: 0,
            is_exhausted: false,
            lacks_line_end: false,
        }
    }

    /// With lower limits than a graph's file has.
    pub fn within(self, line: Limit, whole: Limit) -> Self {
        Self { limits: [line, whole], ..self }
    }

    /// The next line, without its end.
    #[inline]
    pub fn next_line(&mut self) -> Result<Option<&str>> {
        if !self.has_more()? {
            return Ok(None);
        }
        let rest = &self.chunk[self.position..];
        let length = memchr(b'\n', rest.as_bytes()).unwrap_or(rest.len());
        self.position += rest.len().min(length + 1);
        self.line += 1;
        Ok(Some(&rest[..length]))
    }

    /// Whether the line that was read last is the file's last, and stops without a line end.
    pub(crate) fn stops_within_line(&self) -> bool {
        self.lacks_line_end && self.position == self.chunk.len()
    }

    /// Adds the current line to an error, unless it is about the file as a whole.
    pub(crate) fn locate<T>(&self, result: Result<T>) -> Result<T> {
        let line = || format!("line {}", self.line.max(1));
        if self.is_exhausted { result } else { result.with_context(line) }
    }

    #[inline]
    fn has_more(&mut self) -> Result<bool> {
        while self.position == self.chunk.len() && !self.is_exhausted {
            self.refill()?;
        }
        Ok(!self.is_exhausted)
    }

    #[cold]
    fn refill(&mut self) -> Result<()> {
        if self.unpacked > 0 {
            limits::ensure_memory(SPARE_BYTES)?;
        }
        let mut raw = std::mem::take(&mut self.unfinished);
        loop {
            let start = raw.len();
            let count = self.bytes.by_ref().take(CHUNK_BYTES).read_to_end(&mut raw);
            let count =
                count.map_err(|error| anyhow!("the file is damaged or cut short: {error}"))?;
            self.unpacked += count as u64;
            self.limits[1].check(self.unpacked)?;
            ensure!(
                memchr(0, &raw[start..]).is_none(),
                "this is a binary file, or UTF-16 without a byte-order mark; save it as UTF-8 text, or give --encoding utf-16le"
            );
            if count == 0 {
                break;
            } else if let Some(end) = memrchr2(b'\n', b'\r', &raw[start..]) {
                self.unfinished = raw.split_off(start + end + 1);
                break;
            }
            self.limits[0].check(raw.len() as u64)?;
        }
        self.is_exhausted = raw.is_empty();
        let skipped = usize::from(self.after_return && raw.first() == Some(&b'\n'));
        self.after_return = raw.last() == Some(&b'\r');
        let mut chunk = String::from_utf8(raw)?;
        if chunk.contains('\r') {
            chunk = chunk.replace("\r\n", "\n").replace('\r', "\n");
        }
        // Joined files have byte-order marks in the middle, and DOS ends a file with Ctrl-Z.
        if !chunk.is_ascii() || chunk.ends_with('\u{1a}') {
            chunk = chunk.replace(['\u{feff}', '\u{1a}'], "").replace('\u{a0}', " ");
        }
        self.lacks_line_end = !chunk.ends_with('\n');
        (self.chunk, self.position) = (chunk, skipped);
        Ok(())
    }
}

impl BufRead for Text {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.has_more().map_err(|error| io::Error::other(format!("{error:#}")))?;
        Ok(&self.chunk.as_bytes()[self.position..])
    }

    fn consume(&mut self, amount: usize) {
        let consumed = &self.chunk.as_bytes()[self.position..][..amount];
        self.line = self.line.max(1) + memchr_iter(b'\n', consumed).count();
        self.position += amount;
    }
}

impl Read for Text {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

/// Quotes the start of something that a file said, for an error message.
pub fn excerpt(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((cut, _)) => format!("{:?}…", &text[..cut]),
        None => format!("{text:?}"),
    }
}

/// Parses a count or an index. One that is too long for 64 bits saturates, and so meets a limit.
#[inline]
pub fn digits(word: &str) -> Option<u64> {
    let digit = |byte: u8| byte.is_ascii_digit().then(|| u64::from(byte - b'0'));
    match word.len() {
        0 => None,
        1..=19 => word.bytes().try_fold(0, |number, byte| Some(number * 10 + digit(byte)?)),
        _ => {
            word.bytes().all(|byte| byte.is_ascii_digit()).then(|| word.parse().unwrap_or(u64::MAX))
        }
    }
}

/// Like `digits`, with an error that says which number was expected.
#[inline]
pub fn number(word: Option<&str>, what: &str) -> Result<u64> {
    word.and_then(digits).with_context(|| match word {
        Some(word) => format!("expected {what}, found {}", excerpt(word)),
        None => format!("expected {what}, found the end of the line"),
    })
}

/// Parses a weight, with a decimal point or a decimal comma.
pub fn weight(word: &str) -> Option<f64> {
    let value = word.parse().or_else(|_| word.replace(',', ".").parse::<f64>());
    value.ok().filter(|value| value.is_finite())
}

/// Like `weight`, with an error.
pub fn entry(word: &str) -> Result<f64> {
    weight(word).with_context(|| format!("expected a number, found {}", excerpt(word)))
}

/// Whether a line is blank, a comment or a Markdown fence, in the formats that have no comment
/// syntax of their own.
#[inline]
pub fn is_filler(line: &str) -> bool {
    matches!(
        line.trim_ascii_start().as_bytes(),
        [] | [b'#' | b'%', ..] | [b'/', b'/', ..] | [b'`', b'`', b'`', ..]
    )
}
