//! A patch as a [`View`], on which a rule's own code runs.
//!
//! When the rule reads something that the patch does not know, the probe notes the question and
//! makes up a value. The result of such a run is thrown away.

mod partial_set;

use std::cell::{Cell, RefCell};

use bdvd_graph::bitmask::members;
use bdvd_patch::exchange::size;
use bdvd_patch::{Mask, Patch, Question, Relation, bit};
use bdvd_search::vertex::symbolic::{self, index};
use bdvd_search::{Set, Storage, Vertex, View, set_of};

use self::partial_set::PartialSet;

/// A rule that reads more than this is taken to be in an endless loop.
const MOST_READS: usize = 1_000_000;

/// How a loop over a set goes.
#[derive(Clone, Copy, PartialEq)]
pub enum Loops {
    /// As in the real search: over every member, from the lowest.
    Whole,
    /// Over one member only, which `choices` names. See `earlier.rs`.
    OneChoice,
}

pub struct Probe<'a> {
    pub patch: &'a Patch,
    pub open: Mask,
    pub heavy: Mask,
    pub light: Mask,
    pub loops: Cell<Loops>,
    /// For each loop of a run: which member it takes, and how many there are.
    pub choices: RefCell<Vec<(usize, usize)>>,
    pub loops_entered: Cell<usize>,
    /// Questions that may bring more members to choose from, each with the reads before it.
    pub more_choices: RefCell<Vec<(Question, usize)>>,
    question: Cell<Option<Question>>,
    pub reads: Cell<usize>,
    /// The vertices whose degree or neighbours were read, and those whose neighbours' degrees were.
    pub read: Cell<(Mask, Mask)>,
}

impl<'a> Probe<'a> {
    /// Only the newest probe of a thread may be used.
    pub fn new(patch: &'a Patch) -> Self {
        symbolic::set_order(patch.vertices.iter().map(|vertex| vertex.later));
        Self {
            patch,
            open: patch.open(),
            heavy: patch.heavy(),
            light: patch.light(),
            loops: Cell::new(Loops::Whole),
            choices: RefCell::default(),
            loops_entered: Cell::new(0),
            more_choices: RefCell::default(),
            question: Cell::new(None),
            reads: Cell::new(0),
            read: Cell::new((0, 0)),
        }
    }

    pub fn restart(&self) {
        self.question.set(None);
        self.loops_entered.set(0);
        self.reads.set(0);
        self.read.set((0, 0));
    }

    /// The first thing that this run needed and did not get.
    pub fn question(&self) -> Option<Question> {
        let comparison = symbolic::take_unanswered();
        let comparison = comparison.map(|(u, v)| Question::Lowest(bit(u) | bit(v)));
        self.question.set(self.question.get().or(comparison));
        self.question.get()
    }

    /// The known value, or else `made_up`.
    pub fn known<T>(&self, value: Result<T, Question>, made_up: T) -> T {
        self.reads.set(self.reads.get() + 1);
        assert!(self.reads.get() < MOST_READS, "the rule does not end");
        value.unwrap_or_else(|question| {
            self.question.set(self.question().or(Some(question)));
            made_up
        })
    }

    fn note_read(&self, vertices: Mask, with_neighbors: Mask) {
        let (own, around) = self.read.get();
        self.read.set((own | vertices, around | with_neighbors));
    }

    /// The greatest distance from vertex 0 at which this run has read anything.
    pub fn reach(&self) -> usize {
        let (distances, (own, around)) = (self.patch.distances(bit(0)), self.read.get());
        let further = members(around).map(|v| distances[v].saturating_add(1));
        members(own).map(|v| distances[v]).chain(further).max().unwrap_or(0)
    }

    pub fn is_above(&self, v: usize, degree: usize) -> Result<bool, Question> {
        let is_known = self.patch.lo(v) > degree || self.patch.hi(v) <= degree;
        if is_known { Ok(self.patch.lo(v) > degree) } else { Err(Question::Above(v, degree)) }
    }

    /// A relation that fails can do so in a great many ways, so the question is only whether it does.
    fn holds(&self, relation: Relation) -> bool {
        let told = self.patch.told.iter().find(|(other, _)| *other == relation);
        let value = told.map_or_else(|| relation.on(self.patch), |&(_, is_true)| Ok(is_true));
        self.known(value.or(Err(Question::Whether(relation))), false)
    }
}

impl<'a> View for &'a Probe<'a> {
    fn d(self) -> usize {
        self.patch.d
    }

    fn degree(self, v: Vertex) -> usize {
        let (v, lo) = (index(v), self.patch.lo(index(v)));
        self.note_read(bit(v), 0);
        self.known(self.is_above(v, lo).map(|_| lo), lo)
    }

    fn is_heavy(self, v: Vertex) -> bool {
        self.note_read(bit(index(v)), 0);
        self.known(self.is_above(index(v), self.patch.d), false)
    }

    fn adjacent(self, u: Vertex, v: Vertex) -> bool {
        // Either end tells, so the nearer one counts as read.
        if self.loops.get() == Loops::Whole {
            let distances = self.patch.distances(bit(0));
            self.note_read(bit(std::cmp::min_by_key(index(u), index(v), |&w| distances[w])), 0);
        }
        self.known(PartialSet::neighbors(self, index(u)).contains(index(v)), false)
    }

    fn neighbors(self, v: Vertex) -> Set<Self> {
        self.note_read(bit(index(v)), 0);
        set_of(PartialSet::neighbors(self, index(v)))
    }

    fn heavy_neighbors(self, v: Vertex) -> Set<Self> {
        self.note_read(0, bit(index(v)));
        set_of(PartialSet::neighbors(self, index(v)).heavy_part())
    }

    fn closed(self, v: Vertex) -> Set<Self> {
        self.neighbors(v).with([v])
    }

    fn common_count(self, u: Vertex, v: Vertex) -> usize {
        let (u, v) = (index(u), index(v));
        self.note_read(bit(u) | bit(v), 0);
        self.known(self.patch.common_count(u, v), size(self.patch.edges(u) & self.patch.edges(v)))
    }

    fn have_same_neighbors(self, u: Vertex, v: Vertex) -> bool {
        self.note_read(bit(index(u)) | bit(index(v)), 0);
        self.holds(Relation::similar(index(u), index(v)))
    }

    fn dominates(self, v: Vertex, u: Vertex) -> bool {
        // The heavy vertices of N[u] tell whether they are adjacent to v.
        self.note_read(0, bit(index(u)));
        self.holds(Relation::Dominates(index(v), index(u)))
    }

    fn dominators(self, u: Vertex) -> Set<Self> {
        self.note_read(0, bit(index(u)));
        let heavy = self.closed(u).into_iter().heavy_part().mask();
        let sets = members(heavy).map(|w| self.closed(symbolic::vertex(w)));
        sets.reduce(|a, b| a & b).map_or(set_of(self.no_members()), |common| common.without([u]))
    }

    /// A rule gets a vertex only from the neighbours of one that it has read, so this is within its reach.
    fn is_marked(self, v: Vertex) -> bool {
        let v = index(v);
        let is_known = self.patch.maybe_marked & bit(v) == 0;
        self.known(
            if is_known { Ok(self.patch.is_marked(v)) } else { Err(Question::Marked(v)) },
            false,
        )
    }

    fn free(self, set: Set<Self>) -> Set<Self> {
        set_of(set.into_iter().free_part())
    }
}

impl<'a> Storage for &'a Probe<'a> {
    type Members = PartialSet<'a>;

    fn no_members(self) -> Self::Members {
        PartialSet::empty(self)
    }
}
