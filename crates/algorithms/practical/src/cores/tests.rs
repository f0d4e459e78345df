use bdvd_search::Task;
use itertools::Itertools;

use super::Cores;
use super::formula::{Formula, Reply, literal};
use super::totalizer::Totalizer;
use crate::Techniques;
use crate::context::Context;
use crate::subproblem::Fate;
use crate::tests::{Example, mask};

#[test]
fn at_any_d_and_with_kept_vertices_the_bound_rises_to_the_optimum_of_brute_force() {
    let task = Task::minimize(0);
    let context = &mut Context::new(&task, Techniques::ALL);
    for seed in 0..400 {
        let Example { instance, staying_sets } = Example::new(seed, 13);
        let part = instance.vertices().filter(|&v| instance.fate(v) != Fate::Deleted).collect_vec();
        let piece = instance.extract(&part);
        let optimum =
            part.len() - staying_sets.iter().map(|set| set.count_ones() as usize).max().unwrap();
        let mut cores = Cores::new(context, &piece, 0).unwrap();
        let deleted = loop {
            let found = cores.round(context, &piece).unwrap();
            assert!(cores.lower <= optimum, "seed {seed}");
            if let Some(minimum) = found.filter(|found| found.len() == cores.lower) {
                break minimum;
            }
        };
        let staying = mask(&part) & !mask(&deleted.iter().map(|&v| part[v as usize]).collect_vec());
        assert!(staying_sets.contains(&staying), "seed {seed}");
    }
}

#[test]
fn a_digit_can_be_false_just_when_no_more_inputs_are_true() {
    let task = Task::minimize(0);
    let context = &mut Context::new(&task, Techniques::ALL);
    for n in 1..=7 {
        let (mut formula, inputs) = (Formula::new(n), Vec::from_iter((0..n).map(literal)));
        let mut totalizer = Totalizer::new(&inputs);
        for (count, set) in itertools::iproduct!(0..n, 0..1_u32 << n) {
            let more = totalizer.more_than(&mut formula, count as usize).unwrap();
            let values = (0..n).map(|i| literal(i).apply_sign(set >> i & 1 == 1));
            let reply = formula.solve(context, &Vec::from_iter(values.chain([!more])), 1 << 30);
            assert_eq!(
                matches!(reply, Ok(Reply::Satisfiable)),
                set.count_ones() <= count,
                "{n}, {count}, {set:b}"
            );
        }
        assert!(totalizer.more_than(&mut formula, n as usize).is_none());
    }
}
