//! How far a solver had come when it reached a limit.

use bdvd_record::{Budget, Status};

use super::League;

/// Each gap is a share of the best solution that any run has found. With `complement` that is a share of the plex.
#[derive(Debug, Default)]
pub struct Gaps {
    pub solver: usize,
    /// The problems on which it was to minimise, and reached the limit on time or memory.
    pub unfinished: usize,
    /// By how much its solution is worse than the best, where it has one.
    pub solutions: Vec<f64>,
    /// By how much its bound falls short of proving the best, where it has one and any solution is known.
    pub bounds: Vec<f64>,
}

impl League<'_> {
    /// Of each solver that has an unfinished problem.
    pub fn gaps(&self) -> Vec<Gaps> {
        let all = (0..self.solvers.len()).map(|solver| self.gaps_of(solver));
        all.filter(|gaps| gaps.unfinished > 0).collect()
    }

    fn gaps_of(&self, solver: usize) -> Gaps {
        let mut gaps = Gaps { solver, ..Gaps::default() };
        for problem in self.problems.iter().filter(|own| own.asked.budget == Budget::Minimize) {
            let Some(found) = problem.attempt(solver).map(|own| &own.run().found) else { continue };
            if !matches!(found.status, Status::Timeout | Status::MemoryOut) {
                continue;
            }
            gaps.unfinished += 1;
            let Some(best) = problem.best_size else { continue };
            let plex = problem.asked.graph.vertices.saturating_sub(best);
            let whole = if problem.asked.complement { plex } else { best };
            let share = |size: usize| size.abs_diff(best) as f64 / whole.max(1) as f64;
            gaps.solutions.extend(found.size.map(share));
            gaps.bounds.extend(found.lower_bound.map(share));
        }
        gaps
    }
}
