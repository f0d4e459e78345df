//! Checks the nodes that go on from what their parent knew. Such a node has to be right only where
//! its promise holds: some minimum solution of what is left avoids its marks.

use bdvd_search::{Fork, Walk};

use super::brute_force::Optima;

/// The forks whose promise holds, and none of whose children's does. These are looked for at `fork`,
/// where `walk` stands, and at the nodes that are carried on from there. `optima` are those that contain
/// the branches to this node.
pub fn broken(walk: &mut dyn Walk, fork: &Fork, optima: &Optima) -> Vec<Fork> {
    let (mut found, mut is_kept) = (Vec::new(), false);
    for branch in fork.branches(usize::MAX) {
        let Some(left) = optima.narrowed(&branch, &[]) else { continue };
        walk.take(fork, &branch);
        match (!walk.is_solved()).then(|| walk.fire()).flatten() {
            Some(child @ Fork { promised: Some(_), .. }) => {
                if left.narrowed(&[], child.promised.as_deref().unwrap_or_default()).is_some() {
                    is_kept = true;
                    found.extend(broken(walk, &child, &left));
                }
            }
            // A child that starts afresh is audited as a graph of its own.
            _ => is_kept = true,
        }
        walk.back();
    }
    found.extend((!is_kept).then(|| fork.clone()));
    found
}
