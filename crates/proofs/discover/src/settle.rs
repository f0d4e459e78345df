//! *Settles* a patch: finds a case analysis for it in which no rule costs more than a target.
//!
//! It goes depth first, and tries three ways in turn:
//!
//! 1. The patch contains one that is settled, and links to that.
//! 2. Its best rule costs at most the target.
//! 3. It asks a question about one vertex, and settles each answer.
//!
//! Each new rule and question keeps only the part of the patch that it needs, so that the first way
//! applies as often as it can.

use bdvd_guards::deadline::Deadline;
use bdvd_patch::{Answer, Patch, Question};

use crate::analysis::{Analysis, AnalysisNode, Body, Link, Valuation};
use crate::cost_cache::CostCache;
use crate::forget::Part;
use crate::library::Library;
use crate::lookahead::{Lookahead, next_subject};
use crate::pattern::{Host, Pattern};
use crate::phase::Phase;
use crate::rule::Rule;

/// The patches that were being settled when the nodes or the time ran out, the largest first.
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

/// For each answer to a question, the patch that settles it.
type Answers = Vec<(Answer, Link)>;

pub struct Settler<'a> {
    pub phase: Phase,
    pub analysis: &'a mut Analysis,
    pub valuation: &'a mut Valuation,
    pub library: &'a mut Library,
    pub cost_cache: &'a CostCache,
    pub target: f64,
    /// Of the lookahead.
    pub depth: usize,
    /// It gives up when the analysis has so many nodes.
    pub most_nodes: usize,
    pub deadline: Deadline,
}

fn inverse(order: &[usize]) -> Vec<usize> {
    let mut places = vec![0; order.len()];
    order.iter().enumerate().for_each(|(place, &v)| places[v] = place);
    places
}

/// The same question about another vertex.
fn about(question: Question, v: usize) -> Question {
    match question {
        Question::Above(_, degree) => Question::Above(v, degree),
        _ => Question::Neighbor(v),
    }
}

