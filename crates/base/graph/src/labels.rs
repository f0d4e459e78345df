//! What a file calls each vertex.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

/// Unicode can write é as one character or as two. Both name the same vertex.
pub fn composed(label: &str) -> Cow<'_, str> {
    if label.is_ascii() { label.into() } else { label.nfc().collect::<String>().into() }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Labels {
    /// Consecutive numbers from this one.
    From(u32),
    Numbers(Vec<u32>),
    Names(Vec<String>),
}

impl Labels {
    pub fn of(&self, v: u32) -> Cow<'_, str> {
        match self {
            Self::From(first) => (first + v).to_string().into(),
            Self::Numbers(numbers) => numbers[v as usize].to_string().into(),
            Self::Names(names) => names[v as usize].as_str().into(),
        }
    }

    pub fn of_all(&self, vertices: &[u32]) -> Vec<String> {
        vertices.iter().map(|&v| self.of(v).into_owned()).collect()
    }

    /// Finds a vertex by its label, in a graph of `vertices`.
    pub fn finder(&self, vertices: usize) -> impl Fn(&str) -> Option<u32> {
        let by_name: FxHashMap<&str, u32> = match self {
            Self::Names(names) => names.iter().map(String::as_str).zip(0..).collect(),
            _ => FxHashMap::default(),
        };
        move |label| match self {
            Self::From(first) => {
                label.parse::<u32>().ok()?.checked_sub(*first).filter(|&v| (v as usize) < vertices)
            }
            Self::Numbers(numbers) => {
                Some(numbers.binary_search(&label.parse().ok()?).ok()? as u32)
            }
            Self::Names(_) => {
                by_name.get(label).or_else(|| by_name.get(&*composed(label))).copied()
            }
        }
    }
}
