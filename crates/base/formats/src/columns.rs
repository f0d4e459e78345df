//! `--columns`: the two ends of an edge, and perhaps its weight, as the user names them.

use std::str::FromStr;

use anyhow::{Result, bail, ensure};
use bdvd_guards::spelling;
use serde::{Deserialize, Serialize};

use crate::cells::Separator;

/// Each is a name in the header, or a number from 1. One column twice holds both ends.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Columns(pub Vec<String>);

impl FromStr for Columns {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let names = Separator::Mark(",").split(text);
        let is_sound = names.len() <= 3 && names.iter().all(|name| !name.is_empty());
        ensure!(is_sound, "expected two columns, as in source,target or 2,3, and perhaps a weight");
        Ok(Self(
            names.iter().cycle().take(names.len().max(2)).map(|name| name.to_string()).collect(),
        ))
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
    pub fn places(&self, header: &[String], width: usize) -> Result<Vec<usize>> {
        let place = |name: &String| match (name.parse(), header.iter().position(|own| own == name))
        {
            (Ok(number @ 1..), _) if number <= width => Ok(number - 1),
            (Ok(_), _) => bail!("there is no column {name}; they are numbered from 1 to {width}"),
            _ if header.is_empty() => {
                bail!("no header has the column {name}; give its number from 1")
            }
            (_, Some(place)) => Ok(place),
            _ => spelling::position("column", name, header.iter().map(String::as_str)),
        };
        self.0.iter().map(place).collect()
    }
}
