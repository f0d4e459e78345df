//! A record's totals and growths, in the formats that dashboards read.

use bdvd_analysis::estimated;
use bdvd_record::{JudgedRun, Results, Status, digest, group_by};
use itertools::Itertools;
use serde_json::{Value, json};

/// Bencher refuses a whole payload if a benchmark's name or a parameter has more bytes.
const LONGEST_NAME: usize = 1024;
const LONGEST_PARAMETER: usize = 64;

/// Text that is too long ends in a digest of all of it, which keeps two such texts apart.
fn within(text: &str, most: usize) -> String {
    if text.len() <= most {
        return text.into();
    }
    let ending = format!("~{}", &digest(text.as_bytes())[1..9]);
    text[..text.floor_char_boundary(most - ending.len())].to_owned() + &ending
}

/// A rule set goes by its file's name, so that its series lasts through edits, unless the spec has two
/// of that name.
fn with_lasting_names(runs: &[JudgedRun]) -> Vec<JudgedRun> {
    let versions = runs.iter().unique_by(|run| &run.asked.solver).counts_by(|run| run.given_name());
    let renamed = |run: &JudgedRun| match versions[run.given_name()] {
        1 => run.under_given_name(),
        _ => run.clone(),
    };
    runs.iter().map(renamed).collect()
}

fn metrics(results: &Results) -> Vec<Metric> {
    let runs = with_lasting_names(&results.runs);
    totals(&runs).into_iter().chain(growths(&runs)).collect()
}

struct Metric {
    solver: String,
    d: usize,
    /// A growth is of one series. A total is over all.
    series: Option<String>,
    measure: &'static str,
    value: f64,
    /// Half of a 95% interval.
    error: Option<f64>,
}

impl Metric {
    fn name(&self) -> String {
        let series = self.series.as_ref().map(|series| format!("/{series}"));
        format!("{}/d={}{}", self.solver, self.d, series.unwrap_or_default())
    }

    fn for_bencher(&self) -> Value {
        let Self { value, error, .. } = *self;
        error.map_or(json!({ "value": value }), |error| {
            json!({ "value": value, "lower_value": value - error, "upper_value": value + error })
        })
    }
}

/// Counters and time for each solver and d.
fn totals(runs: &[JudgedRun]) -> Vec<Metric> {
    let counted = runs.iter().filter(|run| run.is_counted());
    let mut metrics = Vec::new();
    for ((solver, d), runs) in group_by(counted, |run| (&run.asked.solver, run.asked.d)) {
        let unfinished = runs.iter().filter(|run| run.found.status > Status::Skipped).count();
        let started = || runs.iter().filter(|run| run.found.status != Status::Skipped);
        // A total that lacked a run would look like an improvement.
        let total = |of: fn(&JudgedRun) -> Option<f64>| {
            let values: Option<Vec<_>> = started().map(|run| of(run)).collect();
            values.filter(|_| unfinished == 0)?.into_iter().sum1()
        };
        let totals = [
            ("nodes", total(|run| Some(run.cost.nodes? as f64))),
            ("leaves", total(|run| Some(run.cost.leaves? as f64))),
            ("seconds", total(|run| run.cost.seconds)),
        ];
        let whole = totals.into_iter().filter_map(|(measure, total)| Some((measure, total?)));
        metrics.extend(whole.chain([("unfinished", unfinished as f64)]).map(|(measure, value)| {
            Metric { solver: solver.to_string(), d, series: None, measure, value, error: None }
        }));
    }
    metrics
}

/// One for each series that has a reliable growth at its last budget.
fn growths(runs: &[JudgedRun]) -> Vec<Metric> {
    let all = estimated::all(runs);
    let growth = |own: &estimated::Estimated| {
        let (point, growth) = own.result()?;
        Some(Metric {
            solver: own.solver.clone(),
            d: own.d,
            series: Some(format!("{}, k={}..{}", own.series, point.from_k?, point.k)),
            measure: "growth",
            value: growth.value,
            error: Some(growth.error),
        })
    };
    all.iter().filter_map(growth).collect()
}

/// Bencher Metric Format, version 0.
pub fn bencher_v0(results: &Results) -> Value {
    let mut all = json!({});
    for metric in metrics(results) {
        all[within(&metric.name(), LONGEST_NAME)][metric.measure] = metric.for_bencher();
    }
    all
}

/// Bencher Metric Format, version 1. Each solver is a benchmark, with d and the series as parameters.
pub fn bencher_v1(results: &Results) -> Value {
    let metrics = metrics(results);
    let entry = |((d, series), own): ((usize, &Option<String>), Vec<&Metric>)| {
        let mut parameters = json!({ "d": d });
        series
            .iter()
            .for_each(|series| parameters["series"] = json!(within(series, LONGEST_PARAMETER)));
        let measures = own.iter().map(|metric| (metric.measure, metric.for_bencher()));
        json!({ "parameters": parameters, "measures": Value::from_iter(measures) })
    };
    let benchmarks =
        group_by(&metrics, |metric| &metric.solver).into_iter().map(|(solver, own)| {
            let entries = group_by(own, |metric| (metric.d, &metric.series)).into_iter().map(entry);
            (within(solver, LONGEST_NAME), Value::from_iter(entries))
        });
    benchmarks.collect()
}

/// github-action-benchmark's `customSmallerIsBetter`.
pub fn github_benchmark(results: &Results) -> Value {
    let entries = metrics(results).into_iter().map(|metric| {
        let name = format!("{}/{}", metric.name(), metric.measure);
        let mut entry = json!({ "name": name, "unit": metric.measure, "value": metric.value });
        metric.error.iter().for_each(|error| entry["range"] = json!(format!("± {error:.5}")));
        entry
    });
    entries.collect()
}
