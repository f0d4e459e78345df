//! Larger graphs for the audit. The later steps need more vertices than enumeration reaches.

use bdvd_generators::{Family, Recipe};
use bdvd_graph::Graph;

const SIZES: std::ops::RangeInclusive<u32> = 15..=30;

/// Structured graphs for every case, then (d+1)-regular ones without short cycles and with.
pub fn graphs(d: usize, seeds: u64) -> Vec<Graph> {
    let mut recipes = Vec::new();
    // For a larger d, these sizes leave no room for a degree above d.
    let Some(d) = u32::try_from(d).ok().filter(|&d| d < SIZES.end() - 1) else { return Vec::new() };
    // From d = 12 on, the other structured families are far larger than these sizes.
    let is_wanted =
        |family: &&Family| !family.is_seeded() && (d < 12 || **family == Family::BigStar);
    for &family in Family::ALL.iter().filter(is_wanted) {
        let cases: Vec<_> = if family.parameters().contains(&"x") {
            (1..d).map(Some).collect()
        } else {
            vec![None]
        };
        recipes.extend(cases.into_iter().map(|x| {
            let mut recipe = Recipe::new(family);
            recipe.x = x;
            recipe
        }));
    }
    for (n, seed) in SIZES.flat_map(|n| (0..seeds).map(move |seed| (n, seed))) {
        // A girth is only asked for where there is room to find it quickly.
        let roomy = [(4, 4 * (d + 1)), (5, 2 * (d + 1).pow(2))]
            .into_iter()
            .filter(|&(_, least)| n >= least);
        for girth in roomy.map(|(girth, _)| girth).chain([3]) {
            let mut recipe = Recipe::new(Family::Regular);
            (recipe.n, recipe.girth, recipe.seed) = (Some(n), Some(girth), Some(seed));
            recipes.push(recipe);
        }
    }
    // A family that does not exist for this d or n, such as an odd degree on odd n, is left out.
    let generated = recipes.into_iter().filter_map(|mut recipe| {
        recipe.d = Some(d);
        recipe.generate().ok()
    });
    generated
        .filter(|graph| graph.vertices <= *SIZES.end())
        .map(|graph| Graph::generated(&graph))
        .collect()
}
