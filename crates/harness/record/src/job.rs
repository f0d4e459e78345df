//! One planned run: all that a worker needs to carry it out.

use std::ffi::OsString;
use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;
use std::time::SystemTime;

use anyhow::{Context, Result, ensure};
use bdvd_estimate::Sampling;
use bdvd_formats::{Columns, Encoding, Format, Hints, Source, graph6};
use bdvd_generators::{Recipe, permutation};
use bdvd_graph::{Graph, Labels};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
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
        budget.with_context(|| format!("expected a number, a range such as \"10..14\", \"optimum\", \"optimum-1\", \"minimize\" or \"sweep\", found {text:?}"))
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
        #[serde(default, skip_serializing_if = "Option::is_none")]
        columns: Option<Columns>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        encoding: Option<Encoding>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        min_weight: Option<f64>,
    },
    /// One of the many graphs of a file.
    Sparse6(String),
}

impl Origin {
    pub fn recipe(&self) -> Option<&Recipe> {
        if let Self::Recipe(recipe) = self { Some(recipe) } else { None }
    }
}

/// An instance's graph, in its seeded vertex order.
pub struct Loaded {
    pub graph: Graph,
    /// Known only for a graph with a planted solution.
    pub optimum: Option<usize>,
    labels: Labels,
    order: Option<u32>,
}

impl Loaded {
    /// The names of `vertices`, as the file has them or as `generate` writes them.
    pub fn labels_of(&self, vertices: &[u32]) -> Vec<String> {
        let Some(order) = self.order else { return self.labels.of_all(vertices) };
        let names = permutation(self.graph.vertex_count() as u32, order.into());
        let chosen: FxHashSet<_> = vertices.iter().collect();
        let own = (0..).zip(&names).filter(|(_, name)| chosen.contains(name));
        self.labels.of_all(&own.map(|(v, _)| v).collect::<Vec<_>>())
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
    /// The seed of the order in which the vertices are numbered, if that is not their own.
    pub order: Option<u32>,
    /// A hash of the numbered graph.
    pub fingerprint: String,
    /// A hash of the vertices' names. A file with renamed vertices keeps its fingerprint, but not its solutions.
    #[serde(default)]
    pub labels: String,
    pub vertices: usize,
    pub edges: usize,
    /// What was dropped or chosen in reading it, for the manifest.
    #[serde(skip)]
    pub notes: Vec<String>,
}

impl Instance {
    pub fn load(&self, folder: &Path) -> Result<Loaded> {
        let (graph, labels, optimum) = match &self.origin {
            Origin::Recipe(recipe) => {
                let generated = recipe.generate()?;
                let optimum = generated.certificate.as_ref().map(|proof| proof.solution.len());
                (Graph::generated(&generated), Labels::From(1), optimum)
            }
            &Origin::File { ref path, format, ref columns, encoding, min_weight } => {
                let hints = Hints { format, columns: columns.clone(), encoding, min_weight };
                let reading = bdvd_formats::read(&Source::open(&folder.join(path))?, &hints, None)?;
                (reading.graph, reading.labels, None)
            }
            Origin::Sparse6(line) => (graph6::decode(line)?.graph, Labels::From(0), None),
        };
        let graph = self.order.map(|order| reordered(&graph, order)).unwrap_or(graph);
        ensure!(
            graph.fingerprint() == self.fingerprint,
            "{} is no longer the graph that was planned",
            self.name
        );
        Ok(Loaded { graph, optimum, labels, order: self.order })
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

/// What a command was when its runs were planned.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Version {
    /// Of its line, and of the content of its files.
    pub digest: String,
    /// When each of its files in the spec's folder was last written.
    pub modified_at: Vec<(PathBuf, SystemTime)>,
    /// All its files, for a message. Those in the spec's folder are relative to it.
    #[serde(skip)]
    pub files: Vec<PathBuf>,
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
    /// For an estimate. One *pass* of the estimator answers all the jobs that differ only in their budget.
    #[serde(default)]
    pub sampling: Option<Sampling>,
    /// For a solver that is a rule set.
    #[serde(default)]
    pub rule_file: Option<PathBuf>,
    /// For a solver that is a command.
    #[serde(default)]
    pub version: Option<Arc<Version>>,
    /// Whether VeriPB checks anything in it: its answer, or the optimum that its budget needs.
    #[serde(default)]
    pub certify: bool,
    /// Whether VeriPB checks its answer. That takes a solver which writes certificates.
    #[serde(default)]
    pub certifies_answer: bool,
    /// Whether it measures effective factors.
    #[serde(default)]
    pub effective: bool,
}

/// The most time and memory that a run may take.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Limits {
    pub seconds: f64,
    pub mib: Option<f64>,
}

impl Job {
    pub fn limits(&self) -> Limits {
        Limits { seconds: self.timeout, mib: self.memory }
    }

    /// The solver as `--solver` names it.
    pub fn solver_argument(&self) -> String {
        self.rule_file
            .as_ref()
            .map_or(self.solver.clone(), |path| format!("rules:{}", path.display()))
    }

    pub fn shares_pass_with(&self, other: &Self) -> bool {
        let pass = |job: &Self| (job.sampling, job.d, job.complement);
        self.sampling.is_some()
            && pass(self) == pass(other)
            && (&self.solver, &self.program, &self.instance)
                == (&other.solver, &other.program, &other.instance)
    }

    /// The arguments with which a build of bdvd does this job on the graph in `file`.
    pub fn arguments(&self, file: &Path, k: Option<usize>) -> Vec<OsString> {
        let command = if self.sampling.is_some() { "estimate" } else { "solve" };
        let mut options = vec![
            format!("-d{}", self.d),
            format!("--solver={}", self.solver_argument()),
            "--json".into(),
        ];
        match self.sampling {
            Some(Sampling { first_k, last_k, paths, seed }) => {
                options.extend([
                    format!("-k{first_k}..{last_k}"),
                    format!("--paths={paths}"),
                    format!("--seed={seed}"),
                ]);
            }
            None => options.extend(k.map(|k| format!("-k{k}"))),
        }
        [command.into(), file.into()]
            .into_iter()
            .chain(options.into_iter().map(OsString::from))
            .collect()
    }
}
