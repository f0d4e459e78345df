//! The shares of a piece's work that go to the search for a plex on bitsets, to the cores and to the Russian dolls.
//!
//! Each is by far the fastest on some graphs, and useless on others. So its share depends on how it is getting on, and no
//! search ever has none. A *share* is its work over that of the *others*: the tree and the searches of `turns`.

use super::turns::LEAST_PASSES;
use super::{Exit, Piece};
use crate::context::Context;
use crate::cores::Cores;
use crate::plex::{self, PlexOfPiece};
use crate::progress::Progress;
use crate::techniques::Technique::{Bitsets, Relaxation};

/// While nothing speaks for a search.
const SMALL_SHARE: f64 = 1.0 / 16.0;
/// If it is expected to finish within this share. Should another search have been about to finish, the piece
/// takes five times as long as it had to.
const SHARE_TO_FINISH: f64 = 4.0;
/// For the bitsets, while the tree has little hope: it has no relaxation, or the bounds are further apart than there are
/// vertices that stay.
const LARGE_SHARE: f64 = 32.0;
/// For a vertex cover, either the bitsets or the cores lead. Nothing foretells when the cores will finish, so they get more
/// as the second.
const LEADING_SHARE: f64 = 16.0;
const SHARE_BESIDE_BITSETS: f64 = 2.0;
const SHARE_BESIDE_CORES: f64 = 1.0;
/// To lead, the bitsets have to be expected to finish within so many times the work of the others.
const REACH: f64 = 2000.0;
/// The bounds are *far* apart if they differ by more than one in this many of the vertices that stay. A large piece is then
/// unlikely to be closed, and the cores leave most of the work to the dual and to local search.
const FAR: usize = 8;
const SHARE_BESIDE_BOUNDS: f64 = 0.5;

fn is_about_to_finish(progress: &Progress, others: f64) -> bool {
    progress.expected_work() <= SHARE_TO_FINISH * others
}

/// For their next turn, after the piece has taken `spent` in all. They start their current doll anew in each.
pub(super) fn effort_of_dolls(
    context: &Context,
    progress: &Progress,
    spent: u64,
    least: u64,
) -> u64 {
    let others = spent.saturating_sub(progress.work).max(least) as f64;
    let effort = match is_about_to_finish(progress, others) {
        _ if !context.uses(Relaxation) => SHARE_TO_FINISH * others,
        true => progress.expected_work(),
        false => 0.0,
    };
    effort.max(SMALL_SHARE * others) as u64
}

impl Piece<'_> {
    fn work_of_others(&self, context: &Context) -> f64 {
        (context.work - self.started).max(LEAST_PASSES * self.root.size() as u64) as f64
    }

    fn are_bounds_far(&self) -> bool {
        FAR * self.cutoff.saturating_sub(self.lower) > self.root.len().saturating_sub(self.cutoff)
    }

    fn do_bitsets_lead(&self, others: f64) -> bool {
        // Until there is a core, the partition into cliques may have given the optimum.
        let may_be_tight =
            self.cores.as_ref().is_some_and(|cores| !cores.has_found_one) && !self.are_bounds_far();
        !may_be_tight
            && self
                .plex
                .as_ref()
                .is_some_and(|plex| plex.progress.expected_work() <= REACH * others)
    }

    fn share_of_plex(&self, context: &Context, others: f64) -> f64 {
        if self.root.is_vertex_cover() {
            return if self.do_bitsets_lead(others) { LEADING_SHARE } else { SHARE_BESIDE_CORES };
        }
        let staying = self.root.len().saturating_sub(self.cutoff);
        if self.cutoff.saturating_sub(self.lower) > staying || !context.uses(Relaxation) {
            LARGE_SHARE
        } else if self.plex.as_ref().is_some_and(|plex| is_about_to_finish(&plex.progress, others))
        {
            SHARE_TO_FINISH
        } else {
            SMALL_SHARE
        }
    }

    fn share_of_cores(&self, others: f64) -> f64 {
        match self.root.is_vertex_cover() {
            true if self.do_bitsets_lead(others) => SHARE_BESIDE_BITSETS,
            true if self.is_large() && self.are_bounds_far() => SHARE_BESIDE_BOUNDS,
            true => LEADING_SHARE,
            false => SMALL_SHARE,
        }
    }

    /// Goes on with the cores until they have had their share.
    pub(super) fn search_by_cores(&mut self, context: &mut Context) -> Result<(), Exit> {
        let Some(setup_work) = self.setup_of_cores else { return Ok(()) };
        let others = self.work_of_others(context);
        let work = |piece: &Self| piece.cores.as_ref().map_or(setup_work, |cores| cores.work);
        while (work(self) as f64) < others * self.share_of_cores(others) {
            let before = context.work;
            let cores = match &mut self.cores {
                Some(cores) => cores,
                none => none.insert(Cores::new(context, &self.root, setup_work)?),
            };
            let found = cores.round(context, &self.root)?;
            self.lower = self.lower.max(cores.lower.min(self.cutoff));
            self.started += context.work - before;
            if let Some(solution) = found {
                self.offer(context, solution, None)?;
            }
            self.check_settled()?;
        }
        Ok(())
    }

    /// Goes on with the bitsets until they have had their share.
    pub(super) fn search_for_plex(&mut self, context: &mut Context) -> Result<(), Exit> {
        if !context.uses(Bitsets) || self.root.len() > plex::MOST_VERTICES {
            return Ok(());
        }
        let others = self.work_of_others(context);
        let work = |piece: &Self| {
            PlexOfPiece::setup_work(&piece.root)
                + piece.plex.as_ref().map_or(0, |plex| plex.progress.work)
        };
        let (family, mut pause) = (self.family.clone(), None);
        while (work(self) as f64) < others * self.share_of_plex(context, others) {
            pause.get_or_insert_with(|| family.pause());
            let (before, enough) = (context.work, self.lower.max(self.enough));
            let plex =
                self.plex.get_or_insert_with(|| PlexOfPiece::new(context, &self.root, enough));
            let (found, is_finished) =
                (plex.round(context, &self.root, self.cutoff)?, plex.is_finished());
            // The turns of the others go by their own work.
            self.started += context.work - before;
            if let Some(solution) = found {
                self.offer(context, solution, None)?;
            }
            if is_finished {
                // It has not looked at the solution in which no free vertex stays.
                self.offer(context, self.root.free_vertices().collect(), None)?;
                self.lower = self.lower.max(self.cutoff);
                return self.check_settled();
            }
        }
        Ok(())
    }
}
