//! The build that is running and the machine that it runs on, as a record names them.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use anyhow::Context;
use bdvd_record::{Machine, copy_atomically, digest};

/// If bdvd runs inside another program: what starts it again, and the file that holds its code.
static EMBEDDING: OnceLock<(PathBuf, PathBuf)> = OnceLock::new();

pub fn embed(launcher: PathBuf, library: PathBuf) {
    EMBEDDING.get_or_init(|| (launcher, library));
}

/// The file whose content identifies this build.
fn own_code() -> std::io::Result<PathBuf> {
    EMBEDDING.get().map_or_else(own_binary, |(_, library)| Ok(library.clone()))
}

/// What starts this build again.
pub fn own_binary() -> std::io::Result<PathBuf> {
    if let Some((launcher, _)) = EMBEDDING.get() {
        return Ok(launcher.clone());
    }
    bdvd_platform::current_exe()
}

/// Copies into `folder` what it takes to start this build again, and returns what to start.
pub fn copy_of_own_program(folder: &Path, build_id: &str) -> anyhow::Result<PathBuf> {
    let package = EMBEDDING.get().and_then(|(_, library)| library.parent());
    let program = folder.join(match package {
        Some(_) => format!("package-{build_id}/launcher"),
        None => format!("binary-{build_id}"),
    });
    // The program comes last, so that it is there only with all that it needs.
    if !program.exists() {
        fs::create_dir_all(folder)?;
        if let Some(package) = package {
            // Python looks for a package beside its script first.
            let beside = program.with_file_name("bdvd");
            fs::create_dir_all(&beside)?;
            for entry in fs::read_dir(package)?.flatten().filter(|entry| entry.path().is_file()) {
                copy_atomically(&entry.path(), &beside.join(entry.file_name()))?;
            }
        }
        copy_atomically(&own_binary()?, &program)?;
    }
    Ok(program)
}

/// Tells this build from any other.
pub fn build_id() -> anyhow::Result<String> {
    Ok(digest(&fs::read(own_code()?).context("cannot read the running binary")?))
}

pub fn machine() -> Machine {
    let cpu = bdvd_platform::processor_name().unwrap_or("unknown processor".into());
    Machine {
        id: digest(format!("{}\0{cpu}", bdvd_platform::host_name()).as_bytes()),
        cpu,
        cores: std::thread::available_parallelism().map_or(1, usize::from),
        memory_gib: bdvd_platform::total_memory().map(|total| (total / 1024.0).round()),
        system: format!("{} {}", std::env::consts::OS, std::env::consts::ARCH),
    }
}
