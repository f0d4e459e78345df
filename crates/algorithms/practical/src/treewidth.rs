//! Dynamic programming over a tree decomposition, for components of small treewidth.
//!
//! Vertices are eliminated by least degree, or in a sweep along a long graph. Eliminating v joins all
//! its remaining neighbours to each other, and those are its *bag*. It yields a table with a row for
//! each choice of which vertices of the bag stay.
//!
//! A row lists *partial solutions*, which decide v and the eliminated vertices below it. Each has a
//! *cost*, the number of its deletions, and a *load* on each heavy vertex of the bag that stays: how
//! many free neighbours of that vertex it keeps. A row has only those that no other beats in cost and
//! in every load.

#[cfg(test)]
mod tests;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::context::{Context, Stopped};
use super::subproblem::Subproblem;

/// The loads of v and its bag are packed into a `u64`, four bits to a vertex. With 7 − capacity added
/// to each, the top bit of the four is set exactly if the load is past the capacity.
const WIDEST_BAG: usize = 15;
const LARGEST_CAPACITY: i32 = 6;
const OVERFLOW: u64 = 0x8888_8888_8888_8888;

/// Roughly the work that one row of a table takes.
const WORK_PER_ROW: u64 = 40;
/// The history may grow to half a gigabyte, or on a larger graph to this many entries a vertex.
const MOST_HISTORY: (usize, usize) = (1 << 26, 100);
/// A sweep is used only if no bag is larger than this. No other order would then be much faster.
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
    /// Row r is `solutions[starts[r]..starts[r + 1]]`. Bit i of r is set if `bag[i]` stays.
    starts: Vec<u32>,
}

/// Each vertex in the order of elimination, with its bag. Gives `None` if a bag or a capacity is too
/// large, the tables would take more than `effort`, or the run has to stop.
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

/// Adds `new` unless some solution has no higher cost and no higher load, and drops those that it
/// beats. Each comes with a second history, which is joined to its own only if it survives.
#[inline]
fn add_undominated(solutions: &mut Vec<(PartialSolution, u32)>, new: (PartialSolution, u32)) {
    // One subtraction compares all loads: a top bit stays set where b's load is at least a's.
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
    /// The sets that partial solutions delete, with common parts shared. A node is the union of two
    /// earlier nodes, or `(LEAF, v)` for v alone. Node 0 is the empty set.
    history: Vec<(u32, u32)>,
}

const LEAF: u32 = u32::MAX;

impl DynamicProgram<'_> {
    /// The node of `history` for a union, or for `(LEAF, v)`.
    fn record(&mut self, first: u32, second: u32) -> u32 {
        if first == 0 || second == 0 && first != LEAF {
            return first | second;
        }
        self.history.push((first, second));
        self.history.len() as u32 - 1
    }

    /// Makes the table of `v` from those of its `children`, whose bags start with `v`. Gives `None` if
    /// the work passes `end`.
    fn eliminate(
        &mut self,
        context: &mut Context,
        v: u32,
        bag: Vec<u32>,
        children: Vec<Table>,
        end: u64,
    ) -> Result<Option<Table>, Stopped> {
        let instance = self.instance;
        // A vertex's *slot* is its place here. It numbers its bit in a mask, and its four bits of load.
        let scope: Vec<u32> = [v].into_iter().chain(bag.iter().copied()).collect();
        let slots = || (0..).zip(scope.iter().copied());
        let mask_of = |test: &dyn Fn(u32) -> bool| {
            slots().filter(|&(_, u)| test(u)).fold(0usize, |mask, (slot, _)| mask | 1 << slot)
        };
        let (kept, heavy) =
            (mask_of(&|u| !instance.is_free(u)), mask_of(&|u| instance.is_heavy(u)));
        let adjacent = mask_of(&|u| instance.adjacent(v, u));
        let bias = slots().filter(|&(_, u)| instance.is_heavy(u)).fold(0u64, |bias, (slot, u)| {
            bias | ((7 - instance.capacity(u).max(0)) as u64) << (4 * slot)
        });
        // Moves each child's loads from the places in its own bag to the slots of this scope.
        let children: Vec<_> = (children.into_iter())
            .map(|mut child| {
                let places: Vec<usize> =
                    slots().filter(|(_, u)| child.bag.contains(u)).map(|(slot, _)| slot).collect();
                for partial in child.solutions.iter_mut().filter(|partial| partial.loads != 0) {
                    partial.loads = (0..).zip(&places).fold(0, |loads, (i, place)| {
                        loads | (partial.loads >> (4 * i) & 15) << (4 * place)
                    });
                }
                (child, places)
            })
            .collect();
        let deletion = self.record(LEAF, v);
        let mut table = Table { starts: vec![0], ..Table::default() };
        let (mut joined, mut next, mut table_row) = (Vec::new(), Vec::new(), Vec::new());
        // `mask` has the vertices that stay. v is its lowest bit, so each two masks make one row.
        for mask in 0..1usize << scope.len() {
            let (stays, mut work) = (mask & 1 == 1, 5);
            joined.clear();
            // First v alone. Each edge from v to the bag adds to the loads here, and nowhere else.
            let own_load = (mask & adjacent & !kept).count_ones();
            if mask & kept == kept
                && !(stays && heavy & 1 == 1 && own_load as i32 > instance.capacity(v))
            {
                let mut partial = PartialSolution { loads: 0, cost: 1, history: deletion };
                if stays {
                    let burdened = if kept & 1 == 0 { mask & adjacent & heavy } else { 0 };
                    let loads = (1..scope.len()).fold(0, |loads, slot| {
                        loads | ((burdened >> slot & 1) as u64) << (4 * slot)
                    });
                    let loads = loads | (u64::from(own_load) * (heavy & 1) as u64);
                    partial = PartialSolution { loads, cost: 0, history: 0 };
                }
                joined.extend(((partial.loads + bias) & OVERFLOW == 0).then_some(partial));
            }
            for (child, places) in &children {
                if joined.is_empty() {
                    break;
                }
                let row =
                    (0..).zip(places).fold(0, |row, (i, place)| row | (mask >> place & 1) << i);
                let (start, end) = (child.starts[row] as usize, child.starts[row + 1] as usize);
                for a in &joined {
                    for b in &child.solutions[start..end] {
                        work += 6 + 2 * next.len();
                        let (loads, cost) = (a.loads + b.loads, a.cost + b.cost);
                        if (loads + bias) & OVERFLOW == 0 {
                            let sum = PartialSolution { loads, cost, ..*a };
                            add_undominated(&mut next, (sum, b.history));
                        }
                    }
                }
                work += 20;
                joined.clear();
                joined.extend(next.drain(..).map(|(partial, other)| PartialSolution {
                    history: self.record(partial.history, other),
                    ..partial
                }));
            }
            // v has all its load now, so its slot is dropped.
            for partial in &joined {
                let without_v = PartialSolution { loads: partial.loads >> 4, ..*partial };
                add_undominated(&mut table_row, (without_v, 0));
            }
            if stays {
                table.solutions.extend(table_row.drain(..).map(|(partial, _)| partial));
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
    let order_by = |by| decompose(context, instance, part, effort, by);
    let sweep = if is_renumbered { order_by(Order::Sweep) } else { None };
    let Some(order) = sweep.or_else(|| order_by(Order::LeastDegree)) else { return Ok(None) };
    let most_history = MOST_HISTORY.0.max(MOST_HISTORY.1 * part.len()).min(LEAF as usize / 2);
    let mut solver = DynamicProgram { instance, history: vec![(0, 0)] };
    let end = context.work + effort;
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
