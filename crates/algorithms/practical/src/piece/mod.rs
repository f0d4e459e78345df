//! The branch-and-reduce search of one component. A node tries the techniques, cheapest first.

mod branch;
mod examine;
mod forks;
mod relaxed;
mod shares;
mod turns;

use std::sync::Arc;

use bdvd_search::on_deep_stack;
use forks::Family;

use super::context::{Context, Stopped};
use super::cores::Cores;
use super::dolls::Dolls;
use super::dual::Dual;
use super::plex::PlexOfPiece;
use super::proof::Sum;
use super::reduce::Reducer;
use super::relaxation::Relaxation;
use super::subproblem::Subproblem;
use super::techniques::Technique::{self, LocalSearch, Packing};
use super::{DEEPEST_RECURSION, local_search, packing};

/// At a node, dynamic programming may take this many steps for each vertex before it gives up.
const TREEWIDTH_EFFORT: u64 = 20_000;
/// The tree can be as deep as the graph is large, so it moves to a new stack after this many levels.
const LEVELS_PER_STACK: usize = 1024;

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
    /// The vertex that the parent branched on, with its y and the relaxation's bound there.
    branch: Option<(u32, f64, f64)>,
}

/// How a node goes on.
enum Next {
    /// No better solution is left below this node.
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

type Listener<'a> = Box<dyn Fn(usize, Option<usize>) + Send + 'a>;

pub struct Piece<'a> {
    /// The piece before any decision.
    pub root: Subproblem,
    /// The same at the current node.
    instance: Subproblem,
    pub best: Option<Vec<u32>>,
    /// No solution is smaller than this.
    pub lower: usize,
    /// In a proof, the rows that show `lower` at the root.
    reason_for_lower: Sum,
    /// Only solutions smaller than this are of interest.
    cutoff: usize,
    /// A solution of this size ends the search.
    enough: usize,
    /// Is called with `lower` and the size of `best` whenever they may have changed.
    pub listener: Option<Listener<'a>>,
    reducer: Reducer,
    relaxation: Option<Relaxation>,
    dolls: Option<Dolls>,
    plex: Option<PlexOfPiece>,
    cores: Option<Cores>,
    /// The work to make `cores`, unless this piece is to have none.
    setup_of_cores: Option<u64>,
    dual: Option<Dual>,
    /// Whether the last turn of `dual` hardly raised the bound.
    has_dual_stalled: bool,
    /// `Context::work` when the search began.
    started: u64,
    /// The work since then at which the side searches of `turns` run next.
    next_turn: u64,
    family: Arc<Family>,
    /// A fork runs no side searches.
    is_fork: bool,
}

impl Piece<'_> {
    pub fn new(context: &mut Context, instance: Subproblem) -> Self {
        context.work += 500 + 5 * instance.size() as u64;
        Self {
            root: instance.clone(),
            reducer: Reducer::new(instance.len()),
            instance,
            best: None,
            lower: 0,
            reason_for_lower: Sum::default(),
            cutoff: usize::MAX,
            enough: 0,
            listener: None,
            relaxation: None,
            dolls: None,
            plex: None,
            cores: None,
            setup_of_cores: None,
            dual: None,
            has_dual_stalled: false,
            started: 0,
            next_turn: 0,
            family: Family::new(),
            is_fork: false,
        }
    }

    /// Cheap bounds on both sides, in case the search of this piece never starts.
    pub fn bound_quickly(&mut self, context: &mut Context) {
        let is_late = |context: &mut Context| context.spend(20 * self.root.size()).is_err();
        if context.uses(Packing) && !is_late(context) {
            let all: Vec<_> = self.root.vertices().collect();
            self.lower = packing::lower_bound(&self.root, &all, &mut self.reducer.near);
        } else if context.uses(Packing) {
            self.lower = packing::by_counting(&self.root);
        }
        if context.uses(LocalSearch) && !is_late(context) {
            self.best = Some(local_search::by_excess(&self.root));
        }
    }

    /// Looks for a minimum solution if there is one below `cutoff`. It stops early at a solution of at
    /// most `enough` vertices.
    pub fn solve(
        &mut self,
        context: &mut Context,
        cutoff: usize,
        enough: usize,
    ) -> Result<(), Stopped> {
        self.cutoff = cutoff.min(self.best.as_ref().map_or(usize::MAX, Vec::len));
        (self.enough, self.started) = (enough, context.work);
        self.setup_of_cores =
            context.uses(Technique::Cores).then(|| Cores::setup_work(&self.root)).flatten();
        let result = self.check_settled().and_then(|()| self.node(context, Path::default()));
        (self.relaxation, self.dolls, self.plex, self.dual) = (None, None, None, None);
        self.cores = None;
        match result {
            Ok(()) => {
                (self.lower, self.reason_for_lower) = (self.lower.max(self.cutoff), Sum::default())
            }
            Err(Exit::Settled) => {}
            Err(Exit::Stopped) => {
                let bound = packing::when_stopped(context, &self.root);
                self.lower = self.lower.max(bound.min(self.cutoff));
            }
        }
        context.justify(|proof| proof.leave_piece(self.lower, &self.reason_for_lower, &self.root));
        if matches!(result, Err(Exit::Stopped)) { Err(Stopped) } else { Ok(()) }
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

    /// Keeps `solution` if it is the best so far, and counts that for its `finder`.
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
        self.family.has_found(solution.len());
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

    /// A bound at the root holds for the whole piece. The reductions there assume a solution below the
    /// cutoff, so it cannot prove more than the cutoff.
    fn raise_lower(
        &mut self,
        path: &Path,
        bound: usize,
        reason: impl FnOnce() -> Sum,
    ) -> Result<(), Exit> {
        if path.depth == 0 && bound.min(self.cutoff) > self.lower {
            (self.lower, self.reason_for_lower) = (bound.min(self.cutoff), reason());
            return self.check_settled();
        }
        Ok(())
    }

    fn node(&mut self, context: &mut Context, path: Path) -> Result<(), Exit> {
        context.depth += 1;
        let result = if context.depth.is_multiple_of(LEVELS_PER_STACK) {
            // If there is no memory for a new stack, the run stops as it would at a time limit.
            let below = || Ok(self.search_node(context, path));
            on_deep_stack(DEEPEST_RECURSION, below).unwrap_or(Err(Exit::Stopped))
        } else {
            self.search_node(context, path)
        };
        context.depth -= 1;
        result
    }

    fn search_node(&mut self, context: &mut Context, mut path: Path) -> Result<(), Exit> {
        context.nodes += 1;
        self.hear_from_family()?;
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
        context.justify(|proof| proof.close(self.cutoff));
        self.instance.undo_to(start);
        Ok(())
    }
}