impl Settler<'_> {
    /// If there is a `subject`, the next question is about that vertex, whose neighbours are being listed.
    pub fn settle(&mut self, patch: &Patch, subject: Option<usize>) -> Result<Link, Stuck> {
        let order = patch.canonical_order(0);
        let canonical = patch.restricted(&order);
        if let Some(link) = self.library.remembered(&canonical, self.target) {
            return Ok(link.renamed(&order));
        }
        let nodes_before = self.analysis.nodes.len();
        let link = match self.library.inside(patch, self.target).or_else(|| self.by_rule(patch)) {
            Some(link) => link,
            None => self.by_question(patch, subject).map_err(|mut stuck| {
                stuck.path.push(self.unsettled(patch, nodes_before));
                stuck
            })?,
        };
        let cost = self.valuation.costs[link.node];
        self.library.remember(canonical, link.renamed(&inverse(&order)), cost);
        Ok(link)
    }

    fn unsettled(&self, patch: &Patch, nodes_before: usize) -> Unsettled {
        let added = self.analysis.nodes[nodes_before..].iter();
        Unsettled {
            patch: patch.clone(),
            cost: self.cost_cache.cost(patch) / self.target,
            rules: added.filter_map(AnalysisNode::rule).count(),
        }
    }

    fn add_node(&mut self, patch: Patch, body: Body) -> Link {
        let link = Link { node: self.analysis.nodes.len(), map: (0..patch.len()).collect() };
        self.analysis.nodes.push(AnalysisNode { phase: self.phase, patch, body });
        self.valuation.extend(&self.analysis.nodes);
        let cost = self.valuation.costs[link.node];
        self.library.add(link.node, &self.analysis.nodes[link.node].patch, cost);
        link
    }

    fn pattern_of(&self, link: &Link) -> Pattern {
        Pattern::of(&self.analysis.nodes[link.node].patch)
    }

    fn by_rule(&mut self, patch: &Patch) -> Option<Link> {
        let meets_target = |patch: &Patch| self.cost_cache.cost(patch) <= self.target;
        if !meets_target(patch) {
            return None;
        }
        let (small, names) = Part::least(self.phase, patch, meets_target).as_patch();
        let order = small.canonical_order(0);
        let mut canonical = small.restricted(&order);
        let rule = Rule::of(&canonical, &self.cost_cache.prices)?;
        if self.phase != Phase::Regular {
            // A rule needs no lower bound on a degree.
            for vertex in &mut canonical.vertices {
                vertex.lo = vertex.edges.count_ones().max(1) as u8;
            }
        }
        Some(self.add_node(canonical, Body::Rule(rule)).renamed(&order).renamed(&names))
    }

    fn by_question(&mut self, patch: &Patch, subject: Option<usize>) -> Result<Link, Stuck> {
        if self.analysis.nodes.len() >= self.most_nodes || self.deadline.has_passed() {
            return Err(Stuck::default());
        }
        let v =
            subject.or_else(|| self.lookahead().best_vertex(patch)).ok_or_else(Stuck::default)?;
        let question = Phase::closing(patch, v);
        let (mut answers, host) = (Answers::new(), Host::of(patch));
        for (answer, known) in self.phase.answers(patch, question) {
            let subject = (answer == Answer::Yes).then(|| next_subject(&known, v)).flatten();
            let link = self.settle(&known, subject)?;
            // What settles an answer may not need that answer, and then no question is needed either.
            if let Some(map) = host.find(&self.pattern_of(&link)) {
                return Ok(Link { node: link.node, map });
            }
            answers.push((answer, link));
        }
        let smaller = self.ask_in_less(patch, v, question, &answers);
        Ok(smaller
            .unwrap_or_else(|| self.add_node(patch.clone(), Body::Question(question, answers))))
    }

    fn lookahead(&self) -> Lookahead<'_> {
        let Self { phase, cost_cache, target, depth, .. } = *self;
        Lookahead { phase, cost_cache, target, depth }
    }

    /// Asks the same about `v`, in as little of `patch` as its `answers` need.
    fn ask_in_less(
        &mut self,
        patch: &Patch,
        v: usize,
        question: Question,
        answers: &Answers,
    ) -> Option<Link> {
        let targets = Vec::from_iter(answers.iter().map(|(_, to)| (to.node, self.pattern_of(to))));
        let mut part = Part::used_by(self.phase, patch, answers, &self.analysis.nodes);
        let mut recalled = vec![v];
        part.recall(patch, v);
        loop {
            let (mut small, names) = part.as_patch();
            for vertex in &mut small.vertices {
                vertex.lo = vertex.lo.max(vertex.edges.count_ones() as u8);
            }
            if small == *patch {
                return None;
            }
            let question = about(question, names.iter().position(|&name| name == v)?);
            match self.settled_answers(&small, question, &targets) {
                Ok(answers) => {
                    let link = self.add_node(small, Body::Question(question, answers));
                    return Some(link.renamed(&names));
                }
                // That vertex could not be the answer, for a reason that has been forgotten.
                Err(Answer::Vertex(u)) if !recalled.contains(&names[u]) => {
                    recalled.push(names[u]);
                    part.recall(patch, names[u]);
                }
                Err(_) => return None,
            }
        }
    }

    /// Links each answer to one of the nodes `targets`, or else to any that is settled. Fails with the
    /// first answer that contains none.
    fn settled_answers(
        &mut self,
        patch: &Patch,
        question: Question,
        targets: &[(usize, Pattern)],
    ) -> Result<Answers, Answer> {
        let answers = self.phase.answers(patch, question);
        let linked = |(answer, known): (Answer, Patch)| {
            let host = Host::of(&known);
            let inside =
                |(node, pattern): &(usize, _)| Some(Link { node: *node, map: host.find(pattern)? });
            let link = targets
                .iter()
                .find_map(inside)
                .or_else(|| self.library.inside(&known, self.target));
            link.map(|link| (answer, link)).ok_or(answer)
        };
        answers.into_iter().map(linked).collect()
    }
}
