//! What a record shows: growth, broken bounds, the paper's claims, and differences between
//! solvers or between two records.

mod algebra;
pub mod checks;
pub mod claims;
pub mod comparison;
pub mod errata;
pub mod estimates;
pub mod growth;
pub mod league;
mod lemmas;
pub mod series;
pub mod study;

use std::collections::BTreeMap;

/// Groups `items` by `key`, in the order of the keys.
pub fn group_by<T, K: Ord>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> BTreeMap<K, Vec<T>> {
    let mut groups = BTreeMap::<K, Vec<T>>::new();
    items.into_iter().for_each(|item| groups.entry(key(&item)).or_default().push(item));
    groups
}
