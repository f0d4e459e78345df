//! The solver `marking-pairs`, whose factor is d + ⅓ in the limit. `docs/marking-pairs.md` has its rules and
//! their proof. The first two are those of `marking`.

mod large_sets;
mod potentials;
mod small_sets;

use bdvd_paper::steps::HighDegree;
use bdvd_search::branching::Fraction;
use large_sets::{LightMark, NoMark, OneMark};
use small_sets::{Pair, SmallSet};

use crate::domination::Dominated;
use crate::root;

/// A pair of sets with d free vertices is worth less than one set of d−1, and more than one of d.
pub type Steps =
    (HighDegree, Dominated, SmallSet<1>, Pair, SmallSet<0>, LightMark, OneMark, NoMark);

/// The root of Z⁴ − 2Z³ − d·Z² − d(d − 1)²·Z − d(d − 2), rounded up. It claims nothing below d = 5.
pub fn claim(d: usize) -> Option<f64> {
    let quartic =
        |z: &Fraction| z.pow(4) - z.pow(3) * 2 - (z.pow(2) + z * (d - 1) * (d - 1) + (d - 2)) * d;
    (d >= 5).then(|| root::rounded_up(d, quartic))
}
