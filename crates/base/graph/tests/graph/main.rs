//! The graphs that the other crates are tested on.

use bdvd_generators::Family;
use bdvd_graph::testing::mixed_recipe;

#[test]
fn mixed_graphs_come_from_every_family_at_every_d() {
    for d in 0..=5 {
        for family in [Family::Random, Family::Regular, Family::Planted, Family::PlantedHard] {
            let recipes = (0..100).map(|seed| mixed_recipe(seed, d, 12));
            let own = recipes.filter(|recipe| recipe.family == family && recipe.generate().is_ok());
            assert!(own.count() >= 8, "{family} at d = {d}");
        }
    }
}
