//! Sorting and grouping that are compiled once. The standard library's sorts and maps are compiled anew
//! for each type, at a cost that pays only where time goes into them.

use std::cmp::Ordering;
use std::collections::BTreeMap;

/// Ties keep their order.
pub fn sorted_by<T>(
    items: impl IntoIterator<Item = T>,
    compare: impl Fn(&T, &T) -> Ordering,
) -> Vec<T> {
    let mut items: Vec<_> = items.into_iter().map(Some).collect();
    let places = sorted_places(items.len(), &|a, b| match (&items[a], &items[b]) {
        (Some(a), Some(b)) => compare(a, b),
        _ => Ordering::Equal,
    });
    places.into_iter().filter_map(|place| items[place].take()).collect()
}

pub fn sorted_by_key<T, K: Ord>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Vec<T> {
    sorted_by(items, |a, b| key(a).cmp(&key(b)))
}

#[inline(never)]
fn sorted_places(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut places: Vec<_> = (0..count).collect();
    places.sort_by(|&a, &b| compare(a, b));
    places
}

/// The places below `count`, in ascending groups of those that `compare` calls equal.
#[inline(never)]
pub fn grouped_places(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<Vec<usize>> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    (0..count).for_each(|place| groups.entry(Place(place, compare)).or_default().push(place));
    groups.into_values().collect()
}

struct Place<'a>(usize, &'a dyn Fn(usize, usize) -> Ordering);

impl Ord for Place<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.1(self.0, other.0)
    }
}

impl PartialOrd for Place<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Place<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Place<'_> {}

#[test]
fn ties_keep_their_order() {
    assert_eq!(sorted_by_key([31, 12, 30, 11, 20], |number| number / 10), [12, 11, 20, 31, 30]);
}
