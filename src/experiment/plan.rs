//! Expands a spec into jobs, each with the id under which its run is stored.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use bdvd_generators::Recipe;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::job::reordered;
use super::spec::{Block, Graphs};
use super::{Budget, Instance, Job, Origin, Program, Spec, digest};
use crate::graph::formats::{self, Format, Source, Target};
use crate::graph::{Graph, limits};
use crate::solvers::Registry;
use crate::spelling;

/// One point of a block's grid, for any graph.
struct Setting {
    solver: String,
    program: Program,
    budget: Budget,
}

/// Runs with equal inputs are planned once. `warn` hears what was dropped from files.
pub fn plan(spec: &Spec, registry: &Registry, warn: &dyn Fn(String)) -> Result<Vec<Job>> {
    if let Some(name) = spec.commands.keys().find(|name| registry.get(name).is_ok()) {
        anyhow::bail!("the command {name} has the name of a solver; give it another");
    }
    let (mut jobs, folder) = (Vec::new(), Arc::new(spec.folder.clone()));
    for block in &spec.blocks {
        let mut add_block = || {
            let settings: Vec<_> = block
                .grid
                .d
                .iter()
                .map(|&d| settings(spec, block, d as usize, registry))
                .collect::<Result<_>>()?;
            let per_graph = settings.iter().map(Vec::len).sum::<usize>() as u64;
            let per_graph = per_graph
                .saturating_mul(spec.repeats.into())
                .saturating_mul(block.relabel.max(1).into());
            let planned = jobs.len() as u64;
            let check_size = |graphs: usize| {
                limits::RUNS.check(per_graph.saturating_mul(graphs as u64).saturating_add(planned))
            };
            let from_files = match &block.graphs {
                Graphs::Files { patterns, format } => {
                    read_files(spec, block, patterns, *format, &check_size, warn)?
                }
                Graphs::Generated(recipes) => check_size(recipes.len()).map(|_| Vec::new())?,
            };
            for (&d, settings) in block.grid.d.iter().zip(&settings) {
                let instances = match &block.graphs {
                    Graphs::Generated(recipes) => generate(block, recipes, d)?,
                    Graphs::Files { .. } => from_files.clone(),
                };
                for (instance, setting) in instances
                    .iter()
                    .flat_map(|instance| settings.iter().map(move |setting| (instance, setting)))
                {
                    jobs.extend((0..spec.repeats).map(|repeat| Job {
                        id: id(instance, d, setting, block.grid.complement, repeat),
                        instance: instance.clone(),
                        d: d as usize,
                        budget: setting.budget,
                        complement: block.grid.complement,
                        solver: setting.solver.clone(),
                        program: setting.program.clone(),
                        repeat,
                        timeout: spec.timeout,
                        memory: spec.memory,
                        folder: folder.clone(),
                    }));
                }
            }
            anyhow::Ok(())
        };
        add_block().with_context(|| format!("{}: the instances at {}", spec.name, block.place))?;
    }
    let mut seen = FxHashSet::default();
    jobs.retain(|job| seen.insert(job.id.clone()));
    Ok(jobs)
}

/// Records are matched by this, so it never changes.
fn id(instance: &Instance, d: u32, setting: &Setting, complement: bool, repeat: u32) -> String {
    let Setting { solver, program, budget } = setting;
    let mut inputs =
        format!("{}\0{d}\0{budget}\0{solver}\0{complement}\0{repeat}", instance.fingerprint);
    if let Program::Command(words) = program {
        inputs.extend(words.iter().flat_map(|word| ["\0", word]));
    }
    digest(inputs.as_bytes())
}

