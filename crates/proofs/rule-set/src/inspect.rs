//! A rule set for a reader: how tight each rule is, and what each rule or question says.

use anyhow::{Context, Result};
use bdvd_checker::file::{self, File, Node, ONE, PhaseKind, Potential};
use bdvd_graph::bitmask::members;
use bdvd_patch::exchange::{Exchange, size};
use bdvd_patch::{Mask, Patch, bit};
use bdvd_search::branching::BranchingVector;
use itertools::Itertools;
use serde::Serialize;

use super::RuleSet;

#[derive(Debug, Clone, Serialize)]
pub struct Summary {
    /// The phase and the patch's number in it, such as `degree4/329`.
    pub id: String,
    pub vertices: usize,
    pub marks: usize,
    pub branches: u64,
    pub vector: BranchingVector,
    pub potential: f64,
    /// The rule's share of what its potential allows at the set's factor, so at most 1.
    pub cost: f64,
}

#[derive(Debug, Clone)]
pub struct Rule {
    pub summary: Summary,
    pub patch: Patch,
    pub branches: Vec<Branches>,
    pub weights: Vec<usize>,
    pub exchanges: Vec<Exchange>,
}

/// One branch for each way to take a vertex from each of `choices`.
#[derive(Debug, Clone)]
pub struct Branches {
    pub choices: Vec<Mask>,
    pub child: Option<Child>,
}

/// Where an answer leads, or where a branch's child starts if not at a root.
#[derive(Debug, Clone, Serialize)]
pub struct Child {
    pub id: String,
    pub potential: f64,
    /// For each vertex of that patch, the one here that plays its part.
    pub vertices: Vec<usize>,
    /// Those of them that it marks.
    pub marked: Vec<usize>,
}

/// A patch that asks on.
#[derive(Debug, Clone, Serialize)]
pub struct Question {
    pub id: String,
    pub potential: f64,
    #[serde(skip)]
    pub patch: Patch,
    /// The vertex that it is about.
    pub vertex: usize,
    pub asks: String,
    pub answers: Vec<Answer>,
}

#[derive(Debug, Clone, Serialize)]
pub struct Answer {
    pub answer: String,
    #[serde(flatten)]
    pub child: Child,
}

/// What has an id.
pub enum Part {
    Rule(Rule),
    Question(Question),
}

fn child(kind: PhaseKind, link: &file::Link, to: &Node) -> Child {
    let played = |v: usize| *link.map.get(v).unwrap_or(&v);
    Child {
        id: format!("{kind}/{}", link.node),
        potential: as_float(to.potential),
        vertices: (0..to.patch.edges.len()).map(played).collect(),
        marked: members(to.patch.marks).map(played).sorted().collect(),
    }
}

fn vector_of(rule: &Node) -> BranchingVector {
    let with_line = |vector: BranchingVector, line: &file::Branches| {
        vector.with(line.size(), line.count() as usize)
    };
    rule.branches.iter().fold(BranchingVector::default(), with_line)
}

/// Among the vectors of its rules, the one with the largest factor.
pub(crate) fn widest_vector(phase: &file::Phase) -> BranchingVector {
    let vectors = phase.rules().map(|(_, rule)| vector_of(rule)).unique();
    let with_factors = vectors.map(|vector| (vector.factor(), vector));
    with_factors.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default().1
}

fn as_float(potential: Potential) -> f64 {
    potential as f64 / ONE as f64
}

fn target<'a>(
    file: &'a File,
    line: &'a file::Branches,
) -> Option<(PhaseKind, &'a file::Link, &'a Node)> {
    let (kind, link) = line.link.as_deref()?;
    Some((*kind, link, file.phase(*kind)?.nodes.get(link.node)?))
}

fn potential_after(file: &File, line: &file::Branches) -> Potential {
    target(file, line).map_or(ONE, |(_, _, node)| node.potential)
}

