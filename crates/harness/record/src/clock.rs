//! Which of a run's times a report shows.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Clock {
    /// The harness's. For a command it includes starting it, and reading the graph.
    #[default]
    Wall,
    /// The processor time of all the solver's threads and processes, over the same span.
    Cpu,
    /// The time of the search alone. A command has one only if it prints `seconds`.
    Own,
}

impl Clock {
    pub const ALL: [Self; 3] = [Self::Wall, Self::Cpu, Self::Own];

    /// As a spec has it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Wall => "wall",
            Self::Cpu => "cpu",
            Self::Own => "own",
        }
    }

    /// For an axis or a heading.
    pub fn unit(self) -> &'static str {
        match self {
            Self::Wall => "wall-clock seconds",
            Self::Cpu => "CPU seconds",
            Self::Own => "own-clock seconds",
        }
    }
}
