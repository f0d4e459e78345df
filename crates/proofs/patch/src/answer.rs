//! Answers. Every graph that fits a patch fits one of the answers to any question about it.

use bdvd_graph::bitmask::members;

use super::{Mask, Patch, Question, bit};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Answer {
    /// This vertex of the patch is the neighbour, or is the lowest.
    Vertex(usize),
    /// To `Neighbor`: there is no more.
    No,
    /// To `Neighbor`: it is outside the patch.
    Yes,
}

impl Patch {
    /// What is known after each answer. It leaves out only those that contradict themselves.
    pub fn answers(&self, question: Question) -> impl Iterator<Item = (Answer, Self)> {
        let (words, vertices): (&[Answer], Mask) = match question {
            Question::Lowest(set) => (&[], set),
            Question::Neighbor(v) => (&[Answer::Yes, Answer::No], self.undecided(v, self.open())),
            _ => (&[Answer::Yes, Answer::No], 0),
        };
        let all = words.iter().copied().chain(members(vertices).map(Answer::Vertex));
        all.filter_map(move |answer| Some((answer, self.answered(question, answer)?)))
    }

    /// What is known after one of the question's answers, unless no graph can give it.
    pub fn answered(&self, question: Question, answer: Answer) -> Option<Self> {
        let (mut patch, is_yes) = (self.clone(), answer == Answer::Yes);
        match question {
            Question::Above(v, degree) => {
                assert!(self.lo(v) <= degree && degree < self.hi(v));
                let vertex = &mut patch.vertices[v];
                if is_yes { vertex.lo = degree as u8 + 1 } else { vertex.hi = degree as u8 }
            }
            Question::Edge(u, v) => {
                assert!(self.undecided(u, self.open()) & bit(v) != 0);
                if is_yes {
                    patch.add_edge(u, v);
                } else {
                    patch.vertices[u].non_edges |= bit(v);
                    patch.vertices[v].non_edges |= bit(u);
                }
            }
            Question::Neighbor(v) => {
                assert!(!self.is_closed(v));
                match answer {
                    Answer::Vertex(u) => patch.add_edge(u, v),
                    Answer::No => patch.vertices[v].hi = self.known_degree(v) as u8,
                    Answer::Yes => _ = patch.add_neighbor(v),
                }
            }
            Question::Lowest(set) => {
                let Answer::Vertex(lowest) = answer else { return None };
                return patch.with_lowest(lowest, set);
            }
            Question::Whether(relation) => patch.told.push((relation, is_yes)),
            Question::Marked(v) => {
                assert!(self.maybe_marked & bit(v) != 0);
                patch.maybe_marked &= !bit(v);
                patch.marked |= Mask::from(is_yes) << v;
            }
        }
        patch.tidied()
    }

    fn with_lowest(mut self, v: usize, set: Mask) -> Option<Self> {
        let later = members(set & !bit(v)).fold(0, |all, u| all | bit(u) | self.vertices[u].later);
        for (u, vertex) in self.vertices.iter_mut().enumerate() {
            if u == v || vertex.later & bit(v) != 0 {
                vertex.later |= later;
            }
        }
        (later & bit(v) == 0).then_some(self)
    }

    /// Forgets what the rest implies, so that equal knowledge makes equal patches. Gives `None` for
    /// a contradiction.
    fn tidied(mut self) -> Option<Self> {
        if self.vertices.iter().any(|vertex| vertex.lo > vertex.hi) {
            return None;
        }
        let open = self.open();
        for (v, vertex) in self.vertices.iter_mut().enumerate() {
            vertex.non_edges &= if open & bit(v) == 0 { 0 } else { open };
        }
        for (relation, is_true) in std::mem::take(&mut self.told) {
            match relation.on(&self) {
                Ok(found) if found != is_true => return None,
                Ok(_) => {}
                Err(_) => self.told.push((relation, is_true)),
            }
        }
        Some(self)
    }
}
