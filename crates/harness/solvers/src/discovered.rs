//! The rule sets of the solver `discovered`.

use std::sync::{Arc, OnceLock};

use anyhow::{Context, Result};
use bdvd_formats::Source;
use bdvd_rule_set::RuleSet;
use itertools::Itertools;

/// A rule set file in the binary, packed as it is in `rule-sets/`.
pub struct BuiltInSet {
    pub d: usize,
    packed: &'static [u8],
    parsed: OnceLock<Arc<RuleSet>>,
}

impl BuiltInSet {
    pub const fn new(d: usize, packed: &'static [u8]) -> Self {
        Self { d, packed, parsed: OnceLock::new() }
    }

    pub fn source(&self) -> Source {
        Source::from_bytes("discovered", self.packed)
    }

    /// The first call parses it. The tests check its proof, and so does `prove`.
    pub fn rule_set(&self) -> Result<Arc<RuleSet>> {
        if let Some(set) = self.parsed.get() {
            return Ok(set.clone());
        }
        let set = RuleSet::unchecked(&self.source())?;
        Ok(self.parsed.get_or_init(|| set).clone())
    }
}

pub fn find(all: &[BuiltInSet], d: usize) -> Result<&BuiltInSet> {
    all.iter().find(|set| set.d == d).with_context(|| {
        let known = all.iter().map(|set| set.d).join(", ");
        format!("discovered has rule sets for d = {known}, and none for d = {d}; `bdvd discover` can search for one")
    })
}
