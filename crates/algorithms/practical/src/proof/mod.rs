//! What the search writes down, so that VeriPB can check its answer against the model of `convert --to opb`.
//!
//! `xN` is 1 if the Nth vertex is deleted. The proof keeps one invariant: **from the node's assumptions,
//! unit propagation finds every decision that the search has made there.** The assumptions are the
//! branches on the path, and that the piece has fewer deletions than its cutoff. Each technique keeps the
//! invariant in its own file, before it decides a vertex or closes a node.
//!
//! The cutoff c of a piece is a new variable, which is defined to be 1 exactly if the piece has fewer than c
//! deletions. So each piece gets a lower bound of its own, and the conclusion adds them up.

mod lemma;
mod lines;

use std::fmt::{self, Display};
use std::io::{self, Write};

use bdvd_graph::Graph;
use bdvd_search::Task;
use itertools::Itertools;
pub use lemma::{Lemma, SCALE, Sum};
pub use lines::{Id, Lines};

use crate::subproblem::{Fate, Subproblem};

/// That a vertex of the graph has this fate.
#[derive(Clone, Copy)]
pub struct Literal(u32, Fate);

impl Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", if self.1 == Fate::Kept { "~" } else { "" }, self.0 + 1)
    }
}

impl std::ops::Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0, if self.1 == Fate::Kept { Fate::Deleted } else { Fate::Kept })
    }
}

/// The two constraints that define the variable of a cutoff.
#[derive(Clone, Copy)]
struct Cutoff {
    value: usize,
    /// If the variable is 1, there are fewer deletions than `value`. Its number names the variable.
    fewer: Id,
    /// If it is 0, there are at least `value` deletions.
    no_fewer: Id,
}

/// The search of one piece, so far.
#[derive(Default)]
struct Scope {
    /// For each vertex of the piece, its number in the graph.
    vertices: Vec<u32>,
    free: Vec<Literal>,
    /// In descending order. Each one's variable implies that of the one before.
    cutoffs: Vec<Cutoff>,
    /// Each branch on the path, and the constraints that are of no use once it is closed.
    path: Vec<(Literal, Vec<Id>)>,
}

pub struct Proof<'a> {
    pub lines: Lines<'a>,
    /// The model's degree constraint, or *row*, for each vertex of the graph whose degree is above d.
    rows: Vec<Id>,
    /// The model's last row, if there is a budget.
    budget: Option<Id>,
    /// The vertices of the whole instance, as the graph numbers them.
    order: Vec<u32>,
    piece: Option<Scope>,
    /// The lemmas that are proved, and not yet deleted.
    lemmas: Vec<(Lemma, Id)>,
    /// For each piece that is done, the constraint that states its lower bound.
    bounds: Vec<Id>,
}

impl<'a> Proof<'a> {
    /// `graph` is the one that is searched, and so the complement if the task asks for that.
    pub fn new(out: &'a mut (dyn Write + Send), graph: &Graph, task: &Task) -> Self {
        let mut last = 0;
        let row = |v| {
            last += Id::from(graph.degree(v) > task.d);
            last
        };
        let rows = graph.vertices().map(row).collect();
        last += task.keep.iter().unique().count() as Id + Id::from(task.budget.is_some());
        let (lines, budget) = (Lines::new(out, last), task.budget.map(|_| last));
        Self {
            lines,
            rows,
            budget,
            order: Vec::new(),
            piece: None,
            lemmas: Vec::new(),
            bounds: Vec::new(),
        }
    }

    /// The search will know `order[v]` as v. This comes before any of its lines.
    pub fn renumber(&mut self, order: &[u32]) {
        self.order = order.into();
    }

    pub fn is_in_piece(&self) -> bool {
        self.piece.is_some()
    }

    pub fn literal(&self, v: u32, fate: Fate) -> Literal {
        Literal(self.piece.as_ref().map_or(&self.order, |piece| &piece.vertices)[v as usize], fate)
    }

    /// The model's row for the degree of `v`, which is heavy.
    pub fn row(&self, v: u32) -> Id {
        self.rows[self.literal(v, Fate::Deleted).0 as usize]
    }

