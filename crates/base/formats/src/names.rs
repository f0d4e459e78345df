//! Turns the labels of a file without a vertex count into vertices.
//!
//! If all labels are numbers, vertices follow their numeric order, so that ties in the search do
//! not depend on the order of the lines. Otherwise they follow the order of first mention.

use anyhow::{Context, Result};
use bdvd_graph::{Labels, composed};
use bdvd_guards::limits;
use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::builder::{Builder, first_garbled};
use super::text::digits;

const BYTES_FOR_A_LABEL: u64 = 96;

#[derive(Default)]
pub struct Names {
    /// Empty while every label is a plain number, which then stands for itself with no hashing.
    table: IndexSet<String>,
    pub builder: Builder,
    lone: Vec<u32>,
}

#[inline]
fn plain_number(label: &str) -> Option<u32> {
    let has_padding = label.len() > 1 && label.starts_with('0');
    digits(label).filter(|_| !has_padding)?.try_into().ok()
}

/// The place of `label`, which is added if it is new.
fn place_in(table: &mut IndexSet<String>, label: &str) -> Result<u32> {
    if let Some(place) = table.get_index_of(label) {
        return Ok(place as u32);
    }
    ensure_room_for_labels(table.len() + 1)?;
    table.try_reserve(1).context("there is not enough memory for the labels")?;
    Ok(table.insert_full(label.to_owned()).0 as u32)
}

/// To be called for each new label. Asks now and then for the memory that it takes to go on from
/// `count` of them: for lists that double as they grow, and for sorting and comparing them at the end.
pub fn ensure_room_for_labels(count: usize) -> Result<()> {
    limits::VERTICES.check(count as u64)?;
    if count.is_multiple_of(1024) {
        limits::ensure_memory(BYTES_FOR_A_LABEL * count as u64)?;
    }
    Ok(())
}

impl Names {
    #[inline]
    pub fn edge(&mut self, u: &str, v: &str) -> Result<()> {
        let (u, v) = match (plain_number(u), plain_number(v)) {
            (Some(u), Some(v)) if self.table.is_empty() => (u, v),
            _ => (self.named(u)?, self.named(v)?),
        };
        self.builder.add(u, v)
    }

    pub fn vertex(&mut self, label: &str) -> Result<()> {
        let v = match plain_number(label) {
            Some(v) if self.table.is_empty() => v,
            _ => self.named(label)?,
        };
        self.lone.try_reserve(1).context("there is not enough memory for the vertices")?;
        self.lone.push(v);
        Ok(())
    }

    /// Leaves out the last edge, and keeps its ends as vertices.
    pub fn take_back_edge(&mut self) {
        self.lone.extend(self.builder.edges.pop().into_iter().flat_map(|(u, v)| [u, v]));
        self.builder.too_light += 1;
    }

    /// Whether `label` is a vertex already, or a number among numbers.
    pub fn may_have(&self, label: &str) -> bool {
        self.table.contains(label) || self.table.is_empty() && plain_number(label).is_some()
    }

    /// The edges as written, or none if a label is no plain number.
    pub fn numbered_edges(&self) -> &[(u32, u32)] {
        if self.table.is_empty() { &self.builder.edges } else { &[] }
    }

    pub fn lone_count(&self) -> usize {
        self.lone.len()
    }

    /// numpy, pandas and R write whole numbers as `7.0` or `1e+05`, and not in every row.
    fn undo_float_notation(&mut self) {
        let whole = |name: &String| {
            let number = name.parse::<f64>().ok();
            number.filter(|x| x.fract() == 0.0 && (0.0..=u32::MAX.into()).contains(x))
        };
        let numbers: Option<Vec<_>> = self.table.iter().map(whole).collect();
        if let Some(numbers) =
            numbers.filter(|_| self.table.iter().any(|name| name.contains(['.', 'e', 'E'])))
        {
            self.mentions().for_each(|v| *v = numbers[*v as usize] as u32);
            self.table.clear();
            self.builder.notes.push("read labels such as 7.0 as whole numbers".into());
        }
    }

    fn named(&mut self, label: &str) -> Result<u32> {
        if self.table.is_empty() {
            let mut table = IndexSet::new();
            for v in self.mentions() {
                *v = place_in(&mut table, &v.to_string())?;
            }
            self.table = table;
        }
        place_in(&mut self.table, &composed(label))
    }

    fn mentions(&mut self) -> impl Iterator<Item = &mut u32> {
        self.builder.edges.iter_mut().flat_map(|(u, v)| [u, v]).chain(&mut self.lone)
    }

    /// Takes the labels to be 1 to `n`, or else 0 to `n − 1`, if they fit. Some may be unused.
    pub fn as_range(&mut self, n: usize) -> Option<Labels> {
        if !self.table.is_empty() {
            return None;
        }
        let (low, high) =
            self.mentions().fold((1, 0), |(low, high), v| (low.min(*v), high.max(*v)));
        (u64::from(high) < n as u64 + u64::from(low)).then(|| {
            self.mentions().for_each(|v| *v -= low);
            Labels::From(low)
        })
    }

