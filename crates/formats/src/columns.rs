//! `--columns`: the two ends of an edge, as the user names them.

use std::str::FromStr;

use anyhow::{Result, ensure};
use bdvd_guards::spelling;
use serde::{Deserialize, Serialize};

use crate::cells::Separator;

/// Each is a name in the header, or a number from 1. One column twice holds both ends.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Columns(pub [String; 2]);

impl FromStr for Columns {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let names = Separator::Mark(",").split(text);
        ensure!(
            (1..=2).contains(&names.len()) && names.iter().all(|name| !name.is_empty()),
            "expected two columns, as in source,target or 2,3"
        );
        Ok(Self([names[0].to_string(), names[names.len() - 1].to_string()]))
    }
}

impl Columns {
    /// Whether they can only be found by a header.
    pub fn are_names(&self) -> bool {
        self.0.iter().any(|name| name.parse::<usize>().is_err())
    }

    pub fn are_in(&self, row: &[String]) -> bool {
        let has =
            |name: &String| row.iter().any(|cell| spelling::plain(cell) == spelling::plain(name));
        self.0.iter().filter(|name| name.parse::<usize>().is_err()).any(has)
    }

    /// Their places, from 0.
    pub fn places(&self, header: &[String], width: usize) -> Result<[usize; 2]> {
        let place = |name: &String| match name.parse::<usize>() {
            Ok(number) => {
                ensure!(
                    (1..=width).contains(&number),
                    "there is no column {number}; they are numbered from 1 to {width}"
                );
                Ok(number - 1)
            }
            Err(_) => match header.iter().position(|cell| cell == name) {
                Some(place) => Ok(place),
                None => spelling::position("column", name, header.iter().map(String::as_str)),
            },
        };
        Ok([place(&self.0[0])?, place(&self.0[1])?])
    }
}
