//! A lower bound in linear memory, for pieces on which the simplex method is too slow.
//!
//! Let y(v) be 1 if the free vertex v stays, and z(e) be 1 if both ends of e do. The program
//! maximises Σ y, where z(uv) ≥ y(u) + y(v) − 1, the z at v add up to at most capacity(v) · y(v), and
//! the y around a kept vertex add up to at most its capacity.
//!
//! By weak duality, any non-negative multipliers of those rows give a bound. So the primal-dual method
//! of Chambolle and Pock, with diagonal step sizes, may stop at any time. It works in floats, and
//! `certified_bound` then works out the bound in integers.

use super::context::{Context, Stopped};
use super::subproblem::{Fate, Subproblem};

/// Multipliers are rounded down to multiples of 1 over this.
const SCALE: i128 = 1 << 24;
/// Multipliers are about this many times as large as the variables. So their steps are multiplied by
/// it, and those of the variables are divided by it.
const BALANCE: f32 = 0.2;
/// A step size is 1 over the sum of the entries in a row or column. Both have three ones for an edge.
const EDGE_STEP: f32 = 1.0 / 3.0;
/// `certified_bound` costs about as much as two steps, so it is called only after this many.
const STEPS_PER_CERTIFICATE: usize = 16;

struct Edge {
    ends: [usize; 2],
    z: f32,
    multiplier: f32,
}

#[derive(Clone, Copy, Default)]
struct Vertex {
    y: f32,
    /// 2·y − the previous y. The method measures each row's violation at this point.
    extrapolated: f32,
    multiplier: f32,
    /// The sum of the multipliers of its edges and of its kept neighbours.
    price: f32,
    /// The left side of its row: the z of its edges, or for a kept vertex the y around it.
    load: f32,
}

pub struct Dual {
    vertices: Vec<Vertex>,
    edges: Vec<Edge>,
    /// Each kept vertex with each of its free neighbours.
    kept_edges: Vec<[usize; 2]>,
}

impl Dual {
    /// Starts from the values that are optimal on a regular graph. There they give the bound by
    /// counting: the total excess, over the degree + excess that one deletion removes.
    pub fn new(instance: &Subproblem) -> Self {
        let (mut vertices, mut edges, mut kept_edges) = (Vec::new(), Vec::new(), Vec::new());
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
                    Fate::Kept => kept_edges.push(ends),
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
        kept_edges
            .iter()
            .for_each(|&[kept, free]| vertices[free].price += vertices[kept].multiplier);
        Self { vertices, edges, kept_edges }
    }

    /// The current y of each vertex, from 0 to 1.
    pub fn y(&self) -> Vec<f64> {
        self.vertices.iter().map(|vertex| vertex.y.into()).collect()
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
            let gain = 1.0 + instance.capacity(v) as f32 * vertex.multiplier - vertex.price;
            let moved = (vertex.y + gain * step_at(v) / BALANCE).clamp(0.0, 1.0);
            let y = if instance.is_free(v) { moved } else { 1.0 };
            *vertex =
                Vertex { y, extrapolated: 2.0 * y - vertex.y, price: 0.0, load: 0.0, ..*vertex };
        }
        for edge in &mut self.edges {
            let [a, b] = edge.ends.map(|end| self.vertices[end]);
            let gain = edge.multiplier - a.multiplier - b.multiplier;
            let z = (edge.z + gain * EDGE_STEP / BALANCE).clamp(0.0, 1.0);
            let extrapolated = 2.0 * z - std::mem::replace(&mut edge.z, z);
            let violation = a.extrapolated + b.extrapolated - 1.0 - extrapolated;
            edge.multiplier = (edge.multiplier + violation * EDGE_STEP * BALANCE).max(0.0);
            for end in edge.ends {
                self.vertices[end].price += edge.multiplier;
                self.vertices[end].load += extrapolated;
            }
        }
        for &[kept, free] in &self.kept_edges {
            self.vertices[kept].load += self.vertices[free].extrapolated;
        }
        for (v, vertex) in instance.vertices().zip(&mut self.vertices) {
            let violation = vertex.load - instance.capacity(v) as f32 * vertex.extrapolated;
            vertex.multiplier = (vertex.multiplier + violation * step_at(v) * BALANCE).max(0.0);
        }
        for &[kept, free] in &self.kept_edges {
            self.vertices[free].price += self.vertices[kept].multiplier;
        }
        Ok(())
    }

    /// A lower bound on the deletions that holds whatever the multipliers are. Each row is moved into
    /// the objective, times its multiplier. Then each y is set to 0 or 1, as its coefficient there
    /// prefers.
    fn certified_bound(&self, instance: &Subproblem) -> usize {
        let exact = |multiplier: f32| i128::from((multiplier * SCALE as f32) as u32);
        let multiplier_at = |v: usize| exact(self.vertices[v].multiplier);
        let own_row = |v: u32| i128::from(instance.capacity(v)) * multiplier_at(v as usize);
        let mut gain: Vec<i128> = instance.vertices().map(own_row).collect();
        let mut most_kept = 0;
        for &Edge { ends: [a, b], multiplier, .. } in &self.edges {
            // With this cap z has no positive coefficient, so the maximum has z = 0.
            let multiplier = exact(multiplier).min(multiplier_at(a) + multiplier_at(b));
            most_kept += multiplier;
            gain[a] -= multiplier;
            gain[b] -= multiplier;
        }
        self.kept_edges.iter().for_each(|&[kept, free]| gain[free] -= multiplier_at(kept));
        for (v, gain) in instance.vertices().zip(gain) {
            most_kept += match instance.fate(v) {
                Fate::Free => (SCALE + gain).max(0),
                Fate::Kept => gain,
                Fate::Deleted => 0,
            };
        }
        (instance.free_vertices().count() as i128 - most_kept.div_euclid(SCALE)).max(0) as usize
    }
}
