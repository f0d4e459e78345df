//! A lower bound in linear memory, from the dual of a linear program that is never solved whole.
//!
//! Let y(v) be 1 if the free vertex v stays, and z(e) be 1 if both ends of e do. The program
//! maximises Σ y, where z(uv) ≥ y(u) + y(v) − 1, the z at v add up to at most capacity(v) · y(v), and
//! the y around a kept vertex add up to at most its capacity. Any multipliers of those rows give a
//! bound, so a first-order method (Chambolle and Pock's, with diagonal steps) may stop at any time.
//! It works in floats, and `certified_bound` then works in integers.

use super::context::{Context, Stopped};
use super::subproblem::{Fate, Subproblem};

/// Multipliers are rounded down to multiples of 1 over this.
const SCALE: i128 = 1 << 24;
/// Multipliers are about this much smaller than the variables, and so are their steps.
const BALANCE: f32 = 0.2;
/// An edge's row has three entries, and so has its column.
const EDGE_STEP: f32 = 1.0 / 3.0;
/// A certificate costs about as much as two steps.
const STEPS_PER_CERTIFICATE: usize = 16;

struct Edge {
    ends: [usize; 2],
    z: f32,
    multiplier: f32,
}

#[derive(Clone, Copy, Default)]
struct Vertex {
    y: f32,
    /// y, carried on by its last step.
    ahead: f32,
    multiplier: f32,
    /// What the rows around it take from its worth.
    price: f32,
    /// How much of its capacity is used.
    load: f32,
}

pub struct Dual {
    vertices: Vec<Vertex>,
    edges: Vec<Edge>,
    /// Each kept vertex with each of its free neighbours.
    ties: Vec<[usize; 2]>,
}

impl Dual {
    /// Starts from the multipliers that are best on a regular graph, where they count edges.
    pub fn new(instance: &Subproblem) -> Self {
        let (mut vertices, mut edges, mut ties) = (Vec::new(), Vec::new(), Vec::new());
        for v in instance.vertices() {
            let (degree, excess) = (instance.degree(v) as f32, instance.excess(v) as f32);
            let (y, multiplier) = match instance.is_heavy(v) {
                true => (degree / (degree + excess), 1.0 / (degree + excess)),
                false => (1.0, 0.0),
            };
            vertices.push(Vertex { y, multiplier, ..Vertex::default() });
        }
        for v in instance.vertices() {
            for ends in instance.free_neighbors(v).map(|u| [v as usize, u as usize]) {
                match instance.fate(v) {
                    Fate::Kept => ties.push(ends),
                    Fate::Free if ends[0] < ends[1] => {
                        let [a, b]: [Vertex; 2] = ends.map(|end| vertices[end]);
                        let z = (a.y + b.y - 1.0).max(0.0);
                        edges.push(Edge { ends, z, multiplier: a.multiplier + b.multiplier });
                    }
                    _ => {}
                }
            }
        }
        for edge in &edges {
            edge.ends.iter().for_each(|&end| vertices[end].price += edge.multiplier);
        }
        ties.iter().for_each(|&[kept, free]| vertices[free].price += vertices[kept].multiplier);
        Self { vertices, edges, ties }
    }

    /// How far the program lets `v` stay.
    pub fn y(&self, v: u32) -> f64 {
        self.vertices[v as usize].y.into()
    }

    /// Goes on for about `effort` steps of work, and returns the best bound on the way.
    pub fn improve(&mut self, context: &mut Context, instance: &Subproblem, effort: u64) -> usize {
        let (mut best, end) = (self.certified_bound(instance), context.work + effort);
        while context.work < end {
            let result = (0..STEPS_PER_CERTIFICATE).try_for_each(|_| self.step(context, instance));
            best = best.max(self.certified_bound(instance));
            if result.is_err() {
                break;
            }
        }
        best
    }

    fn step(&mut self, context: &mut Context, instance: &Subproblem) -> Result<(), Stopped> {
        context.spend(4 * instance.size())?;
        let step_at = |v| 1.0 / (instance.degree(v) + instance.capacity(v).abs() + 1) as f32;
        for (v, vertex) in instance.vertices().zip(&mut self.vertices) {
            let worth = 1.0 + instance.capacity(v) as f32 * vertex.multiplier - vertex.price;
            let moved = (vertex.y + worth * step_at(v) / BALANCE).clamp(0.0, 1.0);
            let y = if instance.is_free(v) { moved } else { 1.0 };
            *vertex = Vertex { y, ahead: 2.0 * y - vertex.y, price: 0.0, load: 0.0, ..*vertex };
        }
        for edge in &mut self.edges {
            let [a, b] = edge.ends.map(|end| self.vertices[end]);
            let worth = edge.multiplier - a.multiplier - b.multiplier;
            let z = (edge.z + worth * EDGE_STEP / BALANCE).clamp(0.0, 1.0);
            let ahead = 2.0 * z - std::mem::replace(&mut edge.z, z);
            let violation = a.ahead + b.ahead - 1.0 - ahead;
            edge.multiplier = (edge.multiplier + violation * EDGE_STEP * BALANCE).max(0.0);
            for end in edge.ends {
                self.vertices[end].price += edge.multiplier;
                self.vertices[end].load += ahead;
            }
        }
        for &[kept, free] in &self.ties {
            self.vertices[kept].load += self.vertices[free].ahead;
        }
        for (v, vertex) in instance.vertices().zip(&mut self.vertices) {
            let violation = vertex.load - instance.capacity(v) as f32 * vertex.ahead;
            vertex.multiplier = (vertex.multiplier + violation * step_at(v) * BALANCE).max(0.0);
        }
        for &[kept, free] in &self.ties {
            self.vertices[free].price += self.vertices[kept].multiplier;
        }
        Ok(())
    }

    /// The deletions that weak duality proves, whatever the multipliers are.
    fn certified_bound(&self, instance: &Subproblem) -> usize {
        let exact = |multiplier: f32| i128::from((multiplier * SCALE as f32) as u32);
        let multiplier_at = |v: usize| exact(self.vertices[v].multiplier);
        let capacity_worth = |v: u32| i128::from(instance.capacity(v)) * multiplier_at(v as usize);
        let mut worth: Vec<i128> = instance.vertices().map(capacity_worth).collect();
        let mut most_kept = 0;
        for &Edge { ends: [a, b], multiplier, .. } in &self.edges {
            // Up to this, z has no worth of its own.
            let multiplier = exact(multiplier).min(multiplier_at(a) + multiplier_at(b));
            most_kept += multiplier;
            worth[a] -= multiplier;
            worth[b] -= multiplier;
        }
        self.ties.iter().for_each(|&[kept, free]| worth[free] -= multiplier_at(kept));
        for (v, worth) in instance.vertices().zip(worth) {
            most_kept += match instance.fate(v) {
                Fate::Free => (SCALE + worth).max(0),
                Fate::Kept => worth,
                Fate::Deleted => 0,
            };
        }
        (instance.free_vertices().count() as i128 - most_kept.div_euclid(SCALE)).max(0) as usize
    }
}
