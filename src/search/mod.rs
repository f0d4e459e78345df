//! The branching search: the [`Rule`] trait, the states that rules read, the walk and the driver.

mod bits;
mod branches;
mod candidates;
mod counters;
mod cycles;
mod driver;
mod engine;
mod fork;
mod lists;
mod rule;
mod rule_engine;
mod set;
pub mod symbolic;
mod task;
mod view;
mod walk;

pub use branches::{Branches, Group, Sink};
pub use counters::{RuleCount, Shape};
pub use driver::{Representation, on_deep_stack};
#[cfg(test)]
pub use engine::search_by_walking;
pub use engine::{Engine, RuleInfo};
pub use fork::{Bundle, Fork, Vertices};
pub use rule::{Anchor, Rule, Rules, Visitor};
pub use rule_engine::RuleEngine;
pub use set::{IntoSet, Members, Set, Vertex};
pub use task::{Answer, Outcome, Task, Tree};
pub use view::{State, View};
pub use walk::Walk;
