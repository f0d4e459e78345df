use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::Result;
use bdvd_experiment::{Printed, platform};
use bdvd_graph::formats::Reading;
use bdvd_report::rules;
use bdvd_report::tree::Tree;
use bdvd_search::{Answer, Task};
use bdvd_solvers::{Registry, Solver};

use super::options::{GraphFile, duration};
use super::{Exit, output, solution_file};

/// Find a smallest set of vertices to delete, or decide whether k are enough
#[derive(clap::Args)]
#[command(after_help = "Examples:
  bdvd solve network.gml -d 2 --timeout 60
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
    /// practical, paper, discovered, rules:FILE, star or hitting-set. practical takes switches, as
    /// in practical:no-cuts
    /// [default: practical, or paper with --tree]
    #[arg(long)]
    solver: Option<String>,
    /// Solve the complement, so that a maximum (d+1)-plex remains
    #[arg(long)]
    complement: bool,
    /// Labels of vertices that may not be deleted. If no solution spares them, the answer is no
    #[arg(long, value_name = "FILE", conflicts_with = "tree")]
    keep: Option<PathBuf>,
    /// Stop after this long, with the best that is known
    #[arg(long, value_name = "SECONDS", value_parser = duration)]
    timeout: Option<Duration>,
    /// How many threads search. A branching solver's answer and counters do not depend on it
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: u16,
    /// Draw the last search tree, as SVG if FILE ends in .svg and as DOT otherwise
    #[arg(long, value_name = "FILE")]
    tree: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Arguments {
    pub fn run(self, registry: &Registry) -> Result<Exit> {
        let solver = registry.get(self.solver.as_deref().unwrap_or(if self.tree.is_some() {
            "paper"
        } else {
            "practical"
        }))?;
        self.tree.as_ref().map(|_| solver.engine(self.d as usize)).transpose()?;
        // Loading a rule set is no part of the time that is reported.
        solver.rule_set(self.d as usize)?;
        if solver.is_users() {
            output::note(format!(
                "note: {0} runs rules that are not bdvd's own. A solution is verified, but \"optimal\" and \"no\" are only as good as those rules; `prove -d {1} --solver {0}` checks them.",
                solver.name(),
                self.d
            ));
        }
        let reading = self.input.read()?;
        self.tree.as_deref().map(bdvd_graph::inputs::ensure_spared).transpose()?;
        let keep = self
            .keep
            .as_deref()
            .map(|path| solution_file::read(path, &reading, Some(solution_file::Layout::Labels)));
        let keep = keep.transpose()?.unwrap_or_default();
        let (interrupt, spinner) = (platform::interrupt_flag()?, output::spinner("solving"));
        let progress = |lower: usize, best: Option<usize>| {
            spinner.set_message(format!(
                "at least {lower}{}",
                best.map(|best| format!(", at most {best}")).unwrap_or_default()
            ));
        };
        let mut task = Task {
            budget: self.k.map(|k| k as usize),
            complement: self.complement,
            threads: self.threads.into(),
            keep: &keep,
            ..Task::minimize(self.d as usize)
        };
        task.interrupt = Some(&interrupt);
        task.progress = if spinner.is_hidden() { None } else { Some(&progress) };
        let task = self.timeout.map_or(task, |limit| task.timeout(limit));
        let printed = Printed::by_solving(&reading.graph, &reading.labels, &task, &solver)?;
        spinner.finish_and_clear();
        if self.json { output::print_json(&printed) } else { output::print(describe(&printed)) }?;
        if printed.status == Answer::Timeout {
            return Ok(Exit::Limit);
        }
        if let Some((path, k)) = self.tree.as_ref().zip(printed.k.or(printed.size)) {
            self.draw(path, &solver, &reading, k)?;
        }
        Ok(Exit::Answer)
    }

    fn draw(&self, path: &Path, solver: &Solver, reading: &Reading, k: usize) -> Result<()> {
        let complement = self.complement.then(|| reading.graph.complement()).transpose()?;
        let tree = Tree::new(
            &*solver.engine(self.d as usize)?,
            complement.as_ref().unwrap_or(&reading.graph),
            &reading.labels,
            self.d as usize,
            k,
        )?;
        let drawing = if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("svg")) {
            tree.svg()
        } else {
            tree.dot()
        };
        output::write_to(Some(path), |out| Ok(out.write_all(drawing.as_bytes())?))
    }
}

fn describe(printed: &Printed) -> String {
    let Printed { vertices, edges, d, solver, .. } = printed;
    let (size, lower) = (printed.size.unwrap_or(0), printed.lower_bound.unwrap_or(0));
    let mut text = match printed.status {
        Answer::Optimal => format!("optimal: delete {size} of {vertices} vertices\n"),
        Answer::Yes => format!("yes: delete {size} of {vertices} vertices\n"),
        Answer::No if lower > *vertices => {
            "no: the vertices to keep exceed the degree among themselves\n".into()
        }
        Answer::No => format!("no: at least {lower} of {vertices} vertices must go\n"),
        _ if printed.size.is_some() => {
            format!("timeout: the optimum is at least {lower} and at most {size}\n")
        }
        _ => format!("timeout: the optimum is at least {lower}\n"),
    };
    let listed = |labels: Vec<String>| {
        let quoted = |label: &String| {
            if label.contains([' ', ',', '"']) {
                format!("\"{}\"", label.replace('"', "\"\""))
            } else {
                label.clone()
            }
        };
        labels.iter().map(quoted).collect::<Vec<_>>().join(" ").replace(char::is_control, " ")
    };
    text.extend(printed.solution.as_ref().map(|solution| {
        format!("solution: {}\n", listed(solution.iter().map(Printed::label).collect()))
    }));
    text.extend(
        printed
            .plex
            .clone()
            .map(|plex| format!("{}-plex of {} vertices: {}\n", d + 1, plex.len(), listed(plex))),
    );
    let [nodes, leaves] = [printed.nodes, printed.leaves].map(Option::unwrap_or_default);
    text += &format!(
        "{solver} at d = {d} on {edges} edges: {nodes} nodes, {leaves} leaves, {:.6} s\n",
        printed.seconds.unwrap_or(0.0)
    );
    if !printed.rules.is_empty() {
        text += &format!("\n{}", rules::firings(&printed.rules));
    }
    let used: Vec<_> = printed
        .techniques
        .iter()
        .filter(|(_, count)| **count > 0)
        .map(|(name, count)| format!("{name} {count}"))
        .collect();
    text + &if used.is_empty() {
        String::new()
    } else {
        format!("techniques: {}\n", used.join(", "))
    }
}
