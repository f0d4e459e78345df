use std::path::PathBuf;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};

use anyhow::Result;
use bdvd_analysis::checks::exceeds_potential;
use bdvd_experiment::Printed;
use bdvd_formats::Reading;
use bdvd_platform::signals::{end_at_next_signal, interrupt_flag};
use bdvd_record::RuleRow;
use bdvd_report::inspection::Format;
use bdvd_report::tree::Tree;
use bdvd_search::{Answer, Task};
use bdvd_solvers::{FASTEST, PAPER, Registry, Solver};
use itertools::Itertools;
use serde_json::json;

use super::limit::{self, Timeout};
use super::options::GraphFile;
use super::remaining::{self, Remaining};
use super::solution_text::{Bounds, Wording, describe};
use super::{Destination, Exit, certificate, ending, output, solution_file};

/// Find a smallest set of vertices to delete, or decide whether k are enough
#[derive(clap::Args)]
#[command(after_help = "Examples:
  bdvd solve network.gml -d 2 --timeout 60
  bdvd solve network.gml -d 2 --complement --remaining plex.graphml
  bdvd solve network.gml -d 2 --certificate proof.pbp
  bdvd generate petersen | bdvd solve - -d 2 -k 2 --solver paper --tree tree.svg")]
pub struct Arguments {
    #[command(flatten)]
    input: GraphFile,
    /// The highest degree that may remain
    #[arg(short, allow_negative_numbers = true)]
    d: u32,
    /// Decide this budget instead of minimising
    #[arg(short, allow_negative_numbers = true)]
    k: Option<u32>,
    #[arg(long, help = solver_help())]
    solver: Option<String>,
    /// Find a largest (d+1)-plex, which is what a solution of the complement leaves
    #[arg(long)]
    complement: bool,
    /// Labels of vertices that may not be deleted. If no solution spares them, the answer is no. Only
    /// practical and the solvers with marks, such as marking, can keep vertices
    #[arg(long, value_name = "FILE", conflicts_with = "tree")]
    keep: Option<PathBuf>,
    /// Write the graph that is left, or with --complement the plex. FILE's ending picks the format, as for
    /// convert, and otherwise it is a list of edges
    #[arg(long, value_name = "FILE")]
    remaining: Option<PathBuf>,
    /// Write a proof of the answer that VeriPB can check. Only practical can, with some techniques off
    #[arg(long, value_name = "FILE", conflicts_with = "tree")]
    certificate: Option<PathBuf>,
    /// Stop after this long, with the best that is known
    #[arg(long, value_name = "SECONDS", value_parser = Timeout::parse)]
    timeout: Option<Timeout>,
    /// How many threads search. The optimum does not depend on it, nor do any counters but those of practical
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: u16,
    /// Draw the last search tree, as FILE's ending says: .svg, .pdf, .tex or .tikz, and otherwise as DOT
    #[arg(long, value_name = "FILE")]
    tree: Option<PathBuf>,
    /// Measure what each rule really adds to the last tree that is searched in full: its effective factor, and its
    /// share of the deletions. This takes up to three times as long
    #[arg(long)]
    effective: bool,
    /// Count each rule of a rule set apart, under the id that inspect gives it
    #[arg(long)]
    by_rule: bool,
    #[command(flatten)]
    destination: Destination,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

fn solver_help() -> String {
    let names = Registry::new(&[], Vec::new()).names().join(", ");
    format!(
        "{names} or rules:FILE. {FASTEST} takes switches, as in {FASTEST}:no-cuts [default: {FASTEST}, or {PAPER} with --tree or --effective]"
    )
}

/// What can be said of a run that is cut off.
#[derive(Default)]
struct Known {
    /// The numbers of vertices and edges, once the graph is read.
    size: Option<[usize; 2]>,
    notes: Vec<String>,
    lower_bound: usize,
    has_solution: bool,
}

impl Arguments {
    pub fn run(self, registry: &Registry) -> Result<Exit> {
        let tree_format = self.tree.as_deref().map(ending::tree_format).transpose()?.flatten();
        let other_files = self.tree.iter().chain(&self.certificate).map(PathBuf::as_path);
        let remaining = self.remaining.as_deref().map(|path| Remaining::new(path, other_files));
        let remaining = remaining.transpose()?;
        let (interrupt, spinner) = (interrupt_flag()?, output::spinner("solving"));
        let known = Mutex::new(Known::default());
        let known = || known.lock().unwrap_or_else(PoisonError::into_inner);
        let progress = |lower: usize, best: Option<usize>| {
            let mut known = known();
            (known.lower_bound, known.has_solution) = (lower, known.has_solution || best.is_some());
            if !spinner.is_hidden() {
                let [vertices, _] = known.size.unwrap_or_default();
                spinner.set_message(self.wording(vertices).range(Bounds { lower, upper: best }));
            }
        };
        let task = Task {
            budget: self.k.map(|k| k as usize),
            complement: self.complement,
            effective: self.effective,
            threads: self.threads.into(),
            deadline: self.timeout.map(Timeout::deadline).unwrap_or_default(),
            interrupt: Some(&interrupt),
            progress: Some(&progress),
            ..Task::minimize(self.d as usize)
        };
        let is_late = || interrupt.load(Relaxed) || limit::is_past_on_the_clock(task.deadline);
        let give_up = || {
            spinner.finish_and_clear();
            self.certificate.iter().for_each(|_| output::note(certificate::NONE_WRITTEN));
            self.remaining.iter().for_each(|_| output::note(remaining::NONE_WRITTEN));
            self.print_timeout(&known())
        };
        // A solver that has a solution is left to hand it over.
        let solved = limit::watched(&|| is_late() && !known().has_solution, &give_up, || {
            let solver = self.solver(registry, &task)?;
            let reading = self.input.read()?;
            known().size = Some([reading.graph.vertex_count(), reading.graph.edge_count()]);
            known().notes = reading.notes.clone();
            let keep = solution_file::kept(self.keep.as_deref(), &reading, &self.input)?;
            let mut outputs = self.tree.iter().chain(&self.remaining);
            outputs.try_for_each(|path| bdvd_platform::inputs::ensure_spared(path))?;
            let (graph, task) = ((&reading.graph, &reading.labels), Task { keep: &keep, ..task });
            let printed = certificate::solve(
                graph,
                &task,
                &solver,
                self.certificate.as_deref(),
                &self.destination,
            )?;
            let printed = Printed { notes: reading.notes.clone(), ..printed };
            Ok((solver, reading, printed))
        })?;
        let Some((solver, reading, printed)) = solved else { return Ok(Exit::Limit) };
        end_at_next_signal();
        spinner.finish_and_clear();
        let rows =
            Vec::from_iter(printed.rules.iter().map(|count| RuleRow::of_rule("", count.clone())));
        if self.json {
            output::print_json(&printed)?;
        } else {
            output::print(describe(&printed, self.wording(printed.vertices), &rows, &solver))?;
        }
        if let Some(path) = &self.certificate {
            let check = certificate::how_to_check(path, &self.input, self.keep.as_deref(), &task);
            match printed.certificate {
                Some(_) if self.json => output::note(check.trim_end()),
                Some(_) => output::print(check)?,
                None => output::note(certificate::NONE_WRITTEN),
            }
        }
        if let Some(remaining) = remaining {
            remaining.write(&reading, printed.deleted.as_deref(), task.d, &self.destination)?;
        }
        let exit = Exit::failed_if(rows.iter().any(exceeds_potential));
        if printed.status == Answer::Timeout {
            return Ok(Exit::Limit);
        }
        let Some((path, k)) = self.tree.as_ref().zip(printed.k.or(printed.size)) else {
            return Ok(exit);
        };
        let give_up = || {
            output::note("The time ran out before the tree was drawn.");
            Ok(())
        };
        let is_late = || limit::is_past_on_the_clock(task.deadline);
        let drawing =
            limit::watched(&is_late, &give_up, || self.draw(tree_format, &solver, &reading, k))?;
        let Some(drawing) = drawing else { return Ok(Exit::Limit) };
        self.destination.write(Some(path), &|out| Ok(out.write_all(&drawing)?))?;
        Ok(exit)
    }

