//! What a node costs, in instructions.

use bdvd_record::JudgedRun;
use serde::Serialize;

use super::{Change, ChangeKind, Comparison};

/// A shorter search says nothing of its nodes, since two counts of one binary differ by some thousands.
const LEAST_SEARCH: u64 = 1_000_000;
/// Nor does one that takes less than this part of the rest, such as loading a rule set.
const MOST_SETUP_PER_SEARCH: u64 = 50;

/// One run of one build, under valgrind.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Cost {
    pub run: String,
    /// Of the whole command.
    pub instructions: u64,
    /// Without what the command takes at k = 0, such as reading the graph.
    pub per_node: Option<f64>,
}

impl Cost {
    pub fn new(run: &JudgedRun, instructions: u64, at_k_0: u64) -> Self {
        let least = LEAST_SEARCH.max(at_k_0 / MOST_SETUP_PER_SEARCH);
        let search = instructions.checked_sub(at_k_0).filter(|&search| search >= least);
        let per_node =
            search.zip(run.cost.nodes).map(|(search, nodes)| search as f64 / nodes as f64);
        Self { run: run.describe(), instructions, per_node }
    }
}

impl Comparison {
    /// Judges each run's nodes, which a total would hide, and the total for all else.
    pub fn add_instructions(&mut self, costs: Vec<[Cost; 2]>, tolerance: f64) {
        for [old, new] in &costs {
            let Some((before, after)) = old.per_node.zip(new.per_node) else { continue };
            if (after - before).abs() > before * tolerance / 100.0 {
                let change = format!("{before:.1} → {after:.1} instructions per node");
                let (run, ratio) = (new.run.clone(), Some(after / before));
                self.add(
                    Change { kind: ChangeKind::Instructions, id: None, run, change, ratio },
                    after > before,
                );
            }
        }
        let totals = [0, 1].map(|side| costs.iter().map(|both| both[side].instructions).sum());
        let what = "the runs under valgrind, in total".into();
        self.add_count(ChangeKind::Instructions, None, what, totals.into(), tolerance);
        (self.instructions, self.costs) = (Some(totals.into()), costs);
    }
}

#[test]
fn a_slower_node_fails_although_the_total_hides_it() {
    let mut record =
        bdvd_record::Record::read("../../../tests/fixtures/format-2".as_ref()).unwrap();
    record.runs[0].cost.nodes = Some(100_000);
    let runs = record.into_results().runs;
    let regressions = |search: [u64; 2]| {
        let mut found = Comparison::new(["old", "new"], &runs, &runs, 0.0).unwrap();
        let setup = 100_000_000;
        found
            .add_instructions(vec![search.map(|own| Cost::new(&runs[0], setup + own, setup))], 3.0);
        Vec::from_iter(found.regressions.into_iter().map(|change| change.change))
    };
    assert_eq!(regressions([5_000_000, 5_500_000]), ["50.0 → 55.0 instructions per node"]);
    assert!(regressions([5_000_000, 5_100_000]).is_empty());
    assert!(regressions([1_500_000, 1_700_000]).is_empty());
}
