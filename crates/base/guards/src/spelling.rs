//! Names as people type them, and counts as they read them.

use std::fmt::Display;

use anyhow::{Result, bail};

/// A count with the words that agree with it: "1 leaf" and "2 leaves", or "1 run is" and "0 runs are".
pub fn quantity(count: impl Display, one: &str, many: &str) -> String {
    let count = count.to_string();
    format!("{count} {}", if count == "1" { one } else { many })
}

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
    position_in_list(kind, typed, &Vec::from_iter(known))
}

// Compiled once, for a list of any length. Unrolled for a list of some twenty names, it takes LLVM 22 many minutes.
#[inline(never)]
fn position_in_list(kind: &str, typed: &str, known: &[&str]) -> Result<usize> {
    let wanted = plain(typed);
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

#[test]
fn only_one_takes_the_singular() {
    let leaves = ["0", "1", "11", "1,001"].map(|count| quantity(count, "leaf", "leaves"));
    assert_eq!(leaves, ["0 leaves", "1 leaf", "11 leaves", "1,001 leaves"]);
}
