use std::ops::ControlFlow::{self, Continue};

use itertools::Itertools;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Exchange;
use crate::{Mask, Patch, PatchVertex};

/// The vertices of a patch. A completion has two more.
const N: usize = 6;
const OUTSIDE: [usize; 2] = [N, N + 1];

/// Each vertex's neighbours.
type Rows = [Mask; N + 2];

fn has(set: Mask, v: usize) -> bool {
    set >> v & 1 == 1
}

fn subsets(set: Mask) -> impl Iterator<Item = Mask> {
    (0..=set).filter(move |subset| subset & !set == 0)
}

fn is_solution(rows: &Rows, d: usize, deleted: Mask) -> bool {
    (0..N + 2).all(|v| has(deleted, v) || (rows[v] & !deleted).count_ones() as usize <= d)
}

/// Up to three of its vertices are open, and may have one or two more neighbours.
fn random_patch(seed: u64) -> Patch {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut patch = Patch::root(random.random_range(1..=2), 0, N + 1);
    patch.vertices = vec![PatchVertex::default(); N];
    for [u, v] in (0..N).array_combinations().filter(|_| random.random_bool(0.45)) {
        patch.add_edge(u, v);
    }
    patch.vertices.iter_mut().for_each(|vertex| vertex.hi = vertex.lo);
    for _ in 0..3 {
        let vertex = &mut patch.vertices[random.random_range(0..N)];
        vertex.hi = vertex.lo + random.random_range(1..=2);
    }
    patch
}

fn known_rows(patch: &Patch) -> Rows {
    std::array::from_fn(|v| patch.vertices.get(v).map_or(0, |vertex| vertex.edges))
}

/// Every graph that has the patch's edges, two further vertices, and no degree above its bound.
fn completions(patch: &Patch) -> Vec<Rows> {
    let mut all = vec![known_rows(patch)];
    for [u, v] in (0..N + 2).array_combinations() {
        for mut rows in all.clone() {
            let has_room =
                |w| OUTSIDE.contains(&w) || rows[w].count_ones() < patch.vertices[w].hi.into();
            if !has(rows[u], v) && has_room(u) && has_room(v) {
                rows[u] |= 1 << v;
                rows[v] |= 1 << u;
                all.push(rows);
            }
        }
    }
    all
}

/// Each set that is a solution of some completion, with those completions.
fn solutions(patch: &Patch) -> Vec<(Mask, Vec<Rows>)> {
    let completions = completions(patch);
    let solved = |set| completions.iter().copied().filter(move |r| is_solution(r, patch.d, set));
    let all = (0..1 << (N + 2)).map(|set| (set, solved(set).collect_vec()));
    all.filter(|(_, solved)| !solved.is_empty()).collect()
}

#[test]
fn an_exchange_keeps_every_solution_of_every_completion() {
    let (mut swaps, mut larger, mut beside_open) = (0, 0, 0);
    for seed in 0..40 {
        let patch = random_patch(seed);
        let solutions = solutions(&patch);
        for (given, target) in (0..1 << N).cartesian_product([0, 1, 0b110]) {
            let found = patch.find_exchange(given, 3, || [target].into_iter(), |_, _| true);
            let Some(Exchange { removed, added, .. }) = found else { continue };
            assert!(removed & !given == 0 && added.count_ones() <= removed.count_ones());
            for (solution, solved) in solutions.iter().filter(|(set, _)| set & given == given) {
                let after = solution & !removed | added;
                assert_eq!(after & target, target);
                let still_solves = |rows| is_solution(rows, patch.d, after);
                assert!(solved.iter().all(still_solves), "seed {seed}: {found:?}");
            }
            swaps += usize::from(added != 0);
            larger += usize::from(removed.count_ones() > 1);
            beside_open += usize::from(patch.around(removed) & patch.open() != 0);
        }
    }
    assert!(swaps > 500 && larger > 50 && beside_open > 500, "{swaps} {larger} {beside_open}");
}

/// Whether the premise of the exchange lemma holds for taking out `removed` and ending with `after`.
fn lemma_applies(patch: &Patch, removed: Mask, after: Mask) -> bool {
    patch.vertices.iter().enumerate().all(|(v, &PatchVertex { edges, hi, .. })| {
        let is_near = has(removed, v) || edges & removed != 0;
        let degree = u32::from(hi) - (edges & after).count_ones();
        let is_closed = edges.count_ones() == hi.into();
        (is_closed || !has(removed, v)) && (!is_near || has(after, v) || degree as usize <= patch.d)
    })
}

#[test]
fn it_finds_a_smallest_wanted_exchange_whenever_the_lemma_gives_one() {
    let mut by_size = [0; 4];
    for seed in 0..300 {
        let (patch, unwanted) = (random_patch(seed), 1 << (N - 1));
        for (given, target) in (0..1 << N).cartesian_product([0, 1, 0b110]) {
            let can_remove = |&removed: &Mask| {
                subsets(((1 << N) - 1) & !given & !unwanted).any(|added| {
                    let after = given & !removed | added;
                    added.count_ones() <= removed.count_ones()
                        && after & target == target
                        && lemma_applies(&patch, removed, after)
                })
            };
            let sizes = subsets(given).skip(1).filter(can_remove).map(Mask::count_ones);
            let least = sizes.min().filter(|&size| size <= 3);
            let is_wanted = |_, added| added & unwanted == 0;
            let found = patch.find_exchange(given, 3, || [target].into_iter(), is_wanted);
            assert_eq!(found.map(|found| found.removed.count_ones()), least, "seed {seed}");
            by_size[least.unwrap_or(0) as usize] += 1;
        }
    }
    assert!(by_size.iter().all(|&count| count > 10), "{by_size:?}");
}

#[test]
fn every_solution_of_a_completion_contains_a_listed_local_solution() {
    let mut with_several = 0;
    for seed in 0..40 {
        let (patch, kept, mut listed) = (random_patch(seed), seed % 4, Vec::new());
        let _: ControlFlow<()> = patch.local_solutions((0, kept), &mut |_| false, &mut |set| {
            listed.push(set);
            Continue(())
        });
        let is_local =
            |&set: &Mask| set & kept == 0 && is_solution(&known_rows(&patch), patch.d, set);
        assert!(listed.iter().all(is_local) && listed.iter().all_unique(), "seed {seed}");
        for (solution, _) in solutions(&patch).iter().filter(|(set, _)| set & kept == 0) {
            assert!(listed.iter().any(|set| set & !solution == 0), "seed {seed}: {solution:b}");
        }
        with_several += usize::from(listed.len() > 3);
    }
    assert!(with_several > 15, "{with_several}");
}
