//! A set of vertices of which a patch may know only a part. It asks no more than its use needs.

use bdvd_graph::bitmask::members;
use bdvd_patch::exchange::size;
use bdvd_patch::{Mask, Patch, Question, bit};
use bdvd_search::vertex::symbolic::{self, index};
use bdvd_search::{Members, Vertex};

use super::{Loops, Probe};

#[derive(Clone, Copy)]
pub struct PartialSet<'a> {
    probe: &'a Probe<'a>,
    /// Of the patch's vertices, it has all of `sure` and none outside `possible`.
    sure: Mask,
    possible: Mask,
    /// Any member outside the patch is adjacent to one of these.
    beyond: Mask,
    /// The vertices from whose neighbours it was made.
    sources: Mask,
    /// Whether marks have a say in it.
    reads_marks: bool,
}

impl<'a> PartialSet<'a> {
    pub fn empty(probe: &'a Probe<'a>) -> Self {
        Self { probe, sure: 0, possible: 0, beyond: 0, sources: 0, reads_marks: false }
    }

    pub fn neighbors(probe: &'a Probe<'a>, v: usize) -> Self {
        let sure = probe.patch.edges(v);
        let possible = sure | probe.patch.undecided(v, probe.open);
        Self {
            probe,
            sure,
            possible,
            beyond: probe.open & bit(v),
            sources: bit(v),
            reads_marks: false,
        }
    }

    pub fn heavy_part(self) -> Self {
        Self {
            sure: self.sure & self.probe.heavy,
            possible: self.possible & !self.probe.light,
            ..self
        }
    }

    pub fn free_part(self) -> Self {
        let Patch { marked, maybe_marked, .. } = *self.probe.patch;
        Self {
            sure: self.sure & !marked & !maybe_marked,
            possible: self.possible & !marked,
            reads_marks: true,
            ..self
        }
    }

    /// With the sources of both, for an operation on the two.
    fn made_with(self, other: Self) -> Self {
        Self {
            sources: self.sources | other.sources,
            reads_marks: self.reads_marks || other.reads_marks,
            ..self
        }
    }

    pub fn contains(self, v: usize) -> Result<bool, Question> {
        if self.possible & !self.sure & bit(v) == 0 {
            return Ok(self.sure & bit(v) != 0);
        }
        let Probe { patch, open, .. } = *self.probe;
        let source = members(patch.undecided(v, open) & self.sources).next();
        Err(match source {
            Some(source) => Question::Edge(source, v),
            None if self.reads_marks && patch.maybe_marked & bit(v) != 0 => Question::Marked(v),
            None => Question::Above(v, patch.d),
        })
    }

    fn exactly(self) -> Result<Mask, Question> {
        members(self.possible & !self.sure).try_for_each(|v| self.contains(v).map(drop))?;
        members(self.beyond).next().map_or(Ok(self.sure), |v| Err(self.probe.patch.closing(v)))
    }

    pub fn mask(self) -> Mask {
        self.probe.known(self.exactly(), self.sure)
    }

    fn lowest(self) -> Result<Option<usize>, Question> {
        let all = self.exactly()?;
        let later = members(all).fold(0, |later, v| later | self.probe.patch.vertices[v].later);
        match all & !later {
            several if size(several) > 1 => Err(Question::Lowest(several)),
            one => Ok(members(one).next()),
        }
    }

    fn chosen(self) -> Result<Option<usize>, Question> {
        let probe = self.probe;
        if self.sure == 0 {
            return self.exactly().map(|_| None);
        } else if let Err(question) = self.exactly() {
            probe.more_choices.borrow_mut().push((question, probe.reads.get()));
        }
        let (mut choices, place) = (probe.choices.borrow_mut(), probe.loops_entered.get());
        probe.loops_entered.set(place + 1);
        if place == choices.len() {
            choices.push((0, size(self.sure)));
        }
        Ok(members(self.sure).nth(choices[place].0))
    }
}

impl Iterator for PartialSet<'_> {
    type Item = Vertex;

    fn next(&mut self) -> Option<Vertex> {
        let probe = self.probe;
        if probe.question().is_some() {
            return None;
        }
        let v = match probe.loops.get() {
            Loops::Whole => probe.known(self.lowest(), None)?,
            Loops::OneChoice => {
                probe.known(std::mem::replace(self, Self::empty(probe)).chosen(), None)?
            }
        };
        (self.sure, self.possible) = (self.sure & !bit(v), self.possible & !bit(v));
        Some(symbolic::vertex(v))
    }
}

impl Members for PartialSet<'_> {
    fn size(self) -> usize {
        size(self.mask())
    }

    fn has(self, v: Vertex) -> bool {
        self.probe.known(self.contains(index(v)), false)
    }

    fn is_none(self) -> bool {
        self.sure == 0 && self.mask() == 0
    }

    fn with_vertex(self, v: Vertex) -> Self {
        Self { sure: self.sure | bit(index(v)), possible: self.possible | bit(index(v)), ..self }
    }

    fn emptied(self) -> Self {
        Self::empty(self.probe)
    }

    fn and(self, other: Self) -> Self {
        Self {
            sure: self.sure & other.sure,
            possible: self.possible & other.possible,
            beyond: if other.beyond == 0 { 0 } else { self.beyond },
            ..self.made_with(other)
        }
    }

    fn or(self, other: Self) -> Self {
        Self {
            sure: self.sure | other.sure,
            possible: self.possible | other.possible,
            beyond: self.beyond | other.beyond,
            ..self.made_with(other)
        }
    }

    fn minus(self, other: Self) -> Self {
        Self {
            sure: self.sure & !other.possible,
            possible: self.possible & !other.sure,
            ..self.made_with(other)
        }
    }
}
