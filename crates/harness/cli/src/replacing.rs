//! Removes the files of an earlier record, for `reproduce` and `run --fresh`.

use std::fs;
use std::path::Path;

use anyhow::Result;
use bdvd_ledger::{CLAIMS_FILE, EVIDENCE_FILE};
use bdvd_record::{RULES, RUNS, Record, RuleRow, RunRow, SOLUTIONS, SolutionRow, has_additions};
use bdvd_report::saved;

use super::Destination;
use super::report::SUMMARY;

/// What a record has besides its runs, and what its replacement makes stale.
pub fn further_files(folder: &Path) -> Vec<String> {
    let own = [CLAIMS_FILE, EVIDENCE_FILE, SUMMARY].map(String::from);
    own.into_iter().chain(saved::untouched(folder)).collect()
}

/// A table to which the user has added is moved aside instead.
pub fn remove(path: &Path, destination: &Destination) -> Result<()> {
    let must_keep = match path.file_name().and_then(|name| name.to_str()) {
        // A report's own tables are listed only if they are untouched.
        _ if path.parent().is_some_and(|folder| !Record::exists(folder)) => false,
        Some(RUNS) => has_additions::<RunRow>(path),
        Some(RULES) => has_additions::<RuleRow>(path),
        Some(SOLUTIONS) => has_additions::<SolutionRow>(path),
        Some(CLAIMS_FILE) => has_additions::<bdvd_ledger::Row>(path),
        _ => false,
    };
    if must_keep {
        return destination.make_way(path);
    }
    let _ = fs::remove_file(path);
    Ok(())
}
