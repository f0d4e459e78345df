//! One planned run: all that a worker needs to carry it out.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use bdvd_generators::{Recipe, permutation};
use serde::{Deserialize, Serialize};

use crate::graph::Graph;
use crate::graph::formats::{self, Format, Source, graph6};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub enum Budget {
    Minimize,
    /// The optimum less this many.
    BelowOptimum(usize),
    Fixed(usize),
}

impl fmt::Display for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Minimize => write!(f, "minimize"),
            Self::BelowOptimum(0) => write!(f, "optimum"),
            Self::BelowOptimum(gap) => write!(f, "optimum-{gap}"),
            Self::Fixed(k) => write!(f, "{k}"),
        }
    }
}

impl FromStr for Budget {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let number = |digits: &str| digits.parse::<u32>().ok().map(|number| number as usize);
        let budget = match &*text.to_lowercase().replace(' ', "").replace('−', "-") {
            "minimize" | "minimise" => Some(Self::Minimize),
            "optimum" => Some(Self::BelowOptimum(0)),
            other => other
                .strip_prefix("optimum-")
                .and_then(number)
                .map(Self::BelowOptimum)
                .or(number(other).map(Self::Fixed)),
        };
        budget.with_context(|| format!("expected a number, \"optimum\", \"optimum-1\", \"minimize\" or \"sweep\", found {text:?}"))
    }
}

impl From<Budget> for String {
    fn from(budget: Budget) -> Self {
        budget.to_string()
    }
}

impl TryFrom<String> for Budget {
    type Error = anyhow::Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Origin {
    Recipe(Recipe),
    /// The path is relative to the spec.
    File {
        path: PathBuf,
        format: Option<Format>,
    },
    /// One of the many graphs of a file.
    Sparse6(String),
}

impl Origin {
    /// The graph in the seeded vertex `order`, and its optimum if a certificate gives it.
    pub fn load(
        &self,
        folder: &std::path::Path,
        order: Option<u32>,
    ) -> Result<(Graph, Option<usize>)> {
        let (graph, planted) = match self {
            Self::Recipe(recipe) => {
                let generated = recipe.generate()?;
                (
                    Graph::generated(&generated),
                    generated.certificate.map(|proof| proof.solution.len()),
                )
            }
            Self::File { path, format } => {
                (formats::read(&Source::open(&folder.join(path))?, *format, None)?.graph, None)
            }
            Self::Sparse6(line) => (graph6::decode(line)?.graph, None),
        };
        Ok((order.map(|order| reordered(&graph, order)).unwrap_or(graph), planted))
    }
}

pub fn reordered(graph: &Graph, order: u32) -> Graph {
    graph.renamed(&permutation(graph.vertex_count() as u32, order.into()))
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Instance {
    pub family: String,
    /// Shared by the graphs that differ only in seed or vertex order.
    pub series: String,
    pub name: String,
    pub origin: Origin,
    pub order: Option<u32>,
    pub fingerprint: String,
    pub vertices: usize,
    pub edges: usize,
}

impl Instance {
    pub fn load(&self, folder: &std::path::Path) -> Result<(Graph, Option<usize>)> {
        let (graph, planted) = self.origin.load(folder, self.order)?;
        ensure!(
            graph.fingerprint() == self.fingerprint,
            "{} is no longer the graph that was planned",
            self.name
        );
        Ok((graph, planted))
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Program {
    BuiltIn,
    /// A spec's command, with its placeholders.
    Command(Vec<String>),
    /// Another build of bdvd.
    Build(PathBuf),
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Job {
    pub id: String,
    pub instance: Arc<Instance>,
    pub d: usize,
    pub budget: Budget,
    pub complement: bool,
    pub solver: String,
    pub program: Program,
    pub repeat: u32,
    pub timeout: f64,
    pub memory: Option<f64>,
    /// The spec's folder.
    pub folder: Arc<PathBuf>,
}
