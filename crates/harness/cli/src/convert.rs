use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use bdvd_formats::{Hints, Reading, Source, Target, opb};
use bdvd_graph::{Graph, Labels};
use bdvd_platform::inputs;
use bdvd_record::cell;

use super::options::GraphFile;
use super::{Destination, Exit, ending, output, solution_file};

/// Write a graph in another format, as a hitting-set instance or as an integer program,
/// such as the model that a certificate is checked against
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  bdvd convert network.gml --to dimacs\n  bdvd convert network.gml -d 2 -o network.lp",
    mut_arg("format", |format| {
        format.hide_possible_values(false).help("The file's format, if it should not be recognised by content")
    })
)]
pub struct Arguments {
    #[command(flatten)]
    input: GraphFile,
    /// The format to write [default: as the output's ending says]
    #[arg(long, ignore_case = true, required_unless_present = "output")]
    to: Option<Target>,
    /// The degree bound, for hitting-set, lp and opb
    #[arg(short)]
    d: Option<u32>,
    /// For opb: ask whether this many deletions are enough, instead of for the fewest
    #[arg(short)]
    k: Option<u32>,
    /// For opb: labels of vertices that may not be deleted
    #[arg(long, value_name = "FILE")]
    keep: Option<PathBuf>,
    /// Write the complement
    #[arg(long)]
    complement: bool,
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
        let to = match self.to {
            Some(to) => to,
            None => ending::graph_format(self.output.as_deref(), Some("--to"))?
                .context("the output's ending names no format; give one with --to")?,
        };
        ensure!(
            to == Target::Opb || self.k.is_none() && self.keep.is_none(),
            "only --to opb has a place for -k and --keep"
        );
        let reading = self.input.read()?;
        let keep = solution_file::kept(self.keep.as_deref(), &reading, &self.input)?;
        let Reading { graph, labels, .. } = reading;
        let graph = if self.complement { graph.complement()? } else { graph };
        ensure_labels_survive(to, &graph, &labels)?;
        let outputs = [&self.output, &self.labels]
            .map(|path| path.as_deref().filter(|path| *path != Path::new("-")));
        outputs.into_iter().flatten().try_for_each(inputs::ensure_spared)?;
        if let [Some(graph), Some(labels)] = outputs {
            inputs::ensure_apart(graph, labels)?;
        }
        let is_numbered =
            |first: u32| graph.vertices().all(|v| labels.of(v) == (first + v).to_string());
        if let Some(path) = &self.labels {
            cell::ensure_storable(&labels)?;
            self.destination.write(Some(path), &|out| {
                Ok(graph
                    .vertices()
                    .try_for_each(|v| writeln!(out, "{}", cell::guarded(&labels.of(v))))?)
            })?;
        } else if !to.keeps_labels() && !is_numbered(1) && !is_numbered(0) {
            output::note(
                "note: this format numbers the vertices; --labels FILE saves their labels",
            );
        }
        let [d, k] = [self.d, self.k].map(|value| value.map(|value| value as usize));
        self.destination.write(self.output.as_deref(), &|out| match (to, d) {
            (Target::Opb, Some(d)) => opb::write(&graph, d, k, &keep, out),
            _ => to.write(&graph, &labels, d, out),
        })?;
        Ok(Exit::Answer)
    }
}

/// Refuses names that a file in this format would not give back. One edge of each vertex is written and
/// read to see that, since the readers know best what they change.
pub fn ensure_labels_survive(format: Target, graph: &Graph, labels: &Labels) -> Result<()> {
    let (true, Labels::Names(names)) = (format.keeps_labels(), labels) else { return Ok(()) };
    let edges = graph.vertices().filter_map(|v| Some((v, *graph.neighbors(v).first()?)));
    let (thin, mut bytes) = (Graph::new(names.len(), &Vec::from_iter(edges)), Vec::new());
    format.write(&thin, labels, None, &mut bytes)?;
    let advice = "choose graphml, or a format that numbers the vertices, with --labels";
    let back = bdvd_formats::read(&Source::from_bytes("read back", bytes), &Hints::default(), None)
        .with_context(|| format!("this format cannot hold the graph's labels; {advice}"))?;
    let (find, mut seen) = (back.labels.finder(back.graph.vertex_count()), HashSet::new());
    match names.iter().find(|name| !find(name).is_some_and(|v| seen.insert(v))) {
        Some(name) => bail!("this format cannot hold the label {name:?}; {advice}"),
        None => Ok(()),
    }
}
