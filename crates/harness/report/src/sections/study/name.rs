//! A name that is both text, for a table, and a label, for a figure.

use bdvd_plot::canvas::Label;
use itertools::Itertools;

use crate::table::Cell;
use crate::table::Cell::{Text, Words};

/// A phrase that tells lines apart, such as "d = 2", or nothing.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Name(Vec<Part>);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Part {
    /// The user's own text.
    Verbatim(String),
    /// Ours, in which a word of one letter is a variable.
    Worded(String),
}

impl Name {
    pub fn verbatim(text: Option<&String>) -> Self {
        Self(Vec::from_iter(text.cloned().map(Part::Verbatim)))
    }

    pub fn worded(text: impl Into<String>) -> Self {
        Self(vec![Part::Worded(text.into())])
    }

    pub fn joined<'a>(names: impl IntoIterator<Item = &'a Self>) -> Self {
        Self(names.into_iter().flat_map(|name| name.0.clone()).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn text(&self) -> String {
        self.0.iter().map(|(Part::Verbatim(text) | Part::Worded(text))| text).join(", ")
    }

    pub fn cell(&self) -> Cell {
        let is_ours = self.0.iter().all(|part| matches!(part, Part::Worded(_)));
        if is_ours { Words(self.text()) } else { Text(self.text()) }
    }

    pub fn label(&self) -> Label {
        let is_variable = |word: &str| word.len() == 1 && word.chars().all(char::is_alphabetic);
        let word = |word| if is_variable(word) { Label::formula(word) } else { word.into() };
        let parts = self.0.iter().map(|part| match part {
            Part::Verbatim(text) => Label::from(text),
            Part::Worded(text) => Label::joined(text.split(' ').map(word), " "),
        });
        Label::joined(parts, ", ")
    }
}
