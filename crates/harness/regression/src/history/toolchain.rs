//! All that decides a revision's binary besides its own files: the compiler, and cargo's settings.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;
use bdvd_experiment::host;
use bdvd_record::digest;
use tempfile::TempDir;

use super::{Repository, Revision};

/// The starts of the names of the variables by which cargo's reference lets a user change a build.
const SETTINGS: [&str; 8] = [
    "CARGO_BUILD_",
    "CARGO_ENCODED_RUSTFLAGS",
    "CARGO_INCREMENTAL",
    "CARGO_PROFILE_",
    "CARGO_TARGET_",
    "CARGO_UNSTABLE_",
    "RUSTC",
    "RUSTFLAGS",
];
/// These have such names, and leave the binary as it is.
const HARMLESS: [&str; 3] = ["CARGO_BUILD_JOBS", "CARGO_BUILD_TARGET_DIR", "CARGO_TARGET_DIR"];

/// cargo and rustup take settings from all folders above the one that they run in, and the cache is
/// usually inside the work tree. So they run in a folder of their own, with the revision's toolchain file.
pub struct Toolchain(TempDir);

impl Toolchain {
    pub fn of(repository: &Repository, revision: &Revision) -> Result<Self> {
        let folder = tempfile::tempdir()?;
        for name in ["rust-toolchain", "rust-toolchain.toml"] {
            if let Some(text) = repository.file(revision, name) {
                fs::write(folder.path().join(name), text)?;
            }
        }
        Ok(Self(folder))
    }

    pub fn command(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.0);
        // Under `cargo run`, rustup has put the work tree's choice in the environment.
        if std::env::var_os("CARGO").is_some() {
            command.env_remove("RUSTUP_TOOLCHAIN");
        }
        command
    }

    /// Two builds of one revision and profile with the same digest give the same binary.
    pub fn digest(&self) -> String {
        let rustc = std::env::var_os("RUSTC").or(std::env::var_os("CARGO_BUILD_RUSTC"));
        let versions = [rustc.unwrap_or("rustc".into()), "cargo".into()]
            .map(|program| self.command(program).arg("-vV").output().map(|said| said.stdout).ok());
        let is_setting = |name: &str| {
            SETTINGS.iter().any(|start| name.starts_with(start)) && !HARMLESS.contains(&name)
        };
        let mut variables = Vec::from_iter(
            std::env::vars_os().filter(|(name, _)| is_setting(&name.to_string_lossy())),
        );
        variables.sort();
        let home = std::env::var_os("CARGO_HOME").map(PathBuf::from);
        let home = home.or(std::env::home_dir().map(|home| home.join(".cargo")));
        let folders = self.0.path().ancestors().map(|above| above.join(".cargo")).chain(home);
        let files =
            folders.flat_map(|folder| ["config", "config.toml"].map(|name| folder.join(name)));
        let configurations = Vec::from_iter(files.filter_map(|path| fs::read(path).ok()));
        // What `target-cpu=native` means.
        let processor = host::machine().cpu;
        digest(format!("{versions:?} {variables:?} {configurations:?} {processor}").as_bytes())
    }
}
