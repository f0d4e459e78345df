//! A [`chart`] or a [`drawing`] of a graph, made on a [`canvas`] that is written as SVG, PDF or TikZ.
//! It knows nothing of solvers.
//!
//! This crate is a part of `bdvd`. Only what `bdvd` re-exports is API, and the rest may change.

pub mod canvas;
pub mod chart;
pub mod drawing;
mod figure;
pub mod latex;
mod layout;

pub use figure::Figure;

/// For a letter that cannot be printed: 求 is `Qiu`, and Ж is `Zh`.
pub fn in_ascii(letter: char) -> &'static str {
    deunicode::deunicode_char(letter).map_or("?", str::trim_end)
}
