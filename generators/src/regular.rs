//! Random regular graphs: a random pairing, repaired by switchings.
//!
//! A pairing without loops or repeated edges is exactly uniform. Any other is repaired and then
//! mixed by the switch chain, whose stationary distribution is uniform, for long enough to wash out
//! the repairs.

use crate::pairing::Pairing;
use crate::stream::Stream;
use crate::{Error, Generated, check_size, girth, require};

pub fn generate(n: u32, degree: u32, girth: u32, stream: &mut Stream) -> Result<Generated, Error> {
    let ends = u128::from(n) * u128::from(degree);
    check_size(n.into(), ends / 2)?;
    require(degree < n.max(1), || format!("degree {degree} needs more than {n} vertices"))?;
    require(ends % 2 == 0, || format!("n × degree must be even, and {n} × {degree} is odd"))?;
    let edges = if girth > 3 && degree > 1 {
        girth::check_feasible(n, degree, girth)?;
        let mut pairing = Pairing::simple(n, degree as usize, stream);
        girth::raise(&mut pairing, girth, stream)?;
        pairing.edges()
    } else if 2 * degree >= n.max(1) {
        // A dense pairing has too few free pairs to repair, and complements keep uniformity.
        Pairing::simple(n, (n - 1 - degree) as usize, stream).missing_edges()
    } else {
        Pairing::simple(n, degree as usize, stream).edges()
    };
    Ok(Generated::new(n, edges))
}
