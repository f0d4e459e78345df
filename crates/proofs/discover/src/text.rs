//! Writes an analysis as phases of a rule set file.

use bdvd_checker::file;
use bdvd_graph::bitmask::members;
use bdvd_patch::exchange::{Exchange, size};
use bdvd_patch::{Answer, Mask, Question, Sketch};
use bdvd_search::branching::BranchingVector;
use itertools::Itertools;
use serde::Serialize;

use super::analysis::{Analysis, AnalysisNode, Body, Link, StartingPatch, Valuation};
use super::compact::compact;
use super::phase::Phase;
use super::renumber::renumber;
use super::rule::{Branches, Rule};

#[derive(Debug, Clone, Serialize)]
pub struct PhaseSize {
    pub phase: String,
    pub rules: usize,
    pub questions: usize,
    pub largest_patch: usize,
}

impl From<&file::Phase> for PhaseSize {
    fn from(phase: &file::Phase) -> Self {
        let rules = phase.rules().count();
        Self {
            phase: phase.kind.to_string().replace("degree", "degree "),
            rules,
            questions: phase.nodes.len() - rules,
            largest_patch: phase.nodes.iter().map(|node| node.patch.edges.len()).max().unwrap_or(0),
        }
    }
}

pub fn header(d: usize, factor: f64) -> String {
    format!("bdvd-rules 2\nd {d}\nfactor {factor}\n")
}

/// The phases of one analysis.
pub struct Written {
    pub text: String,
    pub sizes: Vec<PhaseSize>,
}

impl Written {
    /// Gives `None` if `analysis` does not have that factor.
    pub fn of(analysis: &Analysis, factor: f64) -> Option<Self> {
        let mut valuation = analysis.valuation(factor, None)?;
        let mut analysis = analysis.clone();
        compact(&mut analysis, &mut valuation);
        renumber(&mut analysis);
        let writer = Writer::new(&analysis, &valuation);
        Some(Self { text: writer.phases(), sizes: writer.sizes() })
    }
}

struct Writer<'a> {
    analysis: &'a Analysis,
    valuation: &'a Valuation,
    /// The nodes that a search can come to, each with the highest potential that it may have.
    written: Vec<(usize, f64)>,
    /// For each of those, its number in its phase.
    numbers: Vec<Option<usize>>,
}

impl<'a> Writer<'a> {
    fn new(analysis: &'a Analysis, valuation: &'a Valuation) -> Self {
        let allowed = analysis.allowed_potentials(valuation, analysis.used_starts(valuation));
        let (mut written, mut numbers) = (Vec::new(), vec![None; allowed.len()]);
        for root in &analysis.starts[..analysis.roots] {
            let all = allowed.iter().enumerate().flat_map(|(node, most)| Some((node, (*most)?)));
            let mut own =
                Vec::from_iter(all.filter(|own| analysis.nodes[own.0].phase == root.phase));
            // With the widest rule first, a built-in set can state its vector without reading the rest.
            let width = |node: usize| analysis.nodes[node].rule().map_or(0.0, own_factor);
            let widest = own.iter().map(|own| width(own.0)).position_max_by(f64::total_cmp);
            widest.inspect(|&widest| own[..=widest].rotate_right(1));
            own.iter().enumerate().for_each(|(number, own)| numbers[own.0] = Some(number));
            written.extend(own);
        }
        Self { analysis, valuation, written, numbers }
    }

