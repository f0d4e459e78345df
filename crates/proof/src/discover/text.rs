//! Writes a rule set file.

use bdvd_graph::bitmask::members;
use itertools::Itertools;

use super::library::Link;
use super::phase::Phase;
use super::search::{Body, Node};
use crate::cases::{Answer, Mask, Question, Sketch};

pub fn header(d: usize, factor: f64) -> String {
    format!("bdvd-rules 1\nd {d}\nfactor {factor}\n")
}

pub fn phase(phase: Phase, nodes: &[Node], start: &Link) -> String {
    let nodes = nodes.iter().enumerate().flat_map(|(name, node)| lines(name, node));
    format!("\nphase {phase}\n{}\nstart {}\n", nodes.format("\n"), link(start))
}

fn link(link: &Link) -> String {
    let moves = link.map.iter().enumerate().any(|(v, &image)| v != image);
    [&link.node].into_iter().chain(link.map.iter().filter(|_| moves)).join(" ")
}

fn lines(name: usize, node: &Node) -> Vec<String> {
    let (set, Sketch { degrees, edges, .. }) =
        (|set: Mask| members(set).join(" "), Sketch::from(&node.patch));
    let mut lines = vec![
        format!("patch {name} {}", degrees.join(" ")),
        format!("edges {}", edges.iter().map(|(u, v)| format!("{u}-{v}")).join(" ")),
    ];
    match &node.body {
        Body::Question(question, answers) => {
            let (asked, no, yes) = match question {
                Question::Above(v, degree) => (format!("degree {v} {degree}"), "low", "high"),
                Question::Neighbor(v) => (format!("neighbor {v}"), "none", "new"),
                _ => unreachable!("a phase asks only about degrees and neighbours"),
            };
            lines.push(format!("ask {asked}"));
            lines.extend(answers.iter().map(|(answer, to)| match answer {
                Answer::Vertex(u) => format!("answer {u} {}", link(to)),
                Answer::No => format!("answer {no} {}", link(to)),
                Answer::Yes => format!("answer {yes} {}", link(to)),
            }));
        }
        Body::Rule(leaf) => {
            lines.push(format!("weights {}", leaf.weights.iter().join(" ")));
            lines.extend(leaf.branches.iter().map(|&branch| format!("branch {}", set(branch))));
            lines.extend(leaf.exchanges.iter().map(|exchange| {
                format!(
                    "exchange {} / {} / {}",
                    set(exchange.given),
                    set(exchange.removed),
                    set(exchange.added)
                )
            }));
        }
    }
    lines.into_iter().map(|line| line.trim_end().to_owned()).collect()
}
