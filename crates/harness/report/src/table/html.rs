//! A table as the template of a page takes it.

use bdvd_ledger::with_commas;
use serde::{Serialize, Serializer};

use super::{Cell, Table};

/// A cell with more characters may wrap.
const LONGEST_UNBROKEN: usize = 45;

#[derive(Serialize)]
struct Shown<'a> {
    text: String,
    /// For the style sheet.
    class: String,
    /// What it is sorted by, if that is not its text.
    value: Option<String>,
    is_best: bool,
    /// The id of the run that it leads to.
    link: Option<&'a str>,
    is_run_id: bool,
}

fn shown(cell: &Cell, is_numeric: bool, is_sortable: bool) -> Shown<'_> {
    let text = cell.with_separators();
    let class = match cell {
        _ if is_numeric => "number".into(),
        Cell::Verdict(verdict) => format!("verdict {verdict}"),
        _ if text.chars().count() > LONGEST_UNBROKEN => "prose".into(),
        _ => String::new(),
    };
    Shown {
        text,
        class,
        value: cell.value().filter(|_| is_sortable).map(|value| value.to_string()),
        is_best: cell.is_best(),
        link: if let Cell::OfRun(_, id) = cell { Some(id) } else { None },
        is_run_id: matches!(cell, Cell::RunId(_)),
    }
}

impl Serialize for Table {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Whole<'a> {
            headings: Vec<Shown<'a>>,
            rows: Vec<Vec<Shown<'a>>>,
            hidden: Option<String>,
            note: &'a str,
            is_sortable: bool,
        }
        let (head, hidden) = self.head(self.most_rows);
        let (numeric, is_sortable) = (head.numeric_columns(), self.is_sortable);
        let mut lines = head.lines().map(|cells| {
            let cells = cells.iter().zip(&numeric);
            cells.map(|(cell, &is_numeric)| shown(cell, is_numeric, is_sortable)).collect()
        });
        let (headings, hidden) =
            (lines.next().unwrap_or_default(), (hidden > 0).then(|| with_commas(hidden)));
        Whole { headings, rows: lines.collect(), hidden, note: &self.note, is_sortable }
            .serialize(serializer)
    }
}

#[test]
fn only_a_verdict_is_styled_as_one() {
    let verdict = Cell::Verdict(bdvd_search::branching::Verdict::Proved);
    assert_eq!(shown(&verdict, false, false).class, "verdict proved");
    assert_eq!(shown(&Cell::Text("proved".into()), false, false).class, "");
}
