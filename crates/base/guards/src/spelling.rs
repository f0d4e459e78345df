//! Names as people type them.

use anyhow::{Result, bail};

/// Ignores letter case, outer blanks, and the difference between `-` and `_`.
pub fn plain(name: &str) -> String {
    name.trim().to_lowercase().replace(['_', ' '], "-")
}

/// The place of `typed` among `known`, or an error that suggests the nearest.
pub fn position<'a>(
    kind: &str,
    typed: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Result<usize> {
    let (known, wanted): (Vec<_>, _) = (known.into_iter().collect(), plain(typed));
    if let Some(position) = known.iter().position(|name| plain(name) == wanted) {
        return Ok(position);
    }
    let distances =
        known.iter().map(|name| (strsim::damerau_levenshtein(&wanted, &plain(name)), name));
    let hint = match distances.min() {
        Some((distance, name)) if distance <= 1 + wanted.len() / 4 => {
            format!("did you mean {name:?}? ")
        }
        _ => String::new(),
    };
    bail!("unknown {kind} {typed:?}; {hint}known: {}", known.join(", "))
}
