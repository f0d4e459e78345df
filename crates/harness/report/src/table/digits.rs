//! Numbers with no more digits than mean something.

use std::f64::consts::LN_10;

use bdvd_ledger::with_commas;
use bdvd_statistics::Mean;

/// Neither a time nor a p-value is given more finely.
const LEAST_SHOWN: f64 = 1e-4;

/// The number that has this natural logarithm, to so many significant digits: 0.0123, 12,300 or 1.23e9.
pub fn significant(logarithm: f64, digits: usize) -> String {
    let (decimal, scale) = (logarithm / LN_10, 10f64.powi(digits as i32 - 1));
    let mantissa = (10f64.powf(decimal - decimal.floor()) * scale).round() / scale;
    let (mantissa, exponent) =
        if mantissa < 10.0 { (mantissa, decimal.floor()) } else { (1.0, decimal.floor() + 1.0) };
    if !(-4.0..7.0).contains(&exponent) {
        return format!("{mantissa:.*}e{exponent}", digits - 1);
    }
    let decimals = (digits as f64 - 1.0 - exponent).max(0.0) as usize;
    with_commas(format!("{:.decimals$}", mantissa * 10f64.powf(exponent)))
}

/// The same, down to a ten-thousandth.
pub fn small(value: f64, digits: usize) -> String {
    match value / LEAST_SHOWN {
        ..1.0 => format!("<{LEAST_SHOWN}"),
        units if units < 10f64.powi(digits as i32) => format!("{value:.4}"),
        _ => significant(value.ln(), digits),
    }
}

/// From a mean of logarithms: the geometric mean and its interval, with the digits that tell its ends apart.
pub fn geometric(mean: Mean) -> String {
    if mean.error == 0.0 {
        return significant(mean.value, 3);
    }
    let digits = (1.5 - mean.error.log10()).clamp(2.0, 4.0) as usize;
    let [value, low, high] =
        [mean.value, mean.low(), mean.high()].map(|own| significant(own, digits));
    format!("{value} ({low} to {high})")
}

/// The error has two digits, or fewer at the fourth decimal. It is rounded up, so that only an error of 0 prints as none.
pub fn with_error(Mean { value, error }: Mean) -> String {
    if error == 0.0 {
        return if value.fract() == 0.0 { value.to_string() } else { format!("{value:.4}") };
    }
    let decimals = (1.0 - error.log10().floor()).clamp(0.0, 4.0) as usize;
    let scale = 10f64.powi(decimals as i32);
    format!("{value:.decimals$} ± {:.decimals$}", (error * scale).ceil() / scale)
}

#[test]
fn digits_follow_the_size_of_a_number_and_of_its_error() {
    let three = [0.012_345, 999.6, 12_345.0, 1.234e9].map(|value: f64| significant(value.ln(), 3));
    assert_eq!(three, ["0.0123", "1,000", "12,300", "1.23e9"]);
    assert_eq!(
        [0.0, 0.000_99, 0.002_71, 0.271_2].map(|time| small(time, 3)),
        ["<0.0001", "0.0010", "0.0027", "0.271"]
    );

    let nodes = [0.0, 0.5, 0.01].map(|error| geometric(Mean { value: 8.8922, error }));
    assert_eq!(nodes, ["7,280", "7,300 (4,400 to 12,000)", "7,280 (7,200 to 7,350)"]);
    let growths = [0.0, 1e-9, 0.131, 13.1].map(|error| with_error(Mean { value: 3.0, error }));
    assert_eq!(growths, ["3", "3.0000 ± 0.0001", "3.00 ± 0.14", "3 ± 14"]);
}
