//! Users' text in a CSV cell. A leading `'` keeps a spreadsheet from running it as a formula,
//! and line ends become ␤ and ␍. A row is then always one line, so one that a crash has cut off can be recognised.

use anyhow::bail;
use bdvd_graph::Labels;
use serde::{Deserialize, Deserializer, Serializer};

pub fn guarded(text: &str) -> String {
    let is_risky =
        text.trim_start().starts_with(['=', '+', '-', '@', '\'']) && text.parse::<f64>().is_err();
    format!("{}{}", if is_risky { "'" } else { "" }, text.replace('\n', "␤").replace('\r', "␍"))
}

pub fn unguarded(text: &str) -> String {
    text.strip_prefix('\'').unwrap_or(text).replace('␤', "\n").replace('␍', "\r")
}

/// Refuses a label that would come back as another.
pub fn ensure_storable(labels: &Labels) -> anyhow::Result<()> {
    let Labels::Names(names) = labels else { return Ok(()) };
    match names.iter().find(|name| name.contains(['␤', '␍'])) {
        Some(name) => {
            bail!("the label {name:?} cannot be stored, since ␤ and ␍ stand for line ends")
        }
        None => Ok(()),
    }
}

pub fn serialize<S: Serializer>(text: &str, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&guarded(text))
}

pub fn deserialize<'de, D: Deserializer<'de>, T: From<String>>(
    deserializer: D,
) -> Result<T, D::Error> {
    let text = String::deserialize(deserializer)?;
    if text.is_ascii() && !text.starts_with('\'') {
        return Ok(text.into());
    }
    Ok(unguarded(&text).into())
}
