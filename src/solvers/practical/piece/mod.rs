//! The branch-and-reduce search of one component. A node tries the techniques, cheapest first.

mod relaxed;
mod turns;

use super::context::{Context, Stopped};
use super::dolls::Dolls;
use super::instance::{Instance, Status};
use super::reduce::Reducer;
use super::relaxation::{self, Relaxation};
use super::techniques::Technique::{self, *};
use super::{components, domination, local_search, marks, packing, treewidth};

/// Dynamic programming may take this many steps for each vertex, before anything else is tried.
const TREEWIDTH_EFFORT: u64 = 20_000;
/// Its memory grows with its steps, by less than a byte for each.
const MOST_TREEWIDTH_EFFORT: u64 = 1 << 29;
/// Why a search ends before its tree does.
enum Exit {
    Stopped,
    /// The best solution is known to be minimum, or is good enough.
    Settled,
}

impl From<Stopped> for Exit {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}

/// What a node passes down.
#[derive(Clone, Copy, Default)]
struct Path {
    depth: usize,
    /// The length of the trail when the instance was last reduced.
    reduced: Option<usize>,
    /// Dynamic programming gave up on this many vertices.
    too_wide: Option<usize>,
    /// The vertex just branched on, its y, and the bound before.
    branch: Option<(u32, f64, f64)>,
}

/// How a node goes on.
enum Next {
    Closed,
    /// Vertices were decided, so the reductions may apply again.
    Again,
    OnStar,
    OnVertex {
        v: u32,
        y: f64,
        bound: f64,
    },
}

type Listener<'a> = Box<dyn Fn(usize, Option<usize>) + 'a>;

pub struct Piece<'a> {
    root: Instance,
    instance: Instance,
    pub best: Option<Vec<u32>>,
    /// No solution is smaller than this.
    pub lower: usize,
    /// Only solutions smaller than this are of interest.
    cutoff: usize,
    /// A solution of this size ends the search.
    enough: usize,
    /// Hears `lower` and the size of `best` as they move.
    pub listener: Option<Listener<'a>>,
    reducer: Reducer,
    relaxation: Option<Relaxation>,
    dolls: Option<Dolls>,
    /// The work at the start, and at which the searches beside the tree get their next turn.
    started: u64,
    next_turn: u64,
}

