//! The files and the facts that are built into the binary. They are all in the top crate, so that a
//! commit, a new spec or a new rule set recompiles no other.

use bdvd_cli::{Embedded, Specs};
use bdvd_solvers::{BuiltInSet, Registry};

/// Those of the solver `discovered`.
pub static RULE_SETS: [BuiltInSet; 6] = [
    BuiltInSet::new(1, include_bytes!("../rule-sets/d1.rules.xz")),
    BuiltInSet::new(2, include_bytes!("../rule-sets/d2.rules.xz")),
    BuiltInSet::new(3, include_bytes!("../rule-sets/d3.rules.xz")),
    BuiltInSet::new(4, include_bytes!("../rule-sets/d4.rules.xz")),
    BuiltInSet::new(5, include_bytes!("../rule-sets/d5.rules.xz")),
    BuiltInSet::new(6, include_bytes!("../rule-sets/d6.rules.xz")),
];

pub static EMBEDDED: Embedded = Embedded {
    version: env!("CARGO_PKG_VERSION"),
    commit: env!("BDVD_COMMIT"),
    is_dirty: matches!(env!("BDVD_DIRTY").as_bytes(), b"true"),
    compiler: env!("BDVD_COMPILER"),
    specs: Specs {
        standard: include_str!("../experiments/standard.toml"),
        full: include_str!("../experiments/full.toml"),
        regression: include_str!("../experiments/regression.toml"),
    },
};

/// The built-in solvers.
pub fn registry() -> Registry {
    Registry::new(&RULE_SETS, Vec::new())
}
