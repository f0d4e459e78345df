//! The open vertices on which a search for a clique has to branch, after Li, Jiang and Manyà, "On minimization of the number
//! of branches in branch-and-bound algorithms for the maximum clique problem" (2017).
//!
//! A *class* has no edge, so a clique has at most one of its vertices. To show that no clique has more than r vertices, we
//! fill r classes greedily. A vertex v that is left over is *absorbed* if no clique has both v and a vertex from each of
//! some classes, since v then adds nothing to what those allow. That *spends* them. Only the rest need a branch.

use bdvd_graph::Bitset;

/// Up to this mean size of a class, moving vertices between classes saves more than it costs.
const LARGEST_TO_RECOLOUR: usize = 4;

/// Vertices are taken from the highest down, which is from the densest part of the graph outwards.
pub struct Colouring<const W: usize> {
    classes: Vec<Bitset<W>>,
    class_of: Vec<usize>,
    /// In an attempt to absorb: each vertex that has to join, and the vertices that this rules out.
    trail: Vec<(usize, Bitset<W>)>,
    pub absorbed: usize,
    pub work: usize,
}

impl<const W: usize> Colouring<W> {
    pub fn new(vertices: usize) -> Self {
        Self {
            classes: Vec::new(),
            class_of: vec![0; vertices],
            trail: Vec::new(),
            absorbed: 0,
            work: 0,
        }
    }

    /// Some vertices without which `open` has no clique of more than `most`.
    #[inline(always)]
    pub fn branches(&mut self, around: &[Bitset<W>], open: Bitset<W>, most: usize) -> Bitset<W> {
        let mut rest = self.colour(around, open, most);
        if (open - rest).len() <= LARGEST_TO_RECOLOUR * most {
            for v in rest.iter_down() {
                rest.flip_if(v, self.recolour(around, v, open - rest));
            }
        }
        let mut unspent = open - rest;
        for v in rest.iter_down() {
            if let Some(spent) = self.absorb(around, v, unspent) {
                unspent = unspent - spent;
                rest.flip(v);
                self.absorbed += 1;
            }
        }
        rest
    }

    /// Returns the vertices that are left over.
    #[inline(always)]
    fn colour(&mut self, around: &[Bitset<W>], mut rest: Bitset<W>, most: usize) -> Bitset<W> {
        self.work += rest.len() * (5 + W);
        self.classes.clear();
        while self.classes.len() < most && !rest.is_empty() {
            let (mut class, mut fitting) = (Bitset::EMPTY, rest);
            while let Some(v) = fitting.last() {
                class.flip(v);
                self.class_of[v] = self.classes.len();
                fitting = fitting - around[v] - class;
            }
            rest = rest - class;
            self.classes.push(class);
        }
        rest
    }

    /// Takes the class of its highest vertex out of `vertices`.
    #[inline(always)]
    fn pop_class(&mut self, vertices: &mut Bitset<W>) -> Option<usize> {
        let index = self.class_of[vertices.last()?];
        *vertices = *vertices - self.classes[index];
        self.work += 8 + 2 * W;
        Some(index)
    }

    #[inline(always)]
    fn put(&mut self, v: usize, index: usize) {
        self.classes[index].flip(v);
        self.class_of[v] = index;
    }

    /// Puts `v` into a class in which it has no neighbour, or one that can move to another class. Returns whether it could.
    #[inline(always)]
    fn recolour(&mut self, around: &[Bitset<W>], v: usize, coloured: Bitset<W>) -> bool {
        let mut homes = coloured - around[v];
        while let Some(home) = self.pop_class(&mut homes) {
            let mut neighbors = self.classes[home] & around[v];
            let Some(u) = neighbors.pop_first().map(|u| u as usize) else {
                self.put(v, home);
                return true;
            };
            let mut others = coloured - self.classes[home] - around[u];
            while neighbors.is_empty()
                && let Some(other) = self.pop_class(&mut others)
            {
                if (self.classes[other] & around[u]).is_empty() {
                    self.classes[home].flip(u);
                    self.put(u, other);
                    self.put(v, home);
                    return true;
                }
            }
        }
        false
    }

    /// By unit propagation: `v` joins, and then each vertex that is the last `possible` one of its class, until a class has
    /// none. Returns the classes that led to that.
    #[inline(always)]
    fn absorb(
        &mut self,
        around: &[Bitset<W>],
        v: usize,
        mut possible: Bitset<W>,
    ) -> Option<Bitset<W>> {
        self.trail.clear();
        self.trail.push((v, Bitset::EMPTY));
        let mut done = 0;
        while let Some(&(joined, _)) = self.trail.get(done) {
            let mut lost = possible - around[joined];
            lost.flip_if(joined, lost.contains(joined));
            self.trail[done].1 = lost;
            (possible, done) = (possible & around[joined], done + 1);
            while let Some(index) = self.pop_class(&mut lost) {
                let left = self.classes[index] & possible;
                match left.len() {
                    0 => return Some(self.with_reasons(self.classes[index])),
                    1 => self.trail.push((left.last()?, Bitset::EMPTY)),
                    _ => {}
                }
            }
        }
        None
    }

    /// Adds the class of each vertex of the trail that ruled out one of `classes`. The first has no class.
    #[inline(always)]
    fn with_reasons(&self, mut classes: Bitset<W>) -> Bitset<W> {
        for &(joined, lost) in self.trail[1..].iter().rev() {
            if !(lost & classes).is_empty() {
                classes = classes | self.classes[self.class_of[joined]];
            }
        }
        classes
    }
}
