use std::path::PathBuf;

use anyhow::Result;
use bdvd_experiment::typed;
use bdvd_formats::Target;
use bdvd_generators::{Family, Recipe};
use bdvd_graph::{Graph, Labels};
use serde_json::json;

use super::{Destination, Exit, ending};

/// Write a seeded or structured graph
#[derive(clap::Args)]
#[command(after_help = help())]
pub struct Arguments {
    /// One of the families below
    family: String,
    /// Vertices, in one copy
    #[arg(long, short)]
    n: Option<u32>,
    /// Edges, for G(n,m)
    #[arg(long, short)]
    m: Option<u64>,
    /// The edge probability of G(n,p), or the share of edges that `small-world` rewires
    #[arg(long, short)]
    p: Option<f64>,
    /// The degree: of every vertex, on average, or of a star's centre
    #[arg(long)]
    degree: Option<u32>,
    /// The least length of a cycle, for `regular`
    #[arg(long)]
    girth: Option<u32>,
    /// The degree bound that the graph is made for
    #[arg(short)]
    d: Option<u32>,
    /// The planted optimum
    #[arg(short)]
    k: Option<u32>,
    /// The case of Step 3 or Step 7 to reach
    #[arg(long, short)]
    x: Option<u32>,
    /// Disjoint copies, numbered one after another
    #[arg(long)]
    copies: Option<u32>,
    /// The same seed always gives the same graph [default: 0]
    #[arg(long)]
    seed: Option<u64>,
    /// The format to write [default: as the output's ending says, or else dimacs]
    #[arg(long, ignore_case = true)]
    format: Option<Target>,
    /// Write here instead of to standard output
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write a planted graph's solution and disjoint stars here, as JSON
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    destination: Destination,
}

fn help() -> String {
    let families: String =
        Family::ALL.iter().map(|family| format!("  {family:16} {}\n", family.about())).collect();
    format!(
        "Families:\n{families}\nExamples:\n  bdvd generate regular --n 40 --degree 3 --seed 7\n  bdvd generate planted -d 2 -k 10 -o planted.col --certificate proof.json"
    )
}

impl Arguments {
    pub fn run(self) -> Result<Exit> {
        let mut recipe = Recipe::new(typed::family(&self.family)?);
        Self {
            n: recipe.n,
            m: recipe.m,
            p: recipe.p,
            degree: recipe.degree,
            girth: recipe.girth,
            d: recipe.d,
            k: recipe.k,
            x: recipe.x,
            copies: recipe.copies,
            seed: recipe.seed,
            ..
        } = self;
        if let Some((graph, certificate)) = self.output.as_ref().zip(self.certificate.as_ref()) {
            bdvd_platform::inputs::ensure_apart(graph, certificate)?;
        }
        let format = match self.format {
            Some(format) => format,
            None => ending::graph_format(self.output.as_deref(), Some("--format"))?
                .unwrap_or(Target::Dimacs),
        };
        let generated = recipe.generate()?;
        let labels = Labels::From(u32::from(!matches!(format, Target::Graph6 | Target::Sparse6)));
        if let Some(path) = &self.certificate {
            let Some(proof) = &generated.certificate else {
                anyhow::bail!("only the planted families have a certificate")
            };
            let stars: Vec<_> = proof.stars.iter().map(|star| labels.of_all(star)).collect();
            self.destination.write(Some(path), &|out| {
                Ok(writeln!(
                    out,
                    "{}",
                    json!({ "solution": labels.of_all(&proof.solution), "stars": stars })
                )?)
            })?;
        }
        let graph = Graph::generated(&generated);
        self.destination.write(self.output.as_deref(), &|out| {
            format.write(&graph, &labels, self.d.map(|d| d as usize), out)
        })?;
        Ok(Exit::Answer)
    }
}
