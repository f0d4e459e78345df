//! Solving with a certificate, and telling the user how to check it.

use std::path::Path;

use anyhow::Result;
use bdvd_experiment::Printed;
use bdvd_graph::{Graph, Labels};
use bdvd_search::Task;
use bdvd_solvers::Solver;
use itertools::Itertools;

use super::Destination;
use super::options::GraphFile;

pub const NONE_WRITTEN: &str = "note: no certificate was written, since the run stopped before it had anything that one can state";

/// With a `certificate`, that file is written if it can prove the answer.
pub fn solve(
    (graph, labels): (&Graph, &Labels),
    task: &Task,
    solver: &Solver,
    certificate: Option<&Path>,
    destination: &Destination,
) -> Result<Printed> {
    let Some(path) = certificate else {
        return Printed::by_solving(graph, labels, task, solver, || solver.run(graph, task));
    };
    // The time is that of the search with its writing, and not of putting the file in place.
    let certify = |file: &mut std::fs::File| {
        let mut is_proved = false;
        let printed = Printed::by_solving(graph, labels, task, solver, || {
            solver.certify(graph, task, file).inspect(|own| is_proved = own.is_provable(task))
        })?;
        Ok(Printed { certificate: is_proved.then(|| path.display().to_string()), ..printed })
    };
    destination.write_if(path, certify, |printed| printed.certificate.is_some())
}

/// The two commands, for a shell.
pub fn how_to_check(
    certificate: &Path,
    input: &GraphFile,
    keep: Option<&Path>,
    task: &Task,
) -> String {
    let model = match certificate.with_extension("opb") {
        same if same == certificate => certificate.with_extension("model.opb"),
        model => model,
    };
    let [certificate, model] = [certificate, &model].map(|path| path.display().to_string());
    let mut words = input.arguments();
    words.extend(["--to".into(), "opb".into(), "-d".into(), task.d.to_string()]);
    words.extend(task.budget.into_iter().flat_map(|k| ["-k".into(), k.to_string()]));
    words.extend(keep.into_iter().flat_map(|path| ["--keep".into(), path.display().to_string()]));
    words.extend(task.complement.then(|| "--complement".into()));
    words.extend(["-o".into(), model.clone()]);
    let quoted = |words: &[String]| {
        words.iter().map(|word| shlex::try_quote(word).unwrap_or_default()).join(" ")
    };
    format!(
        "{certificate} is the certificate. To check it, with VeriPB from `cargo install veripb`:\n  bdvd convert {}\n  veripb {}\n",
        quoted(&words),
        quoted(&[model, certificate.clone()])
    )
}
