//! The paper's seven steps in its own notation: what each matches, its branches and its recurrence.

use bdvd_graph::bitmask::members;
use bdvd_patch::Mask;
use bdvd_prove::Example;

/// One picture, with the recurrence that goes with it.
pub struct Notation {
    pub step: u32,
    /// The case that is drawn, as the rule names it. If it is empty, any will do.
    pub case: &'static str,
    pub file: &'static str,
    pub about: &'static str,
    pub branches: &'static str,
    /// As the paper prints it.
    pub recurrence: &'static str,
    /// If that is one of the errata.
    pub corrected: Option<&'static str>,
    /// The paper's names for vertices and sets, by its definitions. The first that fits counts.
    names: fn(&Match) -> Vec<(&'static str, Mask)>,
}

/// A rule's match in a patch. Its vertices count from 1, as the paper's do.
struct Match<'a>(&'a Example);

impl Match<'_> {
    /// {vᵢ}.
    fn v(&self, i: usize) -> Mask {
        self.0.matched.get(i - 1).map_or(0, |&v| 1 << v)
    }

    /// N(vᵢ).
    fn n(&self, i: usize) -> Mask {
        let ends = self.0.patch.edges.iter().flat_map(|&(u, v)| [(u, v), (v, u)]);
        ends.filter(|(u, _)| self.v(i) == 1 << u).fold(0, |set, (_, v)| set | 1 << v)
    }
}

impl Notation {
    /// For each vertex of the patch, its own name or that of its set, if it has either.
    pub fn names(&self, example: &Example) -> Vec<Option<&'static str>> {
        let own = Match(example);
        let numbered = ["v₁", "v₂", "v₃", "v₄"].into_iter().zip((1..).map(|i| own.v(i)));
        // The first two steps do not number their vertices.
        let sets = numbered.filter(|_| self.step > 2).chain((self.names)(&own));
        let mut names = vec![None; example.patch.degrees.len()];
        for (name, set) in sets {
            members(set).for_each(|v| _ = names[v].get_or_insert(name));
        }
        names
    }
}

pub const STEPS: [Notation; 8] = [
    Notation {
        step: 1,
        case: "",
        file: "step1",
        about: "A vertex v of degree d(v) ≥ d+2.",
        branches: "v, or any d(v) − d vertices of N(v)",
        recurrence: "C(k) ≤ C(k−1) + ⟨d(v)|d(v)−d⟩·C(k−(d(v)−d))",
        corrected: None,
        names: |own| vec![("v", own.v(1)), ("N(v)", own.n(1))],
    },
    Notation {
        step: 2,
        case: "dominated",
        file: "step2",
        about: "A vertex v of degree d+1 that is dominated by a neighbour u, or dominates it. Here u dominates v, which means that N[u] has each vertex of N[v] whose degree is above d.",
        branches: "one vertex of N(v), which includes u. If v dominates u instead, it is one of N[v] \\ {u}",
        recurrence: "C(k) ≤ (d+1)·C(k−1)",
        corrected: None,
        names: |own| vec![("v", own.v(1)), ("u", own.v(2)), ("N(v)", own.n(1))],
    },
    Notation {
        step: 3,
        case: "",
        file: "step3",
        about: "Adjacent vertices v₁ and v₂ of degree d+1 with x common neighbours, where 1 ≤ x ≤ d−2. N⁺ has those and the two themselves.",
        branches: "one vertex of N⁺, or one of N₁ with one of N₂",
        recurrence: "C(k) ≤ (x+2)·C(k−1) + (d−x)²·C(k−2)",
        corrected: None,
        names: |own| vec![("N⁺", own.n(1) & own.n(2)), ("N₁", own.n(1)), ("N₂", own.n(2))],
    },
    Notation {
        step: 4,
        case: "",
        file: "step4",
        about: "A path v₁, v₂, v₃ of degree d+1 in which each adjacent pair is close: it has d−1 common neighbours. N₂⁻ has those and v₂. That makes d, where the paper counts d−1.",
        branches: "one vertex of N₂⁻, or {v₁, v₃}, {v₁, v₄} or {v₀, v₃}",
        recurrence: "C(k) ≤ (d−1)·C(k−1) + 3·C(k−2)",
        corrected: Some("C(k) ≤ d·C(k−1) + 3·C(k−2)"),
        names: |own| {
            let both = own.n(1) & own.n(3);
            vec![("N₂⁻", own.n(2)), ("v₀=v₄", both), ("v₀", own.n(1)), ("v₄", own.n(3))]
        },
    },
    Notation {
        step: 5,
        case: "cycle",
        file: "step5-cycle",
        about: "Case 1: two close pairs {v₁, v₂} and {v₃, v₄} that form a cycle.",
        branches: "one vertex of N₁₂⁻ ∪ {v₁} with one of N₃₄⁻ ∪ {v₃}",
        recurrence: "C(k) ≤ d²·C(k−2)",
        corrected: None,
        names: |own| vec![("N₁₂⁻", own.n(1) & own.n(2)), ("N₃₄⁻", own.n(3) & own.n(4))],
    },
    Notation {
        step: 5,
        case: "path",
        file: "step5",
        about: "Case 2: two close pairs that form a path.",
        branches: "{v₁, v₄}, {v₀, v₃} or {v₂, v₅}; v₀ or v₁ with one vertex of N₃₄⁻; v₄ or v₅ with one of N₁₂⁻; or one of N₁₂⁻ with one of N₃₄⁻",
        recurrence: "C(k) ≤ d(d+2)·C(k−2)",
        corrected: None,
        names: |own| {
            let (n12, n34) = (own.n(1) & own.n(2), own.n(3) & own.n(4));
            let both = own.n(1) & own.n(4);
            vec![("N₁₂⁻", n12), ("N₃₄⁻", n34), ("v₀=v₅", both), ("v₀", own.n(1)), ("v₅", own.n(4))]
        },
    },
    Notation {
        step: 6,
        case: "",
        file: "step6",
        about: "A cycle v₁, v₂, v₃, v₄ of degree d+1, in which opposite vertices have the same neighbours.",
        branches: "one vertex of N₁₃⁻ ∪ {v₂} with one of N₂₄⁻ ∪ {v₁}",
        recurrence: "C(k) ≤ d²·C(k−2)",
        corrected: None,
        names: |own| vec![("N₁₃⁻", own.n(1)), ("N₂₄⁻", own.n(2))],
    },
    Notation {
        step: 7,
        case: "x=1",
        file: "step7",
        about: "Any other path v₁, v₂, v₃ of degree d+1. Its ends share x neighbours besides v₂, which form N₁₃⁻. At d = 2 and x = 1 the coefficients are 1, 6 and 1, and that gives the paper's 3.0645.",
        branches: "v₂; {v₁, v₃}; v₃ with a neighbour of v₁ other than v₂, or the other way round; one vertex of N₂⁻ with one of N₁₃⁻; or one each of N₂⁻, N₁⁻ and N₃⁻",
        recurrence: "C(k) ≤ C(k−1) + ((2d+1) + (d−1)x)·C(k−2) + (d−1)(d−x)²·C(k−3)",
        corrected: None,
        names: |own| {
            let n13 = own.n(1) & own.n(3);
            vec![("N₁₃⁻", n13), ("N₁⁻", own.n(1)), ("N₃⁻", own.n(3)), ("N₂⁻", own.n(2))]
        },
    },
];
