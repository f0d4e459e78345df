//! Branch and bound for a plex among a few vertices. A node makes an open vertex a member, and its sibling goes on
//! without that vertex. The search keeps its own stack, so that it can be paused, and split among threads.

use bdvd_graph::Bitset;
use bdvd_search::with_bit_instructions;

use super::cliques::CliqueSearch;
use super::incumbent::Incumbent;
use super::instance::Instance;
use super::matrix::{MOST_VERTICES, Matrix, Node, Places};
use super::partition::{Partition, count};
use crate::context::{Context, Stopped};
use crate::techniques::Technique::{self, Pairs};

/// A node branches once a round of pruning takes out at most one open vertex in this many.
const SETTLED: usize = 8;

/// A search for the plexes that have one vertex, its *root*, and no earlier one.
pub trait Tree: Send {
    /// Rules out what it can without branching. Returns the vertices that are left, or none if they have no plex of `size`.
    fn reduce(&mut self, context: &mut Context, size: usize) -> Result<Vec<u32>, Stopped>;

    /// Goes on until `Context::work` reaches `end`. Returns whether it is finished.
    fn resume(
        &mut self,
        context: &mut Context,
        incumbent: &Incumbent,
        end: u64,
    ) -> Result<bool, Stopped>;

    /// Gives away the highest branch that it has still to search.
    fn split(&mut self) -> Option<Box<dyn Tree>>;
}

/// Visits `next`, and then the node that each visit returns, until `Context::work` reaches `end`. Returns the one after that.
#[inline(always)]
pub fn visit_until<const W: usize>(
    context: &mut Context,
    mut next: Option<Node<W>>,
    end: u64,
    mut visit: impl FnMut(&mut Context, Node<W>) -> Option<Node<W>>,
) -> Result<Option<Node<W>>, Stopped> {
    with_bit_instructions(
        #[inline(always)]
        || {
            while let Some(node) = next.filter(|_| context.work < end) {
                context.spend(0)?;
                next = visit(context, node);
            }
            Ok(next)
        },
    )
}

/// The words that a set of so many vertices is given.
pub fn words(vertices: usize) -> usize {
    match vertices.div_ceil(64) {
        few @ ..=4 => few,
        5..=8 => 8,
        _ => MOST_VERTICES / 64,
    }
}

/// On the ascending `vertices`, of which the first is the root.
pub fn tree(
    context: &mut Context,
    instance: &Instance,
    vertices: Vec<u32>,
    places: &mut Places,
) -> Box<dyn Tree> {
    let boxed = match words(vertices.len()) {
        1 => Search::<1>::boxed,
        2 => Search::<2>::boxed,
        3 => Search::<3>::boxed,
        4 => Search::<4>::boxed,
        8 => Search::<8>::boxed,
        _ => Search::<{ MOST_VERTICES / 64 }>::boxed,
    };
    boxed(context, instance, vertices, places)
}

struct Search<const W: usize> {
    matrix: Matrix<W>,
    /// The node to visit next, if any is left.
    node: Option<Node<W>>,
    /// For each vertex that a branch has made a member: the sibling without it, and what `Matrix::join` gave.
    stack: Vec<(Node<W>, Bitset<W>)>,
}

impl<const W: usize> Search<W> {
    fn boxed(
        context: &mut Context,
        instance: &Instance,
        vertices: Vec<u32>,
        places: &mut Places,
    ) -> Box<dyn Tree> {
        let mut matrix = Matrix::<W>::new(context, instance, vertices, places);
        let node = matrix.root(instance);
        if instance.most_room == 0 && context.uses(Technique::Cliques) {
            return Box::new(CliqueSearch::new(matrix, node));
        }
        Box::new(Self { node, matrix, stack: Vec::new() })
    }

    /// Takes out the open vertices that cannot be in a plex of `size`. Returns a partition of the others and the one to
    /// branch on, unless there is no such plex.
    #[inline(always)]
    fn prune(
        &self,
        context: &mut Context,
        node: &mut Node<W>,
        size: usize,
    ) -> Option<(Partition<W>, Option<usize>)> {
        let needed = size as i32 - count(node.members);
        loop {
            let before = node.open.len();
            context.work += ((before + 2 * node.members.len() + 6) * (5 + 2 * W)) as u64;
            let mut partition = Partition::of(&self.matrix, *node, needed)?;
            // The bound always closes nodes. The switch is for the vertices that its groups rule out.
            if !context.uses(Technique::Partition) {
                partition = Partition::without_groups(node.open);
            }
            let weakest = partition.prune(&self.matrix, needed);
            node.open = partition.open();
            let removed = before - node.open.len();
            context.count(Technique::Partition, removed);
            if partition.most() < needed {
                return None;
            } else if SETTLED * removed <= node.open.len() {
                return Some((partition, weakest));
            }
        }
    }

    /// Returns the next node.
    #[inline(always)]
    fn visit(
        &mut self,
        context: &mut Context,
        incumbent: &Incumbent,
        mut node: Node<W>,
    ) -> Option<Node<W>> {
        context.nodes += 1;
        if node.members.len() >= incumbent.wanted() {
            incumbent.offer(self.matrix.names_of(node.members));
        }
        let Some((_, Some(v))) = self.prune(context, &mut node, incumbent.wanted()) else {
            let (sibling, missed) = self.stack.pop()?;
            self.matrix.leave(missed);
            return Some(sibling);
        };
        context.parents += 1;
        node.open.flip(v);
        let sibling = node;
        self.stack.push((sibling, self.matrix.join(&mut node, v)));
        Some(node)
    }
}

impl<const W: usize> Tree for Search<W> {
    fn reduce(&mut self, context: &mut Context, size: usize) -> Result<Vec<u32>, Stopped> {
        with_bit_instructions(
            #[inline(always)]
            || {
                while let Some(mut node) = self.node.take()
                    && let Some((partition, _)) = self.prune(context, &mut node, size)
                {
                    self.node = Some(node);
                    let needed = size as i32 - count(node.members);
                    let parted = match context.uses(Pairs) {
                        true => self.matrix.part_pairs(context, partition, needed)?,
                        false => 0,
                    };
                    context.count(Pairs, parted);
                    // Another round pays only if the average vertex has lost a partner.
                    if 2 * parted <= node.open.len() {
                        return Ok(self.matrix.names_of(node.members | node.open));
                    }
                }
                Ok(Vec::new())
            },
        )
    }

    fn resume(
        &mut self,
        context: &mut Context,
        incumbent: &Incumbent,
        end: u64,
    ) -> Result<bool, Stopped> {
        self.node = visit_until(
            context,
            self.node,
            end,
            #[inline(always)]
            |context, node| self.visit(context, incumbent, node),
        )?;
        Ok(self.node.is_none())
    }

    fn split(&mut self) -> Option<Box<dyn Tree>> {
        let &(sibling, _) = self.stack.first()?;
        let mut matrix = self.matrix.clone();
        self.stack.iter().for_each(|&(_, missed)| matrix.leave(missed));
        self.stack.remove(0);
        Some(Box::new(Self { matrix, node: Some(sibling), stack: Vec::new() }))
    }
}
