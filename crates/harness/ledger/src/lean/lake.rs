//! Has Lean check the proofs in `formal/`, and run its verified checker on the built-in rule sets.

use std::io::{Seek, Write};
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use bdvd_formats::Source;
use itertools::Itertools;

use super::LeanCheck;
use super::statements::all_theorems;

const STANDARD_AXIOMS: [&str; 3] = ["propext", "Classical.choice", "Quot.sound"];

/// `sets` has the d and the file of each rule set.
pub fn check(folder: &Path, sets: &[(usize, Source)]) -> LeanCheck {
    if !folder.join("Bdvd.lean").exists() {
        return LeanCheck::NotRun("that folder is not in the working directory".into());
    }
    let Ok(version) = lake(folder, &["env", "lean", "--short-version"], "") else {
        return LeanCheck::NotRun("Lean's `lake` is not installed, or does not start".into());
    };
    let passed = || {
        lake(folder, &["build"], "")?;
        // A file can switch off the kernel for its own theorems. This has the kernel check them anew.
        lake(folder, &["env", "leanchecker", "Bdvd", "Programs"], "")?;
        let theorems = without_gaps(folder, all_theorems())?;
        let rule_sets = sets
            .iter()
            .map(|(d, file)| accepted(folder, *d, &file.read_to_string()?))
            .try_collect()?;
        Ok(LeanCheck::Passed { version: version.trim().into(), theorems, rule_sets })
    };
    passed().unwrap_or_else(|fault: anyhow::Error| LeanCheck::Failed(format!("{fault:#}")))
}

fn lake(folder: &Path, arguments: &[&str], input: &str) -> Result<String> {
    let mut file = tempfile::tempfile()?;
    file.write_all(input.as_bytes())?;
    file.rewind()?;
    let output = Command::new("lake").args(arguments).current_dir(folder).stdin(file).output()?;
    let [stdout, stderr] =
        [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
    let lines = || stdout.lines().chain(stderr.lines());
    let fault = lines().find(|line| line.contains("error")).or(lines().next());
    ensure!(
        output.status.success(),
        "`lake {}` failed: {}",
        arguments.join(" "),
        fault.unwrap_or_default()
    );
    Ok(stdout.into())
}

/// Gives the theorems back if Lean has each, and lists only standard axioms for it.
fn without_gaps(folder: &Path, theorems: Vec<String>) -> Result<Vec<String>> {
    let questions = theorems.iter().map(|name| format!("#print axioms {name}")).join("\n");
    let answers = lake(folder, &["env", "lean", "--stdin"], &format!("import Bdvd\n{questions}"))?;
    for name in &theorems {
        if !answers.contains(&format!("'{name}' does not depend on any axioms")) {
            let listed = answers.split_once(&format!("'{name}' depends on axioms: ["));
            let axioms = listed.and_then(|(_, rest)| rest.split(']').next());
            let axioms = axioms.with_context(|| format!("Lean said nothing of {name}"))?;
            let is_standard = |axiom: &str| STANDARD_AXIOMS.contains(&axiom.trim());
            ensure!(axioms.split(',').all(is_standard), "{name} rests on {axioms}");
        }
    }
    Ok(theorems)
}

/// The d and the factor of what the verified checker has read.
fn accepted(folder: &Path, d: usize, text: &str) -> Result<(usize, f64)> {
    let verdict = lake(folder, &["--quiet", "exe", "check-rules"], text)?;
    let factor = verdict.trim().strip_prefix(&format!("valid d={d} factor="));
    Ok((d, factor.with_context(|| format!("check-rules said {verdict:?}"))?.parse()?))
}

#[cfg(test)]
mod tests {
    use super::*;

    const SAMPLE: &str = include_str!("../../../../../tests/fixtures/format-2.rules");

    #[test]
    fn a_folder_without_the_proofs_checks_nothing() {
        assert!(matches!(check(Path::new("src"), &[]), LeanCheck::NotRun(_)));
    }

    #[test]
    #[ignore = "needs Lean"]
    fn lean_has_each_theorem_of_the_ledger_and_judges_each_set() {
        let with = |text: &str| {
            check(
                Path::new("../../../formal"),
                &[(2, Source::from_bytes("sample", text.as_bytes()))],
            )
        };
        let LeanCheck::Passed { theorems, rule_sets, .. } = with(SAMPLE) else { panic!() };
        assert_eq!((theorems, rule_sets), (all_theorems(), vec![(2, 2.7)]));
        let too_low = with(&SAMPLE.replace("factor 2.7", "factor 2.69"));
        assert!(
            matches!(&too_low, LeanCheck::Failed(fault) if fault.contains("invalid")),
            "{too_low:?}"
        );
    }

    #[test]
    #[ignore = "needs Lean"]
    fn a_gap_a_missing_theorem_or_a_failed_build_is_no_pass() {
        let folder = tempfile::tempdir().unwrap();
        let write =
            |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
        write("lean-toolchain", include_str!("../../../../../formal/lean-toolchain"));
        write(
            "lakefile.toml",
            "name = 'a'\ndefaultTargets = ['Bdvd', 'Programs']\nlean_lib = [{ name = 'Bdvd' }, { name = 'Programs' }]",
        );
        write("Programs.lean", "");
        let by = |proof| {
            all_theorems()
                .iter()
                .map(|name| format!("theorem {name} : 0 = 1 := {proof}"))
                .join("\n")
        };
        for (source, reason) in [
            (by("sorry"), "rests on sorryAx"),
            (String::new(), "Unknown constant"),
            (by("rfl"), "`lake build` failed"),
            (
                format!("set_option debug.skipKernelTC true\n{}", by("by decide +kernel")),
                "leanchecker",
            ),
        ] {
            write("Bdvd.lean", &source);
            let found = check(folder.path(), &[]);
            assert!(
                matches!(&found, LeanCheck::Failed(fault) if fault.contains(reason)),
                "{found:?}"
            );
        }
    }
}
