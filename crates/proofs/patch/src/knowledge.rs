//! What a patch says of two vertices: a value, or else a question that brings one closer.

use bdvd_graph::bitmask::members;

use super::{Mask, Patch, Question, Relation, bit};

impl Relation {
    /// Its truth by the edges and degrees of `patch`.
    pub fn on(self, patch: &Patch) -> Result<bool, Question> {
        let open = patch.open();
        let possible = |v| patch.edges(v) | patch.undecided(v, open);
        match self {
            Self::Similar(u, v) if u == v => Ok(true),
            Self::Similar(u, v) => {
                let is_lacking = |a, b| patch.edges(a) & !possible(b) != 0;
                let degrees_differ = patch.lo(u) > patch.hi(v) || patch.lo(v) > patch.hi(u);
                if is_lacking(u, v) || is_lacking(v, u) || degrees_differ {
                    return Ok(false);
                }
                patch.decide_edges(u, patch.edges(v), open)?;
                patch.decide_edges(v, patch.edges(u), open)?;
                members(open & (bit(u) | bit(v))).next().map_or(Ok(true), |w| Err(patch.closing(w)))
            }
            Self::Dominates(v, u) if v == u => Ok(true),
            Self::Dominates(v, u) => {
                let doubtful = patch.around(bit(u)) & !patch.around(bit(v)) & !patch.light();
                if doubtful & patch.heavy() & !possible(v) != 0 {
                    Ok(false)
                } else if let Some(w) = members(doubtful & !patch.heavy()).next() {
                    Err(Question::Above(w, patch.d))
                } else {
                    patch.decide_edges(v, doubtful, open)?;
                    if patch.is_closed(u) { Ok(true) } else { Err(patch.closing(u)) }
                }
            }
        }
    }
}

impl Patch {
    fn decide_edges(&self, v: usize, others: Mask, open: Mask) -> Result<(), Question> {
        let undecided = members(self.undecided(v, open) & others).next();
        undecided.map_or(Ok(()), |u| Err(Question::Edge(v, u)))
    }

    /// The number of common neighbours. It is known once one of the two is closed, and the other's
    /// edges to its neighbours are decided.
    pub fn common_count(&self, u: usize, v: usize) -> Result<usize, Question> {
        let open = self.open();
        let (closed, other) = if self.is_closed(v) { (v, u) } else { (u, v) };
        self.decide_edges(other, self.edges(closed), open)?;
        if !self.is_closed(closed) {
            return Err(self.closing(closed));
        }
        Ok((self.edges(u) & self.edges(v)).count_ones() as usize)
    }
}
