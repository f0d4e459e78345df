//! Expands a spec into jobs, each with the id under which its run is stored.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use bdvd_estimate::{LARGEST_K, Sampling};
use bdvd_guards::{limits, spelling};
use bdvd_record::{Budget, Instance, Job, Method, Program, Version, digest};
use bdvd_solvers::Registry;
use itertools::{Itertools, iproduct};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::instances::{generate, read_files, shared_names};
use crate::spec::{Block, Graphs, Grid};
use crate::{Spec, command, veripb};

/// One point of a block's grid, for any graph.
struct Setting {
    solver: String,
    program: Program,
    budget: Budget,
    sampling: Option<Sampling>,
    /// A rule set's file, and the digest of its content.
    rule_set: Option<(PathBuf, String)>,
    /// As in `Job`.
    certify: bool,
    certifies_answer: bool,
    effective: bool,
}

/// `warn` hears what was dropped from files.
pub fn plan(spec: &Spec, registry: &Registry, warn: &dyn Fn(String)) -> Result<Vec<Job>> {
    if let Some(name) = spec.commands.keys().find(|name| registry.get(name).is_ok()) {
        anyhow::bail!("the command {name} has the name of a solver; give it another");
    }
    let (mut jobs, folder) = (Vec::new(), Arc::new(spec.folder.clone()));
    let (versions, shared_names) = (versions(spec)?, shared_names(spec));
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
                limits::ensure_room_for_runs(
                    per_graph.saturating_mul(graphs as u64).saturating_add(planned),
                )
            };
            let from_files = match &block.graphs {
                Graphs::Files { patterns, hints } => {
                    read_files(spec, block, patterns, hints, &shared_names, &check_size, warn)?
                }
                Graphs::Generated(recipes) => check_size(recipes.len()).map(|()| Vec::new())?,
            };
            for (&d, settings) in block.grid.d.iter().zip(&settings) {
                let instances = match &block.graphs {
                    Graphs::Generated(recipes) => generate(block, recipes, d)?,
                    Graphs::Files { .. } => from_files.clone(),
                };
                // Repeats go outside the budgets, so that the jobs of one pass stay together.
                let passes = settings.chunk_by(|a, b| a.sampling.is_some() && a.solver == b.solver);
                for (instance, pass) in iproduct!(&instances, passes.collect_vec()) {
                    jobs.extend(iproduct!(0..spec.repeats, pass).map(|(repeat, setting)| {
                        Job {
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
                            sampling: setting
                                .sampling
                                .map(|sampling| Sampling { seed: repeat.into(), ..sampling }),
                            rule_file: setting.rule_set.clone().map(|(path, _)| path),
                            certify: setting.certify,
                            certifies_answer: setting.certifies_answer,
                            effective: setting.effective,
                            version: versions.get(&*setting.solver).cloned(),
                        }
                    }));
                }
            }
            anyhow::Ok(())
        };
        add_block().with_context(|| format!("{}: the instances at {}", spec.name, block.place))?;
    }
    ensure!(
        spec.blocks.iter().all(|block| !block.grid.effective)
            || jobs.iter().any(|job| job.effective || job.sampling.is_some()),
        "{}: effective = true needs a solver that branches by rules, such as paper, and the spec has none",
        spec.name
    );
    if spec.certify {
        ensure!(
            jobs.iter().any(|job| job.certify),
            "{}: certify = true checks the answers of practical, and the spec asks for none",
            spec.name
        );
        veripb::ensure_installed()?;
    }
    Ok(distinct(jobs).into_iter().map(with_version_in_id).collect())
}

/// Of each command that some block runs.
fn versions(spec: &Spec) -> Result<FxHashMap<&str, Arc<Version>>> {
    let grids = || spec.blocks.iter().map(|block| &block.grid);
    let used =
        grids().flat_map(|grid| &grid.solvers).map(|name| spelling::plain(name)).collect_vec();
    let degree_bounds = grids().flat_map(|grid| &grid.d).copied().unique().collect_vec();
    let mut versions = FxHashMap::default();
    for (name, own) in
        spec.commands.iter().filter(|(name, _)| used.contains(&spelling::plain(name)))
    {
        let version = command::version(own, &spec.folder, &degree_bounds)
            .with_context(|| format!("{}: the command {name}", spec.name))?;
        versions.insert(name.as_str(), Arc::new(version));
    }
    Ok(versions)
}

/// The start of the id stays, so that each version of a command gets the same `{seed}`.
fn with_version_in_id(mut job: Job) -> Job {
    if let Some(version) = &job.version {
        let versioned = digest(format!("{}\0{}", job.id, version.digest).as_bytes());
        job.id.replace_range(command::SEED_IN_ID.end.., &versioned[command::SEED_IN_ID.end..]);
    }
    job
}

