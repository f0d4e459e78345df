//! Has VeriPB check a certificate of `practical`.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use bdvd_formats::opb;
use bdvd_graph::Graph;
use bdvd_record::Scratch;
use bdvd_search::{Answer, Outcome, Task};
use itertools::Itertools;

use crate::tail::{Tail, last_output};

const PROGRAM: &str = "veripb";
const ADVICE: &str = "Install it with `cargo install veripb`";
/// The certificates are tested with this one, and those before version 3 read another format.
const OLDEST_VERSION: [u32; 3] = [3, 0, 2];
/// VeriPB exits 1 on any error. Only a line that starts with one of these is about the proof.
const REFUSALS: [&str; 2] =
    ["Error: Verification error", "Error: Syntax error while parsing proof file"];
/// A refusal goes on with the constraint that failed, which may be long.
const KEPT_BYTES: usize = 1 << 20;
/// A check may take this many times a run's limit.
pub const PATIENCE: f64 = 10.0;
const BETWEEN_LOOKS: Duration = Duration::from_millis(2);

pub enum Verdict {
    Accepted,
    /// With the reason.
    Refused(String),
    /// The check failed or did not end, which says nothing of the proof.
    Unchecked(String),
}

pub fn ensure_installed() -> Result<()> {
    let output = Command::new(PROGRAM).arg("--version").output().ok();
    let output =
        output.with_context(|| format!("certify = true needs veripb on the path. {ADVICE}"))?;
    let said = last_output(&String::from_utf8_lossy(&[output.stdout, output.stderr].concat()));
    let as_version = |word: &str| {
        let numbers = word.split(['.', '-', '+']).map_while(|part| part.parse::<u32>().ok());
        numbers.collect_array()
    };
    let found = said.split_whitespace().find_map(as_version).filter(|_| output.status.success());
    let Some(version) = found else {
        bail!(
            "`veripb --version` gave no version. {ADVICE}. It ended with {}\n{said}",
            output.status
        )
    };
    let [found, oldest] = [version, OLDEST_VERSION].map(|numbers| numbers.iter().join("."));
    ensure!(
        version >= OLDEST_VERSION,
        "certify = true needs veripb {oldest} or later, and the path has {found}. {ADVICE}"
    );
    Ok(())
}

/// What VeriPB prints of a proof of just this outcome. It would also accept a proof of something less.
fn conclusion(outcome: &Outcome, task: &Task) -> String {
    match (outcome.answer, task.budget, &outcome.solution) {
        (Answer::Yes, ..) => "SATISFIABLE".into(),
        (_, Some(_), _) => "UNSATISFIABLE".into(),
        (_, None, Some(best)) => format!("BOUNDS {} <= obj <= {}", outcome.lower_bound, best.len()),
        (_, None, None) => "BOUNDS INF <= obj <= INF".into(),
    }
}

/// `proof` has no name, so that none is left behind when a worker is ended.
pub fn check(proof: File, graph: &Graph, task: &Task, outcome: &Outcome, seconds: f64) -> Verdict {
    let model = write_model(graph, task).context("cannot write the model for veripb");
    let verdict = model.and_then(|model| judge(proof, &model, &conclusion(outcome, task), seconds));
    verdict.unwrap_or_else(|error| Verdict::Unchecked(format!("{error:#}")))
}

fn write_model(graph: &Graph, task: &Task) -> Result<Scratch> {
    let complement = task.complement.then(|| graph.complement()).transpose()?;
    let model = Scratch::for_model()?;
    let mut out = BufWriter::new(model.file());
    opb::write(complement.as_ref().unwrap_or(graph), task.d, task.budget, task.keep, &mut out)?;
    out.flush()?;
    drop(out);
    Ok(model)
}

/// An error means that VeriPB came to no verdict.
fn judge(proof: File, model: &Scratch, wanted: &str, seconds: f64) -> Result<Verdict> {
    let mut command = Command::new(PROGRAM);
    command.arg(model.path()).arg("/dev/stdin").stdin(proof);
    // A backtrace would push the message out of the part of the output that a record keeps.
    command.env("RUST_BACKTRACE", "0").stdout(Stdio::piped()).stderr(Stdio::piped());
    let (mut child, started) = (command.spawn().context("cannot start veripb")?, Instant::now());
    let stdout = Tail::follow(child.stdout.take(), KEPT_BYTES);
    let stderr = Tail::follow(child.stderr.take(), KEPT_BYTES);
    while child.try_wait()?.is_none() {
        if started.elapsed().as_secs_f64() > seconds {
            child.kill().and_then(|()| child.wait())?;
            bail!("veripb did not finish within {seconds} s");
        }
        std::thread::sleep(BETWEEN_LOOKS);
    }
    let (exit, stdout, stderr) = (child.wait()?, stdout.finish(), stderr.finish());
    let said = [last_output(&stdout), last_output(&stderr)].join("\n");
    let verified = stdout.lines().filter_map(|line| line.strip_prefix("s VERIFIED ")).collect_vec();
    let is_refusal = |line: &str| REFUSALS.iter().any(|start| line.starts_with(start));
    if exit.success() && verified.contains(&wanted) {
        Ok(Verdict::Accepted)
    } else if exit.success() && !verified.is_empty() || stderr.lines().any(is_refusal) {
        Ok(Verdict::Refused(format!("veripb did not verify {wanted}\n{}", said.trim())))
    } else {
        bail!(
            "{}",
            format!("veripb ended with {exit}, and gave no verdict\n{}", said.trim()).trim()
        )
    }
}
