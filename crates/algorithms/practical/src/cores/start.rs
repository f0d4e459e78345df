//! The formula and the assumptions from which the search by cores starts.

use super::Cores;
use super::encoding::Encoding;
use super::formula::{Formula, literal};
use super::partition;
use super::totalizer::Totalizer;
use super::walk::Walk;
use crate::context::{Context, Stopped};
use crate::subproblem::Subproblem;
use crate::techniques::Technique;

impl Cores {
    /// For a vertex cover. The assumptions are that each clique of a partition is used.
    pub(super) fn on_cliques(context: &mut Context, piece: &Subproblem) -> Result<Self, Stopped> {
        let cliques = partition::into_cliques(context, piece)?;
        let encoding = Encoding::new(piece, &cliques, false);
        let mut cores = Self::on(Formula::new(encoding.variables), encoding.may_stay);
        for clause in encoding.edges {
            context.spend(1)?;
            cores.formula.add(clause);
        }
        for clause in encoding.cliques {
            context.spend(1)?;
            let is_used = cores.formula.new_variable();
            cores.formula.add(clause.into_iter().chain([!is_used]));
            cores.assumptions.push(is_used);
        }
        cores.lower = piece.len() - cliques.len();
        cores.walk =
            context.uses(Technique::Walk).then(|| Walk::new(Encoding::new(piece, &cliques, true)));
        Ok(cores)
    }

    /// For any piece. The assumptions are that each free vertex stays.
    pub(super) fn on_vertices(piece: &Subproblem) -> Self {
        let mut cores =
            Self::on(Formula::new(piece.len() as u32), piece.vertices().map(literal).collect());
        for v in piece.vertices().filter(|&v| piece.is_heavy(v)) {
            let neighbors = Vec::from_iter(piece.free_neighbors(v).map(literal));
            // A vertex with a negative capacity has too many neighbours already.
            let too_many = usize::try_from(piece.capacity(v)).ok().and_then(|capacity| {
                Totalizer::new(&neighbors).more_than(&mut cores.formula, capacity)
            });
            let stays = piece.is_free(v).then_some(literal(v));
            cores.formula.add(stays.into_iter().chain(too_many).map(|one| !one));
        }
        cores.assumptions.extend(piece.free_vertices().map(literal));
        cores
    }
}
