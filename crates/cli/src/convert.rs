use std::path::{Path, PathBuf};

use anyhow::Result;
use bdvd_formats::{Reading, Target};
use bdvd_guards::inputs;
use bdvd_record::cell;

use super::options::GraphFile;
use super::{Destination, Exit, output};

/// Write a graph in another format, as a hitting-set instance or as an integer program
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  bdvd convert network.gml --to dimacs\n  bdvd convert network.gml --to lp -d 2 -o network.lp"
)]
pub struct Arguments {
    #[command(flatten)]
    input: GraphFile,
    /// The format to write
    #[arg(long, ignore_case = true)]
    to: Target,
    /// The degree bound, for hitting-set and lp
    #[arg(short)]
    d: Option<u32>,
    /// Write here instead of to standard output
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write the labels here, one to a line, in the order in which the vertices are numbered
    #[arg(long, value_name = "FILE")]
    labels: Option<PathBuf>,
    #[command(flatten)]
    destination: Destination,
}

impl Arguments {
    pub fn run(self) -> Result<Exit> {
        let Reading { graph, labels, .. } = self.input.read()?;
        let outputs = [&self.output, &self.labels]
            .map(|path| path.as_deref().filter(|path| *path != Path::new("-")));
        outputs.into_iter().flatten().try_for_each(inputs::ensure_spared)?;
        if let [Some(graph), Some(labels)] = outputs {
            inputs::ensure_apart(graph, labels)?;
        }
        let is_numbered =
            |first: u32| graph.vertices().all(|v| labels.of(v) == (first + v).to_string());
        if let Some(path) = &self.labels {
            self.destination.write(Some(path), &|out| {
                Ok(graph
                    .vertices()
                    .try_for_each(|v| writeln!(out, "{}", cell::guarded(&labels.of(v))))?)
            })?;
        } else if !self.to.keeps_labels() && !is_numbered(1) && !is_numbered(0) {
            output::note(
                "note: this format numbers the vertices; --labels FILE saves their labels",
            );
        }
        self.destination.write(self.output.as_deref(), &|out| {
            self.to.write(&graph, &labels, self.d.map(|d| d as usize), out)
        })?;
        Ok(Exit::Answer)
    }
}
