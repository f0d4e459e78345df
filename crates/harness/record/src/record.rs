//! A record: a folder with `manifest.json`, `runs.csv`, `rules.csv` and `solutions.csv`.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use bdvd_guards::spelling;
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::sheet::{Additions, read_rows};
use super::text::share;
use super::{
    Build, Clock, Machine, RuleRow, Run, RunRow, SolutionRow, Text, total, write_atomically,
};

pub const FORMAT_VERSION: u64 = 2;
pub const MANIFEST: &str = "manifest.json";
pub const RUNS: &str = "runs.csv";
pub const RULES: &str = "rules.csv";
pub const SOLUTIONS: &str = "solutions.csv";
/// Holds a copy of each rule set, named by its digest.
pub const RULE_SETS: &str = "rule-sets";

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Manifest {
    pub format_version: u64,
    pub name: String,
    pub spec: String,
    /// The spec's folder, relative to the record, if files or commands need it.
    pub spec_folder: Option<PathBuf>,
    pub planned_runs: usize,
    /// The spec's limit for one run, in seconds. Early records do not say.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub timeout: Option<f64>,
    /// The spec's.
    #[serde(default)]
    pub clock: Clock,
    /// The rows that `runs.csv` had when this was written. If it has fewer, some are lost. Early records do not say.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stored_runs: Option<usize>,
    /// What was dropped or chosen in reading the graphs, each as `file: note`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    /// The version of each command, as of when the spec last ran it.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub commands: BTreeMap<String, String>,
    #[serde(flatten)]
    pub build: Build,
    pub machine: Machine,
}

/// All that the files hold. A summary starts from `into_results` instead.
pub struct Record {
    pub folder: PathBuf,
    pub manifest: Manifest,
    pub runs: Vec<Run>,
    /// The columns that a user has added to `runs.csv`, `rules.csv` and `solutions.csv`.
    pub(super) additions: [Additions; 3],
}

/// Finds the run that a row of `rules.csv` or `solutions.csv` belongs to.
///
/// Those rows are written before their run's, so an interruption can leave the rows of one run without it, at the end
/// of the table. Rows without a run anywhere else are *strays*, and show that `runs.csv` has lost rows.
struct Owners {
    places: FxHashMap<Text, usize>,
    /// The id of the last row that had no run.
    orphan: Option<Text>,
    has_strays: bool,
}

impl Owners {
    fn of(runs: &[Run]) -> Self {
        let places = runs.iter().map(|run| run.id.as_str().into()).zip(0..).collect();
        Self { places, orphan: None, has_strays: false }
    }

    fn find(&mut self, id: &Text) -> Option<(Text, usize)> {
        self.has_strays |= self.orphan.as_ref().is_some_and(|orphan| orphan != id);
        let found = self.places.get_key_value(id).map(|(id, &place)| (id.clone(), place));
        self.orphan = found.is_none().then(|| id.clone());
        found
    }

    /// Whether the table that was just read had strays.
    fn take_strays(&mut self) -> bool {
        self.orphan = None;
        std::mem::take(&mut self.has_strays)
    }
}

impl Manifest {
    pub fn read(folder: &Path) -> Result<Self> {
        let path = folder.join(MANIFEST);
        bdvd_platform::inputs::note(&path);
        let not_a_record = |reason| format!("{} is not a record: {reason}", folder.display());
        let text = fs::read_to_string(&path)
            .ok()
            .with_context(|| not_a_record("it has no manifest.json"))?;
        let value: serde_json::Value = serde_json::from_str(text.trim_start_matches('\u{feff}'))
            .with_context(|| not_a_record("its manifest.json is not JSON"))?;
        let version = value["format_version"]
            .as_u64()
            .with_context(|| not_a_record("its manifest.json has no format_version"))?;
        ensure!(
            version <= FORMAT_VERSION,
            "{} has format version {version}, which is newer than this bdvd's {FORMAT_VERSION}; upgrade bdvd to open it",
            folder.display()
        );
        serde_json::from_value(value).with_context(|| path.display().to_string())
    }

    /// Whether the run is of an earlier version of its command.
    pub fn supersedes(&self, run: &Run) -> bool {
        self.commands.get(&*run.asked.solver).is_some_and(|present| run.asked.version != *present)
    }

    /// The names under the spec's `[commands]`. Early records have them nowhere else.
    pub(super) fn command_names(&self) -> Vec<String> {
        let spec: toml::Table = self.spec.parse().unwrap_or_default();
        let section = spec.into_iter().find(|(key, _)| spelling::plain(key) == "commands");
        let tables = match section {
            Some((_, toml::Value::Array(tables))) => tables,
            one => Vec::from_iter(one.map(|(_, table)| table)),
        };
        tables
            .iter()
            .filter_map(toml::Value::as_table)
            .flat_map(|own| own.keys())
            .cloned()
            .collect()
    }

    pub(super) fn write(&self, folder: &Path) -> Result<()> {
        let text = serde_json::to_string_pretty(self)? + "\n";
        write_atomically(&folder.join(MANIFEST), text.as_bytes())
    }
}

impl Record {
    pub fn exists(folder: &Path) -> bool {
        folder.join(MANIFEST).exists()
    }

