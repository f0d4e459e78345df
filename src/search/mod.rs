//! The branching search: the [`Rule`] trait, the states that rules read, and the driver.

mod bits;
mod branches;
mod candidates;
mod counters;
mod cycles;
mod driver;
mod engine;
mod lists;
mod matches;
mod rule;
mod set;
mod task;
mod view;

pub use branches::Branches;
pub use counters::{RuleCount, Shape};
pub use driver::{Representation, on_deep_stack};
pub use engine::{Engine, Matcher, RuleEngine, RuleInfo};
pub use matches::{Match, Which};
pub use rule::{Anchor, Rule, Rules};
pub use set::{IntoSet, Set, Vertex};
pub use task::{Answer, Outcome, Task, Tree};
pub use view::View;
