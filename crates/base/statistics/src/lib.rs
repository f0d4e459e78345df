//! Fits, intervals and tests of [`significance`]. Every interval is at 95%.
//!
//! This crate is a part of `bdvd`. Only what `bdvd` re-exports is API, and the rest may change.

pub mod significance;

use serde::Serialize;

pub fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (count, sum) =
        values.into_iter().fold((0.0, 0.0), |(count, sum), x| (count + 1.0, sum + x));
    sum / count
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}

/// Each of `values` once, in ascending order, with the share of `total` things that are no larger. The things that have
/// no value are larger than all.
pub fn distribution(mut values: Vec<f64>, total: usize) -> Vec<(f64, f64)> {
    values.sort_by(f64::total_cmp);
    let is_last = |&(place, value): &(usize, &f64)| values.get(place + 1) != Some(value);
    let steps = values.iter().enumerate().filter(is_last);
    steps.map(|(place, &value)| (value, (place + 1) as f64 / total as f64)).collect()
}

/// The least-squares slope and intercept, if the points have two different x.
pub fn line(points: &[(f64, f64)]) -> Option<(f64, f64)> {
    let (x, y) = (mean(points.iter().map(|p| p.0)), mean(points.iter().map(|p| p.1)));
    let spread: f64 = points.iter().map(|p| (p.0 - x).powi(2)).sum();
    let slope = points.iter().map(|p| (p.0 - x) * (p.1 - y)).sum::<f64>() / spread;
    (spread > 0.0).then_some((slope, y - slope * x))
}

/// The factor that turns a standard error with this many degrees of freedom into an interval.
pub fn student(freedom: usize) -> f64 {
    const TABLE: [f64; 9] = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262];
    let f = freedom as f64;
    // Past the table, the first terms of the Cornish–Fisher expansion.
    TABLE.get(freedom - 1).copied().unwrap_or(1.96 + 2.372 / f + 2.823 / (f * f))
}

/// A mean, with half the width of its interval.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Mean {
    pub value: f64,
    pub error: f64,
}

impl Mean {
    /// Of independent estimates, each with its own error.
    pub fn pooled(estimates: &[(f64, f64)]) -> Option<Self> {
        let variance: f64 = estimates.iter().map(|(_, error)| error * error).sum();
        let value = mean(estimates.iter().map(|(value, _)| *value));
        (!estimates.is_empty())
            .then(|| Self { value, error: variance.sqrt() / estimates.len() as f64 })
    }

    /// Of samples from a population, whose spread shows their own errors too. A few may agree by
    /// chance, so the error is never less than those give.
    pub fn over_samples(samples: &[Self]) -> Option<Self> {
        let pooled = Self::pooled(
            &samples.iter().map(|sample| (sample.value, sample.error)).collect::<Vec<_>>(),
        )?;
        let (freedom, squares) =
            (samples.len() - 1, samples.iter().map(|sample| (sample.value - pooled.value).powi(2)));
        let spread = if freedom == 0 {
            0.0
        } else {
            student(freedom) * (mean(squares) / freedom as f64).sqrt()
        };
        Some(Self { error: pooled.error.max(if spread < 1e-11 { 0.0 } else { spread }), ..pooled })
    }

    pub fn less(self, other: Self) -> Self {
        Self { value: self.value - other.value, error: self.error.hypot(other.error) }
    }

    pub fn low(self) -> f64 {
        self.value - self.error
    }

    pub fn high(self) -> f64 {
        self.value + self.error
    }
}

/// The geometric mean of paired ratios, with Student's interval on their logarithms.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Ratio {
    pub value: f64,
    pub interval: Option<(f64, f64)>,
    pub pairs: usize,
    /// The independent ones, on which the interval rests.
    pub samples: usize,
}

impl Ratio {
    pub fn of(ratios: impl IntoIterator<Item = f64>) -> Option<Self> {
        Self::by_graph(ratios.into_iter().enumerate())
    }

    /// Ratios on one graph are not independent, so each graph counts once, by its own mean.
    pub fn by_graph<G: Ord>(ratios: impl IntoIterator<Item = (G, f64)>) -> Option<Self> {
        let mut logs = std::collections::BTreeMap::<G, Vec<f64>>::new();
        for (graph, ratio) in ratios.into_iter().filter(|(_, ratio)| ratio.ln().is_finite()) {
            logs.entry(graph).or_default().push(ratio.ln());
        }
        let samples: Vec<_> = logs
            .values()
            .map(|logs| Mean { value: mean(logs.iter().copied()), error: 0.0 })
            .collect();
        let centre = Mean::over_samples(&samples)?;
        let interval = (samples.len() > 1).then(|| (centre.low().exp(), centre.high().exp()));
        Some(Self {
            value: centre.value.exp(),
            interval,
            pairs: logs.values().map(Vec::len).sum(),
            samples: samples.len(),
        })
    }
}

impl std::fmt::Display for Ratio {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let digits = if self.value < 0.1 { 4 } else { 2 };
        write!(f, "{:.digits$}", self.value)?;
        self.interval
            .map_or(Ok(()), |(low, high)| write!(f, " ({low:.digits$} to {high:.digits$})"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_square_root_in_front_of_3_to_the_k_fits_as_3_15() {
        let points: Vec<_> =
            (6..=16).map(f64::from).map(|k| (k, (k.sqrt() * 3f64.powf(k)).ln())).collect();
        assert!((line(&points).unwrap().0.exp() - 3.15).abs() < 0.005);
    }

    #[test]
    fn a_distribution_counts_equal_values_together_and_missing_ones_never() {
        assert_eq!(distribution(vec![4.0, 1.0, 4.0], 4), [(1.0, 0.25), (4.0, 0.75)]);
    }

    #[test]
    fn more_runs_on_the_same_graphs_do_not_narrow_an_interval() {
        let ratios = [("a", 2.0), ("b", 3.0), ("c", 5.0)];
        let (once, often) =
            (Ratio::by_graph(ratios).unwrap(), Ratio::by_graph(ratios.repeat(200)).unwrap());
        assert!((once.interval.unwrap().1 - often.interval.unwrap().1).abs() < 1e-9);
        assert_eq!((often.pairs, often.samples), (600, 3));
    }

    #[test]
    fn the_interval_matches_a_hand_calculation() {
        // Logarithms 1, 2 and 3 have mean 2 and standard error 1/√3, and t is 4.303.
        let (low, high) = Ratio::of([1f64, 2.0, 3.0].map(f64::exp)).unwrap().interval.unwrap();
        assert!((low.ln() + 0.484).abs() < 1e-3 && (high.ln() - 4.484).abs() < 1e-3);
    }
}