    fn wording(&self, vertices: usize) -> Wording {
        let plex = self.complement.then_some(self.d as usize + 1);
        Wording { vertices, plex, has_kept_vertices: self.keep.is_some() }
    }

    fn solver_name(&self) -> &str {
        self.solver.as_deref().unwrap_or(if self.tree.is_some() || self.effective {
            PAPER
        } else {
            FASTEST
        })
    }

    fn solver(&self, registry: &Registry, task: &Task) -> Result<Solver> {
        let solver = registry.get_unless(self.solver_name(), &|| task.must_stop())?;
        self.tree.as_ref().map(|_| solver.engine(task.d)).transpose()?;
        self.certificate.as_ref().map(|_| solver.certifier()).transpose()?;
        // Loading a rule set is no part of the time that is reported.
        solver.rule_set(task.d)?;
        if solver.is_users() {
            output::note(format!(
                "note: {0} runs rules that are not bdvd's own. A solution is verified, but \"optimal\" and \"no\" are only as good as those rules; `prove -d {1} --solver {0}` checks them.",
                solver.name(),
                self.d
            ));
        }
        if self.by_rule { solver.counting_by_rule(task.d) } else { Ok(solver) }
    }

    /// For a run that never got as far as an outcome. What was not measured is null.
    fn print_timeout(&self, known: &Known) -> Result<()> {
        let lower = known.lower_bound;
        if !self.json {
            let bounds = Bounds { lower, upper: None };
            return output::print(match known.size {
                Some([vertices, _]) => {
                    self.wording(vertices).verdict(Answer::Timeout, bounds) + "\n"
                }
                None => "timeout: the search has not begun\n".into(),
            });
        }
        let [vertices, edges] = [0, 1].map(|place| known.size.map(|size| size[place]));
        output::print_json(&json!({
            "vertices": vertices, "edges": edges, "d": self.d, "k": self.k, "solver": self.solver_name(),
            "complement": self.complement, "status": Answer::Timeout, "size": null, "lower_bound": lower,
            "solution": null, "nodes": null, "leaves": null, "seconds": null, "rules": [], "techniques": {},
            "alpha": null, "tree_k": null, "tree_leaves": null, "tree_bound": null, "notes": known.notes,
        }))
    }

    fn draw(
        &self,
        format: Option<Format>,
        solver: &Solver,
        reading: &Reading,
        k: usize,
    ) -> Result<Vec<u8>> {
        let complement = self.complement.then(|| reading.graph.complement()).transpose()?;
        let tree = Tree::new(
            &*solver.engine(self.d as usize)?,
            complement.as_ref().unwrap_or(&reading.graph),
            &reading.labels,
            self.d as usize,
            k,
        )?;
        format.map_or_else(|| Ok(tree.dot().into()), |format| tree.drawing(format))
    }
}