/// Drops a job that is planned twice. Two samples that happen to be one graph both stay, and the
/// later one gets an id of its own.
fn distinct(mut jobs: Vec<Job>) -> Vec<Job> {
    let (mut samples, mut ids) = (FxHashSet::default(), FxHashSet::default());
    jobs.retain_mut(|job| {
        let sample = digest(
            format!("{}\0{}\0{}", job.id, job.instance.series, job.instance.name).as_bytes(),
        );
        if !ids.insert(job.id.clone()) {
            job.id = sample.clone();
        }
        samples.insert(sample)
    });
    jobs
}

/// Records are matched by this, so it never changes. A command adds its version later.
fn id(instance: &Instance, d: u32, setting: &Setting, complement: bool, repeat: u32) -> String {
    let Setting { solver, program, budget, sampling, rule_set, certify, .. } = setting;
    let solver = rule_set.as_ref().map_or(solver, |(_, content)| content);
    let mut inputs =
        format!("{}\0{d}\0{budget}\0{solver}\0{complement}\0{repeat}", instance.fingerprint);
    if let Program::Command(words) = program {
        inputs.extend(words.iter().flat_map(|word| ["\0", word]));
    }
    if let Some(Sampling { first_k, last_k, paths, .. }) = sampling {
        inputs += &format!("\0estimate\0{first_k}\0{last_k}\0{paths}");
    }
    if *certify {
        inputs += "\0certify";
    }
    digest(inputs.as_bytes())
}

fn settings(spec: &Spec, block: &Block, d: usize, registry: &Registry) -> Result<Vec<Setting>> {
    let (grid, mut all) = (&block.grid, Vec::new());
    let sampling = (grid.method == Method::Estimate).then(|| sampling(grid)).transpose()?;
    for name in &grid.solvers {
        let command =
            spec.commands.iter().find(|(known, _)| spelling::plain(known) == spelling::plain(name));
        let (mut is_certified, mut effective) = (false, false);
        let (solver, program, claim, rule_set) = if let Some((known, command)) = command {
            ensure!(sampling.is_none(), "{known} is a command, and has no tree to estimate");
            (known.clone(), Program::Command(command.words.clone()), None, None)
        } else {
            if !name.contains(':') {
                let known = registry.names().chain(spec.commands.keys().map(String::as_str));
                spelling::position("solver", name, known)?;
            }
            let file = Registry::rule_file(name).map(|path| spec.folder.join(path));
            let solver = registry.get(
                &file.as_ref().map_or(name.clone(), |path| format!("rules:{}", path.display())),
            )?;
            let rule_set = file.zip(solver.rule_set(d)?.and_then(|set| set.digest.clone()));
            sampling.map(|_| solver.engine(d)).transpose()?;
            effective = grid.effective && sampling.is_none() && solver.can_be_walked();
            is_certified = spec.certify && solver.writes_certificates();
            is_certified.then(|| solver.certifier()).transpose()?;
            (solver.name().to_owned(), Program::BuiltIn, solver.claim(d), rule_set)
        };
        // A sweep goes as far as the claim keeps a tree within `max_leaves`.
        let growth = claim.unwrap_or(d as f64 + 2.0).max(1.1);
        let sweep = (1..)
            .take_while(|&k| k == 1 || growth.powi(k) <= grid.max_leaves)
            .map(|k| Budget::Fixed(k as usize));
        for budget in &grid.budgets {
            let budgets = budget.map_or_else(|| sweep.clone().collect(), |budget| vec![budget]);
            all.extend(budgets.into_iter().map(|budget| Setting {
                solver: solver.clone(),
                program: program.clone(),
                budget,
                sampling,
                rule_set: rule_set.clone(),
                certify: is_certified || spec.certify && matches!(budget, Budget::BelowOptimum(_)),
                certifies_answer: is_certified,
                effective,
            }));
        }
    }
    Ok(all)
}

/// One pass spans all of a block's budgets.
fn sampling(grid: &Grid) -> Result<Sampling> {
    let fixed = grid.budgets.iter().map(|budget| match budget {
        Some(Budget::Fixed(k)) => Ok(*k),
        _ => bail!("an estimate needs budgets that are numbers, as in budget = \"100..200\""),
    });
    let (first_k, last_k) =
        fixed.process_results(|all| all.minmax())?.into_option().unwrap_or_default();
    ensure!(last_k <= LARGEST_K, "k = {last_k} is past the limit of {LARGEST_K} for an estimate");
    Ok(Sampling { first_k, last_k, paths: grid.paths, seed: 0 })
}
