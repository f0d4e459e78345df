//! A small search tree, with each node's rule and each branch's deleted vertices.

use anyhow::{Result, ensure};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::chart::{PALETTE, fitted, font, svg};
use crate::graph::formats::dot_quoted;
use crate::graph::{Graph, Labels, verify};
use crate::search::{Matcher, RuleInfo, Which};
use crate::solvers::Solver;

const MOST_NODES: usize = 1000;

struct Node {
    parent: Option<usize>,
    depth: usize,
    /// What the branch to this node deletes.
    branch: String,
    label: String,
    is_solved: bool,
}

pub struct Tree(Vec<Node>);

struct Walk<'a> {
    graph: &'a Graph,
    labels: &'a Labels,
    d: usize,
    matcher: Matcher<'a>,
    rules: Vec<RuleInfo>,
    nodes: Vec<Node>,
}

impl Walk<'_> {
    /// Follows the search, and like it stops at the first solution.
    fn visit(
        &mut self,
        parent: Option<usize>,
        deleted: &[u32],
        added: &[u32],
        budget: usize,
    ) -> Result<bool> {
        ensure!(
            self.nodes.len() < MOST_NODES,
            "the tree is past the limit of {MOST_NODES} nodes for a drawing; give a smaller -k"
        );
        let (deleted, index) = ([deleted, added].concat(), self.nodes.len());
        let is_solved = verify(self.graph, self.d, false, &deleted).is_ok();
        let matched = (!is_solved && budget > 0)
            .then(|| (self.matcher)(&deleted, Which::Chosen { budget }).pop())
            .flatten();
        let label = match &matched {
            Some(matched) => format!(
                "{} at {} (k = {budget})",
                self.rules[matched.rule].describe(matched.case),
                self.labels.of_all(&matched.vertices).join(", ")
            ),
            None => if is_solved { "solved" } else { "out of budget" }.into(),
        };
        let depth = parent.map_or(0, |parent| self.nodes[parent].depth + 1);
        self.nodes.push(Node {
            parent,
            depth,
            branch: self.labels.of_all(added).join(", "),
            label,
            is_solved,
        });
        for branch in matched.iter().flat_map(|matched| &matched.branches) {
            if self.visit(Some(index), &deleted, &branch.deleted, budget - branch.deleted.len())? {
                return Ok(true);
            }
        }
        Ok(is_solved)
    }
}

impl Tree {
    pub fn new(
        solver: &Solver,
        graph: &Graph,
        labels: &Labels,
        d: usize,
        k: usize,
    ) -> Result<Self> {
        let engine = solver.engine()?;
        let mut walk = Walk {
            graph,
            labels,
            d,
            matcher: engine.matcher(graph, d),
            rules: engine.rules(),
            nodes: Vec::new(),
        };
        walk.visit(None, &[], &[], k)?;
        Ok(Self(walk.nodes))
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
    pub fn svg(&self) -> Result<String> {
        let place = |index: usize| (16 + 28 * self.0[index].depth as i32, 18 + 22 * index as i32);
        let text = |node: &Node| {
            fitted(
                &if node.parent.is_some() {
                    format!("delete {}: {}", node.branch, node.label)
                } else {
                    node.label.clone()
                },
                160,
            )
        };
        let width = self
            .0
            .iter()
            .map(|node| 50 + 28 * node.depth + 8 * text(node).chars().count())
            .max()
            .unwrap_or(100);
        svg((width as u32, 14 + 22 * self.0.len() as u32), |area| {
            for (index, node) in self.0.iter().enumerate() {
                let ((x, y), colour) =
                    (place(index), if node.is_solved { PALETTE[1] } else { PALETTE[0] });
                if let Some((from_x, from_y)) = node.parent.map(place) {
                    area.draw(&PathElement::new(
                        [(from_x, from_y + 5), (from_x, y), (x, y)],
                        RGBColor(150, 150, 150),
                    ))?;
                }
                area.draw(&Circle::new(
                    (x, y),
                    if node.is_solved { 7 } else { 4 },
                    colour.filled(),
                ))?;
                area.draw_text(
                    &text(node),
                    &font(16).pos(Pos::new(HPos::Left, VPos::Center)),
                    (x + 12, y),
                )?;
            }
            Ok(())
        })
    }
}
