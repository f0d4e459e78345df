use bdvd_graph::Graph;
use bdvd_search::Task;
use itertools::Itertools;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::PlexOfPiece;
use super::bitsets::tree;
use super::incumbent::Incumbent;
use super::instance::Instance;
use super::matrix::Places;
use crate::Techniques;
use crate::context::Context;
use crate::subproblem::Fate;
use crate::tests::{Example, mask};

#[test]
fn what_stays_of_a_piece_is_what_brute_force_finds_whatever_is_switched_off() {
    let task = Task::minimize(0);
    for switches in ["no-cuts", "no-pairs", "no-partition", "only-bitsets"] {
        let context = &mut Context::new(&task, Techniques::parse(switches).unwrap());
        for seed in 0..300 {
            let Example { instance, staying_sets } = Example::new(seed, 12);
            let part =
                instance.vertices().filter(|&v| instance.fate(v) != Fate::Deleted).collect_vec();
            let piece = instance.extract(&part);
            let (mut search, mut deleted) =
                (PlexOfPiece::new(context, &piece, 0), piece.free_vertices().collect_vec());
            while !search.is_finished() {
                deleted = search.round(context, &piece, deleted.len()).unwrap().unwrap_or(deleted);
            }
            let staying =
                mask(&part) & !mask(&deleted.iter().map(|&v| part[v as usize]).collect_vec());
            assert!(staying_sets.contains(&staying), "{switches}, seed {seed}: no solution");
            let most = staying_sets.iter().map(|set| set.count_ones()).max();
            assert_eq!(Some(staying.count_ones()), most, "{switches}, seed {seed}");
        }
        let counters = context.counters();
        let own =
            ["bitsets", "partition", "pairs"].into_iter().filter_map(|name| counters.get(name));
        assert!(own.into_iter().all(|&count| count > 20), "{switches}: {counters:?}");
    }
}

#[test]
fn a_tree_that_is_split_again_and_again_has_the_same_nodes() {
    let (mut random, task) = (ChaCha8Rng::seed_from_u64(0), Task::minimize(0));
    // Each size takes another number of words. With no room, it is the tree for cliques.
    for (n, p, room, size) in [
        (50, 0.7, 2, 19),
        (100, 0.4, 2, 13),
        (150, 0.3, 2, 12),
        (250, 0.2, 2, 11),
        (400, 0.15, 2, 10),
        (600, 0.1, 2, 9),
        (120, 0.8, 0, 23),
        (400, 0.5, 0, 14),
    ] {
        let pairs = (0..n).array_combinations().map(|[u, v]| (u, v));
        let graph = Graph::new(n as usize, &pairs.filter(|_| random.random_bool(p)).collect_vec());
        let instance = Instance::new(graph, vec![room; n as usize], n as usize);
        let search = |splits: bool| {
            let (context, incumbent) =
                (&mut Context::new(&task, Techniques::ALL), Incumbent::new(size, usize::MAX));
            let whole = tree(context, &instance, (0..n).collect(), &mut Places::new(&instance));
            let (mut trees, mut count) = (vec![whole], 0);
            while let Some(mut own) = trees.pop() {
                count += 1;
                while !own.resume(context, &incumbent, context.work + 1000).unwrap() {
                    trees.extend(splits.then(|| own.split()).flatten());
                }
            }
            assert_eq!(incumbent.take(), None, "n = {n}");
            (context.nodes, count)
        };
        let [(nodes, _), (split_nodes, trees)] = [false, true].map(search);
        assert!(nodes == split_nodes && trees > 2, "n = {n}: {nodes}, {split_nodes} in {trees}");
    }
}
