use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use bdvd_record::Record;
use bdvd_regression::history::{Judge, Repository, Source, Timeline, Tolerances};
use bdvd_report::{saved, timeline};
use bdvd_solvers::Registry;

use super::options::{Suite, amount, source};
use super::{Destination, Embedded, Exit, output};

/// Follow a suite over commits or stored records, and name the first that regressed
#[derive(clap::Args)]
#[command(after_help = "Examples:
  bdvd history main~10..main
  bdvd history v1..HEAD --bisect --instructions
  bdvd history v1 v2 main --time
  bdvd history nightly/* --html trend.html")]
pub struct Arguments {
    /// A..B, which starts from A, or one revision with all its ancestors, or a record's folder
    range: String,
    /// With further revisions or records, only those that are named count, in this order
    #[arg(value_name = "REVISION|RECORD")]
    further: Vec<String>,
    /// Build only what is needed to name the first commit that regressed, and fail if one did
    #[arg(long)]
    bisect: bool,
    /// Also show times. That takes a release build of each commit, as --instructions does
    #[arg(long)]
    time: bool,
    /// For records: one also regresses if its times are this much slower, as compare judges it
    #[arg(long, value_name = "PERCENT", value_parser = amount)]
    fail_on_time: Option<f64>,
    #[command(flatten)]
    suite: Suite,
    /// Where to write the page [default: history.html in the cache, if a revision is built]
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Also save the page, with its figures and tables as files, in this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    destination: Destination,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Arguments {
    pub fn run(self, registry: &Registry, embedded: &Embedded) -> Result<Exit> {
        let sources = self.sources()?;
        let tolerances = Tolerances { time: self.fail_on_time, ..self.suite.tolerances(&sources)? };
        let follow = if self.bisect { Timeline::by_bisection } else { Timeline::of_all };
        if sources.iter().all(|source| source.record().is_some()) {
            return self.publish(&follow(&Judge { runner: None, tolerances }, sources)?, None);
        }
        ensure!(
            self.fail_on_time.is_none(),
            "--fail-on-time is for records; compare times two revisions in turns"
        );
        let (repository, spec) =
            (Repository::around_current_folder()?, self.suite.spec(&sources, embedded)?);
        let spinner = output::spinner("planning");
        let progress = |stage| output::announce(&spinner, stage);
        let runner =
            self.suite.runner(&repository, &spec, registry, embedded, self.time, &progress)?;
        let timeline = follow(&Judge { runner: Some(&runner), tolerances }, sources)?;
        spinner.finish_and_clear();
        self.publish(&timeline, Some(&runner.builder.cache))
    }

    fn sources(&self) -> Result<Vec<Source>> {
        if self.further.is_empty() && !Record::exists(Path::new(&self.range)) {
            let revisions = Repository::around_current_folder()?.range(&self.range)?;
            return Ok(revisions.into_iter().map(Source::Revision).collect());
        }
        [&self.range].into_iter().chain(&self.further).map(|name| source(name)).collect()
    }

    fn publish(&self, timeline: &Timeline, cache: Option<&Path>) -> Result<Exit> {
        let page = timeline::page(timeline)?;
        let save = |folder: &Path, files: &[_]| {
            ensure!(
                !Record::exists(folder),
                "{} is a record, with a report of its own; choose another folder",
                folder.display()
            );
            std::fs::create_dir_all(folder)
                .with_context(|| format!("cannot make {}", folder.display()))?;
            saved::save(folder, files, &|path| self.destination.make_way(path))
        };
        match (&self.html, cache) {
            (Some(path), _) => self.destination.write_page(path, &page.html()?)?,
            (None, Some(cache)) => {
                save(cache, &[(saved::HISTORY_PAGE.into(), page.html()?.into())])?
            }
            (None, None) => {}
        }
        if let Some(folder) = &self.out {
            save(folder, &page.files()?)?;
        }
        if self.json {
            output::print_json(timeline)?;
        } else {
            output::print(timeline::text(timeline))?;
        }
        let in_folder = || {
            cache
                .map(|cache| cache.join(saved::HISTORY_PAGE))
                .or(self.out.as_ref().map(|out| out.join(saved::PAGE)))
        };
        output::note(match self.html.clone().or_else(in_folder) {
            Some(path) => format!("The page is {}", path.display()),
            None => "--html FILE or --out DIR draws the trend.".into(),
        });
        Ok(Exit::failed_if(self.bisect && timeline.first_regression.is_some()))
    }
}
