//! Criterion benchmarks of the parts: `cargo bench --bench parts`.

use std::hint::black_box;

use bdvd::rules::BranchingVector;
use bdvd::{Graph, Solver, Task};
use bdvd_generators::{Family, Recipe};
use criterion::{Criterion, Throughput};

fn recipe(family: Family, d: u32, n: Option<u32>) -> Recipe {
    let mut recipe = Recipe::new(family);
    (recipe.d, recipe.n) = (Some(d), n);
    recipe.k = matches!(family, Family::Planted).then_some(1000);
    recipe
}

fn graph(recipe: &Recipe) -> Graph {
    let generated = recipe.generate().unwrap();
    Graph::from_edges(generated.vertices as usize, &generated.edges).unwrap()
}

fn search(criterion: &mut Criterion, group: &str, name: &str, graph: &Graph, task: &Task) {
    let paper = Solver::built_in("paper").unwrap();
    let mut group = criterion.benchmark_group(group);
    group.throughput(Throughput::Elements(paper.solve(graph, task).unwrap().nodes));
    group.bench_function(name, |bencher| bencher.iter(|| paper.solve(graph, task)));
}

fn main() {
    let criterion = &mut Criterion::default().configure_from_args();
    // On copies of these graphs each step is matched again and again, after the earlier ones fail.
    let families = [
        Family::BigStar,
        Family::Star,
        Family::Rook,
        Family::CocktailParty,
        Family::Prism,
        Family::BlownUpClique,
        Family::Biclique,
        Family::Crown,
    ];
    for (step, family) in
        ["1", "2", "3", "4", "5-cycle", "5-path", "6", "7"].into_iter().zip(families)
    {
        let mut copies = recipe(family, 3, None);
        copies.copies = Some(8);
        search(criterion, "step", step, &graph(&copies), &Task::decide(3, 7));
    }
    for (family, n) in [Family::Regular, Family::Random]
        .into_iter()
        .flat_map(|family| [64, 66, 128, 256, 258, 10_000].map(|n| (family, n)))
    {
        search(
            criterion,
            "search",
            &format!("{family}-{n}"),
            &graph(&recipe(family, 2, Some(n))),
            &Task::decide(2, 12),
        );
    }
    for family in [Family::Random, Family::Regular, Family::Planted] {
        let recipe = recipe(family, 2, Some(10_000));
        criterion.bench_function(&format!("generate/{family}"), |bencher| {
            bencher.iter(|| recipe.generate())
        });
    }
    for (name, vector) in [
        ("step7", BranchingVector::new([1, 6, 1])),
        ("hub", BranchingVector::new([1]).with_subsets(5000, 4990)),
    ] {
        criterion.bench_function(&format!("factor/{name}"), |bencher| {
            bencher.iter(|| black_box(&vector).factor())
        });
    }
    criterion.final_summary();
}
