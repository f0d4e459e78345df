//! `--encoding`: how a file's bytes stand for letters.

use std::str::FromStr;

use anyhow::{Context, Result};
use quick_xml::events::Event;
use serde::{Deserialize, Serialize};

/// What stands in a text for bytes that could not be decoded.
pub const UNDECODED: char = char::REPLACEMENT_CHARACTER;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

impl Encoding {
    pub(crate) const UTF_8: Self = Self(encoding_rs::UTF_8);

    /// The one that an XML declaration at the `start` of a file names.
    pub(crate) fn declared(start: &[u8]) -> Option<Self> {
        let mut reader = quick_xml::Reader::from_reader(start.trim_ascii_start());
        let Event::Decl(declaration) = reader.read_event().ok()? else { return None };
        let named: Self = declaration.encoding()?.ok()?.parse().ok()?;
        // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
        Some(Self(named.0.output_encoding()))
    }
}

impl FromStr for Encoding {
    type Err = anyhow::Error;

    fn from_str(label: &str) -> Result<Self> {
        let known = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        known.map(Self).with_context(|| {
            format!(
                "unknown encoding {label:?}; expected a WHATWG label, such as utf-8, windows-1252, windows-1250 or shift_jis"
            )
        })
    }
}

impl TryFrom<String> for Encoding {
    type Error = anyhow::Error;

    fn try_from(label: String) -> Result<Self> {
        label.parse()
    }
}

impl From<Encoding> for String {
    fn from(encoding: Encoding) -> Self {
        encoding.0.name().into()
    }
}
