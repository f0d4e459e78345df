//! How much longer a search takes when it measures effective factors.

use bdvd::{Graph, Solver, Task};
use bdvd_generators::{Family, Recipe};
use itertools::iproduct;

use crate::seconds;

/// Each solver, with a budget at which a cubic graph takes it about a second or less.
const SOLVERS: [(&str, usize); 5] =
    [("paper", 15), ("star", 11), ("marking", 14), ("discovered", 18), ("hitting-set", 14)];

/// The smaller graphs are searched with bitsets, whose nodes are the cheapest.
pub fn cost() {
    for ((name, k), family, n) in iproduct!(SOLVERS, [Family::Regular, Family::Random], [120, 1000])
    {
        let mut recipe = Recipe::new(family);
        (recipe.d, recipe.n, recipe.seed) = (Some(2), Some(n), Some(1));
        let graph = Graph::from_edges(n as usize, &recipe.generate().unwrap().edges).unwrap();
        let solver = Solver::built_in(name).unwrap();
        let [plain, measured] = [Task::decide(2, k), Task::decide(2, k).with_effective_factors()]
            .map(|task| seconds(|| solver.solve(&graph, &task).unwrap()));
        println!("{name}, {family}, n = {n}: {:.1} times {plain:.3} s", measured / plain);
    }
}
