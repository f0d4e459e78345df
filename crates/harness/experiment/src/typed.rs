//! Values that are typed the same way in a spec and on the command line.

use anyhow::{Result, bail};
use bdvd_generators::Family;
use bdvd_guards::spelling::position;

pub fn family(typed: &str) -> Result<Family> {
    Ok(Family::ALL[position("family", typed, Family::ALL.iter().map(|family| family.name()))?])
}

/// A number, or a range such as `10..14` with both ends included.
pub fn range(text: &str) -> Result<std::ops::RangeInclusive<usize>> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    let number = |digits: &str| digits.trim().parse::<u32>().map(|number| number as usize);
    match (number(first), number(last.strip_prefix('=').unwrap_or(last))) {
        (Ok(first), Ok(last)) if first <= last => Ok(first..=last),
        (Ok(first), Ok(last)) => bail!("the range {text} is empty; write {last}..{first}"),
        _ => bail!("expected a number or a range such as 10..14, found {text:?}"),
    }
}
