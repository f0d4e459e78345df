//! Where no flag names the format of an output, the ending of its name does.

use std::path::Path;

use anyhow::{Result, bail};
use bdvd_formats::Target;
use bdvd_report::inspection::Format;
use clap::ValueEnum;

/// Endings of graphs that `Target` does not know as its names or their aliases.
const FURTHER_GRAPHS: [(&str, Target); 4] = [
    ("graph", Target::Metis),
    ("chaco", Target::Metis),
    ("el", Target::Edges),
    ("hgr", Target::HittingSet),
];
/// Whoever gets a file with one of these endings expects a format that bdvd does not write.
const FOREIGN: &str = "adjlist cnf csv d6 gdf gexf gml h5 lad lgl mat mps ncol net npy npz paj parquet \
    pickle pkl sif tgf tsv wcnf json xml yaml yml html htm md docx ods xls xlsx \
    bmp eps gif jpeg jpg png ps tif tiff webp 7z rar tar tgz zip zst";

fn of(path: &Path) -> String {
    bdvd_formats::ending(&path.file_name().unwrap_or_default().to_string_lossy())
}

fn as_graph(ending: &str) -> Option<Target> {
    let further = FURTHER_GRAPHS.iter().find(|(known, _)| *known == ending);
    Target::from_str(ending, false).ok().or(further.map(|&(_, target)| target))
}

fn is_well_known(ending: &str) -> bool {
    FOREIGN.split_whitespace().any(|known| known == ending)
        || as_graph(ending).is_some()
        || Format::named(ending).is_some()
}

/// `None` if the ending says nothing, as `.txt` does. `flag` is the command's way to name a format.
pub fn graph_format(path: Option<&Path>, flag: Option<&str>) -> Result<Option<Target>> {
    let ending = path.map(of).unwrap_or_default();
    match as_graph(&ending) {
        None if is_well_known(&ending) => bail!(
            "a graph cannot be written as .{ending}; choose an ending such as .col, .graphml or .edges{}",
            flag.map(|flag| format!(", or name a format with {flag}")).unwrap_or_default()
        ),
        found => Ok(found),
    }
}

/// `None` stands for DOT, which is also what an unknown ending gets.
pub fn tree_format(path: &Path) -> Result<Option<Format>> {
    let ending = of(path);
    match Format::named(&ending) {
        None if is_well_known(&ending) && as_graph(&ending) != Some(Target::Dot) => {
            bail!("a tree cannot be drawn as .{ending}; choose .svg, .pdf, .tex, .tikz or .dot")
        }
        found => Ok(found),
    }
}