    /// Works on a record that is still being written. A run counts once its row in `runs.csv`,
    /// which is written after its rules, is whole.
    pub fn read(folder: &Path) -> Result<Self> {
        let (record, has_lost_runs) = Self::read_remains(folder)?;
        let name = folder.display();
        ensure!(
            folder.join(RUNS).exists(),
            "{name} is not whole: it has no {RUNS}, so nothing can be made again from it"
        );
        ensure!(
            !has_lost_runs,
            "{name} is not whole: {RUNS} has lost rows; restore them, or repeat the command that made the record"
        );
        Ok(record)
    }

    /// Reads whatever is there. Also says whether runs that the record once had are gone.
    pub(super) fn read_remains(folder: &Path) -> Result<(Self, bool)> {
        let manifest = Manifest::read(folder)?;
        let mut additions = <[Additions; 3]>::default();
        let [run_additions, rule_additions, solution_additions] = &mut additions;
        let (mut runs, mut written) = (Vec::<Run>::new(), Vec::new());
        let (mut texts, mut vectors) = (FxHashSet::default(), FxHashSet::default());
        let is_torn = read_rows(&folder.join(RUNS), &mut |row: RunRow, cells| {
            run_additions.add(&row.id, &row, cells)?;
            written.push([row.rule_rows, row.solution_rows]);
            let mut run = Run::from(row);
            if let Some(last) = runs.last().filter(|last| last.asked.graph == run.asked.graph) {
                run.asked.graph = last.asked.graph.clone();
            }
            let Run { asked, conditions, .. } = &mut run;
            for text in [&mut asked.solver, &mut conditions.build, &mut conditions.machine] {
                share(&mut texts, text);
            }
            runs.push(run);
            Ok(())
        })?;
        ensure!(
            runs.is_empty() || folder.join(RULES).exists(),
            "{} has lost its {RULES}",
            folder.display()
        );
        let mut owners = Owners::of(&runs);
        read_rows(&folder.join(RULES), &mut |mut rule: RuleRow, cells| {
            rule_additions.add(&rule.id, &rule, cells)?;
            [&mut rule.rule, &mut rule.case].into_iter().for_each(|text| share(&mut texts, text));
            let own = [&mut rule.vector, &mut rule.recurrence];
            own.into_iter().flatten().for_each(|vector| share(&mut vectors, vector));
            if let Some((id, place)) = owners.find(&rule.id) {
                runs[place].rules.reserve_exact(1);
                runs[place].rules.push(RuleRow { id, ..rule });
            }
            Ok(())
        })?;
        let has_stray_rules = owners.take_strays();
        read_rows(&folder.join(SOLUTIONS), &mut |row: SolutionRow, cells| {
            solution_additions.add(&row.id, &row, cells)?;
            if let Some((_, place)) = owners.find(&row.id.as_str().into()) {
                runs[place].solution.push(row.vertex);
            }
            Ok(())
        })?;
        let has_strays = has_stray_rules || owners.take_strays();
        // A file that ends within a row is being written or copied. That is a partial record, and no damaged one.
        let has_lost_runs =
            !is_torn && manifest.stored_runs.map_or(has_strays, |stored| runs.len() < stored);
        let record = Self { folder: folder.to_owned(), manifest, runs, additions };
        record
            .check_whole(&written)
            .with_context(|| format!("{} is not whole", folder.display()))?;
        Ok((record, has_lost_runs))
    }

    /// `written` says how many rules and solution rows each run was stored with.
    fn check_whole(&self, written: &[[Option<usize>; 2]]) -> Result<()> {
        let mut seen = FxHashSet::default();
        if let Some(run) = self.runs.iter().find(|run| !seen.insert(&run.id)) {
            bail!("{RUNS} has the run {} more than once", run.id);
        }
        let (found, planned) =
            (self.runs.iter().filter(|run| run.in_spec).count(), self.manifest.planned_runs);
        ensure!(
            found <= planned,
            "{RUNS} has {found} of the spec's runs, where {planned} were planned"
        );
        for (run, &[rule_rows, solution_rows]) in self.runs.iter().zip(written) {
            let id = &run.id;
            for (file, found, written) in [
                (RULES, run.rules.len(), rule_rows),
                (SOLUTIONS, run.solution.len(), solution_rows),
            ] {
                let written = written.unwrap_or(found);
                ensure!(
                    found == written,
                    "{file} has {found} rows for the run {id}, where {written} were written"
                );
            }
            // Format 1 does not say how many rows there were. But a rule fired at each inner node.
            if rule_rows.is_none() {
                ensure!(
                    run.rules
                        .iter()
                        .map(|rule| (rule.name(), &rule.case, &rule.vector))
                        .all_unique(),
                    "{RULES} has a row of the run {id} more than once"
                );
                let inner =
                    run.cost.nodes.zip(run.cost.leaves).filter(|_| run.found.tree.is_some());
                let fired = total(run.rules.iter().map(|rule| rule.fired));
                ensure!(
                    inner.is_none_or(|(nodes, leaves)| fired >= nodes.saturating_sub(leaves)),
                    "{RULES} has lost rows of the run {id}"
                );
            }
        }
        Ok(())
    }

    /// The record's copy of the rule set that a solver's name stands for, if it stands for one.
    pub fn rule_file(&self, solver: &str) -> Option<PathBuf> {
        let (_, digest) = solver.strip_prefix("rules:")?.rsplit_once('@')?;
        digest.chars().all(char::is_alphanumeric).then(|| self.folder.join(RULE_SETS).join(digest))
    }

    /// Planned runs that have no row yet.
    pub fn missing(&self) -> usize {
        self.manifest
            .planned_runs
            .saturating_sub(self.runs.iter().filter(|run| run.in_spec).count())
    }
}
