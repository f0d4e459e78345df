//! The rule sets of the solver `discovered`. `scripts/discover-built-in` makes them again.

use std::sync::{Arc, OnceLock};

use anyhow::{Context, Result};
use bdvd_graph::formats::Source;
use bdvd_proof::ruleset::RuleSet;
use itertools::Itertools;

/// Each with its d.
const BUILT_IN: [(usize, &[u8]); 4] = [
    (2, include_bytes!("../../rule-sets/d2.rules.gz")),
    (3, include_bytes!("../../rule-sets/d3.rules.gz")),
    (4, include_bytes!("../../rule-sets/d4.rules.gz")),
    (5, include_bytes!("../../rule-sets/d5.rules.gz")),
];

/// The tests check these, and so does `prove`. Other commands save the time.
pub fn rule_set(d: usize) -> Result<Arc<RuleSet>> {
    static LOADED: [OnceLock<Arc<RuleSet>>; BUILT_IN.len()] = [const { OnceLock::new() }; _];
    let place = BUILT_IN.iter().position(|&(own, _)| own == d).with_context(|| {
        let known = BUILT_IN.iter().map(|(d, _)| d).join(", ");
        format!("discovered has rule sets for d = {known}, and none for d = {d}; `bdvd discover` can search for one")
    })?;
    if let Some(set) = LOADED[place].get() {
        return Ok(set.clone());
    }
    let text = Source::from_bytes("discovered", BUILT_IN[place].1).read_to_string()?;
    let set = RuleSet::unchecked(&text)?;
    Ok(LOADED[place].get_or_init(|| set).clone())
}

#[test]
fn each_set_is_for_its_own_d_and_no_other_d_has_one() {
    assert!((2..=5).all(|d| rule_set(d).unwrap().d() == d));
    assert!(rule_set(6).err().unwrap().to_string().contains("d = 2, 3, 4, 5"));
}
