//! The generated graphs of an `[[instances]]`: each combination of its parameters.

use anyhow::{Result, ensure};
use bdvd_generators::{Family, Recipe};
use bdvd_guards::limits;
use toml::Value;

use super::fields::{Fields, positive, real, whole};

pub const RECIPE_KEYS: [&str; 10] =
    ["n", "m", "p", "degree", "girth", "k", "x", "copies", "seed", "seeds"];

pub fn recipes(fields: &Fields, families: Vec<Family>) -> Result<Vec<Recipe>> {
    fn cross<T: Copy>(
        recipes: &mut Vec<Recipe>,
        values: Option<Vec<T>>,
        set: fn(&mut Recipe, Option<T>),
    ) -> Result<()> {
        let Some(values) = values else { return Ok(()) };
        limits::ensure_room_for_runs(recipes.len() as u64 * values.len() as u64)?;
        let with = |recipe: &Recipe, value| {
            let mut recipe = recipe.clone();
            set(&mut recipe, Some(value));
            recipe
        };
        *recipes = recipes
            .iter()
            .flat_map(|recipe| values.iter().map(|&value| with(recipe, value)))
            .collect();
        Ok(())
    }
    let seeds = fields.one("seeds", &|value| match value {
        Value::Array(seeds) if !seeds.is_empty() => seeds.iter().map(whole).collect(),
        count => {
            let count = positive(count).and_then(|_| whole(count))?;
            limits::ensure_room_for_runs(count).map(|()| (0..count).collect())
        }
    })?;
    let seed = fields.list("seed", &whole)?;
    ensure!(seeds.is_none() || seed.is_none(), "{}: give either seed or seeds", fields.place());
    let mut all = families.into_iter().map(Recipe::new).collect();
    cross(&mut all, fields.list("n", &whole)?, |recipe, n| recipe.n = n)?;
    cross(&mut all, fields.list("m", &whole)?, |recipe, m| recipe.m = m)?;
    cross(&mut all, fields.list("p", &real)?, |recipe, p| recipe.p = p)?;
    cross(&mut all, fields.list("degree", &whole)?, |recipe, degree| recipe.degree = degree)?;
    cross(&mut all, fields.list("girth", &whole)?, |recipe, girth| recipe.girth = girth)?;
    cross(&mut all, fields.list("k", &whole)?, |recipe, k| recipe.k = k)?;
    cross(&mut all, fields.list("x", &whole)?, |recipe, x| recipe.x = x)?;
    cross(&mut all, fields.list("copies", &whole)?, |recipe, copies| recipe.copies = copies)?;
    cross(&mut all, seeds.or(seed), |recipe, seed| {
        recipe.seed = seed.filter(|_| recipe.family.is_seeded())
    })?;
    Ok(all)
}
