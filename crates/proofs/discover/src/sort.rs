//! Stable sorting, compiled once. The standard library's is compiled again for every type and
//! comparison, which would be a third of this crate's code, and none of its sorts takes much time.

use std::cmp::Ordering;

pub fn sorted_by<T>(
    items: impl IntoIterator<Item = T>,
    compare: impl Fn(&T, &T) -> Ordering,
) -> Vec<T> {
    let items = Vec::from_iter(items);
    let places = sorted_places(items.len(), &|a, b| compare(&items[a], &items[b]));
    let mut items = Vec::from_iter(items.into_iter().map(Some));
    places.into_iter().filter_map(|place| items[place].take()).collect()
}

pub fn sorted_by_key<T, K: Ord>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Vec<T> {
    sorted_by(items, |a, b| key(a).cmp(&key(b)))
}

fn sorted_places(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut places = Vec::from_iter(0..count);
    places.sort_by(|&a, &b| compare(a, b));
    places
}
