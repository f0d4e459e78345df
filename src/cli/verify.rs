use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use serde_json::{Value, json};

use super::options::GraphFile;
use super::{Exit, output};
use crate::experiment::Printed;
use crate::graph::formats::{Source, Words};
use crate::graph::verify;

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
    /// Check the complement of the graph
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
        let (reading, source) = (self.input.read()?, Source::open(&self.solution)?);
        let find = reading.labels.finder(reading.graph.vertex_count());
        let mut solution =
            vertices(&source.read_to_string()?, &find).with_context(|| source.name().to_owned())?;
        solution.sort_unstable();
        solution.dedup();
        let (size, d) = (solution.len(), self.d as usize);
        let violation = verify(&reading.graph, d, self.complement, &solution)
            .err()
            .map(|left| (reading.labels.of(left.vertex), left.degree));
        match &violation {
            _ if self.json => {
                let (vertex, degree) = violation.clone().unzip();
                output::print_json(
                    &json!({ "valid": violation.is_none(), "size": size, "vertex": vertex, "degree": degree }),
                )
            }
            None => output::print(format!(
                "valid: deleting these {size} vertices leaves no degree above {d}\n"
            )),
            Some((vertex, degree)) => output::print(format!(
                "invalid: vertex {vertex} keeps degree {degree}, which is above {d}\n"
            )),
        }?;
        Ok(Exit::failed_if(violation.is_some()))
    }
}

/// Reads JSON, the text that `solve` prints, or labels apart by line ends, blanks or commas.
fn vertices(text: &str, find: &dyn Fn(&str) -> Option<u32>) -> Result<Vec<u32>> {
    let vertex =
        |label: &str| find(label).with_context(|| format!("the graph has no vertex {label:?}"));
    if text.trim_start().starts_with(['{', '['])
        && text.lines().next().and_then(|line| find(line.trim())).is_none()
    {
        let value: Value =
            serde_json::from_str(text).context("this starts like JSON, but is not")?;
        let Some(labels) = value.as_array().or(value["solution"].as_array()) else {
            bail!("the JSON has no solution")
        };
        return labels.iter().map(|label| vertex(&Printed::label(label))).collect();
    }
    let printed = text.lines().find_map(|line| line.strip_prefix("solution:"));
    let mut solution = Vec::new();
    for (number, line) in (1..).zip(printed.unwrap_or(text).lines().map(str::trim)) {
        if let Some(v) = find(line).filter(|_| printed.is_none()) {
            solution.push(v);
        } else if !line.starts_with(['#', '%']) || printed.is_some() {
            let by_blanks: Option<Vec<_>> = Words(line).map(|word| find(&word)).collect();
            let by_commas = || {
                let cells = line.split([',', ';', '\t']).map(|cell| cell.trim().trim_matches('"'));
                let labels = cells.flat_map(|cell| {
                    if find(cell).is_some() {
                        vec![cell]
                    } else {
                        cell.split_whitespace().collect()
                    }
                });
                labels.map(vertex).collect::<Result<_>>().with_context(|| format!("line {number}"))
            };
            solution.extend(by_blanks.map_or_else(by_commas, Ok)?);
        }
    }
    Ok(solution)
}
