//! A random walk towards a solution that uses every clique, and so is minimum. It is Balint and Schöning's probSAT (2012):
//! pick a false clause and make one of its literals true, the more likely the fewer clauses that makes false.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::encoding::{self, Encoding};
use super::formula::Literal;
use crate::context::{Context, Stopped};
use crate::subproblem::Subproblem;

/// Each clause that a literal would make false multiplies its chance by this.
const PENALTY: f64 = 0.25;

pub struct Walk {
    may_stay: Vec<Literal>,
    clauses: Vec<Vec<Literal>>,
    /// By literal: the clauses that have it, and whether it is true.
    occurrences: Vec<Vec<u32>>,
    is_true: Vec<bool>,
    /// By clause.
    true_literals: Vec<u32>,
    /// Every false clause, and some that have become true.
    suspects: Vec<u32>,
    random: ChaCha8Rng,
}

/// A variable's two literals are side by side.
fn index(literal: Literal) -> usize {
    literal.idx() as usize
}

impl Walk {
    pub fn new(Encoding { variables, may_stay, edges, cliques: mut clauses }: Encoding) -> Self {
        clauses.retain(|clause| !matches!(clause[..], [a, b] if a == !b));
        clauses.extend(edges.into_iter().map(Vec::from));
        let is_true = [false, true].repeat(variables as usize);
        let (mut occurrences, mut true_literals) =
            (vec![Vec::new(); is_true.len()], vec![0; clauses.len()]);
        for (number, clause) in (0..).zip(&clauses) {
            for &literal in clause {
                occurrences[index(literal)].push(number);
                true_literals[number as usize] += u32::from(is_true[index(literal)]);
            }
        }
        let (suspects, random) =
            ((0..clauses.len() as u32).collect(), ChaCha8Rng::seed_from_u64(0));
        Self { may_stay, clauses, occurrences, is_true, true_literals, suspects, random }
    }

    pub fn resume(
        &mut self,
        context: &mut Context,
        piece: &Subproblem,
        effort: u64,
    ) -> Result<Option<Vec<u32>>, Stopped> {
        let (end, mut sums) = (context.work + effort, Vec::new());
        while context.work < end && !self.suspects.is_empty() {
            let place = self.random.random_range(0..self.suspects.len() as u32);
            let clause = self.suspects.swap_remove(place as usize) as usize;
            if self.true_literals[clause] > 0 {
                continue;
            }
            sums.clear();
            let mut sum = 0.0;
            for &literal in &self.clauses[clause] {
                let opposed = &self.occurrences[index(!literal)];
                context.spend(35 + opposed.len())?;
                let broken =
                    opposed.iter().filter(|&&other| self.true_literals[other as usize] == 1);
                sum += PENALTY.powi(broken.count() as i32);
                sums.push(sum);
            }
            let drawn = sum * self.random.random::<f64>();
            self.make_true(self.clauses[clause][sums.partition_point(|&sum| sum < drawn)]);
        }
        let holds = |literal| self.is_true[index(literal)];
        Ok(self.suspects.is_empty().then(|| encoding::solution(piece, &self.may_stay, holds)))
    }

    fn make_true(&mut self, literal: Literal) {
        self.is_true.swap(index(literal), index(!literal));
        self.occurrences[index(literal)]
            .iter()
            .for_each(|&clause| self.true_literals[clause as usize] += 1);
        for &clause in &self.occurrences[index(!literal)] {
            self.true_literals[clause as usize] -= 1;
            if self.true_literals[clause as usize] == 0 {
                self.suspects.push(clause);
            }
        }
    }
}
