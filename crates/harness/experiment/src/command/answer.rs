//! Finds the answer in what another program has printed.

use anyhow::{Result, anyhow};
use bdvd_search::Answer;
use serde::Deserialize;
use serde_json::Value;

use super::reply::Reply;

/// This many lines that start with a brace are tried, from the end.
const MOST_OBJECTS: usize = 100;

/// The last whole object that starts a line and has a status. A log may stand before and after it.
pub fn find(output: &str, k: Option<usize>) -> Result<Reply> {
    // Python writes these words, which JSON lacks.
    let output =
        output.replace("-Infinity", "null").replace("Infinity", "null").replace("NaN", "null");
    let starts_line = |at: &usize| *at == 0 || output[..*at].ends_with(['\n', '\r']);
    let starts =
        output.rmatch_indices('{').map(|(at, _)| at).filter(starts_line).take(MOST_OBJECTS);
    let object_at =
        |at: usize| serde_json::Deserializer::from_str(&output[at..]).into_iter().next()?.ok();
    let mut objects =
        starts.filter_map(object_at).filter(|own: &Value| own.get("status").is_some());
    // One with a status of another kind is a line of the log, unless there is nothing better.
    let is_answer = |object: &Value| Answer::deserialize(&object["status"]).is_ok();
    let last = objects.next().ok_or(anyhow!("printed no JSON object with a status"))?;
    let mut answer = if is_answer(&last) { last } else { objects.find(is_answer).unwrap_or(last) };
    make_whole(&mut answer);
    Reply::new(answer, k)
}

/// Turns each 3.0 into 3, since solvers of linear programs count in floats.
fn make_whole(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(make_whole),
        Value::Object(fields) => fields.values_mut().for_each(make_whole),
        Value::Number(number) if number.is_f64() => {
            let is_whole =
                |real: &f64| real.fract() == 0.0 && (0.0..u64::MAX as f64).contains(real);
            if let Some(real) = number.as_f64().filter(is_whole) {
                *value = (real as u64).into();
            }
        }
        _ => {}
    }
}
