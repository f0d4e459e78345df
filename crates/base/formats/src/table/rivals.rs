//! Whether other columns than the first two could hold the ends of edges, as in `layer u v`,
//! `u layer v layer` and `time u v class class`.

use std::hash::BuildHasher;

use anyhow::{Result, bail};
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::header;
use super::sample::Body;
use crate::refusal::Refusal;
use crate::rows::Row;
use crate::text::{digits, is_filler, weight};

const MOST_COLUMNS: usize = 40;
/// Only the first rows are compared: so many, divided by the number of pairs of columns.
const MOST_ROWS: usize = 300_000;
/// In fewer rows than this, chance alone gives a lead of one.
const FEW_ROWS: usize = 10;
/// A figure is clearly higher than another from this many times on.
const MARGIN: f64 = 1.5;

struct Column {
    place: usize,
    values: Vec<i64>,
    labels: FxHashSet<i64>,
}

/// What two columns show, if they are read as the ends.
struct Pair {
    places: [usize; 2],
    rows: usize,
    /// How many labels occur in both columns, and how many in either.
    shared: usize,
    labels: usize,
    /// The share of the numbers from the lowest label to the highest that occur.
    density: f64,
    loops: usize,
    /// An edge comes twice, and not because each comes from both ends.
    has_repeat: bool,
    /// Each row has its lower end first, or each has it last.
    is_ordered: bool,
}

impl Pair {
    fn new([first, second]: [&Column; 2]) -> Self {
        let rows = || first.values.iter().zip(&second.values);
        let shared = first.labels.intersection(&second.labels).count();
        let labels = first.labels.len() + second.labels.len() - shared;
        let edges = rows().map(|(u, v)| (u.min(v), u.max(v))).collect::<FxHashSet<_>>().len();
        let density = labels as f64 / span(first.values.iter().chain(&second.values));
        Self {
            places: [first.place, second.place],
            rows: first.values.len(),
            shared,
            labels,
            density,
            loops: rows().filter(|(u, v)| u == v).count(),
            has_repeat: ![edges, 2 * edges].contains(&first.values.len()),
            // Columns that are far apart are in order whatever they hold.
            is_ordered: rows().map(|(u, v)| u < v).all_equal()
                && (10 * shared >= labels || density >= 0.5),
        }
    }

    fn overlap(&self) -> f64 {
        self.shared as f64 / self.labels as f64
    }

    /// The first rows of a large, sorted file have only a small part of the labels in both columns.
    fn draws_on_one_set(&self) -> bool {
        self.overlap() >= 0.1 || self.shared >= 100
    }

    fn is_apart_from(&self, others: &[&Self]) -> bool {
        others.iter().flat_map(|other| &other.places).all(|place| !self.places.contains(place))
    }

    /// How many more of the signs of an edge list this pair has than the `other`.
    fn lead_over(&self, other: &Self) -> i32 {
        let signs = |pair: &Self, other: &Self| {
            i32::from(pair.draws_on_one_set() && pair.overlap() > MARGIN * other.overlap())
                + i32::from(pair.density > MARGIN * other.density)
                + 2 * i32::from(pair.loops == 0)
                + i32::from(!pair.has_repeat)
                + i32::from(pair.is_ordered)
        };
        signs(self, other) - signs(other, self)
    }

    fn beats(&self, first: &Self) -> bool {
        let (lead, needed) = (self.lead_over(first), if self.rows < FEW_ROWS { 2 } else { 1 });
        // As a bipartite graph has, whose sides are numbered one after the other.
        let has_two_sides = self.is_ordered && !self.has_repeat;
        self.draws_on_one_set() && lead >= needed || has_two_sides && lead > needed
    }
}

/// How many whole numbers there are from the lowest of the `labels` to the highest.
fn span<'a>(labels: impl Iterator<Item = &'a i64>) -> f64 {
    labels.minmax().into_option().map_or(1.0, |(low, high)| high.abs_diff(*low) as f64 + 1.0)
}

/// A name gets a number that no other label is near.
fn value(cell: &str) -> i64 {
    let number = digits(cell).map(|number| number as i64).or_else(|| Some(weight(cell)? as i64));
    number.unwrap_or_else(|| FxBuildHasher.hash_one(cell) as i64)
}

fn read_columns(body: &Body, places: &[usize]) -> Result<Vec<Column>> {
    let empty = |&place| Column { place, values: Vec::new(), labels: FxHashSet::default() };
    let mut all = places.iter().take(MOST_COLUMNS).map(empty).collect_vec();
    let most_rows = 2 * MOST_ROWS / (all.len() * (all.len() - 1));
    body.separator.rows(body.source, |Row { line, text, cells }| {
        let cell = |column: &Column| cells.get(column.place).map_or("", |cell| &**cell);
        let may_be_header = all[0].values.is_empty() && header::is_from_pandas(cells);
        let is_edge = line >= body.first_line && !is_filler(text) && !may_be_header;
        if is_edge && all.iter().take(3).all(|column| !cell(column).is_empty()) {
            all.iter_mut().for_each(|column| column.values.push(value(cell(column))));
        }
        Ok(all[0].values.len() < most_rows)
    })?;
    all.iter_mut().for_each(|column| column.labels.extend(&column.values));
    Ok(all)
}

