//! The tree for s = 1, where a plex is a clique. A node has a child for each vertex that `colouring` leaves over, and each
//! child goes without the vertices of those before it.

use bdvd_graph::Bitset;

use super::bitsets::{Tree, visit_until};
use super::colouring::Colouring;
use super::incumbent::Incumbent;
use super::matrix::{Matrix, Node};
use crate::context::{Context, Stopped};
use crate::techniques::Technique::Cliques;

pub struct CliqueSearch<const W: usize> {
    matrix: Matrix<W>,
    colouring: Colouring<W>,
    /// The node to visit next, if any is left.
    node: Option<Node<W>>,
    /// The nodes above it, each with the open vertices that it has still to branch on.
    stack: Vec<(Node<W>, Bitset<W>)>,
}

impl<const W: usize> CliqueSearch<W> {
    pub fn new(matrix: Matrix<W>, node: Option<Node<W>>) -> Self {
        Self { colouring: Colouring::new(matrix.around.len()), matrix, node, stack: Vec::new() }
    }

    #[inline(always)]
    fn branches(&mut self, context: &mut Context, node: Node<W>, size: usize) -> Bitset<W> {
        let most = size.saturating_sub(node.members.len() + 1);
        let branches = self.colouring.branches(&self.matrix.around, node.open, most);
        context.count(Cliques, std::mem::take(&mut self.colouring.absorbed));
        context.work += 20 + std::mem::take(&mut self.colouring.work) as u64;
        branches
    }

    /// Takes the next branch of the node at `level` of the stack.
    #[inline(always)]
    fn take_child(&mut self, level: usize) -> Option<Node<W>> {
        let (parent, branches) = &mut self.stack[level];
        let v = branches.pop_first()? as usize;
        parent.open.flip(v);
        let mut child = Node { open: parent.open & self.matrix.around[v], ..*parent };
        child.members.flip(v);
        Some(child)
    }

    /// Returns the next node.
    #[inline(always)]
    fn visit(
        &mut self,
        context: &mut Context,
        incumbent: &Incumbent,
        node: Node<W>,
    ) -> Option<Node<W>> {
        context.nodes += 1;
        if node.members.len() >= incumbent.wanted() {
            incumbent.offer(self.matrix.names_of(node.members));
        }
        let branches = self.branches(context, node, incumbent.wanted());
        context.parents += u64::from(!branches.is_empty());
        self.stack.push((node, branches));
        while self.stack.pop_if(|(_, branches)| branches.is_empty()).is_some() {}
        self.take_child(self.stack.len().checked_sub(1)?)
    }
}

impl<const W: usize> Tree for CliqueSearch<W> {
    fn reduce(&mut self, context: &mut Context, size: usize) -> Result<Vec<u32>, Stopped> {
        let node = self.node;
        let can_grow = |node: &Node<W>| {
            node.members.len() >= size || !self.branches(context, *node, size).is_empty()
        };
        Ok(node
            .filter(can_grow)
            .map_or(Vec::new(), |node| self.matrix.names_of(node.members | node.open)))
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
        let child = (0..self.stack.len()).find_map(|level| self.take_child(level))?;
        Some(Box::new(Self::new(self.matrix.clone(), Some(child))))
    }
}
