//! What an axis measures, and the range and the ticks that plotters is to give it.

use std::ops::Range;

use itertools::Itertools;
use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint, Ranged};
use plotters::coord::types::{RangedCoordf64, RangedCoordi64};
use thousands::Separable;

use crate::canvas::Label;

pub const MOST_TICKS: usize = 7;
/// A logarithmic axis writes a larger number as a power of ten.
const MOST_DIGITS: f64 = 15.0;

#[derive(Clone)]
pub enum Axis {
    Real(Label),
    Whole(Label),
    Log(Label),
    /// The same, for values that are given by their natural logarithms, since they may be too large for an `f64`.
    FromLn(Label),
    /// Places 0, 1, … with these names.
    Named(Label, Vec<String>),
    /// The same, with each name written upwards, so that many fit.
    Listed(Label, Vec<String>),
    /// With this range and these ticks, whatever is drawn.
    Given(Label, Scale),
}

/// A coordinate for plotters. A logarithmic axis is a linear one over exponents, because plotters'
/// own has no tick below its first power of ten.
#[derive(Clone)]
pub struct Scale {
    pub places: Range<f64>,
    pub ticks: Vec<(f64, Label)>,
}

impl Ranged for Scale {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, place: &f64, pixels: (i32, i32)) -> i32 {
        RangedCoordf64::from(self.range()).map(place, pixels)
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let ticks = self.ticks.iter().filter(|_| !hint.weight().allow_light_points());
        ticks.map(|(place, _)| *place).collect()
    }

    fn range(&self) -> Range<f64> {
        self.places.clone()
    }
}

impl Scale {
    /// The label of the tick at `place`, as the one line of a text. A bare tick has no line.
    pub fn lines_at(&self, place: f64) -> Vec<Label> {
        let labels = self.ticks.iter().filter(|tick| tick.0 == place).map(|tick| tick.1.clone());
        labels.filter(|label| !label.is_empty()).take(1).collect()
    }
}

/// plotters' choice of round values in `range`, no closer than `least_step`, and their step. It
/// chooses among integers, since among floats it can lose the last one to rounding.
fn round_values(range: &Range<f64>, most: usize, least_step: f64) -> (Vec<f64>, f64) {
    let unit = 10f64.powf((range.end - range.start).log10().floor() - 2.0).max(least_step);
    let counts = (range.start / unit).ceil() as i64..(range.end / unit).floor() as i64;
    let counts = RangedCoordi64::from(counts).key_points(most);
    let step = counts.windows(2).next().map_or(1, |pair| pair[1] - pair[0]);
    let values = counts.into_iter().map(|count| count as f64 * unit);
    (values.filter(|value| range.contains(value)).collect(), step as f64 * unit)
}

fn power_of_ten(exponent: f64) -> Label {
    // In single precision it prints without an error of rounding.
    Label::from("10").to_the(&(exponent as f32).to_string().replace('-', "−"))
}

fn decimal(value: f64, step: f64) -> Label {
    let exponent = |of: f64| (of.abs().log10() + 1e-9).floor();
    if value.abs() >= 1e6 && step >= value.abs() / 1e3 {
        // In single precision it prints without the error of the division.
        let mantissa = (value / 10f64.powf(exponent(value))) as f32;
        return Label::from(format!("{mantissa}·")).then(power_of_ten(exponent(value)));
    }
    let decimals = (-exponent(step)).max(0.0) as usize;
    format!("{:.decimals$}", value + 0.0).separate_with_commas().replace('-', "−").into()
}

impl Axis {
    /// For shares from 0 to 1.
    pub fn percent(title: Label) -> Self {
        let ticks = [0.0, 0.5, 1.0].map(|share| (share, format!("{}%", 100.0 * share).into()));
        Self::Given(title, Scale { places: 0.0..1.0, ticks: ticks.into() })
    }

    pub fn place(&self, value: f64) -> f64 {
        match self {
            Self::Log(_) => value.log10(),
            Self::FromLn(_) => value / std::f64::consts::LN_10,
            _ => value,
        }
    }

    pub fn title(&self) -> Label {
        match self {
            Self::Log(title) | Self::FromLn(title) => title.clone().then(" (log scale)"),
            Self::Real(title) | Self::Whole(title) => title.clone(),
            Self::Named(title, _) | Self::Listed(title, _) | Self::Given(title, _) => title.clone(),
        }
    }

    /// Those of a `Listed` axis, with their places. Of very many, only some have room.
    pub fn upright_names(&self) -> impl Iterator<Item = (f64, Label)> {
        const MOST_NAMES: usize = 24;
        let names = if let Self::Listed(_, names) = self { &names[..] } else { &[] };
        let placed = (0..).map(f64::from).zip(names.iter().map(Label::from));
        placed.step_by(names.len().div_ceil(MOST_NAMES).max(1))
    }

