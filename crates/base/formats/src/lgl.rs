//! LGL, as igraph writes it: `# name` opens a list with one neighbour to a line, and perhaps a weight.

use anyhow::{Result, bail};

use super::fit::Fit;
use super::head::Head;
use super::names::Names;
use super::text::{excerpt, weight};
use super::{Reading, Source};

pub fn explain(source: &Source, head: &Head) -> Fit {
    // One comment of one word above numbered edges is no list.
    let has_second_list =
        head.lines.iter().skip(head.preamble().count()).any(|line| line.starts_with('#'));
    let has_no_pairs = head.data().all(|line| !line.contains([' ', '\t', ',', ';', '|']));
    let is_shaped = has_second_list || has_no_pairs || head.ends_in(&["lgl"]);
    is_shaped.then(|| read(source).ok()).flatten().map_or(Fit::No, Fit::Plausible)
}

pub fn read(source: &Source) -> Result<Reading> {
    let (mut text, mut names, mut own) = (source.text()?, Names::default(), None);
    while let Some(line) = text.next_line()? {
        match (&line.split_whitespace().collect::<Vec<_>>()[..], &own) {
            ([], _) => {}
            (["#", vertex], _) => names.vertex(own.insert(vertex.to_string()))?,
            ([neighbor], Some(own)) => names.edge(own, neighbor)?,
            ([neighbor, value], Some(own)) if weight(value).is_some() => {
                names.builder.has_weights = true;
                names.edge(own, neighbor)?;
            }
            _ => bail!("expected LGL's '# name' or a neighbour, found {}", excerpt(line)),
        }
    }
    names.finish()
}