    /// The clause "under the node's assumptions, one of `literals` holds".
    fn clause(&self, literals: &[Literal]) -> String {
        let (cutoffs, path) =
            self.piece.as_ref().map_or((&[][..], &[][..]), |own| (&own.cutoffs, &own.path));
        let cutoff = cutoffs.last().map(|cutoff| format!("1 ~below{} ", cutoff.fewer));
        let all = path.iter().map(|(branch, _)| !*branch).chain(literals.iter().copied());
        format!("{}{}>= 1", cutoff.unwrap_or_default(), sum(all))
    }

    /// Has the constraint `id` deleted when the current branch is closed.
    fn keep_in_node(&mut self, id: Id) {
        if let Some((_, ids)) = self.piece.as_mut().and_then(|piece| piece.path.last_mut()) {
            ids.push(id);
        }
    }

    /// States that `v` has this fate. The other one must lead to a conflict by unit propagation.
    pub fn infer(&mut self, v: u32, fate: Fate) {
        let id = self.lines.rup(self.clause(&[self.literal(v, fate)]));
        self.keep_in_node(id);
    }

    /// States that one of `wanted` holds, because any other solution can keep `dropped` and delete
    /// `taken` instead. `rows` has the degree constraints that the checker cannot see to hold after
    /// that swap, each with the constraint that implies it.
    pub fn exchange(
        &mut self,
        wanted: &[Literal],
        dropped: u32,
        taken: Option<u32>,
        rows: &[(Id, Id)],
    ) {
        let (mut witness, mut goals) =
            (format!("{} -> 0", self.literal(dropped, Fate::Deleted)), rows.to_vec());
        if let Some(taken) = taken {
            witness += &format!(" {} -> 1", self.literal(taken, Fate::Deleted));
            // The swap keeps the number of deletions, so each limit on that number follows from itself.
            let cutoffs =
                self.piece.iter().flat_map(|piece| &piece.cutoffs).map(|cutoff| cutoff.fewer);
            goals.extend(cutoffs.chain(self.budget).map(|limit| (limit, limit)));
        }
        let id = self.lines.red(self.clause(wanted), witness, &goals);
        self.keep_in_node(id);
    }

    /// Derives `times` the constraint "fewer than `cutoff` deletions", plus the constraints that
    /// `steps` add in the notation of `pol`. Unit propagation on this one sum finds what follows only
    /// from all of them together.
    pub fn add_to_cutoff(&mut self, cutoff: usize, times: i64, steps: impl Display) {
        if let Some(limit) = self.limit(cutoff) {
            let id = self.lines.pol(format_args!("{limit} {times} *{steps}"));
            self.keep_in_node(id);
            self.forget_unused_lemmas();
        }
    }

    /// The constraint that there are fewer deletions than `cutoff`. A new cutoff gets its variable
    /// here. Outside a piece the constraint is the model's budget, if it has one.
    fn limit(&mut self, cutoff: usize) -> Option<Id> {
        let Some(Scope { free, cutoffs, path, .. }) = &mut self.piece else { return self.budget };
        let (large, before) = (free.len() + 1, cutoffs.last().copied());
        let value = cutoff.min(large);
        if let Some(same) = before.filter(|before| before.value == value) {
            return Some(same.fewer);
        }
        let below = format!("below{}", self.lines.last() + 1);
        let [deleted, kept] = [Fate::Deleted, Fate::Kept]
            .map(|fate| sum(free.iter().map(|own| Literal(own.0, fate))));
        let fewer = format!("{large} ~{below} {kept}>= {}", large - value);
        let fewer = self.lines.red(fewer, format_args!("{below} -> 0"), &[]);
        let no_fewer = format!("{large} {below} {deleted}>= {value}");
        let no_fewer = self.lines.red(no_fewer, format_args!("{below} -> 1"), &[]);
        before.map(|before| self.lines.pol(format_args!("{fewer} {} +", before.no_fewer)));
        cutoffs.push(Cutoff { value, fewer, no_fewer });
        // Constraints from under a higher cutoff can no longer be deleted with their node. Closing the
        // node under this cutoff does not imply them.
        path.iter_mut().for_each(|(_, ids)| ids.clear());
        Some(fewer)
    }

