//! A small search tree, with each node's rule and the vertices that each branch deletes and marks.

use anyhow::{Result, ensure};
use bdvd_formats::dot_quoted;
use bdvd_graph::{Graph, Labels};
use bdvd_plot::canvas::{Align, BLACK, Canvas, Label, PALETTE, Pen};
use bdvd_search::{Engine, RuleInfo, Walk};

use super::inspection::Format;
use super::table::shortened;

const MOST_NODES: usize = 1000;

struct DrawnNode {
    parent: Option<usize>,
    depth: usize,
    /// What the branch to this node deletes, and then what it marks.
    branch: String,
    label: String,
    is_solved: bool,
}

pub struct Tree(Vec<DrawnNode>);

struct Tracer<'a> {
    walk: &'a mut dyn Walk,
    labels: &'a Labels,
    rules: Vec<RuleInfo>,
    nodes: Vec<DrawnNode>,
}

impl Tracer<'_> {
    fn marks_from(&self, first: usize) -> Vec<String> {
        self.labels.of_all(&self.walk.marks()[first..])
    }

    /// Follows the search, and like it stops at the first solution. The parent has `marks` marks.
    fn visit(
        &mut self,
        parent: Option<usize>,
        branch: &[u32],
        marks: usize,
        budget: usize,
    ) -> Result<bool> {
        ensure!(
            self.nodes.len() < MOST_NODES,
            "the tree is past the limit of {MOST_NODES} nodes for a drawing; give a smaller -k"
        );
        let (index, is_solved) = (self.nodes.len(), self.walk.is_solved());
        let of_branch = self.marks_from(marks);
        let fork = (!is_solved && budget > 0).then(|| self.walk.fork()).transpose()?;
        let own = self.marks_from(marks + of_branch.len());
        let marks = marks + of_branch.len() + own.len();
        let own = if own.is_empty() {
            String::new()
        } else {
            format!("mark {}, then ", shortened(&own.join(", "), 150))
        };
        let label = match &fork {
            Some(fork) => format!(
                "{own}{} at {} (k = {budget})",
                self.rules[fork.rule].describe(fork.case),
                self.labels.of_all(&fork.vertices).join(", ")
            ),
            None => if is_solved { "solved" } else { "out of budget" }.into(),
        };
        let depth = parent.map_or(0, |parent| self.nodes[parent].depth + 1);
        let mut branch = self.labels.of_all(branch).join(", ");
        if !of_branch.is_empty() {
            branch += &format!(" and mark {}", of_branch.join(", "));
        }
        self.nodes.push(DrawnNode { parent, depth, branch, label, is_solved });
        let Some(fork) = fork else { return Ok(is_solved) };
        for branch in fork.branches(budget) {
            self.walk.take(&fork, &branch);
            if self.visit(Some(index), &branch, marks, budget - branch.len())? {
                return Ok(true);
            }
            self.walk.back();
        }
        Ok(false)
    }
}

impl Tree {
    pub fn new(
        engine: &dyn Engine,
        graph: &Graph,
        labels: &Labels,
        d: usize,
        k: usize,
    ) -> Result<Self> {
        let walk = &mut *engine.walk(graph, d);
        let mut tracer = Tracer { walk, labels, rules: engine.rules(d), nodes: Vec::new() };
        tracer.visit(None, &[], 0, k)?;
        Ok(Self(tracer.nodes))
    }

    pub fn dot(&self) -> String {
        let statements = self.0.iter().enumerate().map(|(index, node)| {
            let edge = node.parent.map(|parent| {
                format!("  {parent} -> {index} [label={}];\n", dot_quoted(&node.branch))
            });
            format!(
                "  {index} [label={}{}];\n{}",
                dot_quoted(&node.label),
                if node.is_solved { ", peripheries=2" } else { "" },
                edge.unwrap_or_default()
            )
        });
        format!(
            "digraph {{\n  rankdir=LR;\n  node [shape=box];\n{}}}\n",
            statements.collect::<String>()
        )
    }

    /// An outline, one node to a line, which stays readable however wide the tree is.
    pub fn drawing(&self, format: Format) -> Result<Vec<u8>> {
        const TEXT: f64 = 9.0;
        let place =
            |index: usize| (10.0 + 18.0 * self.0[index].depth as f64, 12.0 + 15.0 * index as f64);
        let label = |node: &DrawnNode| {
            let branch = node
                .parent
                .map(|_| format!("delete {}: ", shortened(&node.branch, 150)))
                .unwrap_or_default();
            Label::from(branch + &node.label)
        };
        let ends =
            self.0.iter().enumerate().map(|(index, node)| place(index).0 + label(node).width(TEXT));
        let mut canvas =
            Canvas::new((ends.fold(0.0, f64::max) + 20.0, 9.0 + 15.0 * self.0.len() as f64));
        for (index, node) in self.0.iter().enumerate() {
            let (x, y) = place(index);
            if let Some((from_x, from_y)) = node.parent.map(place) {
                canvas.line(
                    [(from_x, from_y + 3.0), (from_x, y), (x, y)],
                    Pen::solid(BLACK.tint(0.4), 0.7),
                );
            }
            let (radius, colour) =
                if node.is_solved { (4.5, PALETTE[1]) } else { (2.7, PALETTE[0]) };
            canvas.circle((x, y), radius, colour, None);
            canvas.text(label(node), (x + 8.0, y), TEXT, Align::Left);
        }
        format.write(&canvas)
    }
}
