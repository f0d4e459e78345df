//! Graphs built so that one chosen step of the paper fires at the root.

use crate::{Error, Generated, check_size};

type Built = Result<Generated, Error>;

/// The `degree`-regular graph on `0..n` with the given neighbours. Sizes arrive wide, so that they
/// are checked before anything can overflow.
fn regular<I>(n: u128, degree: u128, neighbors: impl Fn(u32) -> I) -> Built
where
    I: IntoIterator<Item = u32>,
{
    check_size(n, n.saturating_mul(degree) / 2)?;
    let later = |u| neighbors(u).into_iter().filter(move |&v| u < v).map(move |v| (u, v));
    Ok(Generated::new(n as u32, (0..n as u32).flat_map(later).collect()))
}

pub fn complete(n: u32) -> Built {
    regular(n.into(), u128::from(n) - 1, |_| 0..n)
}

/// The Cartesian product, numbered so that the lowest vertices form a copy of `first`.
pub fn product(first: Generated, second: &Generated) -> Built {
    let size = first.vertices;
    let across = u128::from(size) * second.edges.len() as u128;
    let layers = u128::from(second.vertices);
    check_size(u128::from(size) * layers, first.edges.len() as u128 * layers + across)?;
    let mut graph = first.copies(second.vertices)?;
    for &(a, b) in &second.edges {
        graph.edges.extend((0..size).map(|v| (a * size + v, b * size + v)));
    }
    Ok(graph)
}

pub fn star(leaves: u32) -> Built {
    check_size(u128::from(leaves) + 1, leaves.into())?;
    Ok(Generated::new(leaves + 1, (1..=leaves).map(|leaf| (0, leaf)).collect()))
}

/// The complete graph on an even n without a perfect matching.
pub fn cocktail_party(n: u32) -> Built {
    regular(n.into(), u128::from(n) - 2, |u| (0..n).filter(move |&v| v != u ^ 1))
}

/// The complete graph on r+1 vertices, with each vertex blown up to a clique of r.
pub fn blown_up_clique(r: u32) -> Built {
    regular(u128::from(r) * (u128::from(r) + 1), r.into(), |u| {
        let (home, port) = (u / r, u % r);
        let away = (home + port + 1) % (r + 1);
        (home * r..(home + 1) * r).chain([away * r + (r - 1 - port)])
    })
}

pub fn biclique(r: u32) -> Built {
    regular(2 * u128::from(r), r.into(), |u| if u < r { r..2 * r } else { 0..0 })
}

pub fn hypercube(r: u32) -> Built {
    regular(1 << r.min(64), r.into(), |u| (0..r).map(move |bit| u ^ (1 << bit)))
}

/// The biclique on twice r+1 vertices without a perfect matching.
pub fn crown(r: u32) -> Built {
    let side = r + 1;
    regular(2 * u128::from(side), r.into(), |u| {
        (side..2 * side).filter(move |&v| u < side && v != u + side)
    })
}

pub fn petersen() -> Built {
    let spoke = |i: u32| [(i, (i + 1) % 5), (i, i + 5), (i + 5, (i + 2) % 5 + 5)];
    Ok(Generated::new(10, (0..5).flat_map(spoke).collect()))
}

/// Points and lines of r columns and r slopes in an affine plane of prime order. Two points share
/// at most one line, so the girth is at least 6.
pub fn incidence(r: u32) -> Built {
    let is_prime = |p: &u32| (2..=p.isqrt()).all(|factor| !p.is_multiple_of(factor));
    let p = (r.max(2)..).find(is_prime).expect("there is always a larger prime");
    regular(2 * u128::from(r) * u128::from(p), r.into(), |u| {
        let (x, y) = (u / p, u % p);
        let slopes = if x < r { 0..r } else { 0..0 };
        slopes.map(move |slope| (r + slope) * p + (y + slope * x) % p)
    })
}
