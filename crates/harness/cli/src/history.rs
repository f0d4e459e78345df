use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use bdvd_regression::history::{Repository, Timeline};
use bdvd_report::{saved, timeline};
use bdvd_solvers::Registry;

use super::options::Suite;
use super::{Destination, Embedded, Exit, output};

/// Run the regression suite on each commit of a range
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  bdvd history main~10..main\n  bdvd history v1..HEAD --bisect --instructions\n  bdvd history v1 v2 main --time"
)]
pub struct Arguments {
    /// A..B, which starts from A, or one revision with all its ancestors
    range: String,
    /// With further revisions, only those that are named are run, in this order
    #[arg(value_name = "REVISION")]
    further: Vec<String>,
    /// Build only what is needed to name the first commit that regressed, and fail if one did
    #[arg(long)]
    bisect: bool,
    /// Also show times. That takes a release build of each commit, as --instructions does
    #[arg(long)]
    time: bool,
    #[command(flatten)]
    suite: Suite,
    /// Where to write the page [default: history.html in the cache]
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
        let repository = Repository::around_current_folder()?;
        let revisions = if self.further.is_empty() {
            repository.range(&self.range)?
        } else {
            let names = [&self.range].into_iter().chain(&self.further);
            names.map(|name| repository.resolve(name)).collect::<Result<_>>()?
        };
        let (spec, spinner) = (self.suite.spec(embedded)?, output::spinner("planning"));
        let progress = |stage| output::announce(&spinner, stage);
        let runner =
            self.suite.runner(&repository, &spec, registry, embedded, self.time, &progress)?;
        let timeline = if self.bisect { Timeline::by_bisection } else { Timeline::of_all }(
            &runner,
            &revisions,
            self.suite.tolerances(),
        )?;
        spinner.finish_and_clear();
        let (content, cache) = (timeline::page(&timeline)?, &runner.builder.cache);
        let save = |folder: &Path, files: &[_]| {
            std::fs::create_dir_all(folder)
                .with_context(|| format!("cannot make {}", folder.display()))?;
            saved::save(folder, files, &|path| self.destination.make_way(path))
        };
        let page = self.html.clone().unwrap_or(cache.join(saved::HISTORY_PAGE));
        match self.html {
            Some(_) => self.destination.write_page(&page, &content.html()?)?,
            None => save(cache, &[(saved::HISTORY_PAGE.into(), content.html()?.into())])?,
        }
        if let Some(folder) = &self.out {
            save(folder, &content.files()?)?;
        }
        if self.json {
            output::print_json(&timeline)
        } else {
            output::print(format!(
                "{}\n{}\n",
                timeline::table(&timeline),
                timeline::verdict(&timeline)
            ))
        }?;
        output::note(format!("The page is {}", page.display()));
        Ok(Exit::failed_if(self.bisect && timeline.first_regression.is_some()))
    }
}
