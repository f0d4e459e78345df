//! Checks that a rule set is right on every graph and has its factor. It searches for nothing, and
//! uses integers only. `docs/rule-sets.md` gives the argument that these checks complete.
//!
//! All of it speaks of the graph without its edges between light vertices, which has the same
//! solutions. A graph *fits* a patch if it has distinct vertices with the patch's edges and with
//! degrees in the patch's ranges.

use anyhow::{Context, Result, anyhow, bail, ensure};
use num_bigint::BigUint;
use rayon::prelude::*;

use crate::factor::is_within;
use crate::file::{Answer, File, Link, Node, ONE, Patch, Phase, PhaseKind, Potential, Question};
use crate::file::{members, size};
use crate::link::target;
use crate::rule::{Rule, STOPPED};

/// Also fails once it `must_stop`.
pub fn check(file: &File, must_stop: &(dyn Fn() -> bool + Sync)) -> Result<()> {
    let top = check_phases(file)?;
    check_high_degrees(file, top)?;
    for phase in &file.phases {
        let checker = Checker { file, phase };
        let start = phase.start.as_ref();
        let start =
            start.with_context(|| format!("line {}: the phase has no `start`", phase.line))?;
        checker.link(&checker.root(), ONE, start, phase.nodes.len())?;
        let check_node = |(index, node): (usize, &Node)| {
            let result = match node.question {
                _ if must_stop() => Err(anyhow!(STOPPED)),
                _ if node.potential == 0 => Err(anyhow!("its potential is not positive")),
                Some(question) => checker.question(node, question, index),
                None => Rule { file, kind: phase.kind, node, must_stop, steps: 0 }.check(),
            };
            result.with_context(|| format!("patch {index} at line {}", node.line)).err()
        };
        phase.nodes.par_iter().enumerate().find_map_first(check_node).map_or(Ok(()), Err)?;
    }
    Ok(())
}

/// Some phase must apply to every graph with a heavy vertex. Returns the highest degree that the
/// phases take.
fn check_phases(file: &File) -> Result<usize> {
    let top = match file.phases.first() {
        Some(Phase { kind: PhaseKind::Degree(top), .. }) => *top.max(&(file.d + 1)),
        _ => file.d + 1,
    };
    let needed = (file.d + 2..=top)
        .rev()
        .map(PhaseKind::Degree)
        .chain([PhaseKind::Edge, PhaseKind::Regular]);
    let mut found = file.phases.iter();
    for kind in needed {
        let name = format!("{kind:?}").to_lowercase();
        let phase =
            found.next().with_context(|| format!("the file ends without the phase {name}"))?;
        ensure!(phase.kind == kind, "line {}: the phase {name} is missing here", phase.line);
    }
    found.next().map_or(Ok(top), |extra| bail!("line {}: no phase follows `regular`", extra.line))
}

/// A vertex of degree t > `top` goes, or else t − d of its neighbours: 1/z + C(t, d)/z^(t−d). From
/// one t to the next the last term changes by (t+1) / ((t+1−d)·z), which itself falls with t.
fn check_high_degrees(file: &File, top: usize) -> Result<()> {
    let (t, d, (p, q)) = (top + 1, file.d, file.factor);
    let choices = (0..d).fold(BigUint::from(1u8), |choices, i| choices * (t - i) / (i + 1));
    let is_falling = BigUint::from(q) * (t + 1) <= BigUint::from(p) * (t + 1 - d);
    ensure!(
        is_falling && is_within(file, &[(1u8.into(), 1), (choices, t - d)], 1),
        "the factor is too low for a vertex of degree {t}, which no phase takes"
    );
    Ok(())
}

struct Checker<'a> {
    file: &'a File,
    phase: &'a Phase,
}

impl Checker<'_> {
    /// What the earlier phases leave of the degree of a vertex that is reached from the root.
    fn any_degree(&self) -> (usize, usize) {
        let top = self.file.top(self.phase.kind);
        (if self.phase.kind == PhaseKind::Regular { top } else { 1 }, top)
    }

    fn root(&self) -> Patch {
        let top = self.file.top(self.phase.kind);
        let (degrees, edges) = match self.phase.kind {
            PhaseKind::Edge => (vec![(top, top), (1, self.file.d)], vec![0b10, 0b01]),
            _ => (vec![(top, top)], vec![0]),
        };
        Patch { degrees, edges, marks: 0 }
    }

    /// An answer or a `start` deletes nothing, so it can add no mark and no potential. It must lead to
    /// a patch that comes `before` this one, so that the questions end.
    fn link(&self, from: &Patch, potential: Potential, link: &Link, before: usize) -> Result<()> {
        let Link { line, node, .. } = link;
        ensure!(
            *node < before,
            "line {line}: patch {node} does not come earlier, which could make a cycle"
        );
        let (to, marks) = target(self.phase, link, from, 0)?;
        if let Some(v) = members(marks & !from.marks).next() {
            bail!("line {line}: patch {node} marks vertex {v}, which is not marked here");
        }
        ensure!(to.potential <= potential, "line {line}: patch {node} has a higher potential");
        Ok(())
    }

    /// Each answer that a graph can give must lead on.
    fn question(&self, node: &Node, question: Question, index: usize) -> Result<()> {
        let patch = &node.patch;
        let candidates = match question {
            Question::Degree(_, degree) => {
                // Below d the edges between light vertices would count.
                ensure!(degree >= self.file.d, "a question about a degree must be at d or above");
                vec![Answer::Low, Answer::High]
            }
            Question::Neighbor(v) => {
                let others =
                    (0..patch.degrees.len()).filter(|&u| u != v && patch.edges[v] >> u & 1 == 0);
                others.map(Answer::Vertex).chain([Answer::None, Answer::New]).collect()
            }
        };
        let mut possible = 0;
        for answer in candidates {
            let Some(known) = self.answered(patch, question, answer) else { continue };
            let given = node.answers.iter().find(|(other, _)| *other == answer);
            let name = || format!("{answer:?}").to_lowercase();
            let (_, link) = given.with_context(|| format!("the answer {} is missing", name()))?;
            self.link(&known, node.potential, link, index)?;
            possible += 1;
        }
        ensure!(node.answers.len() == possible, "an answer is given twice, or cannot occur");
        Ok(())
    }

    /// What is known after an answer, unless no graph gives it.
    fn answered(&self, patch: &Patch, question: Question, answer: Answer) -> Option<Patch> {
        let (Patch { mut degrees, mut edges, marks }, d) = (patch.clone(), self.file.d);
        match (question, answer) {
            (Question::Degree(v, degree), Answer::Low) => degrees[v].1 = degrees[v].1.min(degree),
            (Question::Degree(v, degree), _) => degrees[v].0 = degrees[v].0.max(degree + 1),
            (Question::Neighbor(v), Answer::None) => {
                degrees[v].1 = degrees[v].1.min(size(edges[v]))
            }
            (Question::Neighbor(v), _) => {
                let u = if let Answer::Vertex(u) = answer { u } else { degrees.len() };
                if u == degrees.len() {
                    degrees.push(self.any_degree());
                    edges.push(0);
                }
                edges[u] |= 1 << v;
                edges[v] |= 1 << u;
            }
        }
        for v in 0..degrees.len() {
            let has_light_neighbor = members(edges[v]).any(|u| degrees[u].1 <= d);
            let least = size(edges[v]).max(if has_light_neighbor { d + 1 } else { 0 });
            degrees[v].0 = degrees[v].0.max(least);
        }
        degrees.iter().all(|(lo, hi)| lo <= hi).then_some(Patch { degrees, edges, marks })
    }
}