/// Whether the rows give each vertex its parent, up to a few roots.
fn is_forest(children: &Column, parents: &Column) -> bool {
    let roots = parents.labels.difference(&children.labels).count();
    let mut ancestors = FxHashMap::from_iter(children.values.iter().zip(&parents.values));
    // Each round looks twice as far up. Only on a cycle does that never pass a root.
    for _ in 0..=children.values.len().ilog2() {
        ancestors = ancestors.iter().filter_map(|(&v, u)| Some((v, *ancestors.get(u)?))).collect();
    }
    ancestors.is_empty() && 2 * roots <= parents.labels.len() + 1
}

/// Whether the first column holds times or row numbers, and the `next` two the ends.
fn starts_with_counter([leading, second]: [&Column; 2], first: &Pair, next: &Pair) -> bool {
    // Times are spread thinly, apart from the vertices. The edges beside them may well repeat.
    let is_thin = (leading.labels.len() as f64) < 0.1 * span(leading.values.iter());
    let is_time = is_thin && !first.draws_on_one_set() && next.draws_on_one_set();
    let rises = leading.values.is_sorted_by(|a, b| a < b) && next.loops == 0 && !next.has_repeat;
    // The first column also rises along a cycle, and in `child parent weight`.
    let steps = leading.values.iter().zip(&second.values).map(|(u, v)| u.abs_diff(*v));
    let is_explained =
        || steps.filter(|&step| step != 1).count() <= 1 || is_forest(leading, second);
    first.rows >= 4
        && (is_time || rises && (next.is_ordered || next.overlap() > 0.5 || !is_explained()))
}

/// The pairs among the `places` that could be the ends, no two with a column in common, and whether
/// those leave the first pair in doubt.
fn contest(body: &Body, places: &[usize]) -> Result<(Vec<[usize; 2]>, bool)> {
    let columns = read_columns(body, places)?;
    let pairs = columns.iter().array_combinations().map(Pair::new).collect_vec();
    let (first, next) = (&pairs[0], pairs.get(columns.len() - 1));
    let best =
        pairs.iter().filter(|pair| pair.beats(first)).min_by_key(|pair| -pair.lead_over(first));
    let better =
        next.filter(|next| starts_with_counter([&columns[0], &columns[1]], first, next)).or(best);
    // Each other column goes with the one that is most like it.
    let merit = |pair: &Pair| match pair {
        _ if 2 * pair.loops > pair.rows => 2.0 * pair.overlap(),
        _ if pair.places == first.places => MARGIN * pair.overlap(),
        _ => pair.overlap(),
    };
    let sharing = pairs.iter().filter(|pair| pair.draws_on_one_set());
    let mut chosen = Vec::from_iter(better);
    for pair in sharing.sorted_by(|a, b| merit(b).total_cmp(&merit(a))) {
        chosen.extend(pair.is_apart_from(&chosen).then_some(pair));
    }
    // Two columns that are often equal are classes or layers. The ends may then share no label.
    if chosen.iter().all(|pair| 8 * pair.loops > pair.rows) && !chosen.is_empty() {
        let others = pairs.iter().filter(|pair| pair.is_apart_from(&chosen));
        chosen.extend(others.max_by_key(|pair| pair.lead_over(first)));
    }
    let is_first_torn = chosen.len() > 1 && chosen.iter().all(|pair| pair.places != first.places);
    let is_second_graph =
        |pair: &&Pair| pair.is_apart_from(&[first]) && 50 * pair.loops < pair.rows;
    let is_in_doubt = better.is_some() || is_first_torn || chosen.iter().any(is_second_graph);
    let with_edges = chosen.into_iter().filter(|pair| pair.loops < pair.rows);
    Ok((with_edges.map(|pair| pair.places).collect(), is_in_doubt))
}

/// Offers each pair among the `places` that could be the ends, and the first two in any case.
pub fn offered(refusal: Refusal, body: &Body, places: &[usize]) -> Result<Refusal> {
    let Some(&first) = places.first_chunk() else { return Ok(refusal) };
    Ok(with_pairs(refusal, contest(body, places)?.0, first))
}

fn with_pairs(refusal: Refusal, pairs: Vec<[usize; 2]>, first: [usize; 2]) -> Refusal {
    let is_listed = pairs.contains(&first);
    let refusal = pairs.into_iter().fold(refusal, Refusal::or_pair);
    if is_listed { refusal } else { refusal.or_columns(first, "takes those all the same") }
}

/// The first two of the `places`, unless others could be the ends too.
pub fn first_two(body: &Body, places: &[usize]) -> Result<[usize; 2]> {
    let first = [places[0], places[1]];
    if places.len() > 2
        && let (pairs, true) = contest(body, places)?
    {
        let [u, v] = first.map(|place| place + 1);
        let cause = format!("the ends of the edges may be in other columns than {u} and {v}");
        bail!(with_pairs(Refusal::new(cause), pairs, first));
    }
    Ok(first)
}
