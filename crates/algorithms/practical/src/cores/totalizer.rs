//! Counts true literals in unary, by a tree of sums (Bailleux and Boufkhad, 2003). Only the digits that are asked for get
//! clauses.

use super::formula::{Formula, Literal};

pub struct Totalizer {
    inputs: usize,
    /// If more than i inputs are true, so is the digit i.
    digits: Vec<Literal>,
    halves: Option<Box<[Totalizer; 2]>>,
}

impl Totalizer {
    /// There must be an input.
    pub fn new(inputs: &[Literal]) -> Self {
        match inputs.split_at(inputs.len() / 2) {
            ([], only) => Self { inputs: 1, digits: only.to_vec(), halves: None },
            (left, right) => Self {
                inputs: inputs.len(),
                digits: Vec::new(),
                halves: Some(Box::new([left, right].map(Self::new))),
            },
        }
    }

    /// A literal that is true if more than `count` inputs are, unless there are not so many.
    pub fn more_than(&mut self, formula: &mut Formula, count: usize) -> Option<Literal> {
        while let Some([left, right]) = self.halves.as_deref_mut()
            && self.digits.len() < self.inputs.min(count + 1)
        {
            let (place, digit) = (self.digits.len(), formula.new_variable());
            for half in [&mut *left, &mut *right] {
                if let Some(alone) = half.more_than(formula, place) {
                    formula.add([!alone, digit]);
                }
            }
            // More than i on the left and more than j on the right are more than i + j + 1.
            for (i, &one) in left.digits.iter().enumerate().take(place) {
                if let Some(&other) = right.digits.get(place - 1 - i) {
                    formula.add([!one, !other, digit]);
                }
            }
            self.digits.push(digit);
        }
        self.digits.get(count).copied()
    }
}
