//! Cytoscape's SIF: a vertex, a kind of edge, and any number of other ends. If a file has tabs, only
//! they separate.

use anyhow::{Result, bail};

use super::cells::{Separator, trimmed};
use super::head::Head;
use super::names::Names;
use super::refusal::Refusal;
use super::{Format, Reading, Source};

/// The kinds in Cytoscape's manual. They show a file to be SIF even without its ending.
const KINDS: [&str; 9] = ["pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts with"];

fn separator(head: &Head) -> Separator {
    let has_tabs = head.lines.iter().any(|line| line.contains('\t'));
    if has_tabs { Separator::Mark("\t") } else { Separator::Blanks }
}

pub fn is_announced(head: &Head) -> bool {
    let separator = separator(head);
    let rows = head.data().map(|line| separator.split(line));
    let rows: Vec<_> = rows.filter(|cells| trimmed(cells).len() > 1).collect();
    head.ends_in(&["sif"])
        || !rows.is_empty()
            && rows.iter().all(|cells| cells.len() > 2 && KINDS.contains(&&*cells[1]))
}

pub fn read(source: &Source, head: &Head) -> Result<Reading> {
    let mut names = Names::default();
    separator(head).data_rows(source, |cells| {
        match cells {
            [lone] => names.vertex(lone)?,
            [own, _, others @ ..] if !others.is_empty() => {
                let mut others = others.iter().filter(|other| !other.is_empty());
                others.try_for_each(|other| names.edge(own, other))?;
            }
            _ => bail!(
                Refusal::new("a line of SIF has a vertex, a kind of edge and a further vertex")
                    .or_format(Format::Edges, "reads bare edges")
            ),
        }
        Ok(true)
    })?;
    names.finish()
}
