//! The theorems in `formal/` that the ledger points to, with what each says.

/// The entry's name, its words, and the theorems that make it, in the namespace `Bdvd`.
pub struct Theorem(pub &'static str, pub &'static str, &'static str);

#[rustfmt::skip]
pub const OF_THE_PAPER: [Theorem; 22] = [
    Theorem("lean-correct", "For every d the paper's search gives the right answer", "paper_correct"),
    Theorem("lean-theorem1", "For every d ≥ 3 the paper's tree has at most (d+1)^k leaves", "paper_leaves"),
    Theorem("lean-theorem2", "For d = 2 the paper's tree has at most 3.0645^k leaves", "paper_leaves_two"),
    Theorem("lean-lemma1", "A solution has v or all but d of its neighbours", "Paper.lemma1"),
    Theorem("lean-lemma2", "A neighbour of degree at most d+1 that v dominates can be spared", "Paper.lemma2"),
    Theorem("lean-lemma3", "A dominated vertex of degree d+1 can be spared", "Paper.lemma3"),
    Theorem("lean-lemma4", "Without domination, each heavy vertex has two nonadjacent heavy neighbours", "Paper.lemma4"),
    Theorem("lean-lemma5", "At any degree, Step 1's factor is at most (1 + √(2d² + 6d + 5)) / 2", "Paper.lemma5"),
    Theorem("lean-lemma6", "Some step applies while a degree exceeds d", "Paper.lemma6"),
    Theorem("lean-lemma7", "For d ≥ 3, Step 7's factor is at most d+1 for every x", "Paper.lemma7"),
    Theorem("lean-step1", "Step 1 keeps an optimum and has its recurrence, and for d ≥ 2 its factor", "Paper.step1_covers Paper.step1_recurrence Paper.step1_factor"),
    Theorem("lean-step2", "Step 2 keeps an optimum, with its recurrence and factor", "Paper.step2_covers Paper.step2_recurrence Paper.step2_factor"),
    Theorem("lean-step3", "Step 3 keeps an optimum, with its recurrence and factor", "Paper.step3_covers Paper.step3_recurrence Paper.step3_closed_form Paper.step3_factor"),
    Theorem("lean-step4", "Step 4 keeps an optimum and has its corrected recurrence, and for d ≥ 2 its factor", "Paper.step4_covers Paper.step4_recurrence Paper.step4_closed_form Paper.step4_factor"),
    Theorem("lean-step5-cycle", "Step 5 keeps an optimum on a cycle, with its recurrence and factor", "Paper.step5_cycle_covers Paper.step5_cycle_recurrence Paper.step5_cycle_factor"),
    Theorem("lean-step5-path", "After all cycles, Step 5 keeps an optimum on a path, with its recurrence and factor", "Paper.step5_path_covers Paper.step5_path_recurrence Paper.step5_path_factor"),
    Theorem("lean-step6", "Step 6 keeps an optimum, with its recurrence and factor", "Paper.step6_covers Paper.step6_recurrence Paper.step6_factor"),
    Theorem("lean-step7", "Step 7 keeps an optimum and has its recurrence, and for d ≥ 2 its factor", "Paper.step7_covers Paper.step7_recurrence Paper.step7_factor"),
    Theorem("lean-constant", "At d = 2, Step 7's factor lies between 3.0644 and 3.0645", "Paper.step7_factor_two Paper.step7_factor_two_above"),
    Theorem("lean-erratum-step4", "Step 4's recurrence and closed form are false as printed", "Paper.erratum_step4 Paper.erratum_step4_closed_form"),
    Theorem("lean-erratum-step5", "A path of Step 5 that is taken before a cycle can exceed the factor", "Paper.erratum_step5"),
    Theorem("lean-erratum-lemma2", "Lemma 2 is false as printed", "Paper.erratum_lemma2"),
];

#[rustfmt::skip]
const OF_RULE_SETS: [Theorem; 2] = [
    Theorem("lean-rule-set-correct", "A rule set that passes the verified checker gives the right answer", "ruleSet_correct"),
    Theorem("lean-rule-set-leaves", "The tree of such a rule set has at most factor^k / p leaves, where p is its least potential", "ruleSet_leaves"),
];

#[rustfmt::skip]
pub const OF_MARKING: [Theorem; 6] = [
    Theorem("lean-marking-correct", "For every d the search of marking gives the right answer", "marking_correct"),
    Theorem("lean-marking-leaves", "For every d ≥ 2 and every rational Z > 0 with Z³ − 2Z² − (d² − d + 1)·Z − (d − 2) ≥ 0, the tree of marking has at most C·Z^k leaves, where C = Z·(Z² + d − 1)/d", "marking_leaves"),
    Theorem("lean-marking-factor", "For every d ≥ 7, marking has the factor d + 0.7", "marking_leaves_seven_tenths"),
    Theorem("lean-pairs-correct", "For every d the search of marking-pairs gives the right answer", "pairs_correct"),
    Theorem("lean-pairs-leaves", "For every d ≥ 5 and every rational Z in (0, d + 0.6] with Z⁴ − 2Z³ − d·Z² − d(d − 1)²·Z − d(d − 2) ≥ 0, the tree of marking-pairs has at most C·Z^k leaves, where C = Z·(Z³ + d² − d)/d²", "pairs_leaves"),
    Theorem("lean-pairs-factor", "For every d ≥ 5, marking-pairs has the factor d + 1/3 + 1.2/d, and for every d ≥ 7 the factor d + 0.5", "pairs_leaves_third pairs_leaves_half"),
];

pub fn all() -> impl Iterator<Item = &'static Theorem> {
    OF_THE_PAPER.iter().chain(&OF_RULE_SETS).chain(&OF_MARKING)
}

/// Stands for all of them in a run that has checked none.
pub const ALL_IN_ONE: Theorem = Theorem(
    "lean",
    "The paper's search for every d ≥ 2, and each checked rule set, is right and has its factor",
    "",
);

impl Theorem {
    pub fn theorems(&self) -> impl Iterator<Item = String> {
        self.2.split_whitespace().map(|name| format!("Bdvd.{name}"))
    }

    pub fn is_among(&self, checked: &[String]) -> bool {
        self.theorems().all(|name| checked.contains(&name))
    }
}

pub fn all_theorems() -> Vec<String> {
    all().flat_map(Theorem::theorems).collect()
}

pub fn words_of(name: &str) -> Option<&'static str> {
    all().chain([&ALL_IN_ONE]).find(|statement| statement.0 == name).map(|statement| statement.1)
}
