//! Where bytes come from, and how they are unpacked.

use std::fs::File;
use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Error, Result, anyhow, bail};
use bdvd_guards::limits;

use super::{Encoding, Text, UNDECODED};

const MOST_LAYERS: usize = 3;
const XZ_MEMORY_KIB: u32 = 2 << 20;

/// A file that can be read more than once, so that readings can be tried in turn.
#[derive(Clone)]
pub struct Source {
    name: String,
    origin: Origin,
    /// As the user has named it.
    encoding: Option<Encoding>,
}

#[derive(Clone)]
enum Origin {
    File(PathBuf),
    Memory(Arc<[u8]>),
}

/// The ending of a file's name in lower case, behind any ending for compression.
pub fn ending(name: &str) -> String {
    let endings = name.split('.').skip(1).map(str::to_lowercase);
    endings.filter(|ending| !["gz", "bz2", "xz"].contains(&&**ending)).last().unwrap_or_default()
}

impl Source {
    /// `-` is standard input. That and any other pipe are read into memory.
    pub fn open(path: &Path) -> Result<Self> {
        bdvd_platform::inputs::note(path);
        let name = path.display().to_string();
        if name == "-" {
            return Self::from_pipe("standard input", std::io::stdin().lock());
        }
        let file = File::open(path).with_context(|| format!("cannot open {name}"))?;
        match file.metadata()?.file_type() {
            kind if kind.is_dir() => bail!("{name} is a folder, not a file"),
            kind if kind.is_file() => {
                Ok(Self { name, origin: Origin::File(path.to_owned()), encoding: None })
            }
            _ => Self::from_pipe(&name, file),
        }
    }

    pub fn from_bytes(name: &str, bytes: impl Into<Arc<[u8]>>) -> Self {
        Self { name: name.to_owned(), origin: Origin::Memory(bytes.into()), encoding: None }
    }

    pub fn in_encoding(&self, encoding: Option<Encoding>) -> Self {
        Self { encoding, ..self.clone() }
    }

    fn from_pipe(name: &str, pipe: impl Read) -> Result<Self> {
        let mut bytes = Vec::new();
        let read = pipe.take(limits::PIPED_BYTES.most + 1).read_to_end(&mut bytes);
        read.with_context(|| format!("cannot read {name}"))?;
        limits::PIPED_BYTES.check(bytes.len() as u64).with_context(|| name.to_owned())?;
        Ok(Self::from_bytes(name, bytes))
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn ending(&self) -> String {
        ending(&self.name)
    }

    pub fn text(&self) -> Result<Text> {
        Ok(Text::new(self.bytes()?, self.encoding()?))
    }

    /// For a file with no byte-order mark.
    fn encoding(&self) -> Result<Encoding> {
        let mut start = Vec::new();
        self.bytes()?.take(256).read_to_end(&mut start).context("cannot unpack the file")?;
        Ok(self.encoding.or(Encoding::declared(&start)).unwrap_or(Encoding::UTF_8))
    }

    /// The name of the encoding, if some bytes mean nothing in it. The text has
    /// [`UNDECODED`] in their place, but a sound file may have that character too.
    pub fn broken_encoding(&self) -> Option<&'static str> {
        let mut bytes = Vec::new();
        // What a damaged file has before the damage is enough to tell by.
        let _ = self.bytes().ok()?.read_to_end(&mut bytes);
        let (_, used, has_errors) = self.encoding().ok()?.0.decode(&bytes);
        has_errors.then(|| used.name())
    }

    /// Adds the file's name to an `error` in it. A word that is quoted with bytes missing may be at
    /// fault only for that, so the encoding is then named too.
    pub fn blamed_for(&self, mut error: Error) -> Error {
        let is_garbled = format!("{error:#}").contains(UNDECODED);
        if let Some(encoding) = is_garbled.then(|| self.broken_encoding()).flatten() {
            error = anyhow!(
                "{error:#}; the file is not in {encoding}; name its encoding with --encoding, such as windows-1252 for Western Europe or windows-1250 for Central Europe"
            );
        }
        error.context(self.name.clone())
    }

    /// Unpacked.
    pub(crate) fn bytes(&self) -> Result<Box<dyn Read>> {
        let mut bytes: Box<dyn Read> = match &self.origin {
            Origin::File(path) => Box::new(File::open(path)?),
            Origin::Memory(bytes) => Box::new(Cursor::new(bytes.clone())),
        };
        for _ in 0..=MOST_LAYERS {
            let mut head = Vec::new();
            bytes.by_ref().take(512).read_to_end(&mut head).context("cannot unpack the file")?;
            let whole = Cursor::new(head.clone()).chain(bytes);
            bytes = match head[..] {
                [0x1f, 0x8b, ..] => Box::new(flate2::read::MultiGzDecoder::new(whole)),
                [b'B', b'Z', b'h', b'1'..=b'9', b'1' | 0x17, b'A' | b'r', ..] => {
                    Box::new(bzip2::read::MultiBzDecoder::new(whole))
                }
                [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => {
                    Box::new(lzma_rust2::XzReader::new_mem_limit(whole, true, XZ_MEMORY_KIB))
                }
                _ => return refuse_archives(&head).map(|()| Box::new(whole) as _),
            };
        }
        bail!("the file is past the limit of {MOST_LAYERS} layers of compression")
    }

    /// The whole text, for small files such as specs.
    pub fn read_to_string(&self) -> Result<String> {
        let read = || {
            let (mut whole, most) = (String::new(), limits::PIPED_BYTES);
            self.text()?.take(most.most + 1).read_to_string(&mut whole)?;
            most.check(whole.len() as u64).map(|_| whole)
        };
        read().with_context(|| self.name.clone())
    }
}

fn refuse_archives(head: &[u8]) -> Result<()> {
    match head {
        [b'P', b'K', 3, 4, ..] => {
            bail!("this is a zip archive or a workbook; unpack it, or save the sheet as CSV")
        }
        [0x28, 0xb5, 0x2f, 0xfd, ..] => bail!("this is packed with zstd; unpack it first"),
        _ if head.get(257..262) == Some(b"ustar") => {
            bail!("this is a tar archive; unpack it first")
        }
        _ => Ok(()),
    }
}
