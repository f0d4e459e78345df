//! How well a format explains a file that does not announce its format.

use super::Reading;

pub enum Fit {
    /// It explains every token, and the file agrees with itself in a way that chance would not: a
    /// count matches, or each vertex has its own list.
    Confirmed(Reading),
    /// It explains every token.
    Plausible(Reading),
    /// The file seems meant as this format, but has this flaw. No merely plausible reading may
    /// stand in for it.
    Flawed(anyhow::Error),
    No,
}