    /// Shows all `places`.
    pub fn scale(&self, places: Vec<f64>, most_ticks: usize) -> Scale {
        let (low, high) = places.into_iter().minmax().into_option().unwrap_or((0.0, 1.0));
        let least_margin = match self {
            Self::Real(_) if high > low => 1e-6,
            Self::Real(_) => (high.abs() * 0.01).max(1e-4),
            _ if high > low => 0.02,
            _ => 0.5,
        };
        let margin = (0.06 * (high - low)).max(least_margin).max(1e-9 * high.abs());
        let places = match self {
            Self::Named(_, names) | Self::Listed(_, names) => -0.5..names.len().max(1) as f64 - 0.5,
            Self::Given(_, scale) => scale.places.clone(),
            _ => low - margin..high + margin,
        };
        Scale { ticks: self.ticks(&places, most_ticks), places }
    }

    fn ticks(&self, places: &Range<f64>, most: usize) -> Vec<(f64, Label)> {
        let tick = |value: f64, step: f64| (self.place(value), decimal(value, step));
        let evenly = |values: &Range<f64>, least_step| {
            let (values, step) = round_values(values, most, least_step);
            values.into_iter().map(|value| tick(value, step)).collect()
        };
        let whole_places = |most| round_values(places, most, 1.0).0.into_iter();
        let decades = places.end - places.start;
        match self {
            Self::Real(_) => evenly(places, 0.0),
            Self::Whole(_) => evenly(places, 1.0),
            Self::Given(_, scale) => scale.ticks.clone(),
            Self::Named(_, names) => whole_places(2 * most)
                .filter_map(|place| Some((place, names.get(place as usize)?.into())))
                .collect(),
            Self::Listed(..) => {
                self.upright_names().map(|(place, _)| (place, Label::default())).collect()
            }
            Self::FromLn(title) => Self::Log(title.clone()).ticks(places, most),
            Self::Log(_) if decades > 2.5 || places.end > MOST_DIGITS => {
                let (exponents, _) =
                    round_values(places, most, if decades > 2.5 { 1.0 } else { 0.0 });
                exponents.into_iter().map(|place| (place, power_of_ten(place))).collect()
            }
            Self::Log(_) if decades > 0.7 => (places.start.floor() as i32..=places.end as i32)
                .flat_map(|power| [1.0, 2.0, 5.0].map(|times| times * 10f64.powi(power)))
                .map(|value| tick(value, value))
                .filter(|(place, _)| places.contains(place))
                .collect(),
            Self::Log(_) => evenly(&(10f64.powf(places.start)..10f64.powf(places.end)), 0.0),
        }
    }
}

#[test]
fn ticks_are_round_and_inside_the_range() {
    let ticks = |axis: fn(Label) -> Axis, values: [f64; 2]| {
        let axis = axis(Label::default());
        let scale = axis.scale(values.map(|value| axis.place(value)).into(), MOST_TICKS);
        scale.ticks.into_iter().map(|tick| tick.1).collect_vec()
    };
    let labels = |all: &'static str| all.split(' ').map(Label::math).collect_vec();
    assert_eq!(ticks(Axis::Real, [2.7, 3.1]), labels("2.7 2.8 2.9 3.0 3.1"));
    assert_eq!(ticks(Axis::Real, [-0.52, -0.11]), labels("−0.5 −0.4 −0.3 −0.2 −0.1"));
    assert_eq!(ticks(Axis::Whole, [3.0, 5.0]), labels("3 4 5"));
    assert_eq!(ticks(Axis::Whole, [7.0, 7.0]), labels("7"));
    assert_eq!(ticks(Axis::Log, [4e3, 3e4]), labels("5,000 10,000 20,000"));
    assert_eq!(ticks(Axis::Log, [2.0, 60.0]), labels("2 5 10 20 50"));
    assert_eq!(ticks(Axis::Log, [1e-3, 1.0]), labels("$10^−3$ $10^−2$ $10^−1$ $10^0$"));
    assert_eq!(ticks(Axis::Real, [9.4e6, 1.06e7]), labels("$9.5·10^6$ $1·10^7$ $1.05·10^7$"));
    assert_eq!(ticks(Axis::FromLn, [2f64.ln(), 60f64.ln()]), labels("2 5 10 20 50"));
    assert_eq!(ticks(Axis::FromLn, [1000.0, 1001.0]).len(), 5);
    assert!(!ticks(Axis::Real, [1e18, 1e18 + 256.0]).is_empty());
}
