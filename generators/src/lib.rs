//! Seeded graph families for Bounded-Degree Vertex Deletion, as plain edge lists.
//!
//! A [`Recipe`] gives the same graph on every platform and in every release. Planted graphs come
//! with a [`Certificate`] of their optimum. This crate knows no solver.
//!
//! ```
//! use bdvd_generators::{Family, Recipe};
//!
//! let mut recipe = Recipe::new(Family::Regular);
//! recipe.n = Some(10);
//! recipe.degree = Some(3);
//! assert_eq!(recipe.generate()?.edges.len(), 15);
//! # Ok::<(), bdvd_generators::Error>(())
//! ```

#![warn(missing_docs)]

mod family;
mod girth;
mod networks;
mod pairing;
mod planted;
mod random;
mod recipe;
mod regular;
mod stream;
mod structured;

pub use family::Family;
pub use planted::Certificate;
pub use recipe::Recipe;

/// The most vertices that a graph may have.
pub const MAX_VERTICES: u64 = bdvd_guards::limits::VERTICES.most;
/// The most edges that a graph may have.
pub const MAX_EDGES: u64 = bdvd_guards::limits::EDGES.most;

/// Why a recipe gives no graph.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error(String);

impl std::fmt::Display for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

/// A simple undirected graph on the vertices `0..vertices`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generated {
    /// The number of vertices.
    pub vertices: u32,
    /// Each edge, once.
    pub edges: Vec<(u32, u32)>,
    /// A proof of the optimum, for the planted families.
    pub certificate: Option<Certificate>,
}

impl Generated {
    fn new(vertices: u32, edges: Vec<(u32, u32)>) -> Self {
        Self { vertices, edges, certificate: None }
    }

    fn renamed(mut self, name: &[u32]) -> Self {
        for (u, v) in &mut self.edges {
            (*u, *v) = (name[*u as usize], name[*v as usize]);
        }
        self.certificate = self.certificate.map(|proof| proof.mapped(|v| name[v as usize]));
        self
    }

    /// Disjoint copies, numbered one after another.
    fn copies(self, count: u32) -> Result<Self, Error> {
        if count == 1 {
            return Ok(self);
        }
        let times = u128::from(count);
        check_size(u128::from(self.vertices) * times, self.edges.len() as u128 * times)?;
        let mut whole = Self::new(self.vertices * count, Vec::new());
        for offset in (0..count).map(|copy| copy * self.vertices) {
            whole.edges.extend(self.edges.iter().map(|(u, v)| (u + offset, v + offset)));
            if let Some(proof) = &self.certificate {
                whole.certificate.get_or_insert_default().append(proof.mapped(|v| v + offset));
            }
        }
        Ok(whole)
    }
}

/// A uniformly random order of `0..n`, the same on every platform for one seed.
pub fn permutation(n: u32, seed: u64) -> Vec<u32> {
    stream::Stream::new(seed).permutation(n)
}

fn require(condition: bool, problem: impl FnOnce() -> String) -> Result<(), Error> {
    if condition { Ok(()) } else { Err(Error(problem())) }
}

fn check_share(p: f64) -> Result<(), Error> {
    require((0.0..=1.0).contains(&p), || format!("p = {p} is not between 0 and 1"))
}

/// What making a graph and writing it out take at their peak, rounded up.
const BYTES_PER_EDGE: u128 = 40;
const BYTES_PER_VERTEX: u128 = 24;

fn check_size(vertices: u128, edges: u128) -> Result<(), Error> {
    require(vertices <= MAX_VERTICES.into(), || {
        format!("{vertices} vertices are past the limit of {MAX_VERTICES}")
    })?;
    require(edges <= MAX_EDGES.into(), || {
        format!("{edges} edges are past the limit of {MAX_EDGES}")
    })?;
    // An allocation that fails later would abort the program, so the system is asked now.
    let bytes = BYTES_PER_EDGE * edges + BYTES_PER_VERTEX * vertices;
    let has_room = usize::try_from(bytes).is_ok_and(|bytes| {
        let mut probe = Vec::<u8>::new();
        let is_granted = probe.try_reserve_exact(bytes).is_ok();
        std::hint::black_box(probe);
        is_granted
    });
    require(has_room, || {
        format!("this graph needs about {} MiB of memory, which is not available", bytes >> 20)
    })
}
