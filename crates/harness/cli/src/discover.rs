use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use bdvd_discover::{Discovery, Found, NotFound};
use bdvd_formats::{Source, write_packed};
use bdvd_guards::deadline::MustStop;
use bdvd_platform::signals::interrupt_flag;
use bdvd_report::discovery;
use bdvd_report::inspection::{self, Format};
use bdvd_rule_set::RuleSet;
use serde_json::json;

use super::limit::{self, Timeout};
use super::{Destination, Exit, output};

/// Search for a rule set with a low factor: an algorithm, with its proof
#[derive(clap::Args)]
#[command(after_help = "Examples:
  bdvd discover -d 2 --factor 2.7 -o mine.rules
  bdvd discover -d 2 --minimize --from mine.rules --timeout 2 -o better.rules
  bdvd solve network.gml -d 2 --solver rules:better.rules")]
pub struct Arguments {
    /// The degree bound
    #[arg(short, allow_negative_numbers = true, value_parser = clap::value_parser!(u32).range(..=12))]
    d: u32,
    /// The factor to reach: trees will grow no faster than Z^k
    #[arg(long, value_name = "Z", allow_negative_numbers = true, value_parser = factor, required_unless_present = "minimize")]
    factor: Option<f64>,
    /// Lower the factor until the time is up. The output always holds the best set so far
    #[arg(long, conflicts_with = "factor")]
    minimize: bool,
    /// Go on from this rule set, and keep whatever of it still fits
    #[arg(long, value_name = "FILE")]
    from: Option<PathBuf>,
    /// Where to write the rule set. The endings .gz, .bz2 and .xz compress it
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
    /// Draw the hardest patches when the search gets no further, as inspect draws a rule
    #[arg(long, value_name = "FILE")]
    draw: Option<PathBuf>,
    /// Stop after this long
    #[arg(long, value_name = "SECONDS", value_parser = Timeout::parse, default_value = "600")]
    timeout: Timeout,
    #[command(flatten)]
    destination: Destination,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

/// A rule set that has passed the checker and is in the output.
struct SavedSet {
    found: Found,
    set: Arc<RuleSet>,
}

fn factor(text: &str) -> Result<f64, String> {
    let is_plain =
        |factor: &f64| *factor > 1.0 && *factor <= 1000.0 && factor.to_string().len() <= 12;
    text.parse()
        .ok()
        .filter(is_plain)
        .ok_or("expected a decimal above 1, such as 2.7, with at most 11 digits".into())
}

impl Arguments {
    pub fn run(self) -> Result<Exit> {
        self.check_destinations()?;
        let (started, deadline, spinner) =
            (Instant::now(), self.timeout.deadline(), output::spinner("searching"));
        let interrupt = interrupt_flag()?;
        let best = Mutex::new(None);
        let best = || best.lock().unwrap_or_else(PoisonError::into_inner);
        let conclude = |stuck: Option<&NotFound>| {
            spinner.finish_and_clear();
            self.conclude(best().as_ref(), stuck, started.elapsed().as_secs_f64())
        };
        let cut_off = || {
            let reason =
                if interrupt.load(Relaxed) { "it was interrupted" } else { "the time ran out" };
            let stuck = NotFound { reason: reason.into(), phases: Vec::new(), hardest: Vec::new() };
            // Being stopped is how --minimize ends, so with a set in hand that is no failure.
            limit::end_process(conclude(Some(&stuck))?)
        };
        let keep = |found: Found| {
            let set =
                RuleSet::checked(&found.text).context("the checker refuses what was found")?;
            let packed = self.packed(&found.text)?;
            // While this is locked, the watchdog cannot report a set that is not in the output.
            let mut best = best();
            if !self.is_streamed() {
                self.destination.write_as_is(&self.output, &packed)?;
            }
            *best = Some(SavedSet { found, set });
            Ok(())
        };
        let progress = |phase, round, factor: f64| {
            let kept = best().as_ref().map(|kept| format!(", best set {}", kept.found.factor));
            let kept = kept.unwrap_or_default();
            spinner.set_message(format!("phase {phase}, round {round}: factor {factor:.3}{kept}"));
        };
        let is_late = || interrupt.load(Relaxed) || limit::is_past_on_the_clock(deadline);
        let stuck = limit::watched(&is_late, &cut_off, || {
            let given = self.given(&|| deadline.has_passed())?;
            let from = given.as_ref().map(|(set, _)| set.file());
            let search = Discovery { d: self.d as usize, from, deadline, progress: &progress };
            if let Some(factor) = self.factor {
                return search
                    .reach(factor)
                    .map_or_else(|stuck| Ok(Some(stuck)), |found| keep(found).map(|()| None));
            }
            if let Some((set, text)) = &given {
                keep(Found::given(set.file(), text.clone()))?;
            }
            search.minimize(keep).map(Some)
        })?;
        conclude(stuck.flatten().as_ref())
    }

