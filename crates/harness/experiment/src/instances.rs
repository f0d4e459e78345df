//! The graphs of a spec's block, generated or read from files.

use std::collections::HashSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use bdvd_formats::{Hints, Source, Target};
use bdvd_generators::Recipe;
use bdvd_graph::{Graph, Labels};
use bdvd_record::{Instance, Origin, cell, digest, is_leftover, reordered};
use itertools::Itertools;
use rayon::prelude::*;

use crate::Spec;
use crate::spec::{Block, Graphs};

/// One instance for each vertex order.
fn instances(
    block: &Block,
    (graph, labels): (&Graph, &Labels),
    origin: Origin,
    family: &str,
    [series, name]: [String; 2],
    notes: &[String],
) -> Vec<Arc<Instance>> {
    let orders: Vec<_> =
        if block.relabel == 0 { vec![None] } else { (1..=block.relabel).map(Some).collect() };
    let all_labels = digest(graph.vertices().map(|v| labels.of(v)).join("\0").as_bytes());
    let instance = |order: Option<u32>| Instance {
        family: family.into(),
        series: block.label.clone().unwrap_or(series.clone()),
        name: order.map_or(name.clone(), |order| format!("{name} order={order}")),
        origin: origin.clone(),
        order,
        fingerprint: order
            .map_or_else(|| graph.fingerprint(), |order| reordered(graph, order).fingerprint()),
        labels: digest(format!("{all_labels} {}", order.unwrap_or(0)).as_bytes()),
        vertices: graph.vertex_count(),
        edges: graph.edge_count(),
        notes: notes.to_vec(),
    };
    orders.into_iter().map(instance).map(Arc::new).collect()
}

pub fn generate(block: &Block, recipes: &[Recipe], d: u32) -> Result<Vec<Arc<Instance>>> {
    let built = recipes.par_iter().map(|recipe| {
        let mut recipe = recipe.clone();
        recipe.d = Some(d);
        let describe = |left_out| {
            let settings = recipe.settings().into_iter().filter(|(key, _)| *key != left_out);
            settings.fold(recipe.family.to_string(), |text, (key, value)| {
                format!("{text} {key}={value}")
            })
        };
        let graph = Graph::generated(&recipe.generate().with_context(|| format!("d = {d}"))?);
        Ok(instances(
            block,
            (&graph, &Labels::From(1)),
            Origin::Recipe(recipe.clone()),
            recipe.family.name(),
            ["seed", ""].map(describe),
            &[],
        ))
    });
    Ok(built.collect::<Vec<Result<_>>>().into_iter().collect::<Result<Vec<_>>>()?.concat())
}

/// The file names that a spec uses in more than one folder. Their paths name those files.
pub fn shared_names(spec: &Spec) -> HashSet<OsString> {
    let patterns = spec.blocks.iter().flat_map(|block| match &block.graphs {
        Graphs::Files { patterns, .. } => &patterns[..],
        Graphs::Generated(_) => &[],
    });
    // A pattern that matches nothing is refused when its own block is read.
    let paths = patterns.flat_map(|pattern| matching(&spec.folder, pattern).unwrap_or_default());
    paths.unique().filter_map(|path| path.file_name().map(OsString::from)).duplicates().collect()
}

/// `check_size` is told how many graphs there are so far, and `warn` what was dropped from them.
pub fn read_files(
    spec: &Spec,
    block: &Block,
    patterns: &[String],
    hints: &Hints,
    shared_names: &HashSet<OsString>,
    check_size: &dyn Fn(usize) -> Result<()>,
    warn: &dyn Fn(String),
) -> Result<Vec<Arc<Instance>>> {
    let (mut all, mut graphs) = (Vec::new(), 0);
    for path in patterns
        .iter()
        .map(|pattern| matching(&spec.folder, pattern))
        .collect::<Result<Vec<_>>>()?
        .concat()
    {
        let own_path = path.strip_prefix(&spec.folder).unwrap_or(&path);
        let name = path.file_name().filter(|&name| !shared_names.contains(name));
        let file = name.unwrap_or(own_path.as_os_str()).to_string_lossy().into_owned();
        let mut found = Vec::new();
        bdvd_formats::read_each(&Source::open(&path)?, hints, &mut |reading| {
            graphs += 1;
            check_size(graphs)?;
            cell::ensure_storable(&reading.labels)?;
            if !reading.notes.is_empty() && found.is_empty() {
                warn(format!("{file}: {}", reading.notes.join("; ")));
            }
            found.push((reading.graph, reading.labels, reading.notes));
            Ok(())
        })?;
        for (position, (graph, labels, notes)) in (1..).zip(&found) {
            let (origin, which) = if found.len() == 1 {
                let Hints { format, columns, encoding, min_weight } = hints.clone();
                let path = own_path.into();
                (Origin::File { path, format, columns, encoding, min_weight }, String::new())
            } else {
                let mut line = Vec::new();
                Target::Sparse6.write(graph, &Labels::From(0), None, &mut line)?;
                (
                    Origin::Sparse6(String::from_utf8(line)?.trim_end().into()),
                    format!(" graph={position}"),
                )
            };
            let placed = |note| format!("{}{which}: {note}", own_path.display());
            let notes: Vec<_> = notes.iter().map(placed).collect();
            let names = [file.clone(), format!("{file}{which}")];
            all.extend(instances(block, (graph, labels), origin, "file", names, &notes));
        }
    }
    Ok(all)
}

pub fn matching(folder: &Path, pattern: &str) -> Result<Vec<PathBuf>> {
    if folder.join(pattern).is_file() {
        return Ok(vec![folder.join(pattern)]);
    }
    let whole = Path::new(&glob::Pattern::escape(&folder.to_string_lossy())).join(pattern);
    let paths = glob::glob(&whole.to_string_lossy())
        .with_context(|| format!("{pattern:?} is not a valid pattern"))?;
    let mut paths = paths.collect::<Result<Vec<_>, _>>()?;
    paths.retain(|path| path.is_file());
    ensure!(!paths.is_empty(), "files = {pattern:?} matches no file in {}", folder.display());
    paths.retain(|path| !is_leftover(path, pattern));
    ensure!(
        !paths.is_empty(),
        "files = {pattern:?} matches only copies that were moved aside; name those that you want"
    );
    Ok(paths)
}
