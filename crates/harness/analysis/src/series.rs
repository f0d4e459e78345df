//! A series: the graphs that differ only in their seed or vertex order.

use std::collections::BTreeMap;
use std::path::PathBuf;

use bdvd_record::{JudgedRun, Origin, group_by};
use itertools::Itertools;
use serde::Serialize;

/// The parameters of a family, as `runs.csv` names them.
pub const AXES: [&str; 8] = ["n", "m", "p", "degree", "girth", "planted_k", "x", "copies"];

pub fn axes(run: &JudgedRun) -> [Option<f64>; AXES.len()] {
    let Some(own) = &run.asked.graph.recipe else { return [None; AXES.len()] };
    let [n, degree, girth, k, x, copies] =
        [own.n, own.degree, own.girth, own.k, own.x, own.copies].map(|value| value.map(f64::from));
    [n, own.m.map(|m| m as f64), own.p, degree, girth, k, x, copies]
}

/// Which solver ran on which series, and the factor that it claims there.
#[derive(Debug, Clone, Serialize)]
pub struct Heading {
    pub d: usize,
    pub family: String,
    pub series: String,
    pub solver: String,
    pub graphs: usize,
    pub alpha: Option<f64>,
}

impl Heading {
    pub fn new(series: &str, runs: &[&JudgedRun], graphs: usize) -> Self {
        let first = runs[0];
        Self {
            d: first.asked.d,
            family: first.asked.graph.family.to_string(),
            series: series.into(),
            solver: first.asked.solver.to_string(),
            graphs,
            alpha: runs.iter().find_map(|run| run.found.alpha),
        }
    }

    pub fn class(&self) -> Class {
        Class::of(&self.family, &self.series)
    }
}

/// The groups of families that figures and summaries tell apart.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    Random,
    Regular,
    Planted,
    Structured,
    /// A model of networks, or a series of files.
    Own(String),
}

impl Class {
    pub fn of(family: &str, series: &str) -> Self {
        use bdvd_generators::Family::*;
        match bdvd_generators::Family::ALL.iter().find(|known| known.name() == family) {
            Some(Random) => Self::Random,
            Some(Regular) => Self::Regular,
            Some(Planted | PlantedHard) => Self::Planted,
            Some(network) if network.is_seeded() => Self::Own(family.into()),
            Some(_) => Self::Structured,
            None => Self::Own(series.into()),
        }
    }
}

impl std::fmt::Display for Class {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Own(name) => f.write_str(name),
            _ => f.write_str(&format!("{self:?}").to_lowercase()),
        }
    }
}

/// Names the series of a record. A spec's label may span several values of an axis, and then each
/// is a series of its own.
pub struct SeriesNames(BTreeMap<bdvd_record::Text, Differences>);

/// What differs among the runs that have one name in the column `series`.
struct Differences {
    families: bool,
    axes: Vec<usize>,
    /// A stored record may name files in several folders alike.
    paths: bool,
}

/// Of a run whose series is named after its file.
fn path(run: &JudgedRun) -> Option<PathBuf> {
    if run.asked.graph.family != "file" {
        return None;
    }
    let Origin::File { path, .. } = serde_json::from_str(&run.asked.graph.origin).ok()? else {
        return None;
    };
    (path.file_name()? == &*run.asked.graph.series).then_some(path)
}

impl SeriesNames {
    pub fn new(runs: &[JudgedRun]) -> Self {
        let differences = |runs: Vec<&JudgedRun>| {
            let differs = |&axis: &usize| !runs.iter().map(|run| axes(run)[axis]).all_equal();
            Differences {
                families: !runs.iter().map(|run| &run.asked.graph.family).all_equal(),
                axes: (0..AXES.len()).filter(differs).collect(),
                paths: !runs.iter().filter_map(|run| path(run)).all_equal(),
            }
        };
        let by_name = group_by(runs, |run| run.asked.graph.series.clone()).into_iter();
        Self(by_name.map(|(name, runs)| (name, differences(runs))).collect())
    }

    pub fn of(&self, run: &JudgedRun) -> String {
        let differences = &self.0[&run.asked.graph.series];
        let path = differences.paths.then(|| path(run)).flatten();
        let name =
            path.map_or(run.asked.graph.series.to_string(), |path| path.display().to_string());
        let family = differences.families.then(|| run.asked.graph.family.to_string());
        let setting = |&axis: &usize| Some(format!("{}={}", AXES[axis], axes(run)[axis]?));
        let settings = differences.axes.iter().filter_map(setting);
        let complement = run.asked.complement.then(|| "(complement)".into());
        [name].into_iter().chain(family).chain(settings).chain(complement).join(" ")
    }
}
