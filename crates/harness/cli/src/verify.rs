use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use bdvd_graph::verify;
use bdvd_guards::spelling::quantity;
use serde_json::json;

use super::options::GraphFile;
use super::{Exit, output, solution_file};

/// Check that deleting a set of vertices leaves no degree above d
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  bdvd solve network.gml -d 2 --json | bdvd verify network.gml - -d 2"
)]
pub struct Arguments {
    #[command(flatten)]
    input: GraphFile,
    /// Vertex labels, or what `solve` printed. - is standard input
    solution: PathBuf,
    /// The highest degree that may remain
    #[arg(short, allow_negative_numbers = true)]
    d: u32,
    /// How to read a solution whose first line could be its size
    #[arg(long, value_name = "FORMAT")]
    solution_format: Option<solution_file::Layout>,
    /// Check that a (d+1)-plex is left, which is a solution of the complement
    #[arg(long)]
    complement: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Arguments {
    pub fn run(self) -> Result<Exit> {
        ensure!(
            self.input.file != Path::new("-") || self.solution != Path::new("-"),
            "only one of the two files can be standard input"
        );
        let reading = self.input.read()?;
        let solution = solution_file::read(
            &self.solution,
            &reading,
            self.solution_format,
            self.input.reader.encoding,
        )?;
        let (size, d) = (solution.len(), self.d as usize);
        let violation = verify(&reading.graph, d, self.complement, &solution)
            .err()
            .map(|left| (reading.labels.of(left.vertex), left.degree));
        match &violation {
            _ if self.json => {
                let (vertex, degree) = violation.clone().unzip();
                output::print_json(
                    &json!({ "valid": violation.is_none(), "size": size, "vertex": vertex, "degree": degree, "notes": reading.notes }),
                )
            }
            None if self.complement => output::print(format!(
                "valid: what is left is a {}-plex of {}\n",
                d + 1,
                quantity(reading.graph.vertex_count() - size, "vertex", "vertices")
            )),
            None => output::print(format!(
                "valid: deleting {} leaves no degree above {d}\n",
                if size == 1 { "this vertex".into() } else { format!("these {size} vertices") }
            )),
            Some((vertex, missed)) if self.complement => output::print(format!(
                "invalid: vertex {vertex} misses {missed} of the others that are left, and a {}-plex allows {d}\n",
                d + 1
            )),
            Some((vertex, degree)) => output::print(format!(
                "invalid: vertex {vertex} keeps degree {degree}, which is above {d}\n"
            )),
        }?;
        Ok(Exit::failed_if(violation.is_some()))
    }
}
