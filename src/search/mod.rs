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
mod outcome;
mod rule;
mod rule_engine;
mod set;
mod states;
mod subtree;
pub mod symbolic;
mod task;
mod threads;
mod view;
mod walk;

pub use branches::{Branches, Group, Sink};
pub use counters::{Counters, RuleCount, Shape};
pub use engine::{Engine, RuleInfo};
pub use fork::{Bundle, Fork, Vertices};
pub use outcome::{Answer, Outcome, Tree};
pub use rule::{Anchor, Rule, Rules, Visitor};
pub use rule_engine::RuleEngine;
pub use set::{IntoSet, Members, Set, Vertex};
pub use states::{Forks, OnState, Representation, on_state, walk_of, without};
pub use subtree::{Subtree, Subtrees, answer, on_deep_stack};
pub use task::Task;
pub use view::{State, View};
pub use walk::Walk;
