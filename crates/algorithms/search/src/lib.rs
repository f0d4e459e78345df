//! The branching search. It knows no particular rule.
//!
//! A [`Rule`] reads the graph through a [`View`] and lists its [`Branches`]. A list of rules makes an [`Engine`],
//! whose [`Walk`] steps through the search tree. [`Search`] is the recursion that goes through a whole tree.
//!
//! This crate is a part of `bdvd`. Only what `bdvd` re-exports is API, and the rest may change.

mod answer;
mod bits;
mod branches;
pub mod branching;
mod counters;
mod cycles;
mod driver;
mod effective;
mod engine;
mod fork;
mod lists;
mod marks;
mod obeying;
mod outcome;
mod pattern;
mod potentials;
mod recursion;
mod rule;
mod rule_count;
mod rule_engine;
mod rule_info;
mod rule_list;
mod stack;
mod state;
mod state_walk;
mod task;
mod threads;
pub mod vertex;
mod view;
mod walk;

pub use answer::{answer, answer_by_forks};
pub use bits::with_bit_instructions;
pub use branches::{Branches, Group, Sink};
pub use counters::{Counters, Firing, Shape};
pub use effective::{CaseEffect, EffectiveTree, Spent};
pub use engine::{Algorithm, Certifier, Engine, OwnSearch, ensure_states};
pub use fork::{Bundle, Fork, Marking, Vertices};
pub use marks::marked_engine_of;
pub use obeying::branches_under_marks;
pub use outcome::{Answer, CheckedTree, Outcome, Tree};
pub use pattern::{Anchor, Pattern};
pub use potentials::{CaseId, InnerChildren, Potentials};
pub use recursion::{Flow, Halt, NO_RULE_APPLIES, Node, Search, Subtree};
pub use rule::{Rule, Rules, Visitor, find_at};
pub use rule_count::RuleCount;
pub use rule_engine::engine_of;
pub use rule_info::RuleInfo;
pub use stack::on_deep_stack;
pub use state::{State, needs_more_than};
pub use state_walk::{Forks, Needs, walk_of};
pub use task::{Representation, Task};
pub use vertex::Vertex;
pub use view::{IntoSet, Members, Set, Storage, View, set_of};
pub use walk::Walk;
