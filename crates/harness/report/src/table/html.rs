//! A table as the template of a page takes it: the text and the CSS class of each cell.

use bdvd_ledger::with_commas;
use serde::{Serialize, Serializer};

use super::{Cell, Table};

/// A longer table is cut on the page. Its CSV file has every row.
const MOST_ROWS: usize = 400;
/// A cell with more characters may wrap.
const LONGEST_UNBROKEN: usize = 45;

fn shown((cell, &is_numeric): (&Cell, &bool)) -> (String, String) {
    let text = cell.with_separators();
    let class = match cell {
        _ if is_numeric => "number".into(),
        Cell::Verdict(verdict) => format!("verdict {verdict}"),
        _ if text.chars().count() > LONGEST_UNBROKEN => "prose".into(),
        _ => String::new(),
    };
    (text, class)
}

impl Serialize for Table {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (head, hidden) = self.head(MOST_ROWS);
        let numeric = head.numeric_columns();
        let line = |cells: &Vec<Cell>| Vec::from_iter(cells.iter().zip(&numeric).map(shown));
        let (headings, rows) = (line(&head.headings), Vec::from_iter(head.rows.iter().map(line)));
        let hidden = (hidden > 0).then(|| with_commas(hidden));
        serde_json::json!({ "headings": headings, "rows": rows, "hidden": hidden })
            .serialize(serializer)
    }
}

#[test]
fn only_a_verdict_is_styled_as_one() {
    let verdict = Cell::Verdict(bdvd_search::branching::Verdict::Proved);
    assert_eq!(shown((&verdict, &false)).1, "verdict proved");
    assert_eq!(shown((&Cell::Text("proved".into()), &false)).1, "");
}
