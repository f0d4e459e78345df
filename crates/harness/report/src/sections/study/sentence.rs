//! What a study shows, in one sentence.

use bdvd_analysis::study::{Level, Line, Study};
use bdvd_ledger::listed;
use itertools::Itertools;

use super::layout::Layout;
use super::name::Name;
use super::tables::value;

/// How a line's last value lies to its first, if that is beyond the interval of their difference.
fn rises(line: &Line) -> Option<bool> {
    let (change, _) = line.levels.last()?.change?;
    (change.value.abs() > change.error + 1e-9).then_some(change.value > 0.0)
}

/// It speaks of the ends of each line, and so says nothing of what lies between.
pub fn sentence(study: &Study) -> Option<String> {
    let (layout, axis) = (Layout::of(study, &[]), study.axis.name());
    let lines = layout.lines.iter().filter(|own| own.line.levels.len() > 1).collect_vec();
    let ends = |line: &Line| {
        let end = |level: &Level| {
            format!("{} at {axis} = {}", value(study.measure, level).with_separators(), level.at)
        };
        format!("from {} to {}", end(&line.levels[0]), end(&line.levels[line.levels.len() - 1]))
    };
    let finding = match lines[..] {
        [] => return None,
        [only] => ends(only.line),
        // A median has no interval, so no change of it is judged.
        _ if study.measure.is_time() => {
            let named = lines.iter().take(3).map(|own| {
                format!("{} ({})", ends(own.line), Name::joined([&own.main, &own.rest]).text())
            });
            named.chain((lines.len() > 3).then(|| "and so on".into())).join("; ")
        }
        _ => {
            let kinds = [
                (Some(true), "a rise"),
                (Some(false), "a fall"),
                (None, "no change beyond the 95% interval"),
            ];
            let counts = kinds.into_iter().filter_map(|(wanted, words)| {
                let count = lines.iter().filter(|own| rises(own.line) == wanted).count();
                (count > 0).then(|| format!("{words} in {count}"))
            });
            format!(
                "from the least {axis} to the greatest, {} of {} settings",
                listed(counts),
                lines.len()
            )
        }
    };
    let which = match lines[..] {
        [only] => Name::joined([&only.solver, &only.main, &only.rest, &layout.common]),
        _ => Name::joined([&lines[0].solver, &layout.common]),
    };
    let which = if which.is_empty() { String::new() } else { format!(" ({})", which.text()) };
    Some(format!("The {}{which}: {finding}.", layout.measure()))
}
