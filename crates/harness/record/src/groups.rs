//! Runs, or anything else, in groups.

use std::cmp::Ordering;

/// Groups in the order of their keys.
pub struct Groups<K, T>(Vec<(K, Vec<T>)>);

/// Each group keeps the order of its items.
pub fn group_by<T, K: Ord>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Groups<K, T> {
    let mut keyed = Vec::new();
    for item in items {
        keyed.push(Some((key(&item), item)));
    }
    let key_at = |place: usize| keyed[place].as_ref().map(|(key, _)| key);
    let mut groups = Vec::<(K, Vec<T>)>::new();
    for place in sorted_places(keyed.len(), &|a, b| key_at(a).cmp(&key_at(b))) {
        match (groups.last_mut(), keyed[place].take()) {
            (Some((last, group)), Some((key, item))) if *last == key => group.push(item),
            (_, next) => groups.extend(next.map(|(key, item)| (key, vec![item]))),
        }
    }
    Groups(groups)
}

/// Not generic. Summaries group by some sixty types of key, and a sort or a `BTreeMap` for each is slow to compile.
#[inline(never)]
fn sorted_places(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut places = Vec::from_iter(0..count);
    places.sort_by(|&a, &b| compare(a, b));
    places
}

impl<K, T> Groups<K, T> {
    pub fn values(&self) -> impl DoubleEndedIterator<Item = &Vec<T>> + Clone {
        self.0.iter().map(|(_, group)| group)
    }

    pub fn into_values(self) -> impl DoubleEndedIterator<Item = Vec<T>> {
        self.0.into_iter().map(|(_, group)| group)
    }
}

impl<K, T> std::ops::Deref for Groups<K, T> {
    type Target = [(K, Vec<T>)];

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<K, T> IntoIterator for Groups<K, T> {
    type Item = (K, Vec<T>);
    type IntoIter = std::vec::IntoIter<Self::Item>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

#[test]
fn groups_are_sorted_and_keep_the_order_of_their_items() {
    let groups = group_by([31, 12, 35, 10, 33], |number| number / 10);
    assert_eq!(*groups, [(1, vec![12, 10]), (3, vec![31, 35, 33])]);
}
