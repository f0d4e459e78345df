use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, ensure};
use bdvd_regression::comparison::{Comparison, MOST_DRIFT};
use bdvd_regression::history::{Repository, Source};
use bdvd_report::comparison;
use bdvd_solvers::Registry;

use super::options::{Suite, amount, source};
use super::{Destination, Embedded, Exit, output};

/// Compare two records or git revisions, and fail on a regression
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  bdvd compare main .\n  bdvd compare results/baseline results/regression --markdown"
)]
pub struct Arguments {
    /// A record's folder, or a git revision
    old: String,
    /// A record's folder, a git revision, or . for the work tree
    new: String,
    #[command(flatten)]
    suite: Suite,
    /// Rounds of interleaved timing, for two revisions. With 0 they build sooner
    #[arg(long, value_name = "N", default_value_t = 5)]
    repeats: usize,
    /// Also fail if the whole interval of the time is this much slower
    #[arg(long, value_name = "PERCENT", value_parser = amount)]
    fail_on_time: Option<f64>,
    /// Also fail if a solver's peak memory is this much higher, and by 8 MiB more than that
    #[arg(long, value_name = "PERCENT", value_parser = amount)]
    fail_on_memory: Option<f64>,
    /// Also fail if a run of OLD is missing from NEW
    #[arg(long)]
    require_all: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Print Markdown, for a pull request
    #[arg(long, conflicts_with = "json")]
    markdown: bool,
    /// Also write a page with a scatter plot
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    #[command(flatten)]
    destination: Destination,
}

impl Arguments {
    pub fn run(self, registry: &Registry, embedded: &Embedded) -> Result<Exit> {
        let sides = [source(&self.old)?, source(&self.new)?];
        let tolerances = self.suite.tolerances(&sides)?;
        let mut found = match &sides {
            [Source::Record(old), Source::Record(new)] => Comparison::new(
                [&sides[0].name(), &sides[1].name()],
                &old.runs,
                &new.runs,
                tolerances.nodes,
            )?,
            _ => self.with_builds(&sides, registry, embedded)?,
        };
        if let Some(percent) = self.fail_on_time {
            if !found.can_judge_time() {
                output::note("note: --fail-on-time has no comparable times to judge");
            } else if !found.is_time_interleaved {
                output::note(format!(
                    "note: these times were not taken in turns, so --fail-on-time allows a further factor of {MOST_DRIFT} for drift; compare two revisions to judge less"
                ));
            }
            found.limit_time(percent);
        }
        if let Some(percent) = self.fail_on_memory {
            ensure!(
                !found.memory.is_empty(),
                "--fail-on-memory needs two records or two revisions, with runs whose memory was measured"
            );
            found.limit_memory(percent);
        }
        sides.iter().filter_map(Source::record).for_each(|record| found.require_finished(record));
        if self.require_all {
            found.require_all_old_runs();
        }
        if let Some(path) = &self.html {
            self.destination.write_page(path, &comparison::page(&found)?.html()?)?;
        }
        if self.json {
            let mut json =
                serde_json::json!({ "passed": found.has_passed(), "verdict": found.verdict() });
            json.as_object_mut()
                .into_iter()
                .zip(serde_json::to_value(&found)?.as_object_mut())
                .for_each(|(json, fields)| json.append(fields));
            output::print_json(&json)?;
        } else {
            output::print(if self.markdown {
                comparison::markdown(&found)
            } else {
                comparison::text(&found)
            })?;
        }
        Ok(Exit::failed_if(!found.has_passed()))
    }

    fn with_builds(
        &self,
        sides: &[Source; 2],
        registry: &Registry,
        embedded: &Embedded,
    ) -> Result<Comparison> {
        let spec = self.suite.spec(sides, embedded)?;
        let (repository, spinner) =
            (Repository::around_current_folder()?, output::spinner("planning"));
        let (progress, tolerances) =
            (|stage| output::announce(&spinner, stage), self.suite.tolerances(sides)?);
        let is_timed = self.repeats > 0;
        let runner =
            self.suite.runner(&repository, &spec, registry, embedded, is_timed, &progress)?;
        let runs = |side: &Source| match side {
            Source::Record(record) => Ok(record.runs.clone()),
            Source::Revision(revision) => runner
                .runs(revision)?
                .map_err(|failure| anyhow!("see {}", failure.log.display()))
                .with_context(|| format!("{} does not build", revision.name())),
        };
        let runs = [&runs(&sides[0])?[..], &runs(&sides[1])?];
        let [Source::Revision(old), Source::Revision(new)] = sides else {
            let [old, new] = sides.each_ref().map(Source::name);
            let found = Comparison::new([&old, &new], runs[0], runs[1], tolerances.nodes)?;
            // A record's runs had a worker around them, and a revision's did not.
            return Ok(Comparison {
                time: found.time.filter(|_| is_timed),
                memory: Vec::new(),
                ..found
            });
        };
        let time = runner.time([old, new], runs, self.repeats)?;
        Ok(Comparison {
            time,
            time_method: "the searches' own clocks, in interleaved rounds of the longest runs"
                .into(),
            is_time_interleaved: true,
            ..tolerances.compare(&runner, [old, new], runs)?
        })
    }
}
