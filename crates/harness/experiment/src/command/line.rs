//! What another program is given: its arguments, and the graph as a file.

use std::io::{BufWriter, Write};
use std::ops::Range;
use std::path::Path;
use std::process::Command;

use anyhow::Result;
use bdvd_formats::Target;
use bdvd_graph::{Graph, Labels};
use bdvd_record::{Job, Program, Scratch};

/// The digits of a run's id that make its `{seed}`.
pub const SEED_IN_ID: Range<usize> = 1..8;

pub fn takes(job: &Job, placeholder: &str) -> bool {
    matches!(&job.program, Program::Command(words) if words.iter().any(|word| word.contains(placeholder)))
}

pub fn command_line(job: &Job, budget: Option<usize>, path: &Path) -> Command {
    let file = &*path.to_string_lossy();
    let (d, timeout, k) =
        (job.d.to_string(), job.timeout.to_string(), budget.map(|k| k.to_string()));
    let mut command;
    match &job.program {
        Program::Command(words) => {
            let seed = u32::from_str_radix(job.id.get(SEED_IN_ID).unwrap_or("0"), 16)
                .unwrap_or(0)
                .to_string();
            let values = [
                ("{d}", &*d),
                ("{k}", k.as_deref().unwrap_or("")),
                ("{timeout}", &timeout),
                ("{seed}", &seed),
                ("{file}", file),
                ("{original}", file),
            ];
            let fill = |word: &String| {
                values.iter().fold(word.clone(), |word, (name, value)| word.replace(name, value))
            };
            let program = fill(&words[0]);
            command = Command::new(if program.contains('/') {
                job.folder.join(program)
            } else {
                program.into()
            });
            command.args(words[1..].iter().map(fill)).current_dir(&*job.folder);
        }
        Program::Build(binary) => {
            command = Command::new(binary);
            command.args(job.arguments(path, budget)).args(["--timeout", &timeout]);
        }
        Program::BuiltIn => unreachable!("the worker runs these itself"),
    }
    command
}

pub fn write_dimacs(graph: &Graph) -> Result<Scratch> {
    let file = Scratch::for_graph()?;
    let mut writer = BufWriter::new(file.file());
    Target::Dimacs.write(graph, &Labels::From(1), None, &mut writer)?;
    writer.flush()?;
    drop(writer);
    Ok(file)
}
