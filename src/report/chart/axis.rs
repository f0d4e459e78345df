//! An axis: where a value lies on it, and its ticks.

use crate::report::canvas::Label;

pub enum Axis {
    Real(Label),
    Whole(Label),
    Log(Label),
    /// Places 0, 1, … with these names.
    Named(Label, Vec<String>),
}

/// The places that an axis spans, and its ticks.
pub struct Scale {
    pub low: f64,
    pub high: f64,
    pub ticks: Vec<(f64, Label)>,
}

/// Multiples of 1, 2 or 5 times a power of ten, no closer than `least_step`.
fn round_steps(
    low: f64,
    high: f64,
    most: usize,
    least_step: f64,
) -> (impl Iterator<Item = f64>, f64) {
    let rough = ((high - low) / most as f64).max(least_step);
    let power = 10f64.powf(rough.log10().floor());
    let step = [1.0, 2.0, 5.0]
        .map(|times| times * power)
        .into_iter()
        .find(|&step| step >= rough)
        .unwrap_or(10.0 * power);
    (
        ((low / step).ceil() as i64..=(high / step).floor() as i64)
            .map(move |times| times as f64 * step),
        step,
    )
}

fn decimal(value: f64, step: f64) -> Label {
    let text = match value.abs() {
        size if size >= 1e6 && step >= size / 1e3 => {
            return Label::math(&format!(
                "${}$",
                format!("{:e}", value as f32).replace('e', "·10^")
            ));
        }
        _ => format!("{:.*}", (-step.log10().floor()).max(0.0) as usize, value + 0.0),
    };
    text.replace('-', "−").into()
}

impl Axis {
    pub fn place(&self, value: f64) -> f64 {
        if let Self::Log(_) = self { value.log10() } else { value }
    }

    pub fn title(&self) -> Label {
        let (Self::Real(title) | Self::Whole(title) | Self::Log(title) | Self::Named(title, _)) =
            self;
        title.clone()
    }

    /// Shows all `places`, with about `most` ticks.
    pub fn scale(&self, places: impl Iterator<Item = f64>, most: usize) -> Scale {
        let (low, high) = itertools::Itertools::minmax(places).into_option().unwrap_or((0.0, 1.0));
        let least_margin = match self {
            Self::Real(_) if high > low => 0.0,
            Self::Real(_) => (high.abs() * 0.01).max(1e-4),
            _ if high > low => 0.02,
            _ => 0.5,
        };
        let margin = (0.06 * (high - low)).max(least_margin).max(1e-6);
        let (low, high) = match self {
            Self::Named(_, names) => (-0.5, names.len().max(1) as f64 - 0.5),
            _ => (low - margin, high + margin),
        };
        let ticks = match self {
            Self::Named(_, names) => {
                let every = names.len().div_ceil(2 * most).max(1);
                (0..).map(f64::from).zip(names.iter().map(Label::from)).step_by(every).collect()
            }
            Self::Log(_) if high - low > 2.5 => {
                let power =
                    |place: f64| Label::math(&format!("$10^{}$", place + 0.0).replace('-', "−"));
                round_steps(low, high, most, 1.0).0.map(|place| (place, power(place))).collect()
            }
            Self::Log(_) if high - low > 0.7 => {
                let values = (low.floor() as i32..=high.ceil() as i32)
                    .flat_map(|power| [1.0, 2.0, 5.0].map(|times| times * 10f64.powi(power)));
                values
                    .filter(|value| (low..=high).contains(&value.log10()))
                    .map(|value| (value.log10(), decimal(value, value)))
                    .collect()
            }
            Self::Log(_) => {
                let (values, step) = round_steps(10f64.powf(low), 10f64.powf(high), most, 0.0);
                values.map(|value| (value.log10(), decimal(value, step))).collect()
            }
            _ => {
                let (values, step) =
                    round_steps(low, high, most, if let Self::Whole(_) = self { 1.0 } else { 0.0 });
                values.map(|value| (value, decimal(value, step))).collect()
            }
        };
        Scale { low, high, ticks }
    }
}