impl RuleSet {
    /// The share of its potential that a rule takes at any `factor`.
    pub fn cost_at(&self, node: &Node, factor: f64) -> f64 {
        let of_line = |line: &file::Branches| {
            let children = line.count() as f64 * as_float(potential_after(self.file(), line));
            (0..line.size()).fold(children, |cost, _| cost / factor)
        };
        node.branches.iter().map(of_line).fold(0.0, |sum, cost| sum + cost)
            / as_float(node.potential)
    }

    fn summary(&self, kind: PhaseKind, number: usize, node: &Node) -> Summary {
        Summary {
            id: format!("{kind}/{number}"),
            vertices: node.patch.edges.len(),
            marks: size(node.patch.marks),
            branches: node.branches.iter().map(file::Branches::count).sum(),
            vector: vector_of(node),
            potential: as_float(node.potential),
            // A rule that meets its factor exactly must not seem to miss it by rounding.
            cost: (self.cost_at(node, self.factor()) * 1e9).round() / 1e9,
        }
    }

    /// The tightest first.
    pub fn summaries(&self) -> Vec<Summary> {
        let all = self.file().phases.iter().flat_map(|phase| {
            phase.rules().map(|(number, node)| self.summary(phase.kind, number, node))
        });
        all.sorted_by(|a, b| b.cost.total_cmp(&a.cost)).collect_vec()
    }

    /// The id of the patch at which each phase starts.
    pub fn starts(&self) -> Vec<String> {
        let start =
            |phase: &file::Phase| Some(format!("{}/{}", phase.kind, phase.start.as_ref()?.node));
        self.file().phases.iter().filter_map(start).collect()
    }

    pub fn part(&self, id: &str) -> Result<Part> {
        let found = bdvd_checker::parse::id(id).and_then(|(kind, number)| {
            let phase = self.file().phase(kind)?;
            let node = phase.nodes.get(number)?;
            Some(match node.question {
                Some(question) => Part::Question(self.asked(phase, number, question)?),
                None => Part::Rule(self.described(kind, number, node)),
            })
        });
        found.with_context(|| {
            let example = self.summaries().first().map(|rule| format!(", such as {}", rule.id));
            format!(
                "there is no rule or question {id:?}; without --rule, inspect lists the rules' ids{}",
                example.unwrap_or_default()
            )
        })
    }

    fn asked(
        &self,
        phase: &file::Phase,
        number: usize,
        question: file::Question,
    ) -> Option<Question> {
        let (kind, node) = (phase.kind, &phase.nodes[number]);
        let answer = |(answer, link): &(file::Answer, file::Link)| {
            let answer = match answer {
                file::Answer::Low => "no".into(),
                file::Answer::High => "yes".into(),
                file::Answer::None => "none".into(),
                file::Answer::New => format!("a new vertex {}", node.patch.edges.len()),
                file::Answer::Vertex(v) => format!("vertex {v}"),
            };
            Some(Answer { answer, child: child(kind, link, phase.nodes.get(link.node)?) })
        };
        let (vertex, asks) = match question {
            file::Question::Degree(v, degree) => {
                (v, format!("Is the degree of vertex {v} above {degree}?"))
            }
            file::Question::Neighbor(v) => (v, format!("Which further neighbour has vertex {v}?")),
        };
        Some(Question {
            id: format!("{kind}/{number}"),
            potential: as_float(node.potential),
            patch: Patch::stated(&node.patch, self.d(), self.file().top(kind)),
            vertex,
            asks,
            answers: node.answers.iter().map(answer).collect::<Option<_>>()?,
        })
    }

    pub fn described(&self, kind: PhaseKind, number: usize, node: &Node) -> Rule {
        let branches = node.branches.iter().map(|line| Branches {
            choices: members(line.all).map(bit).chain(line.choices.iter().copied()).collect(),
            child: target(self.file(), line).map(|(kind, link, to)| child(kind, link, to)),
        });
        Rule {
            summary: self.summary(kind, number, node),
            patch: Patch::stated(&node.patch, self.d(), self.file().top(kind)),
            branches: branches.collect(),
            weights: node.weights.clone(),
            exchanges: node.exchanges.iter().map(Exchange::from).collect(),
        }
    }
}
