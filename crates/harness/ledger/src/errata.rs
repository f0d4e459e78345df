//! Three statements of the paper that are false as printed. Each witness is built from its
//! description and checked afresh.

use anyhow::Result;
use bdvd_audit::lemmas;
use bdvd_formats::graph6;
use bdvd_generators::{Family, Recipe};
use bdvd_graph::Graph;
use bdvd_search::Fork;
use bdvd_search::branching::{Bound, BranchingVector};
use serde::{Deserialize, Serialize};

use crate::algebra;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Erratum {
    pub claim: String,
    pub title: String,
    pub d: usize,
    pub graph6: String,
    /// The matched vertices, with the paper's names for them.
    pub matched: Vec<(u32, String)>,
    pub is_confirmed: bool,
    /// The factor that the paper gives, and the one that was emitted.
    pub factors: Option<(f64, f64)>,
    pub finding: String,
    pub why_the_theorems_survive: String,
}

/// The match of a step's last rule with the largest emitted factor.
fn worst_match(family: Family, d: usize, step: u32) -> Result<(Graph, Option<Fork>)> {
    let mut recipe = Recipe::new(family);
    recipe.d = Some(d as u32);
    let (graph, engine) = (Graph::generated(&recipe.generate()?), bdvd_paper::paper_engine());
    let rule = engine.rules(d).iter().rposition(|rule| rule.step == step).unwrap_or_default();
    let matches = engine.walk(&graph, d).matches(rule).into_iter().rev();
    Ok((graph, matches.max_by(|a, b| a.vector().factor().total_cmp(&b.vector().factor()))))
}

fn numbered(matched: Option<&Fork>) -> (Vec<(u32, String)>, BranchingVector) {
    let names = matched
        .iter()
        .flat_map(|matched| &matched.vertices)
        .zip(1..)
        .map(|(&v, index)| (v, format!("v{index}")));
    (names.collect(), matched.map(Fork::vector).unwrap_or_default())
}

pub fn check() -> Result<Vec<Erratum>> {
    Ok(vec![step4_miscounts()?, step5_needs_an_order()?, lemma2_needs_a_degree_bound()])
}

fn step4_miscounts() -> Result<Erratum> {
    let d = 3;
    let (graph, found) = worst_match(Family::CocktailParty, d, 4)?;
    let ((matched, emitted), printed) =
        (numbered(found.as_ref()), BranchingVector::new([d - 1, 3]));
    let has_printed_form = algebra::has_closed_form(&printed, d - 1, (d * d + 13 - 4 * d) as i64);
    Ok(Erratum {
        claim: "erratum-step4-recurrence".into(),
        title: "Step 4's recurrence counts one branch too few".into(),
        d,
        graph6: graph6::encode(&graph),
        matched,
        is_confirmed: !emitted.is_within(&printed) && !has_printed_form,
        factors: Some((printed.factor(), emitted.factor())),
        finding: format!(
            "On the cocktail-party graph the text's branches are {emitted}, where the recurrence says {printed}. The printed closed form also has d² − 4d + 13 under the root, where that recurrence gives d² − 2d + 13."
        ),
        why_the_theorems_survive:
            "The true vector [d, 3] still has a factor of at most d+1 for every d ≥ 2.".into(),
    })
}

fn step5_needs_an_order() -> Result<Erratum> {
    let d = 2;
    let (graph, found) = worst_match(Family::Prism, d, 5)?;
    let (matched, emitted) = numbered(found.as_ref());
    Ok(Erratum {
        claim: "erratum-step5-order".into(),
        title: "Step 5 must take cycles before paths".into(),
        d,
        graph6: graph6::encode(&graph),
        matched,
        is_confirmed: !Bound::decimal(3.0645).allows(&emitted),
        factors: Some((BranchingVector::new([0, d * (d + 2)]).factor(), emitted.factor())),
        finding: format!(
            "On the triangular prism a path match names some vertices twice, so it emits {emitted}. Its factor {:.4} is above the theorem's 3.0645.",
            emitted.factor()
        ),
        why_the_theorems_survive: "Where those vertices coincide the graph also has a cycle match. Taking every cycle first, as bdvd does, leaves only paths whose branches all have two vertices.".into(),
    })
}

fn lemma2_needs_a_degree_bound() -> Erratum {
    // u = 0 has d+1 leaves, and its neighbour v = 1 has d.
    let d = 2;
    let edges: Vec<_> =
        (1..=d + 2).map(|leaf| (0, leaf)).chain((d + 3..2 * d + 3).map(|leaf| (1, leaf))).collect();
    let graph = Graph::new(2 * d as usize + 3, &edges);
    let found = lemmas::SolvedGraph::new(&graph, d as usize).lemma2_counterexample();
    Erratum {
        claim: "erratum-lemma2".into(),
        title: "Lemma 2 needs maximum degree d+1".into(),
        d: d as usize,
        graph6: graph6::encode(&graph),
        matched: found.into_iter().flat_map(|(v, u)| [(v, "v".into()), (u, "u".into())]).collect(),
        is_confirmed: found.is_some(),
        factors: None,
        finding: "Here v has degree d+1 and dominates its neighbour u, yet by brute force no minimum solution has any vertex of N[v] other than u.".into(),
        why_the_theorems_survive: "The algorithm uses the lemma only in Step 2, when Step 1 has left no degree above d+1. There it is true.".into(),
    }
}
