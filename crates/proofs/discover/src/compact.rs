//! Makes an analysis smaller at one factor, before it is written. Rounds leave behind questions that
//! cheaper stars have since made needless, and patches that another could stand in for.

use std::cmp::Reverse;

use itertools::Itertools;
use rayon::prelude::*;

use super::analysis::{Analysis, AnalysisNode, Body, Link, ROUNDING, Valuation};
use super::cost_cache::prices;
use super::pattern::{Host, Pattern};
use super::rule::Rule;
use super::sort::sorted_by_key;

/// A rule for a patch with more minimal solutions would save few lines.
const MOST_SOLUTIONS: usize = 300;

/// The potentials of `valuation` still hold afterwards, for the starting patches that are used.
pub fn compact(analysis: &mut Analysis, valuation: &mut Valuation) {
    for step in [replace_questions, share_patches, share_patches] {
        step(analysis, valuation);
        valuation.costs.clear();
        valuation.extend(&analysis.nodes);
    }
}

/// Replaces a question by a rule wherever that now costs no more than the node's potential may be. Such
/// a rule may carry any starting patch.
fn replace_questions(analysis: &mut Analysis, valuation: &Valuation) {
    let allowed = analysis.allowed_potentials(valuation, 0..analysis.starts.len());
    let prices = prices(analysis, valuation, MOST_SOLUTIONS);
    let rules = analysis.nodes.par_iter().zip(allowed).map(|(node, allowed)| {
        let most = allowed.filter(|_| node.rule().is_none())?;
        Rule::of(&node.patch, &prices).filter(|rule| valuation.cost_of(rule) + ROUNDING <= most)
    });
    let rules: Vec<_> = rules.collect();
    for (node, rule) in analysis.nodes.iter_mut().zip(rules) {
        if let Some(rule) = rule {
            node.body = Body::Rule(rule);
        }
    }
}

/// Sends each answer to the most used patch that it can go to, so that the least used drop out.
fn share_patches(analysis: &mut Analysis, valuation: &Valuation) {
    let mut allowed = analysis.allowed_potentials(valuation, analysis.used_starts(valuation));
    let live = Vec::from_iter((0..analysis.nodes.len()).filter(|&node| allowed[node].is_some()));
    let mut parents = vec![0usize; analysis.nodes.len()];
    for &node in &live {
        analysis.nodes[node].children().unique().for_each(|child| parents[child] += 1);
    }
    let rank = |&&node: &&usize| (Reverse(parents[node]), analysis.nodes[node].patch.len());
    let ranked = sorted_by_key(&live, rank);
    let pattern = |&node: &usize| {
        (node, analysis.nodes[node].phase, Pattern::of(&analysis.nodes[node].patch))
    };
    let patterns = Vec::from_iter(ranked.into_iter().map(pattern));
    // From the top down, so that every link into a patch has lowered its allowed potential by its turn.
    for &place in live.iter().rev() {
        let AnalysisNode { phase, patch, body } = &mut analysis.nodes[place];
        let (Body::Question(question, answers), Some(most)) = (body, allowed[place]) else {
            continue;
        };
        for (answer, link) in answers {
            let Some(known) = phase.answered(patch, *question, *answer) else { continue };
            let host = Host::of(&known);
            let more_used = patterns.iter().take_while(|other| other.0 != link.node);
            let mut possible = more_used.filter(|&&(node, its_phase, _)| {
                node < place && its_phase == *phase && valuation.costs[node] + ROUNDING <= most
            });
            let better = possible.find_map(|(node, _, pattern)| {
                Some(Link { node: *node, map: host.find(pattern)? })
            });
            *link = better.unwrap_or(link.clone());
            allowed[link.node] = allowed[link.node].map(|own| own.min(most));
        }
    }
}
