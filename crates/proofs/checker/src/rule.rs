//! Checks one rule. Let K be the lightest of the minimum solutions that avoid the patch's marks. K
//! contains nothing that an exchange is given, so it must contain a branch. The child of the first
//! such branch must keep the promise in turn: K avoids its marks.

use anyhow::{Context, Result, bail, ensure};
use num_bigint::BigUint;

use crate::factor::is_within;
use crate::file::{
    Exchange, File, Link, Node, ONE, Patch, PhaseKind, Potential, Set, members, size,
};
use crate::link::{after_deleting, target};

/// Listing the local solutions of one patch may take this many steps.
const MOST_STEPS: u64 = 20_000_000;
pub const STOPPED: &str = "the check was stopped";

pub struct Rule<'a> {
    pub file: &'a File,
    pub kind: PhaseKind,
    pub node: &'a Node,
    pub must_stop: &'a (dyn Fn() -> bool + Sync),
    pub steps: u64,
}

impl Rule<'_> {
    pub fn check(mut self) -> Result<()> {
        let node = self.node;
        ensure!(!node.weights.is_empty(), "it has neither a question nor weights");
        for exchange in &node.exchanges {
            self.exchange(exchange)
                .with_context(|| format!("the exchange at line {}", exchange.line))?;
        }
        // While the branches are gone through, these are the sets that K is known not to contain.
        let mut settled: Vec<_> = node.exchanges.iter().map(|exchange| exchange.given).collect();
        let mut potentials_by_size = vec![0u128; node.weights.len() + 1];
        for line in &node.branches {
            for branch in line.sets() {
                ensure!(branch != 0, "a branch is empty");
                let child = line.link.as_deref().map(|link| self.child(branch, link, &settled));
                potentials_by_size[size(branch)] += u128::from(child.unwrap_or(Ok(ONE))?);
                settled.push(branch);
            }
        }
        if let Some(solution) = self.unsettled(&settled, 0, node.patch.marks)? {
            let solution: Vec<_> = members(solution).collect();
            bail!("the local solution {solution:?} has no branch in it and no exchange");
        }
        let terms: Vec<_> = potentials_by_size.into_iter().map(BigUint::from).zip(0..).collect();
        ensure!(
            is_within(self.file, &terms, node.potential),
            "its branches exceed the factor{}",
            if node.potential == ONE { "" } else { ", at its potential" }
        );
        Ok(())
    }

    /// In a solution that contains `given`, `added` can replace `removed`. The result is smaller, or
    /// else it is lighter and still avoids the marks.
    fn exchange(&self, &Exchange { given, removed, added, .. }: &Exchange) -> Result<()> {
        let Patch { degrees, edges, marks } = &self.node.patch;
        ensure!(
            removed & !given == 0 && added & given == 0,
            "it must remove given vertices and add others"
        );
        let weight = |set| (size(set), members(set).map(|v| self.node.weights[v]).sum::<usize>());
        ensure!(
            weight(added) < weight(removed),
            "what it adds is not lighter than what it removes"
        );
        ensure!(
            added & marks == 0 || size(added) < size(removed),
            "it adds a marked vertex without making the solution smaller"
        );
        let after = given & !removed | added;
        for v in members(removed) {
            ensure!(size(edges[v]) == degrees[v].1, "vertex {v} may have edges that are not known");
            for u in members(edges[v] | 1 << v).filter(|u| after >> u & 1 == 0) {
                let is_safe = degrees[u].1 <= self.file.d + size(edges[u] & after);
                ensure!(is_safe, "it may leave vertex {u} with too high a degree");
            }
        }
        Ok(())
    }

    /// Checks the link of `branch`, and returns its child's potential.
    fn child(
        &mut self,
        branch: Set,
        (kind, link): &(PhaseKind, Link),
        settled: &[Set],
    ) -> Result<Potential> {
        self.step()?;
        let (file, patch, line) = (self.file, &self.node.patch, link.line);
        // A bound on the degrees survives a deletion. That all heavy vertices have heavy neighbours does not.
        ensure!(
            *kind != PhaseKind::Regular,
            "line {line}: no branch may link into the phase regular"
        );
        let phase = file.phase(*kind);
        let phase = phase.with_context(|| format!("line {line}: there is no phase {kind}"))?;
        ensure!(
            file.top(*kind) >= file.top(self.kind),
            "line {line}: no branch may link into a phase of lower degree"
        );
        let (to, marks) = target(phase, link, &after_deleting(patch, branch, file.d), branch)?;
        for v in members(marks & !patch.marks) {
            ensure!(
                self.unsettled(settled, branch | 1 << v, patch.marks)?.is_none(),
                "line {line}: no earlier branch and no exchange implies a mark on vertex {v}"
            );
        }
        Ok(to.potential)
    }

    /// A local solution that has `deleted`, avoids `kept`, and contains none of `settled`.
    fn unsettled(&mut self, settled: &[Set], deleted: Set, mut kept: Set) -> Result<Option<Set>> {
        self.step()?;
        if settled.iter().any(|set| set & !deleted == 0) {
            return Ok(None);
        }
        let (edges, d) = (&self.node.patch.edges, self.file.d);
        let left = |v: usize| edges[v] & !deleted;
        let is_too_high = |&v: &usize| deleted >> v & 1 == 0 && size(left(v)) > d;
        let Some(v) = (0..edges.len()).find(is_too_high) else { return Ok(Some(deleted)) };
        let mut possible = settled.to_vec();
        possible.retain(|set| set & kept == 0);
        // One of v and its first d+1 neighbours must go. Try each as the first that does.
        for u in members(left(v)).take(d + 1).chain([v]) {
            if kept >> u & 1 == 0 {
                if let Some(found) = self.unsettled(&possible, deleted | 1 << u, kept)? {
                    return Ok(Some(found));
                }
                kept |= 1 << u;
            }
        }
        Ok(None)
    }

    fn step(&mut self) -> Result<()> {
        self.steps += 1;
        ensure!(self.steps < MOST_STEPS, "it has too many local solutions to list");
        ensure!(!self.steps.is_multiple_of(256) || !(self.must_stop)(), STOPPED);
        Ok(())
    }
}