    fn is_streamed(&self) -> bool {
        self.output == Path::new("-")
    }

    /// So that no search is lost to a bad name.
    fn check_destinations(&self) -> Result<()> {
        for path in [&self.output].into_iter().chain(&self.draw) {
            let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
            ensure!(
                folder.is_none_or(Path::is_dir) && !path.is_dir(),
                "cannot write {}",
                path.display()
            );
        }
        self.draw.as_deref().map(Format::of).transpose()?;
        self.draw
            .iter()
            .try_for_each(|path| bdvd_platform::inputs::ensure_apart(path, &self.output))
    }

    /// The rule set to go on from, checked, and its text.
    fn given(&self, must_stop: MustStop) -> Result<Option<(Arc<RuleSet>, String)>> {
        let Some(path) = &self.from else { return Ok(None) };
        let source = Source::open(path)?;
        [&self.output]
            .into_iter()
            .chain(&self.draw)
            .try_for_each(|path| bdvd_platform::inputs::ensure_spared(path))?;
        let set = RuleSet::open(&source, must_stop)?;
        ensure!(
            set.d() == self.d as usize,
            "{} is for d = {}, not d = {}",
            path.display(),
            set.d(),
            self.d
        );
        Ok(Some((set, source.read_to_string()?)))
    }

    /// Packing takes seconds, so it is done before the output is touched.
    fn packed(&self, text: &str) -> Result<Vec<u8>> {
        let mut packed = Vec::new();
        write_packed(&self.output, &mut packed, &|out| Ok(out.write_all(text.as_bytes())?))?;
        Ok(packed)
    }

    fn conclude(
        &self,
        kept: Option<&SavedSet>,
        stuck: Option<&NotFound>,
        seconds: f64,
    ) -> Result<Exit> {
        let hardest = stuck.map_or(&[][..], |stuck| &stuck.hardest);
        match &self.draw {
            Some(_) if hardest.is_empty() => {
                output::note("note: no patch was left unsettled, so none is drawn")
            }
            Some(path) => self
                .destination
                .write_as_is(path, &inspection::hardest_drawing(hardest, Format::of(path)?)?)?,
            None => {}
        }
        let (d, reason) = (self.d, stuck.map(|stuck| &stuck.reason));
        let Some(SavedSet { found, set }) = kept else {
            let (factor, phases) = (self.factor, stuck.map(|stuck| &stuck.phases));
            if self.json {
                output::print_json(
                    &json!({ "d": d, "factor": factor, "found": false, "reason": reason, "phases": phases, "hardest": hardest, "seconds": seconds }),
                )?;
            } else {
                let wanted =
                    factor.map(|factor| format!(" with factor {factor}")).unwrap_or_default();
                output::print(format!(
                    "Found no rule set{wanted} at d = {d}: {}. That does not show that there is none.\n{}",
                    reason.cloned().unwrap_or_default(),
                    discovery::hardest(hardest)
                ))?;
            }
            return Ok(Exit::Limit);
        };
        let (factor, rules, least, file) =
            (found.factor, set.rule_count(), set.least_potential(), self.output.display());
        let summary = if self.json {
            json!({ "d": d, "factor": factor, "found": true, "file": file.to_string(), "digest": set.digest, "rules": rules, "least_potential": least, "phases": found.phases, "reason": reason, "hardest": hardest, "seconds": seconds }).to_string()
        } else {
            let stopped =
                reason.map(|reason| format!("The search stopped: {reason}.\n")).unwrap_or_default();
            format!(
                "{}\n{stopped}Found and checked {rules} rules with factor {factor} at d = {d}, in {seconds:.1} s. Run them with --solver rules:{file}",
                discovery::phases(&found.phases)
            )
        };
        if self.is_streamed() {
            self.destination.write_text(&self.output, &found.text)?;
            output::note(summary);
        } else {
            output::print(summary + "\n")?;
        }
        Ok(Exit::Answer)
    }
}
