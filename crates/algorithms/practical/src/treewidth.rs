//! Dynamic programming over a tree decomposition, for narrow components.
//!
//! Vertices are eliminated by least degree, or in a sweep along a long graph. A table is about the
//! vertices that are still to come in its bag. For each choice of which of those stay, it lists the
//! undominated ways to decide the eliminated ones: what each costs, and how much capacity it takes
//! from the bag.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::context::{Context, Stopped};
use super::subproblem::Subproblem;

/// Loads are packed four bits to a vertex, and the top bit of each shows an overflow.
const WIDEST_BAG: usize = 15;
const LARGEST_CAPACITY: i32 = 6;
const OVERFLOW: u64 = 0x8888_8888_8888_8888;

/// Roughly the work that one row of a table takes.
const WORK_PER_ROW: u64 = 40;
/// The history may grow to half a gigabyte, or on a larger graph to this many entries a vertex.
const MOST_HISTORY: (usize, usize) = (1 << 26, 100);
/// A sweep that is this narrow is as good as any order.
const NARROW_SWEEP: usize = 6;

#[derive(Clone, Copy, PartialEq)]
enum Order {
    LeastDegree,
    /// By number. A large graph is numbered breadth first, from one of its ends.
    Sweep,
}

#[derive(Clone, Copy)]
struct PartialSolution {
    loads: u64,
    cost: u32,
    /// A node of `DynamicProgram::history`, or 0 if nothing is deleted.
    history: u32,
}

#[derive(Default)]
struct Table {
    /// In the order of elimination.
    bag: Vec<u32>,
    solutions: Vec<PartialSolution>,
    /// Where the ways start for each bitmask of vertices that stay, and where the last ones end.
    starts: Vec<u32>,
}

/// Each vertex in the order of elimination, with its bag, unless the tables would pass `effort`.
fn decompose(
    context: &Context,
    instance: &Subproblem,
    part: &[u32],
    effort: u64,
    by: Order,
) -> Option<Vec<(u32, Vec<u32>)>> {
    let widest = if by == Order::Sweep { NARROW_SWEEP } else { WIDEST_BAG };
    let rank = |degree: usize| if by == Order::Sweep { 0 } else { degree };
    let mut around = vec![Vec::new(); instance.len()];
    part.iter().for_each(|&v| around[v as usize].extend(instance.binding_neighbors(v)));
    let mut queue: BinaryHeap<_> =
        part.iter().map(|&v| Reverse((rank(around[v as usize].len()), v))).collect();
    let (mut order, mut position, mut rows) = (Vec::new(), vec![usize::MAX; instance.len()], 0u64);
    while let Some(Reverse((queued_rank, v))) = queue.pop() {
        if position[v as usize] != usize::MAX || queued_rank != rank(around[v as usize].len()) {
            continue;
        }
        let bag = std::mem::take(&mut around[v as usize]);
        let capacity = if instance.is_heavy(v) { instance.capacity(v) } else { 0 };
        if bag.len() > widest || capacity > LARGEST_CAPACITY {
            return None;
        }
        rows += 1 << bag.iter().filter(|&&u| instance.is_free(u)).count();
        if rows * WORK_PER_ROW > effort || order.len() % 4096 == 4095 && context.task.must_stop() {
            return None;
        }
        for &u in &bag {
            let list = &mut around[u as usize];
            list.retain(|w| *w != v && !bag.contains(w));
            list.extend(bag.iter().filter(|&&w| w != u));
            queue.push(Reverse((rank(list.len()), u)));
        }
        position[v as usize] = order.len();
        order.push((v, bag));
    }
    order.iter_mut().for_each(|(_, bag)| bag.sort_by_key(|&u| position[u as usize]));
    Some(order)
}

/// Adds `new` unless a way that costs no more and loads nothing more is there.
#[inline]
fn add_undominated(solutions: &mut Vec<(PartialSolution, u32)>, new: (PartialSolution, u32)) {
    let covers = |a: &PartialSolution, b: &PartialSolution| {
        a.cost <= b.cost && ((b.loads | OVERFLOW) - a.loads) & OVERFLOW == OVERFLOW
    };
    if !solutions.iter().any(|(old, _)| covers(old, &new.0)) {
        solutions.retain(|(old, _)| !covers(&new.0, old));
        solutions.push(new);
    }
}

struct DynamicProgram<'a> {
    instance: &'a Subproblem,
    /// A pair of earlier nodes, or `(LEAF, v)` for the deletion of v.
    history: Vec<(u32, u32)>,
}

const LEAF: u32 = u32::MAX;

