//! Builds revisions with cargo, apart from the work tree.
//!
//! All revisions pass through one source folder, so cargo compiles only what differs from the last.
//! A revision is built once for each profile and `Toolchain`, and binaries are kept by their digest.
//! A commit that changes nothing in the binary thus costs no compiling, and shares its runs with
//! the commit before.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use bdvd_record::{copy_atomically, digest, write_atomically};

use super::toolchain::Toolchain;
use super::{Repository, Revision};

#[derive(Clone, Copy, PartialEq)]
pub enum Profile {
    /// As users build it, for times and instructions.
    Release,
    /// Builds sooner and has the same counters. With no optimisation, the suite would take longer
    /// than the build.
    Counters,
}

const FOR_COUNTERS: [&str; 5] =
    ["inherits='release'", "opt-level=1", "lto='off'", "codegen-units=256", "incremental=true"];

/// A revision that does not build.
pub struct BuildFailure {
    pub log: PathBuf,
}

pub struct Builder<'a> {
    pub repository: &'a Repository,
    pub cache: PathBuf,
    pub profile: Profile,
}

impl Builder<'_> {
    fn profile_name(&self) -> &str {
        if self.profile == Profile::Release { "release" } else { "counters" }
    }

    /// Has the digest of the revision's binary, once that is built.
    fn pointer(&self, revision: &Revision, toolchain: &Toolchain) -> PathBuf {
        let name = format!("{}-{}-{}", revision.commit, self.profile_name(), toolchain.digest());
        self.cache.join("commits").join(name)
    }

    fn stored(&self, digest: &str) -> PathBuf {
        let binary = self.cache.join("builds").join(digest).join("bdvd");
        binary.with_extension(std::env::consts::EXE_EXTENSION)
    }

    /// Builds it, unless that has been done. The binary's folder is for whatever is measured of it.
    /// A failure is never remembered, since nothing tells for sure whether it will pass.
    pub fn binary(
        &self,
        revision: &Revision,
        progress: &dyn Fn(String),
    ) -> Result<Result<PathBuf, BuildFailure>> {
        let toolchain = Toolchain::of(self.repository, revision)?;
        let (source, pointer) = (self.cache.join("source"), self.pointer(revision, &toolchain));
        let known = fs::read_to_string(&pointer).map(|digest| self.stored(&digest));
        if let Some(binary) = known.ok().filter(|binary| binary.exists()) {
            return Ok(Ok(binary));
        }
        let log = pointer.with_extension("log");
        progress(format!("Building {}. The log is {}", revision.name(), log.display()));
        self.repository.export(revision, &source)?;
        fs::create_dir_all(pointer.with_file_name(""))?;
        let mut cargo = self.cargo(revision, &source, &toolchain);
        let output = cargo.stderr(File::create(&log)?).output().context("cannot run cargo")?;
        let executable = |line: &str| {
            let message: serde_json::Value = serde_json::from_str(line).ok()?;
            message["executable"].as_str().map(PathBuf::from)
        };
        let built = String::from_utf8_lossy(&output.stdout).lines().rev().find_map(executable);
        let Some(built) = built.filter(|_| output.status.success()) else {
            return Ok(Err(BuildFailure { log }));
        };
        let digest = digest(&fs::read(&built)?);
        let binary = self.stored(&digest);
        if !binary.exists() {
            fs::create_dir_all(binary.with_file_name(""))?;
            copy_atomically(&built, &binary)?;
        }
        write_atomically(&pointer, digest.as_bytes())?;
        Ok(Ok(binary))
    }

    fn cargo(&self, revision: &Revision, source: &Path, toolchain: &Toolchain) -> Command {
        let mut cargo = toolchain.command("cargo");
        cargo.args(["build", "--bin", "bdvd", "--profile", self.profile_name()]);
        cargo.args(self.repository.file(revision, "Cargo.lock").map(|_| "--locked"));
        cargo.arg("--message-format=json-render-diagnostics");
        cargo.arg("--manifest-path").arg(source.join("Cargo.toml"));
        cargo.arg("--target-dir").arg(self.cache.join("target"));
        let settings = [".cargo/config", ".cargo/config.toml"].map(|name| source.join(name));
        if let Some(path) = settings.iter().find(|path| path.is_file()) {
            cargo.arg("--config").arg(path);
        }
        if self.profile == Profile::Counters {
            for setting in FOR_COUNTERS {
                cargo.arg("--config").arg(format!("profile.counters.{setting}"));
            }
        }
        cargo
    }
}
