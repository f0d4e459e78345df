//! The solver `marking-pairs`, whose factor is d + ⅓ in the limit. `docs/marking-pairs.md` has its rules and
//! their proof. The first two are those of `marking`.

mod large_sets;
mod pair;
mod variant;

use bdvd_paper::steps::HighDegree;
use bdvd_search::branching::Fraction;
use large_sets::{LightMark, OneMark};
use pair::Pair;
use variant::Pairs;

use crate::domination::Dominated;
use crate::marking::shared;
use crate::root;

/// The rows of Rule 3 go by ascending potential. That of a `Pair` lies between q(d−1) and q(d), so it
/// splits the small sets into two rows.
pub type Steps = (HighDegree, Dominated, SmallSet, Pair, LoneSet, LightMark, OneMark, NoMark);

/// A set with at most d−1 free vertices.
type SmallSet = shared::SmallSet<Pairs, 1>;
/// A set with d free vertices that is in no `Pair`.
type LoneSet = shared::SmallSet<Pairs, 0, true>;
type NoMark = shared::NoMark<Pairs>;

/// The root of Z⁴ − 2Z³ − d·Z² − d(d − 1)²·Z − d(d − 2), rounded up. It claims nothing below d = 5.
pub fn claim(d: usize) -> Option<f64> {
    let quartic =
        |z: &Fraction| z.pow(4) - z.pow(3) * 2 - (z.pow(2) + z * (d - 1) * (d - 1) + (d - 2)) * d;
    (d >= 5).then(|| root::rounded_up(d, quartic))
}