impl Piece<'_> {
    pub fn new(context: &mut Context, instance: Instance) -> Self {
        let (reducer, root, cutoff) = (Reducer::new(instance.len()), instance.clone(), usize::MAX);
        let (best, lower, enough, listener, relaxation, dolls, started, next_turn) =
            Default::default();
        context.work += 500 + 5 * root.size() as u64;
        Self {
            root,
            instance,
            best,
            lower,
            cutoff,
            enough,
            listener,
            reducer,
            relaxation,
            dolls,
            started,
            next_turn,
        }
    }

    /// Cheap bounds on both sides, in case the search of this piece never starts.
    pub fn estimate(&mut self, context: &mut Context) {
        if context.uses(Packing) {
            let all: Vec<_> = self.root.vertices().collect();
            self.lower = packing::lower_bound(&self.root, &all, &mut self.reducer.near);
        }
        if context.uses(LocalSearch) {
            self.best = Some(local_search::by_excess(&self.root));
        }
    }

    /// Looks for a minimum solution if there is one below `cutoff`, but settles for `enough`.
    pub fn solve(
        &mut self,
        context: &mut Context,
        cutoff: usize,
        enough: usize,
    ) -> Result<(), Stopped> {
        self.cutoff = cutoff.min(self.best.as_ref().map_or(usize::MAX, Vec::len));
        (self.enough, self.started) = (enough, context.work);
        let result = self.check_settled().and_then(|()| self.node(context, Path::default()));
        (self.relaxation, self.dolls) = (None, None);
        match result {
            Ok(()) => self.lower = self.lower.max(self.cutoff),
            Err(Exit::Settled) => {}
            Err(Exit::Stopped) => return Err(Stopped),
        }
        Ok(())
    }

    fn check_settled(&self) -> Result<(), Exit> {
        let size = self.best.as_ref().map(Vec::len);
        if let Some(listener) = &self.listener {
            listener(self.lower, size);
        }
        if self.lower >= self.cutoff || size.is_some_and(|size| size <= self.enough) {
            Err(Exit::Settled)
        } else {
            Ok(())
        }
    }

    fn offer(
        &mut self,
        context: &mut Context,
        solution: Vec<u32>,
        finder: Option<Technique>,
    ) -> Result<(), Exit> {
        if self.best.as_ref().is_some_and(|best| best.len() <= solution.len()) {
            return Ok(());
        }
        finder.into_iter().for_each(|technique| context.count(technique, 1));
        self.cutoff = self.cutoff.min(solution.len());
        self.best = Some(solution);
        self.check_settled()
    }

    /// Offers the deletions so far together with `rest`.
    fn complete(
        &mut self,
        context: &mut Context,
        mut rest: Vec<u32>,
        finder: Option<Technique>,
    ) -> Result<(), Exit> {
        rest.extend(self.instance.deleted_vertices());
        self.offer(context, rest, finder)
    }

    /// A bound at the root holds for the piece, unless it rests on the cutoff and passes it.
    fn raise_lower(&mut self, path: &Path, bound: usize) -> Result<(), Exit> {
        if path.depth == 0 && bound.min(self.cutoff) > self.lower {
            self.lower = bound.min(self.cutoff);
            return self.check_settled();
        }
        Ok(())
    }

    fn node(&mut self, context: &mut Context, mut path: Path) -> Result<(), Exit> {
        context.nodes += 1;
        let start = self.instance.trail.len();
        let next = loop {
            match self.examine(context, &mut path)? {
                Next::Again => {}
                next => break next,
            }
        };
        let below = Path { depth: path.depth + 1, branch: None, ..path };
        match next {
            Next::OnStar => self.branch_on_star(context, below)?,
            Next::OnVertex { v, y, bound } => {
                self.branch_on_vertex(context, v, y, Path { branch: Some((v, y, bound)), ..below })?
            }
            Next::Closed | Next::Again => {}
        }
        self.instance.undo_to(start);
        Ok(())
    }

    // Out of line, so that its many locals are not in every level of the recursion.
    #[inline(never)]
    fn examine(&mut self, context: &mut Context, path: &mut Path) -> Result<Next, Exit> {
        if !self.reducer.run(context, &mut self.instance, path.reduced, self.cutoff)? {
            return Ok(Next::Closed);
        }
        path.reduced = Some(self.instance.trail.len());
        if !self.instance.vertices().any(|v| self.instance.is_heavy(v)) {
            self.complete(context, Vec::new(), None)?;
            return Ok(Next::Closed);
        } else if self.instance.deleted + 1 >= self.cutoff {
            return Ok(Next::Closed);
        } else if ![Components, Packing, Treewidth, Relaxation, Dolls, LocalSearch]
            .iter()
            .any(|&t| context.uses(t))
        {
            return Ok(Next::OnStar);
        }
        context.spend(4 * self.instance.size())?;
        let mut parts =
            components::split(&self.instance, &mut self.reducer.near, context.uses(Components));
        // Once there is a relaxation, the weaker bound only costs time.
        let packs = context.uses(Packing) && self.relaxation.is_none();
        let bound_of = |part: &Vec<u32>| {
            if packs {
                packing::lower_bound(&self.instance, part, &mut self.reducer.near).max(1)
            } else {
                1
            }
        };
        let bounds: Vec<usize> = parts.iter().map(bound_of).collect();
        let bound = self.instance.deleted + bounds.iter().sum::<usize>();
        context.count(Packing, usize::from(packs && bound >= self.cutoff));
        self.raise_lower(path, bound)?;
        if bound >= self.cutoff {
            return Ok(Next::Closed);
        }
        let Some(largest) = parts.pop() else { return Ok(Next::Closed) };
        if !parts.is_empty() {
            return self.solve_apart(context, &parts, &bounds, self.cutoff - bound);
        }
        if context.uses(Treewidth)
            && path.too_wide.is_none_or(|size| 10 * largest.len() <= 8 * size)
        {
            let effort = TREEWIDTH_EFFORT * largest.len() as u64;
            if let Some(rest) = treewidth::solve(
                context,
                &self.instance,
                &largest,
                effort.min(MOST_TREEWIDTH_EFFORT),
            )? {
                context.count(Treewidth, 1);
                self.complete(context, rest, None)?;
                return Ok(Next::Closed);
            }
            path.too_wide = Some(largest.len());
        }
        self.take_turns(context)?;
        if context.uses(Relaxation) && self.root.len() <= relaxation::MOST_VERTICES {
            return self.relax(context, path);
        }
        Ok(Next::OnStar)
    }

    /// Solves the smaller components exactly and decides their vertices. The largest stays here,
    /// with its warm relaxation. `gap` is the cutoff less the sum of all bounds.
    fn solve_apart(
        &mut self,
        context: &mut Context,
        parts: &[Vec<u32>],
        bounds: &[usize],
        mut gap: usize,
    ) -> Result<Next, Exit> {
        for (part, &bound) in parts.iter().zip(bounds) {
            context.count(Components, 1);
            let mut piece = Piece::new(context, self.instance.extract(part));
            piece.lower = bound;
            piece.solve(context, bound + gap, 0)?;
            let Some(best) = piece.best.filter(|best| best.len() < bound + gap) else {
                return Ok(Next::Closed);
            };
            gap -= best.len() - bound;
            best.iter().for_each(|&index| self.instance.delete(part[index as usize]));
            for &v in part {
                if self.instance.is_free(v) {
                    self.instance.keep(v);
                }
            }
        }
        Ok(Next::Again)
    }

    fn branch_on_vertex(
        &mut self,
        context: &mut Context,
        v: u32,
        y: f64,
        below: Path,
    ) -> Result<(), Exit> {
        context.parents += 1;
        let start = self.instance.trail.len();
        for status in
            if y > 0.5 { [Status::Kept, Status::Deleted] } else { [Status::Deleted, Status::Kept] }
        {
            if status == Status::Kept && context.uses(Domination) {
                let followers = domination::dominated_by(&self.instance, v, &mut self.reducer.near);
                context.count(Domination, followers.len());
                followers.into_iter().for_each(|u| self.instance.keep(u));
            }
            context.count(Marks, usize::from(status == Status::Kept));
            self.instance.decide(v, status);
            self.node(context, below)?;
            self.instance.undo_to(start);
        }
        Ok(())
    }

    fn branch_on_star(&mut self, context: &mut Context, below: Path) -> Result<(), Exit> {
        let star = marks::smallest_star(&self.instance).unwrap_or_default();
        *context.stars.entry(star.len()).or_default() += 1;
        context.parents += u64::from(!star.is_empty());
        for v in star {
            let start = self.instance.trail.len();
            self.instance.delete(v);
            self.node(context, below)?;
            self.instance.undo_to(start);
            if context.uses(Marks) {
                context.count(Marks, 1);
                self.instance.keep(v);
            }
        }
        Ok(())
    }
}