    /// Numbers the vertices from 0. Returns how many there are, and their labels.
    pub fn resolve(&mut self) -> Result<(usize, Labels)> {
        self.undo_float_notation();
        if self.table.is_empty() {
            let numbers = self.compact_numbers();
            return Ok((limits::VERTICES.check(numbers.len() as u64)?, Labels::Numbers(numbers)));
        }
        let mut names: Vec<_> = std::mem::take(&mut self.table).into_iter().zip(0usize..).collect();
        if names.iter().all(|(name, _)| name.parse::<i128>().is_ok()) {
            names.sort_by_cached_key(|(name, _)| name.parse::<i128>().ok());
            let mut rank = vec![0; names.len()];
            (0..).zip(&names).for_each(|(place, (_, first))| rank[*first] = place);
            self.mentions().for_each(|v| *v = rank[*v as usize]);
        }
        Ok((names.len(), Labels::Names(names.into_iter().map(|(name, _)| name).collect())))
    }

    /// Replaces each number by its rank among those used.
    fn compact_numbers(&mut self) -> Vec<u32> {
        let high = self.mentions().fold(0, |high, v| high.max(*v as usize));
        if high / 64 > self.builder.edges.len() / 2 + self.lone.len() {
            let mut used: Vec<u32> = self.mentions().map(|v| *v).collect();
            used.sort_unstable();
            used.dedup();
            self.mentions().for_each(|v| *v = used.partition_point(|other| other < v) as u32);
            return used;
        }
        // A bit for each number is small enough to stay in the cache.
        let mut bits = vec![0u64; high / 64 + 1];
        self.mentions().for_each(|v| bits[*v as usize / 64] |= 1 << (*v % 64));
        let (mut used, mut before) = (Vec::new(), Vec::new());
        for (word, &bits) in (0u32..).zip(&bits) {
            before.push(used.len() as u32);
            used.extend((0..64).filter(|bit| bits >> bit & 1 == 1).map(|bit| 64 * word + bit));
        }
        if used.len() != high + 1 {
            self.mentions().for_each(|v| {
                let word = *v as usize / 64;
                *v = before[word] + (bits[word] & ((1 << (*v % 64)) - 1)).count_ones();
            });
        }
        used
    }

    pub fn finish(mut self) -> Result<super::Reading> {
        let (vertices, labels) = self.resolve()?;
        self.builder.finish(vertices, labels)
    }
}

/// Declared vertices, for formats in which an edge may come before its ends.
#[derive(Default)]
pub struct Declared {
    ids: IndexSet<String>,
    /// Each declaration's place in `ids`, with its label.
    declarations: Vec<(u32, Option<String>)>,
    pub builder: Builder,
}

impl Declared {
    /// Returns the number of the declaration.
    pub fn vertex(&mut self, id: &str) -> Result<usize> {
        let index = place_in(&mut self.ids, id)?;
        self.declarations.push((index, None));
        limits::VERTICES.check(self.declarations.len() as u64).map(|count| count - 1)
    }

    pub fn label(&mut self, declaration: usize, label: String) {
        self.declarations[declaration].1 = Some(label);
    }

    pub fn edge(&mut self, u: &str, v: &str) -> Result<()> {
        let (u, v) = (place_in(&mut self.ids, u)?, place_in(&mut self.ids, v)?);
        self.builder.add(u, v)
    }

    pub fn finish(mut self) -> Result<super::Reading> {
        let mut place = vec![None; self.ids.len()];
        for (v, &(index, _)) in (0..).zip(&self.declarations) {
            let is_new = place[index as usize].replace(v).is_none();
            anyhow::ensure!(is_new, "two nodes have the id {:?}", self.ids[index as usize]);
        }
        if let Some(index) = place.iter().position(Option::is_none) {
            anyhow::bail!("an edge ends at {:?}, which is no node's id", self.ids[index]);
        }
        for end in self.builder.edges.iter_mut().flat_map(|(u, v)| [u, v]) {
            *end = place[*end as usize].unwrap_or_default();
        }
        limits::ensure_memory(BYTES_FOR_A_LABEL * self.ids.len() as u64)?;
        let mut ids = Vec::from_iter(self.ids);
        let (ids, labels): (Vec<_>, Vec<_>) = (self.declarations.into_iter())
            .map(|(index, label)| (std::mem::take(&mut ids[index as usize]), label))
            .unzip();
        let (vertices, labels) = (ids.len(), labels_or_ids(labels, ids, &mut self.builder)?);
        self.builder.finish(vertices, labels)
    }
}

/// Labels name the vertices if they tell them apart. A vertex without one goes by its id.
pub fn labels_or_ids(
    given: Vec<Option<String>>,
    ids: Vec<String>,
    builder: &mut Builder,
) -> Result<Labels> {
    limits::ensure_memory(BYTES_FOR_A_LABEL * ids.len() as u64)?;
    let given: Vec<_> =
        given.into_iter().map(|label| label.filter(|label| !label.is_empty())).collect();
    let names: Vec<_> =
        given.iter().zip(&ids).map(|(label, id)| label.as_ref().unwrap_or(id)).collect();
    if names.iter().collect::<FxHashSet<_>>().len() < names.len() {
        // They may repeat only because the letters that tell them apart were lost.
        builder.garbled = first_garbled(names);
        builder.notes.push("named vertices by their ids, because labels repeat".into());
        return Ok(Labels::Names(ids));
    }
    Ok(Labels::Names(given.into_iter().zip(ids).map(|(label, id)| label.unwrap_or(id)).collect()))
}