impl DynamicProgram<'_> {
    fn record(&mut self, first: u32, second: u32) -> u32 {
        if first == 0 || second == 0 && first != LEAF {
            return first | second;
        }
        self.history.push((first, second));
        self.history.len() as u32 - 1
    }

    /// Joins the tables that wait for `v`, and eliminates it. `None` if the work passes `end`.
    fn eliminate(
        &mut self,
        context: &mut Context,
        v: u32,
        bag: Vec<u32>,
        children: Vec<Table>,
        end: u64,
    ) -> Result<Option<Table>, Stopped> {
        let instance = self.instance;
        let scope: Vec<u32> = [v].into_iter().chain(bag.iter().copied()).collect();
        let slots = || (0..).zip(scope.iter().copied());
        let mask_of = |test: &dyn Fn(u32) -> bool| {
            slots().filter(|&(_, u)| test(u)).fold(0usize, |mask, (slot, _)| mask | 1 << slot)
        };
        let (fixed, heavy) =
            (mask_of(&|u| !instance.is_free(u)), mask_of(&|u| instance.is_heavy(u)));
        let linked = mask_of(&|u| instance.adjacent(v, u));
        let bias = slots().filter(|&(_, u)| instance.is_heavy(u)).fold(0u64, |bias, (slot, u)| {
            bias | ((7 - instance.capacity(u).max(0)) as u64) << (4 * slot)
        });
        let children: Vec<_> = (children.into_iter())
            .map(|mut child| {
                let places: Vec<usize> =
                    slots().filter(|(_, u)| child.bag.contains(u)).map(|(slot, _)| slot).collect();
                for way in child.solutions.iter_mut().filter(|way| way.loads != 0) {
                    way.loads = (0..).zip(&places).fold(0, |loads, (i, place)| {
                        loads | (way.loads >> (4 * i) & 15) << (4 * place)
                    });
                }
                (child, places)
            })
            .collect();
        let deletion = self.record(LEAF, v);
        let mut table = Table { starts: vec![0], ..Table::default() };
        let (mut joined, mut next, mut both) = (Vec::new(), Vec::new(), Vec::new());
        for mask in 0..1usize << scope.len() {
            let (stays, mut work) = (mask & 1 == 1, 5);
            joined.clear();
            let own_load = (mask & linked & !fixed).count_ones();
            if mask & fixed == fixed
                && !(stays && heavy & 1 == 1 && own_load as i32 > instance.capacity(v))
            {
                let mut way = PartialSolution { loads: 0, cost: 1, history: deletion };
                if stays {
                    let burdened = if fixed & 1 == 0 { mask & linked & heavy } else { 0 };
                    let loads = (1..scope.len()).fold(0, |loads, slot| {
                        loads | ((burdened >> slot & 1) as u64) << (4 * slot)
                    });
                    way = PartialSolution {
                        loads: loads | (u64::from(own_load) * (heavy & 1) as u64),
                        cost: 0,
                        history: 0,
                    };
                }
                joined.extend(((way.loads + bias) & OVERFLOW == 0).then_some(way));
            }
            for (child, places) in &children {
                if joined.is_empty() {
                    break;
                }
                let row =
                    (0..).zip(places).fold(0, |row, (i, place)| row | (mask >> place & 1) << i);
                for a in &joined {
                    for b in
                        &child.solutions[child.starts[row] as usize..child.starts[row + 1] as usize]
                    {
                        work += 6 + 2 * next.len();
                        if (a.loads + bias + b.loads) & OVERFLOW == 0 {
                            add_undominated(
                                &mut next,
                                (
                                    PartialSolution {
                                        loads: a.loads + b.loads,
                                        cost: a.cost + b.cost,
                                        ..*a
                                    },
                                    b.history,
                                ),
                            );
                        }
                    }
                }
                work += 20;
                joined.clear();
                joined.extend(next.drain(..).map(|(way, other)| PartialSolution {
                    history: self.record(way.history, other),
                    ..way
                }));
            }
            joined.iter().for_each(|way| {
                add_undominated(&mut both, (PartialSolution { loads: way.loads >> 4, ..*way }, 0))
            });
            if stays {
                table.solutions.extend(both.drain(..).map(|(way, _)| way));
                table.starts.push(table.solutions.len() as u32);
            }
            context.spend(work)?;
            if context.work > end {
                return Ok(None);
            }
        }
        Ok(Some(Table { bag, ..table }))
    }
}

/// A minimum set to delete within `part`, unless that takes more than about `effort` steps.
pub fn solve(
    context: &mut Context,
    instance: &Subproblem,
    part: &[u32],
    effort: u64,
) -> Result<Option<Vec<u32>>, Stopped> {
    context.spend(150 * part.len())?;
    let is_renumbered = part.len() > super::LARGEST_UNRENUMBERED;
    let orders = is_renumbered.then_some(Order::Sweep).into_iter().chain([Order::LeastDegree]);
    let Some(order) =
        orders.into_iter().find_map(|by| decompose(context, instance, part, effort, by))
    else {
        return Ok(None);
    };
    let most_history = MOST_HISTORY.0.max(MOST_HISTORY.1 * part.len()).min(LEAF as usize / 2);
    let (mut solver, end) =
        (DynamicProgram { instance, history: vec![(0, 0)] }, context.work + effort);
    let mut waiting: Vec<Vec<Table>> = instance.vertices().map(|_| Vec::new()).collect();
    let mut to_visit = Vec::new();
    for (v, bag) in order {
        let children = std::mem::take(&mut waiting[v as usize]);
        let Some(table) = solver.eliminate(context, v, bag, children, end)? else {
            return Ok(None);
        };
        if solver.history.len() > most_history {
            return Ok(None);
        }
        match table.bag.first() {
            Some(&parent) => waiting[parent as usize].push(table),
            None => to_visit.push(table.solutions[0].history),
        }
    }
    let mut deleted = Vec::new();
    while let Some(node) = to_visit.pop() {
        match solver.history[node as usize] {
            (0, 0) => {}
            (LEAF, v) => deleted.push(v),
            (first, second) => to_visit.extend([first, second]),
        }
    }
    Ok(Some(deleted))
}