    pub fn branch(&mut self, v: u32, fate: Fate) {
        let branch = self.literal(v, fate);
        self.piece.iter_mut().for_each(|piece| piece.path.push((branch, Vec::new())));
    }

    /// The present node has no solution below `cutoff`, and the search goes back to its parent.
    pub fn close(&mut self, cutoff: usize) {
        self.limit(cutoff);
        let closed = self.lines.rup(self.clause(&[]));
        if let Some((_, ids)) = self.piece.as_mut().and_then(|piece| piece.path.pop()) {
            // The checker deletes a core constraint only if the rest of the core implies it.
            self.lines.move_to_core(closed);
            self.lines.delete(&ids);
            self.keep_in_node(closed);
        }
    }

    /// `root` is the instance on the vertices `part` of the whole one.
    pub fn enter_piece(&mut self, part: &[u32], root: &Subproblem) {
        let vertices = Vec::from_iter(part.iter().map(|&v| self.order[v as usize]));
        let free =
            root.free_vertices().map(|v| Literal(vertices[v as usize], Fate::Deleted)).collect();
        self.piece = Some(Scope { vertices, free, ..Scope::default() });
    }

    /// States that the piece needs `lower` deletions. Either its root has been closed under that
    /// cutoff, or the sum `reason` is a bound at the root that shows it.
    pub fn leave_piece(&mut self, lower: usize, reason: &Sum, root: &Subproblem) {
        let steps = reason.steps(self, root);
        let Scope { free, cutoffs, .. } = self.piece.take().unwrap_or_default();
        let bound = format!("{}>= {lower}", sum(free));
        self.bounds.push(self.lines.by_contradiction(bound, |lines, fewer| {
            cutoffs.last().map(|cutoff| lines.pol(format_args!("{fewer} {} +", cutoff.no_fewer)));
            lines.pol(format_args!("{fewer} {SCALE} *{steps}"));
        }));
    }

    /// `lower` is what the pieces and the deletions outside them add up to, or `None` if there is no
    /// solution. With a budget the conclusion is only yes or no, by whether there is a `solution`.
    pub fn conclude(mut self, lower: Option<usize>, solution: Option<&[u32]>) -> io::Result<()> {
        // The model has a variable even if the graph has no vertex.
        let variables = 0..self.rows.len().max(1) as u32;
        let mut all = Vec::from_iter(variables.map(|v| Literal(v, Fate::Kept)));
        solution.into_iter().flatten().for_each(|&v| all[v as usize].1 = Fate::Deleted);
        let pieces = self.bounds.iter().format_with("", |id, f| f(&format_args!(" {id} +")));
        let (assignment, lines) = (all.iter().format(" "), &mut self.lines);
        let conclusion = match (self.budget, lower.zip(solution)) {
            (Some(_), Some(_)) => format!("SAT : {assignment}"),
            (Some(budget), None) => {
                lines.pol(format_args!("{budget}{pieces}"));
                format!("UNSAT : {}", lines.rup(">= 1"))
            }
            (None, None) => format!("BOUNDS INF : {} INF", lines.rup(">= 1")),
            (None, Some((lower, solution))) => {
                let deletions = sum(all.iter().map(|own| Literal(own.0, Fate::Deleted)));
                let bound = format!("{deletions}>= {lower}");
                let bound = lines.by_contradiction(bound, |lines, fewer| {
                    _ = lines.pol(format_args!("{fewer}{pieces}"))
                });
                format!("BOUNDS {lower} : {bound} {} : {assignment}", solution.len())
            }
        };
        self.lines.conclude(conclusion)
    }
}

/// The terms of a constraint that counts `literals`, such as `1 x3 1 ~x5 `, with a blank after each.
pub fn sum(literals: impl IntoIterator<Item = Literal>) -> String {
    literals.into_iter().format_with("", |literal, f| f(&format_args!("1 {literal} "))).to_string()
}
