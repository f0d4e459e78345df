//! What a reader of any record has to be told of its certificates, its vertex orders and its names.

use bdvd_guards::spelling::quantity;
use bdvd_ledger::{listed, with_commas};
use bdvd_plot::canvas::is_in_the_font;
use bdvd_plot::in_ascii;
use bdvd_plot::latex::is_printable;
use bdvd_record::{JudgedRun, Status, group_by};
use itertools::Itertools;

/// A sentence names no more. It counts the others.
const MOST_NAMES: usize = 5;

/// The order of the vertices is worth a remark only if the spec `is_about_trees`.
pub fn all(runs: &[JudgedRun], is_about_trees: bool) -> Vec<String> {
    let names = runs
        .iter()
        .flat_map(|run| [&*run.asked.solver, &*run.asked.graph.series])
        .unique()
        .collect_vec();
    let in_font = |name: &str| name.chars().all(is_in_the_font);
    let spelling = [
        spelt(&names, in_font, "The figures' font lacks some letters, so their PDFs"),
        spelt(&names, is_printable, "pdflatex lacks some letters, so the LaTeX tables"),
    ];
    certificates(runs)
        .into_iter()
        .chain(unchecked_certificates(runs))
        .chain(is_about_trees.then(|| orders(runs)).flatten())
        .chain(spelling.into_iter().flatten())
        .collect()
}

/// As in "a, b, c, d and 7 more".
pub fn some_of(mut names: Vec<String>) -> String {
    if names.len() > MOST_NAMES {
        let others = names.split_off(MOST_NAMES - 1).len();
        names.push(format!("{others} more"));
    }
    listed(names)
}

fn certificates(runs: &[JudgedRun]) -> Option<String> {
    let asked = runs
        .iter()
        .filter(|run| run.found.certified.is_some() && run.found.status != Status::Skipped);
    let solvers = listed(asked.clone().map(|run| &run.asked.solver).unique());
    let (certified, others): (Vec<_>, Vec<_>) =
        asked.partition(|run| run.found.certified == Some(true));
    let (accepted, all) = (certified.len(), certified.len() + others.len());
    let open = certified.iter().filter(|run| !run.has_answer()).count();
    let open = (open > 0).then(|| format!(" For {open} of them it proves only the two bounds."));
    let others = others.iter().map(|run| format!("({})", run.describe())).collect_vec();
    let others = (!others.is_empty()).then(|| format!(" Not certified: {}.", some_of(others)));
    let (accepted, count) = (with_commas(accepted), quantity(with_commas(all), "run", "runs"));
    (all > 0).then(|| {
        let more = String::from_iter(open.into_iter().chain(others));
        format!("VeriPB accepted the certificate of {accepted} of the {count} of {solvers}.{more} The column certified of runs.csv has each.")
    })
}

fn unchecked_certificates(runs: &[JudgedRun]) -> Option<String> {
    let unchecked = runs.iter().filter(|run| run.has_unchecked_certificate()).collect_vec();
    let first = unchecked.first()?;
    Some(format!(
        "Unchecked: VeriPB gave no verdict for {}, and the next `run` tries again. The first ({}): {}",
        quantity(with_commas(unchecked.len()), "run", "runs"),
        first.describe(),
        first.found.output.lines().join(": ")
    ))
}

/// Whether the files' vertex orders were varied. Those of generated graphs follow from their recipes.
fn orders(runs: &[JudgedRun]) -> Option<String> {
    let by_series = group_by(runs.iter().filter(|run| run.asked.graph.family == "file"), |run| {
        &run.asked.graph.series
    });
    let orders =
        |runs: &[&JudgedRun]| runs.iter().map(|run| run.asked.graph.order).unique().count();
    let by_count = group_by(by_series.iter(), |(_, runs)| orders(runs));
    let sentences = by_count.iter().map(|&(count, ref series)| {
        let names = some_of(series.iter().map(|(name, _)| name.to_string()).collect());
        match count {
            1 => format!("The vertex order was not varied for {names}. A tree can depend much on it, and relabel = 5 in the spec tries five."),
            _ => format!("The vertex order was varied for {names}: each graph was run in {count} orders."),
        }
    });
    Some(sentences.format(" ").to_string()).filter(|text| !text.is_empty())
}

fn spelt(names: &[&str], can_print: fn(&str) -> bool, lead: &str) -> Option<String> {
    let letter = |letter: char| match can_print(&letter.to_string()) {
        true => letter.to_string(),
        false => in_ascii(letter).into(),
    };
    let lacking = names.iter().filter(|name| !can_print(name));
    let pairs =
        lacking.map(|name| format!("{name} as {}", String::from_iter(name.chars().map(letter))));
    let pairs = pairs.collect_vec();
    (!pairs.is_empty()).then(|| format!("{lead} spell {}.", some_of(pairs)))
}
