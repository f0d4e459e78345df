//! Performance profiles, after Dolan and Moré, "Benchmarking optimization software with performance profiles" (2002).

use bdvd_statistics::distribution;
use itertools::Itertools;

use super::League;

pub struct Profile {
    pub solver: usize,
    /// Each ratio τ at which it rises, and the share of the `comparable` problems that the solver finished within τ times
    /// the least cost of any solver.
    pub steps: Vec<(f64, f64)>,
}

impl League<'_> {
    /// Of the solvers of the field that have costs, if there are several.
    pub fn profiles(&self) -> Vec<Profile> {
        let solvers =
            self.field.iter().copied().filter(|&solver| self.has_costs(solver)).collect_vec();
        let mut ratios = vec![Vec::new(); solvers.len()];
        for problem in self.comparable() {
            let costs =
                solvers.iter().map(|&solver| problem.attempt(solver)?.raised_cost(self.yardstick));
            let least = costs.clone().flatten().fold(f64::INFINITY, f64::min);
            ratios
                .iter_mut()
                .zip(costs)
                .for_each(|(own, cost)| own.extend(cost.map(|cost| cost / least)));
        }
        let problems = self.comparable().count();
        let profile = |(&solver, ratios)| Profile { solver, steps: distribution(ratios, problems) };
        solvers.iter().zip(ratios).filter(|_| solvers.len() > 1).map(profile).collect()
    }
}