fn settings(spec: &Spec, block: &Block, d: usize, registry: &Registry) -> Result<Vec<Setting>> {
    let mut all = Vec::new();
    for name in &block.grid.solvers {
        let (solver, program, claim) = match spec
            .commands
            .iter()
            .find(|(known, _)| spelling::plain(known) == spelling::plain(name))
        {
            Some((known, words)) => (known.clone(), Program::Command(words.clone()), None),
            None => {
                if !name.contains(':') {
                    spelling::position(
                        "solver",
                        name,
                        registry.names().chain(spec.commands.keys().map(String::as_str)),
                    )?;
                }
                let solver = registry.get(name)?;
                (solver.name().to_owned(), Program::BuiltIn, solver.claim(d))
            }
        };
        // A sweep goes as far as the claim keeps a tree within `max_leaves`.
        let growth = claim.unwrap_or(d as f64 + 2.0).max(1.1);
        let sweep = (1..)
            .take_while(|&k| k == 1 || growth.powi(k) <= block.grid.max_leaves)
            .map(|k| Budget::Fixed(k as usize));
        for budget in &block.grid.budgets {
            let budgets = budget.map_or_else(|| sweep.clone().collect(), |budget| vec![budget]);
            all.extend(budgets.into_iter().map(|budget| Setting {
                solver: solver.clone(),
                program: program.clone(),
                budget,
            }));
        }
    }
    Ok(all)
}

/// One instance for each vertex order.
fn instances(
    block: &Block,
    graph: &Graph,
    origin: Origin,
    family: &str,
    [series, name]: [String; 2],
) -> Vec<Arc<Instance>> {
    let orders: Vec<_> =
        if block.relabel == 0 { vec![None] } else { (1..=block.relabel).map(Some).collect() };
    let instance = |order: Option<u32>| Instance {
        family: family.into(),
        series: block.label.clone().unwrap_or(series.clone()),
        name: order.map_or(name.clone(), |order| format!("{name} order={order}")),
        origin: origin.clone(),
        order,
        fingerprint: order
            .map_or_else(|| graph.fingerprint(), |order| reordered(graph, order).fingerprint()),
        vertices: graph.vertex_count(),
        edges: graph.edge_count(),
    };
    orders.into_iter().map(instance).map(Arc::new).collect()
}

fn generate(block: &Block, recipes: &[Recipe], d: u32) -> Result<Vec<Arc<Instance>>> {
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
            &graph,
            Origin::Recipe(recipe.clone()),
            recipe.family.name(),
            ["seed", ""].map(describe),
        ))
    });
    Ok(built.collect::<Vec<Result<_>>>().into_iter().collect::<Result<Vec<_>>>()?.concat())
}

fn read_files(
    spec: &Spec,
    block: &Block,
    patterns: &[String],
    format: Option<Format>,
    check_size: &dyn Fn(usize) -> Result<usize>,
    warn: &dyn Fn(String),
) -> Result<Vec<Arc<Instance>>> {
    let (mut all, mut graphs) = (Vec::new(), 0);
    for path in patterns
        .iter()
        .map(|pattern| matching(&spec.folder, pattern))
        .collect::<Result<Vec<_>>>()?
        .concat()
    {
        let file = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let mut found = Vec::new();
        formats::read_each(&Source::open(&path)?, format, &mut |reading| {
            graphs += 1;
            check_size(graphs)?;
            if !reading.notes.is_empty() && found.is_empty() {
                warn(format!("{file}: {}", reading.notes.join("; ")));
            }
            found.push(reading.graph);
            Ok(())
        })?;
        for (position, graph) in (1..).zip(&found) {
            let (origin, name) = if found.len() == 1 {
                (
                    Origin::File {
                        path: path.strip_prefix(&spec.folder).unwrap_or(&path).to_owned(),
                        format,
                    },
                    file.clone(),
                )
            } else {
                let mut line = Vec::new();
                Target::Sparse6.write(graph, &crate::graph::Labels::From(0), None, &mut line)?;
                (
                    Origin::Sparse6(String::from_utf8(line)?.trim_end().into()),
                    format!("{file} graph={position}"),
                )
            };
            all.extend(instances(block, graph, origin, "file", [file.clone(), name]));
        }
    }
    Ok(all)
}

fn matching(folder: &Path, pattern: &str) -> Result<Vec<std::path::PathBuf>> {
    if folder.join(pattern).is_file() {
        return Ok(vec![folder.join(pattern)]);
    }
    let whole = Path::new(&glob::Pattern::escape(&folder.to_string_lossy())).join(pattern);
    let paths = glob::glob(&whole.to_string_lossy())
        .with_context(|| format!("{pattern:?} is not a valid pattern"))?;
    let mut paths = paths.collect::<Result<Vec<_>, _>>()?;
    paths.retain(|path| path.is_file());
    ensure!(!paths.is_empty(), "files = {pattern:?} matches no file in {}", folder.display());
    Ok(paths)
}