    fn phases(&self) -> String {
        let mut lines = Vec::new();
        for root in &self.analysis.starts[..self.analysis.roots] {
            lines.push(format!("\nphase {}", root.phase));
            for (node, number, potential) in self.nodes_of(root.phase) {
                let Sketch { degrees, edges, .. } = Sketch::from(&node.patch);
                lines.push(format!("patch {number} {}", degrees.iter().join(" ")));
                let edges = edges.iter().map(|(u, v)| format!("{u}-{v}")).join(" ");
                lines.push(format!("edges {edges}"));
                let marked = node.patch.marked;
                lines.extend((marked != 0).then(|| format!("marks {}", set(marked))));
                lines.extend((potential < 1.0).then(|| format!("potential {potential}")));
                match &node.body {
                    Body::Question(question, answers) => {
                        self.question(*question, answers, &mut lines)
                    }
                    Body::Rule(rule) => self.rule(rule, &mut lines),
                }
            }
            lines.push(format!("start {}", self.link(&root.link)));
        }
        lines.iter().map(|line| line.trim_end()).chain([""]).join("\n")
    }

    fn link(&self, link: &Link) -> String {
        let moves = link.map.iter().enumerate().any(|(v, &image)| v != image);
        let number = self.numbers[link.node];
        number.iter().chain(link.map.iter().filter(|_| moves)).join(" ")
    }

    fn question(&self, question: Question, answers: &[(Answer, Link)], lines: &mut Vec<String>) {
        let (asked, no, yes) = match question {
            Question::Above(v, degree) => (format!("degree {v} {degree}"), "low", "high"),
            Question::Neighbor(v) => (format!("neighbor {v}"), "none", "new"),
            _ => unreachable!("a phase asks only about degrees and neighbours"),
        };
        lines.push(format!("ask {asked}"));
        lines.extend(answers.iter().map(|(answer, to)| match answer {
            Answer::Vertex(u) => format!("answer {u} {}", self.link(to)),
            Answer::No => format!("answer {no} {}", self.link(to)),
            Answer::Yes => format!("answer {yes} {}", self.link(to)),
        }));
    }

    fn rule(&self, rule: &Rule, lines: &mut Vec<String>) {
        lines.push(format!("weights {}", rule.weights.iter().join(" ")));
        for Branches { choices, carried, .. } in &rule.branches {
            let choices = choices.iter().map(|&choice| members(choice).join("|"));
            let carried =
                carried.as_ref().filter(|(start, _)| self.valuation.potentials[*start] < 1.0);
            let link = carried.map(|(start, map)| {
                let start = &self.analysis.starts[*start];
                format!("> {}/{}", start.phase.kind(), self.link(&start.link.renamed(map)))
            });
            lines.push(format!("branch {}", choices.chain(link).format(" ")));
        }
        lines.extend(rule.exchanges.iter().map(|&Exchange { given, removed, added }| {
            format!("exchange {} / {} / {}", set(given), set(removed), set(added))
        }));
    }

    /// One for each phase.
    fn sizes(&self) -> Vec<PhaseSize> {
        let of_root = |root: &StartingPatch| {
            let nodes = || self.nodes_of(root.phase).map(|(node, ..)| node);
            let rules = nodes().filter_map(AnalysisNode::rule).count();
            PhaseSize {
                phase: root.phase.to_string(),
                rules,
                questions: nodes().count() - rules,
                largest_patch: nodes().map(|node| node.patch.len()).max().unwrap_or(0),
            }
        };
        self.analysis.starts[..self.analysis.roots].iter().map(of_root).collect()
    }

    /// Each with its number and its potential.
    fn nodes_of(&self, phase: Phase) -> impl Iterator<Item = (&AnalysisNode, usize, f64)> {
        let all = self.written.iter().map(|&(node, most)| (&self.analysis.nodes[node], most));
        let own = all.filter(move |(node, _)| node.phase == phase);
        own.enumerate().map(|(number, (node, potential))| (node, number, potential))
    }
}

/// The factor of the rule's branching vector, with no potentials.
fn own_factor(rule: &Rule) -> f64 {
    let with_line = |vector: BranchingVector, Branches { choices, .. }: &Branches| {
        vector.with(choices.len(), choices.iter().map(|&choice| size(choice)).product::<usize>())
    };
    rule.branches.iter().fold(BranchingVector::default(), with_line).factor()
}

fn set(set: Mask) -> String {
    members(set).join(" ")
}
