//! The search for a plex as one of the searches of a piece. What stays of a piece is a plex of its complement.

use bdvd_graph::Graph;

use super::incumbent::Incumbent;
use super::instance::Instance;
use super::peeling::Peeling;
use super::roots::Roots;
use crate::context::{Context, Stopped};
use crate::progress::Progress;
use crate::subproblem::Subproblem;

pub struct PlexOfPiece {
    roots: Roots,
    /// The piece's number for each vertex.
    names: Vec<u32>,
    pub progress: Progress,
}

impl PlexOfPiece {
    /// What it takes to make one.
    pub fn setup_work(piece: &Subproblem) -> u64 {
        20 * piece.len().pow(2) as u64
    }

    /// A solution of at most `enough` vertices ends it.
    pub fn new(context: &mut Context, piece: &Subproblem, enough: usize) -> Self {
        context.work += Self::setup_work(piece);
        // `Subproblem::extract` has dropped the edges among kept vertices, so those miss no other kept one.
        let room = |v: u32| {
            let kept = piece.neighbors(v).iter().filter(|&&u| !piece.is_free(u));
            piece.capacity(v) + kept.count() as i32
        };
        let can_stay = |&v: &u32| !piece.is_free(v) || piece.capacity(v) >= 0;
        let pairs = piece.vertices().flat_map(|v| {
            let mut neighbors = piece.neighbors(v).iter().peekable();
            (0..v).filter(move |u| neighbors.next_if_eq(&u).is_none()).map(move |u| (u, v))
        });
        let complement = Graph::new(piece.len(), &Vec::from_iter(pairs));
        let mut names = Peeling::new(&complement, 1).order;
        names.retain(can_stay);
        names.sort_by_key(|&v| !piece.is_free(v));
        let free = names.partition_point(|&v| piece.is_free(v));
        let rooms = names.iter().map(|&v| room(v)).collect();
        let instance = Instance::new(complement.reordered(&names), rooms, free);
        let incumbent =
            Incumbent::new(instance.kept().len() + 1, piece.len().saturating_sub(enough));
        Self { roots: Roots::new(instance, incumbent), names, progress: Progress::new(free) }
    }

    /// If so, no solution is below both the cutoff and the last one that it gave, or that one is small enough.
    pub fn is_finished(&self) -> bool {
        self.roots.is_finished()
    }

    /// Returns a solution below `cutoff`, if it has found one.
    pub fn round(
        &mut self,
        context: &mut Context,
        piece: &Subproblem,
        cutoff: usize,
    ) -> Result<Option<Vec<u32>>, Stopped> {
        self.roots.incumbent().raise((piece.len() + 1).saturating_sub(cutoff));
        self.roots.round(context)?;
        self.progress.note(self.roots.roots_taken() as usize, self.roots.work - self.progress.work);
        Ok(self.roots.incumbent().take().map(|plex| {
            let mut stays = vec![false; piece.len()];
            plex.into_iter().for_each(|v| stays[self.names[v as usize] as usize] = true);
            piece.vertices().filter(|&v| !stays[v as usize]).collect()
        }))
    }
}
