//! Names for the files of figures and tables, made from any text.

use std::collections::HashSet;

use itertools::Itertools;

const LONGEST: usize = 70;

/// Those that are taken.
#[derive(Default)]
pub struct FileNames(HashSet<String>);

/// Small ASCII letters and digits, with hyphens between words: "Steps by d λ" is `steps-by-d-l`.
pub fn file_name(text: &str) -> String {
    let ascii = String::from_iter(text.chars().map(|letter| match letter {
        ' ' => "-",
        _ => bdvd_plot::in_ascii(letter),
    }));
    let words = ascii.split(|letter: char| !letter.is_ascii_alphanumeric());
    let name = words.filter(|word| !word.is_empty()).join("-").to_ascii_lowercase();
    name.chars().take(LONGEST).collect()
}

impl FileNames {
    /// With a number at its end, if it is taken.
    pub fn fresh(&mut self, text: &str) -> String {
        let stem = file_name(text);
        let (mut name, mut number) = (stem.clone(), 1);
        while !self.0.insert(name.clone()) {
            number += 1;
            name = format!("{stem:.*}-{number}", LONGEST - 10);
        }
        name
    }
}

#[test]
fn texts_that_read_alike_get_files_of_their_own() {
    let (mut names, long) = (FileNames::default(), "x".repeat(200));
    let found = ["λ, d = 2", "l d 2", "../L/d.2", &long, &long].map(|text| names.fresh(text));
    assert_eq!(found[..3], ["l-d-2", "l-d-2-2", "l-d-2-3"]);
    assert!(found.iter().all_unique() && found.iter().all(|name| file_name(name) == *name));
}
