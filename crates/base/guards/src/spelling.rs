//! Names as people type them.

use anyhow::{Result, bail};
use bdvd_generators::Family;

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

pub fn family(typed: &str) -> Result<Family> {
    Ok(Family::ALL[position("family", typed, Family::ALL.iter().map(|family| family.name()))?])
}

/// A number, or a range such as `10..14` with both ends included.
pub fn range(text: &str) -> Result<std::ops::RangeInclusive<usize>> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    let number = |digits: &str| digits.trim().parse::<u32>().map(|number| number as usize);
    match (number(first), number(last.strip_prefix('=').unwrap_or(last))) {
        (Ok(first), Ok(last)) if first <= last => Ok(first..=last),
        (Ok(first), Ok(last)) => anyhow::bail!("the range {text} is empty; write {last}..{first}"),
        _ => anyhow::bail!("expected a number or a range such as 10..14, found {text:?}"),
    }
}
