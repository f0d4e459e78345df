//! As much as one screen of a terminal holds.

use bdvd_ledger::with_commas;

use crate::Table;
use crate::table::{one_line, shortened};

/// With the few notes that a command adds, that makes 30.
const ROWS: usize = 24;
/// A longer line takes several rows.
const COLUMNS: usize = 100;
/// So that one part leaves room for the remarks after it.
const MOST_ROWS_OF_A_TABLE: usize = 16;
const MOST_ROWS_OF_A_TEXT: usize = 4;
/// A table is left out whole, rather than cut to fewer.
const LEAST_ROWS: usize = 3;

/// Takes parts from the most important on, and skips those for which it has no room.
#[derive(Default)]
pub struct Screen {
    text: String,
    is_cut: bool,
}

fn rows(text: &str) -> usize {
    text.lines().map(|line| line.chars().count().div_ceil(COLUMNS).max(1)).sum()
}

impl Screen {
    /// The last row is kept for saying that some were skipped.
    fn room(&self) -> usize {
        (ROWS - 1).saturating_sub(rows(&self.text))
    }

    fn add(&mut self, part: Option<String>) {
        match part.filter(|part| rows(part) <= self.room()) {
            Some(part) => self.text += &part,
            None => self.is_cut = true,
        }
    }

    pub fn say(&mut self, text: &str) {
        self.add(Some(shortened(&one_line(text), MOST_ROWS_OF_A_TEXT * COLUMNS - 1) + "\n"));
    }

    /// Between blank lines, and with as many of its rows as fit. The title may be empty.
    pub fn show(&mut self, title: &str, table: &Table) {
        let gap = if self.text.is_empty() || self.text.ends_with("\n\n") { "" } else { "\n" };
        let line = |text: &str| if text.is_empty() { String::new() } else { one_line(text) + "\n" };
        let cut = |most: usize| {
            let (head, hidden) = table.head(most);
            let more = (hidden > 0).then(|| format!("… and {} more\n", with_commas(hidden)));
            format!("{gap}{}{head}{}{}\n", line(title), more.unwrap_or_default(), line(&table.note))
        };
        let (all, room) = (table.rows.len(), self.room().min(MOST_ROWS_OF_A_TABLE + 2));
        if all > 0 {
            let counts = (LEAST_ROWS.min(all)..=all.min(room)).rev();
            self.add(counts.map(cut).find(|text| rows(text) <= room));
        }
    }

    pub fn finish(self) -> String {
        let more = if self.is_cut { "The report has more tables and remarks." } else { "" };
        (self.text + more).trim_end().to_owned() + "\n"
    }
}

#[test]
fn what_has_no_room_is_cut_or_skipped() {
    let table = crate::table::table!("", for n in 0..100u32 => { "n" => n });
    let mut screen = Screen::default();
    screen.say(&"long\n".repeat(1000));
    (0..3).for_each(|_| screen.show("title", &table));
    screen.say("a remark");
    let text = screen.finish();
    assert!(rows(&text) <= ROWS && text.contains("… and 87 more\n"), "{text}");
    assert!(text.ends_with("a remark\nThe report has more tables and remarks.\n"));
}
