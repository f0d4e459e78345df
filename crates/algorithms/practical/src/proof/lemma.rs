//! *Lemmas*: rows of the relaxation, whose proof is written only once a bound uses them. Most never
//! are.

use std::sync::{Arc, Mutex, PoisonError};

use super::{Id, Proof};
use crate::subproblem::Subproblem;

/// Multipliers are rounded to multiples of 1 over this. What that loses is far below the margin of a bound.
pub const SCALE: i64 = 1 << 40;

/// Writes the proof of a lemma, given the piece before any branching, and returns its constraint.
type Prover = Box<dyn FnOnce(&mut Proof, &Subproblem) -> Id + Send>;

/// Its clones share one proof.
#[derive(Clone)]
pub struct Lemma(Arc<Mutex<(Option<Prover>, Id)>>);

impl Lemma {
    pub fn new(prove: impl FnOnce(&mut Proof, &Subproblem) -> Id + Send + 'static) -> Self {
        Self(Arc::new(Mutex::new((Some(Box::new(prove)), 0))))
    }

    pub fn id(&self, proof: &mut Proof, root: &Subproblem) -> Id {
        let (prover, id) = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(prove) = prover.take() {
            *id = prove(proof, root);
            proof.lemmas.push((self.clone(), *id));
        }
        *id
    }
}

impl Proof<'_> {
    /// Deletes the lemmas that no row refers to any more, since each slows the checker's propagation.
    pub(super) fn forget_unused_lemmas(&mut self) {
        let unused = self.lemmas.extract_if(.., |(lemma, _)| Arc::strong_count(&lemma.0) == 1);
        self.lines.delete(&Vec::from_iter(unused.map(|(_, id)| id)));
    }
}

/// A sum of positive multiples of lemmas.
#[derive(Default)]
pub struct Sum(pub Vec<(Lemma, i64)>);

impl Sum {
    /// Proves the lemmas, and gives the steps of `pol` that add the sum to what stands before them.
    pub fn steps(&self, proof: &mut Proof, root: &Subproblem) -> String {
        let step =
            |(lemma, times): &(Lemma, i64)| format!(" {} {times} * +", lemma.id(proof, root));
        self.0.iter().map(step).collect()
    }
}
