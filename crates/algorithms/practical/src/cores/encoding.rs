//! A piece and its cliques as clauses.
//!
//! A vertex's literal says that it *may stay*. Two ends of an edge between cliques cannot both. An edge inside a clique needs
//! no clause, since of several vertices that may stay we can pick one. A vertex with only one edge to another clique may stay
//! just when the other end may not, and so needs no variable. Of a graph that was made from a formula, this gives back the
//! formula.

use std::cmp::Reverse;

use itertools::Itertools;

use super::formula::{self, Literal};
use super::partition::Clique;
use crate::subproblem::Subproblem;

pub struct Encoding {
    pub variables: u32,
    /// By vertex.
    pub may_stay: Vec<Literal>,
    pub edges: Vec<[Literal; 2]>,
    /// For each clique, the clause that it is *used*: one of its vertices may stay.
    pub cliques: Vec<Vec<Literal>>,
}

impl Encoding {
    /// If the only question is whether all cliques can be used, the two vertices of a pair share a variable too.
    pub fn new(piece: &Subproblem, cliques: &[Clique], uses_all: bool) -> Self {
        let mut clique_of = vec![&[][..]; piece.len()];
        for clique in cliques {
            clique.iter().for_each(|&v| clique_of[v as usize] = clique);
        }
        let clique_of = |v: u32| clique_of[v as usize];
        let across = |v: u32| {
            piece.neighbors(v).iter().copied().filter(move |&u| clique_of(u)[0] != clique_of(v)[0])
        };
        let (mut literals, mut variables) = (vec![None; piece.len()], 0);
        // A vertex with one edge across comes after the other end, unless that has only one too.
        for v in piece.vertices().sorted_by_cached_key(|&v| Reverse(across(v).count())) {
            let mate =
                clique_of(v).iter().copied().filter(|&u| uses_all && u != v).exactly_one().ok();
            let opposite =
                across(v).exactly_one().into_iter().chain(mate).find_map(|u| literals[u as usize]);
            literals[v as usize] =
                Some(opposite.map_or(formula::literal(variables), |other: Literal| !other));
            variables += u32::from(opposite.is_none());
        }
        let may_stay = Vec::from_iter(literals.into_iter().flatten());
        let ends =
            piece.vertices().flat_map(|v| across(v).filter(move |&u| v < u).map(move |u| [u, v]));
        let edges = ends
            .map(|ends| ends.map(|v| !may_stay[v as usize]))
            .filter(|&[a, b]| a != !b)
            .collect();
        let clause = |clique: &Clique| clique.iter().map(|&v| may_stay[v as usize]).collect();
        Self { variables, edges, cliques: cliques.iter().map(clause).collect(), may_stay }
    }
}

/// The vertices to delete, given which literals hold. A vertex stays of each clique that is used.
pub fn solution(
    piece: &Subproblem,
    may_stay: &[Literal],
    holds: impl Fn(Literal) -> bool,
) -> Vec<u32> {
    crate::local_search::greedy(
        piece,
        &Vec::from_iter(may_stay.iter().map(|&literal| f64::from(holds(literal)))),
    )
}
