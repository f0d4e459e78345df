//! Which question to ask next. A poor choice costs time, and never makes a proof wrong.

use std::cmp::Reverse;

use bdvd_graph::bitmask::members;
use bdvd_patch::{Mask, Patch, Question, bit};

use super::earlier::Lead;
use super::obligations::Doubt;

/// A relation that is said to hold is worked out at once. It holds in few ways, and says much.
pub fn about_true_relation(patch: &Patch) -> Option<Question> {
    let true_ones = patch.told.iter().filter(|(_, is_true)| *is_true);
    true_ones.filter_map(|(relation, _)| relation.on(patch).err()).next()
}

/// The question about edges and degrees that lies behind `question`.
fn structural(patch: &Patch, question: Question) -> Question {
    match question {
        Question::Whether(relation) => relation.on(patch).err().unwrap_or(question),
        _ => question,
    }
}

/// The vertex that a question tells more about, as a distance.
fn depth(question: Question, distances: &[usize]) -> usize {
    let nearest = |set: Mask| members(set).map(|v| distances[v]).min().unwrap_or(0);
    match question {
        Question::Above(v, _) | Question::Neighbor(v) | Question::Marked(v) => distances[v],
        Question::Edge(u, v) => distances[u].max(distances[v]),
        Question::Lowest(set) => nearest(set),
        Question::Whether(relation) => nearest(relation.vertices().into_iter().map(bit).sum()),
    }
}

/// The best way to make an earlier rule match: near vertex 0, for the latest rule, which is the
/// most general, and where that rule has got furthest. What lies behind a light vertex seldom
/// matters, and comparisons say nothing about the graph, so those come last.
pub fn towards_a_match(patch: &Patch, leads: &[Lead]) -> Option<Question> {
    let (distances, light) = (patch.distances(bit(0)), patch.light());
    let key = |lead: &&Lead| {
        let is_idle = match lead.question {
            Question::Lowest(_) => true,
            Question::Whether(relation) => relation.vertices().iter().any(|&v| light & bit(v) != 0),
            _ => false,
        };
        (is_idle, distances[lead.anchor], Reverse(lead.rule), Reverse(lead.reads))
    };
    leads.iter().min_by_key(key).map(|lead| structural(patch, lead.question))
}

/// The question nearest to vertex 0 among those that could lift `doubt`, if there is one.
pub fn nearest(patch: &Patch, doubt: Option<Doubt>, leads: &[Lead]) -> Option<Question> {
    let distances = patch.distances(bit(0));
    let mut questions = Vec::new();
    if let Some(Doubt::Soundness(solution) | Doubt::Mark(solution)) = doubt {
        // An exchange needs closed vertices to take out, and safe ones around them.
        let unsure = patch.around(solution) & !patch.heavy() & !patch.light();
        questions.extend(members(solution & patch.open()).map(|v| patch.closing(v)));
        questions.extend(members(unsure).map(|v| Question::Above(v, patch.d)));
    }
    // An exchange may put in only what is free, and a child's potential depends on its marks.
    questions.extend(members(patch.maybe_marked).map(Question::Marked));
    questions.extend(leads.iter().map(|lead| structural(patch, lead.question)));
    questions.extend(patch.told.iter().filter_map(|(relation, _)| relation.on(patch).err()));
    questions.extend(members(patch.open()).map(|v| patch.closing(v)));
    questions.into_iter().min_by_key(|&question| {
        let kind = match question {
            Question::Above(..) => 0,
            Question::Edge(..) => 1,
            Question::Marked(_) => 3,
            _ => 2,
        };
        (matches!(question, Question::Lowest(_)), depth(question, &distances), kind)
    })
}
