//! Takes up the phases of a checked file as an analysis.

use bdvd_checker::file::{self, File};
use bdvd_graph::bitmask::members;
use bdvd_patch::{Answer, Patch, Question, bit};

use super::analysis::{Analysis, AnalysisNode, Body, Link, StartingPatch};
use super::pattern::{Host, Pattern};
use super::phase::Phase;
use super::rule::{Branches, Rule};
use super::star::Remainder;

/// Gives `None` if the file lacks one of `phases`. A branch that links to another phase loses its
/// link.
pub fn analysis(file: &File, phases: &[Phase]) -> Option<Analysis> {
    let mut analysis = Analysis { roots: phases.len(), ..Analysis::default() };
    // Only the first of the phases can be carried into, and its nodes keep their numbers.
    let (mut carried, into) = (Vec::new(), phases[0].kind());
    for &phase in phases {
        let (stated, first) = (file.phase(phase.kind())?, analysis.nodes.len());
        let link = |link: &file::Link, vertices: usize| {
            let map = if link.map.is_empty() { (0..vertices).collect() } else { link.map.clone() };
            Link { node: first + link.node, map }
        };
        let own_link = |to: &file::Link| link(to, stated.nodes[to.node].patch.edges.len());
        let mut entry_of = |(kind, to): &(file::PhaseKind, file::Link)| {
            let vertices =
                file.phase(into).filter(|_| *kind == into)?.nodes[to.node].patch.edges.len();
            if !carried.contains(&to.node) {
                carried.push(to.node);
            }
            let place = carried.iter().position(|&node| node == to.node)?;
            Some((phases.len() + place, link(to, vertices).map))
        };
        for node in &stated.nodes {
            let answers = node.answers.iter().map(|(given, to)| (answer(*given), own_link(to)));
            let body = match node.question {
                Some(file::Question::Degree(v, degree)) => {
                    Body::Question(Question::Above(v, degree), answers.collect())
                }
                Some(file::Question::Neighbor(v)) => {
                    Body::Question(Question::Neighbor(v), answers.collect())
                }
                None => Body::Rule(rule(node, &mut entry_of)),
            };
            let patch = Patch::stated(&node.patch, file.d, file.top(into));
            analysis.nodes.push(AnalysisNode { phase, patch, body });
        }
        let link = own_link(stated.start.as_ref()?);
        analysis.starts.push(StartingPatch { phase, patch: phase.root(file.d), star: None, link });
    }
    let starts: Vec<_> =
        carried.into_iter().map(|node| start(&analysis.nodes[node], node)).collect();
    analysis.starts.extend(starts);
    Some(analysis)
}

fn answer(answer: file::Answer) -> Answer {
    match answer {
        file::Answer::Low | file::Answer::None => Answer::No,
        file::Answer::High | file::Answer::New => Answer::Yes,
        file::Answer::Vertex(u) => Answer::Vertex(u),
    }
}

fn rule(
    node: &file::Node,
    entry_of: &mut impl FnMut(&(file::PhaseKind, file::Link)) -> Option<(usize, Vec<usize>)>,
) -> Rule {
    let branches = node.branches.iter().map(|line| {
        let choices = members(line.all).map(bit).chain(line.choices.iter().copied());
        Branches::new(choices.collect(), line.link.as_deref().and_then(&mut *entry_of))
    });
    Rule {
        weights: node.weights.iter().map(|&weight| weight as u32).collect(),
        exchanges: node.exchanges.iter().map(Into::into).collect(),
        branches: branches.collect(),
        carriable: Vec::new(),
    }
}

/// If the node's patch is a star, new rules can carry it too.
fn start(AnalysisNode { phase, patch, .. }: &AnalysisNode, node: usize) -> StartingPatch {
    let stars = Remainder::of(patch, (patch.crowded(), patch.light()), 0, || patch.marked);
    let star = stars.iter().flat_map(Remainder::stars).find(|star| {
        let star = star.patch(patch.d, patch.cap);
        let is_inside = |small, large| Host::of(large).find(&Pattern::of(small)).is_some();
        is_inside(&star, patch) && is_inside(patch, &star)
    });
    let link = Link { node, map: (0..patch.len()).collect() };
    StartingPatch { phase: *phase, patch: patch.clone(), star, link }
}
