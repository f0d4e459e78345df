//! Numbers each patch's vertices as its parent does. Most links then need no map, and patches that
//! follow each other look alike, so a file is easier to read and packs much smaller.

use bdvd_graph::bitmask::members;
use bdvd_patch::exchange::Exchange;
use bdvd_patch::{Answer, Mask, Question, set_of};

use super::analysis::{Analysis, Body, Link};
use super::rule::Rule;
use super::sort::sorted_by_key;

/// A new number for each vertex. One that an answer adds keeps its own.
#[derive(Clone, Default)]
struct Numbers(Vec<usize>);

impl Numbers {
    /// Those for the patch that `link` leads to, in the order that these give to its images.
    fn through(&self, link: &Link) -> Self {
        let images = Vec::from_iter(link.map.iter().map(|&v| self.of(v)));
        let rank = |image| images.iter().filter(|&other| other < image).count();
        Self(images.iter().map(rank).collect())
    }

    fn of(&self, v: usize) -> usize {
        self.0.get(v).copied().unwrap_or(v)
    }

    fn of_set(&self, set: Mask) -> Mask {
        set_of(members(set).map(|v| self.of(v)))
    }

    /// The old numbers, by new number.
    fn order(&self) -> Vec<usize> {
        sorted_by_key(0..self.0.len(), |&v| self.0[v])
    }

    fn relink(&self, link: &mut Link, all: &[Self]) {
        link.map = all[link.node].order().iter().map(|&v| self.of(link.map[v])).collect();
    }

    fn rewrite(&self, rule: &mut Rule) {
        let traded =
            rule.exchanges.iter().fold(0, |all, exchange| all | exchange.removed | exchange.added);
        let weight = |&v: &usize| if traded >> v & 1 == 1 { rule.weights[v] } else { 0 };
        rule.weights = self.order().iter().map(weight).collect();
        for branches in &mut rule.branches {
            let choices = branches.choices.iter().map(|&choice| self.of_set(choice));
            branches.choices = sorted_by_key(choices, |choice| choice.trailing_zeros());
            branches.carried.iter_mut().flat_map(|(_, map)| map).for_each(|v| *v = self.of(*v));
        }
        let exchanges = rule.exchanges.iter().map(|exchange| {
            let [given, removed, added] =
                [exchange.given, exchange.removed, exchange.added].map(|set| self.of_set(set));
            Exchange { given, removed, added }
        });
        rule.exchanges = sorted_by_key(exchanges, |own| (own.removed, own.added, own.given));
    }
}

pub fn renumber(analysis: &mut Analysis) {
    let own = analysis.nodes.iter().map(|node| Numbers((0..node.patch.len()).collect()));
    let mut all = Vec::from_iter(own);
    for start in analysis.starts.iter().rev() {
        all[start.link.node] = Numbers::default().through(&start.link);
    }
    // A patch with several parents is numbered as the earliest does, since it was made for that one.
    for (place, node) in analysis.nodes.iter().enumerate().rev() {
        if let Body::Question(_, answers) = &node.body {
            answers.iter().for_each(|(_, link)| all[link.node] = all[place].through(link));
        }
    }
    analysis.starts.iter_mut().for_each(|start| Numbers::default().relink(&mut start.link, &all));
    for (node, numbers) in analysis.nodes.iter_mut().zip(&all) {
        node.patch = node.patch.restricted(&numbers.order());
        match &mut node.body {
            Body::Rule(rule) => numbers.rewrite(rule),
            Body::Question(question, answers) => {
                if let Question::Above(v, _) | Question::Neighbor(v) = question {
                    *v = numbers.of(*v);
                }
                for (answer, link) in answers.iter_mut() {
                    numbers.relink(link, &all);
                    if let Answer::Vertex(u) = answer {
                        *u = numbers.of(*u);
                    }
                }
                *answers = sorted_by_key(answers.drain(..), |(answer, _)| *answer);
            }
        }
    }
}
