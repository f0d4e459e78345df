//! Settles a patch at a target cost, depth first: it contains a settled patch, is a rule, or gets a
//! question.

use bdvd_guards::deadline::Deadline;
use bdvd_patch::{Answer, Patch, Question};

use super::analysis::{Analysis, Body, Link, Node, Valuation};
use super::appraisal::Appraiser;
use super::forget::{recall, shrunk, used_by, within};
use super::leaf::Leaf;
use super::library::Library;
use super::lookahead::{Lookahead, next_subject};
use super::pattern::{Host, Pattern};
use super::phase::Phase;

/// The patches that a search was working on when it gave up, the largest first.
#[derive(Default)]
pub struct Stuck {
    pub path: Vec<Unsettled>,
}

pub struct Unsettled {
    pub patch: Patch,
    /// That of its best rule, over the target.
    pub cost: f64,
    /// The rules that were made for its answers.
    pub rules: usize,
}

pub struct Search<'a> {
    pub phase: Phase,
    pub analysis: &'a mut Analysis,
    pub valuation: &'a mut Valuation,
    pub library: &'a mut Library,
    pub appraiser: &'a Appraiser,
    pub target: f64,
    /// Of the lookahead.
    pub depth: usize,
    /// The search gives up when the analysis has so many nodes.
    pub most_nodes: usize,
    pub deadline: Deadline,
}

impl Search<'_> {
    /// `subject` is a vertex that is being closed.
    pub fn settle(&mut self, patch: &Patch, subject: Option<usize>) -> Result<Link, Stuck> {
        let order = patch.canonical_order(0);
        let canonical = patch.restricted(&order);
        if let Some(link) = self.library.remembered(&canonical, self.target) {
            return Ok(link.renamed(&order));
        }
        let nodes_before = self.analysis.nodes.len();
        let link = match self.library.inside(patch, self.target).or_else(|| self.rule(patch)) {
            Some(link) => link,
            None => self.question(patch, subject).map_err(|mut stuck| {
                let cost = self.appraiser.cost(patch) / self.target;
                let rules =
                    self.analysis.nodes[nodes_before..].iter().filter_map(Node::leaf).count();
                stuck.path.push(Unsettled { patch: patch.clone(), cost, rules });
                stuck
            })?,
        };
        let mut places = vec![0; order.len()];
        order.iter().enumerate().for_each(|(place, &v)| places[v] = place);
        self.library.remember(canonical, link.renamed(&places), self.valuation.costs[link.node]);
        Ok(link)
    }

    fn add(&mut self, patch: Patch, body: Body) -> Link {
        let link = Link { node: self.analysis.nodes.len(), map: (0..patch.len()).collect() };
        self.analysis.nodes.push(Node { phase: self.phase, patch, body });
        self.valuation.extend(&self.analysis.nodes);
        let cost = self.valuation.costs[link.node];
        self.library.add(link.node, &self.analysis.nodes[link.node].patch, cost);
        link
    }

    fn rule(&mut self, patch: &Patch) -> Option<Link> {
        let is_enough = |patch: &Patch| self.appraiser.cost(patch) <= self.target;
        is_enough(patch).then_some(())?;
        let (known, kept) = shrunk(self.phase, patch, is_enough);
        let (small, names) = within(&known, kept);
        let order = small.canonical_order(0);
        let mut canonical = small.restricted(&order);
        let leaf = Leaf::of(&canonical, &self.appraiser.prices)?;
        if self.phase != Phase::Regular {
            // A rule needs no lower bound on a degree.
            canonical
                .spots
                .iter_mut()
                .for_each(|spot| spot.lo = spot.edges.count_ones().max(1) as u8);
        }
        Some(self.add(canonical, Body::Rule(leaf)).renamed(&order).renamed(&names))
    }

    fn question(&mut self, patch: &Patch, subject: Option<usize>) -> Result<Link, Stuck> {
        if self.analysis.nodes.len() >= self.most_nodes || self.deadline.has_passed() {
            return Err(Stuck::default());
        }
        let lookahead = Lookahead {
            phase: self.phase,
            appraiser: self.appraiser,
            target: self.target,
            depth: self.depth,
        };
        let v = subject.or_else(|| lookahead.best_vertex(patch));
        let v = v.ok_or_else(Stuck::default)?;
        let question = Phase::closing(patch, v);
        let (mut links, host) = (Vec::new(), Host::of(patch));
        for (answer, known) in self.phase.answers(patch, question) {
            let subject = (answer == Answer::Yes).then(|| next_subject(&known, v)).flatten();
            let link = self.settle(&known, subject)?;
            // What settles an answer may not need that answer.
            if let Some(map) = host.find(&Pattern::of(&self.analysis.nodes[link.node].patch)) {
                return Ok(Link { node: link.node, map });
            }
            links.push((answer, link));
        }
        let smaller = self.smaller_question(patch, v, question, &links);
        Ok(smaller.unwrap_or_else(|| self.add(patch.clone(), Body::Question(question, links))))
    }

    /// Asks the same about `v` in as little of `patch` as the answers need.
    fn smaller_question(
        &mut self,
        patch: &Patch,
        v: usize,
        question: Question,
        links: &[(Answer, Link)],
    ) -> Option<Link> {
        let mut part = used_by(self.phase, patch, links, &self.analysis.nodes);
        let mut recalled = vec![v];
        recall(patch, v, &mut part);
        let children: Vec<_> = links
            .iter()
            .map(|(_, link)| (link.node, Pattern::of(&self.analysis.nodes[link.node].patch)))
            .collect();
        loop {
            let (mut small, names) = within(&part.0, part.1);
            small
                .spots
                .iter_mut()
                .for_each(|spot| spot.lo = spot.lo.max(spot.edges.count_ones() as u8));
            if small == *patch {
                return None;
            }
            let asked = names.iter().position(|&name| name == v)?;
            let question = match question {
                Question::Above(_, degree) => Question::Above(asked, degree),
                _ => Question::Neighbor(asked),
            };
            let settled = |(answer, known): (Answer, Patch)| {
                let host = Host::of(&known);
                let link = children.iter().find_map(|(node, pattern)| {
                    Some(Link { node: *node, map: host.find(pattern)? })
                });
                let link = link.or_else(|| self.library.inside(&known, self.target));
                link.map(|link| (answer, link)).ok_or(answer)
            };
            match self.phase.answers(&small, question).into_iter().map(settled).collect() {
                Ok(links) => {
                    return Some(self.add(small, Body::Question(question, links)).renamed(&names));
                }
                // That vertex could not be the answer, for a reason that has been forgotten.
                Err(Answer::Vertex(u)) if !recalled.contains(&names[u]) => {
                    recalled.push(names[u]);
                    recall(patch, names[u], &mut part);
                }
                Err(_) => return None,
            }
        }
    }
}
