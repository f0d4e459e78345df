//! What a spec can vary.

use bdvd_record::{Budget, JudgedRun};

use crate::series::{AXES, axes};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Axis {
    /// A family's parameter, by its place in [`AXES`].
    Parameter(usize),
    D,
    /// The seed of the vertex order.
    Order,
    /// The budget of counted trees. An estimate's growth spans its budgets already.
    K,
    /// For graphs that no number tells apart, such as files.
    Series,
}

impl Axis {
    pub(super) fn parameters() -> impl Iterator<Item = Self> {
        (0..AXES.len()).map(Self::Parameter)
    }

    pub(super) fn numbered() -> impl Iterator<Item = Self> {
        Self::parameters().chain([Self::D, Self::Order, Self::K])
    }

    /// As `runs.csv` names its column.
    pub fn name(self) -> &'static str {
        match self {
            Self::Parameter(place) => AXES[place],
            Self::D => "d",
            Self::Order => "order",
            Self::K => "k",
            Self::Series => "series",
        }
    }

    pub(super) fn value(self, run: &JudgedRun) -> Option<f64> {
        match (self, run.asked.budget) {
            (Self::Parameter(place), _) => axes(run)[place],
            (Self::D, _) => Some(run.asked.d as f64),
            (Self::Order, _) => run.asked.graph.order.map(f64::from),
            (Self::K, Budget::Fixed(k)) if run.is_counted() => Some(k as f64),
            (Self::K | Self::Series, _) => None,
        }
    }
}
