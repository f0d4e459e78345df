//! A rule's own description, apart from its type.

use std::sync::Arc;

use super::Rule;
use crate::branching::BranchingVector;

/// What a rule says of itself at one d.
#[derive(Clone)]
pub struct RuleInfo {
    pub step: u32,
    pub name: String,
    /// Absent if the rule promises none.
    pub radius: Option<usize>,
    /// The rule's own word, which only `prove` checks.
    pub can_fire: bool,
    pub cases: Arc<dyn Fn() -> Vec<usize> + Send + Sync>,
    pub case_name: Arc<dyn Fn(usize) -> String + Send + Sync>,
    pub recurrence: Arc<dyn Fn(usize) -> BranchingVector + Send + Sync>,
}

impl RuleInfo {
    pub fn of<R: Rule>(d: usize) -> Self {
        Self {
            step: R::STEP,
            name: R::NAME.into(),
            radius: Some(R::RADIUS),
            can_fire: R::can_fire(d),
            cases: Arc::new(move || R::cases(d)),
            case_name: Arc::new(R::case_name),
            recurrence: Arc::new(move |case| R::recurrence(d, case)),
        }
    }

    pub fn title(&self) -> String {
        format!("Step {} {}", self.step, self.name)
    }

    /// The rule and a case in words, such as "Step 7 proper-triple x=1".
    pub fn describe(&self, case: usize) -> String {
        format!("{} {}", self.title(), (self.case_name)(case)).trim_end().into()
    }
}
