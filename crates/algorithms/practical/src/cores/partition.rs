//! Splits a piece into few cliques. At most one vertex of each can stay, so their number gives a bound.

use std::cmp::Reverse;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use crate::context::{Context, Stopped};
use crate::subproblem::{StampedSet, Subproblem};

/// It ends after so many regroupings in a row that save no clique.
const PATIENCE: usize = 20;

pub type Clique = Vec<u32>;

pub fn into_cliques(context: &mut Context, piece: &Subproblem) -> Result<Vec<Clique>, Stopped> {
    let (mut cliques, mut random) = (greedy(context, piece)?, ChaCha8Rng::seed_from_u64(0));
    let mut failures = 0;
    while failures < PATIENCE {
        context.spend(10 * piece.size() + 30 * piece.len())?;
        cliques.shuffle(&mut random);
        if failures % 2 == 0 {
            cliques.sort_by_key(|clique| Reverse(clique.len()));
        }
        let regrouped = regroup(piece, &cliques);
        failures = if regrouped.len() < cliques.len() { 0 } else { failures + 1 };
        cliques = regrouped;
    }
    Ok(cliques)
}

/// Cliques of three or more vertices come first, since an edge that is taken early can break up two triangles.
fn greedy(context: &mut Context, piece: &Subproblem) -> Result<Vec<Clique>, Stopped> {
    let (mut is_taken, mut marked) = (vec![false; piece.len()], StampedSet::new(piece.len()));
    let (mut order, mut cliques) = (Vec::from_iter(piece.vertices()), Vec::new());
    order.sort_by_key(|&v| piece.degree(v));
    for (least, &v) in itertools::iproduct!([3, 1], &order) {
        if is_taken[v as usize] {
            continue;
        }
        let (mut clique, mut candidates) = (vec![v], piece.neighbors(v).to_vec());
        candidates.retain(|&u| !is_taken[u as usize]);
        context
            .spend(50 + candidates.iter().map(|&u| 4 * piece.neighbors(u).len()).sum::<usize>())?;
        while let Some(u) = best_linked(piece, &candidates, &mut marked) {
            clique.push(u);
            candidates.retain(|&w| piece.adjacent(u, w));
        }
        if clique.len() >= least {
            clique.iter().for_each(|&u| is_taken[u as usize] = true);
            cliques.push(clique);
        }
    }
    Ok(cliques)
}

/// The candidate with the most neighbours among them, and then with the fewest in all.
fn best_linked(piece: &Subproblem, candidates: &[u32], marked: &mut StampedSet) -> Option<u32> {
    marked.clear();
    candidates.iter().for_each(|&v| _ = marked.insert(v));
    let links = |v| piece.neighbors(v).iter().filter(|&&u| marked.contains(u)).count();
    candidates.iter().copied().max_by_key(|&v| (links(v), -piece.degree(v)))
}

/// Goes through the vertices clique by clique, and puts each into the first new clique that it fits. That never gives more
/// cliques (Culberson's iterated greedy colouring, 1992).
fn regroup(piece: &Subproblem, old: &[Clique]) -> Vec<Clique> {
    let (mut cliques, mut clique_of) = (Vec::<Clique>::new(), vec![None; piece.len()]);
    let mut links = vec![0; old.len()];
    for &v in old.iter().flatten() {
        let near = || piece.neighbors(v).iter().filter_map(|&u| clique_of[u as usize]);
        near().for_each(|index: usize| links[index] += 1);
        let first =
            near().filter(|&index| std::mem::take(&mut links[index]) == cliques[index].len()).min();
        match first {
            Some(index) => cliques[index].push(v),
            None => cliques.push(vec![v]),
        }
        clique_of[v as usize] = first.or(Some(cliques.len() - 1));
    }
    cliques
}
