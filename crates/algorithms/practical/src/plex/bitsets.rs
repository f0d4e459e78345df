//! Branch and bound for a plex among a few vertices, on bitsets.
//!
//! The *members* are in the plex, and the *open* vertices may still join it. A vertex *misses* those
//! that it is not adjacent to. A member may miss s−1 others, and its *slack* is how many more it may
//! miss. The bounds are of the kinds that the solvers kPlexS and Maple use.

use bdvd_graph::{Bitset, Graph};

use crate::context::Context;

pub const MOST_VERTICES: usize = 2048;

/// What to look for.
#[derive(Clone, Copy)]
pub struct PlexQuery {
    pub s: usize,
    /// Only plexes of at least this size are of interest.
    pub size: usize,
    /// A vertex that must be in the plex.
    pub member: Option<u32>,
    /// Whether the first such plex will do.
    pub takes_first: bool,
    pub effort: u64,
}

/// The largest plex found, if any, and whether the search was finished.
pub fn search(context: &mut Context, graph: &Graph, query: PlexQuery) -> (Option<Vec<u32>>, bool) {
    match graph.vertex_count() {
        0..=64 => PlexSearch::<1>::run(context, graph, query),
        65..=128 => PlexSearch::<2>::run(context, graph, query),
        129..=256 => PlexSearch::<4>::run(context, graph, query),
        257..=512 => PlexSearch::<8>::run(context, graph, query),
        _ => PlexSearch::<{ MOST_VERTICES / 64 }>::run(context, graph, query),
    }
}

/// Why a search ends before its tree does.
enum Halt {
    Found,
    OutOfEffort,
}

struct PlexSearch<const WORDS: usize> {
    around: Vec<Bitset<WORDS>>,
    query: PlexQuery,
    best: Option<Bitset<WORDS>>,
    end: u64,
    /// For each vertex of the current node, its neighbours there, and the other members that it misses.
    degree: Vec<usize>,
    missed: Vec<usize>,
    /// How many open vertices miss each number of members.
    by_missed: Vec<usize>,
}

impl<const WORDS: usize> PlexSearch<WORDS> {
    fn run(context: &mut Context, graph: &Graph, query: PlexQuery) -> (Option<Vec<u32>>, bool) {
        let n = graph.vertex_count();
        let mut around = vec![Bitset::EMPTY; n];
        let (mut members, mut open) = (Bitset::EMPTY, Bitset::EMPTY);
        for v in graph.vertices() {
            graph.neighbors(v).iter().for_each(|&u| around[v as usize].flip(u as usize));
            if query.member == Some(v) { members.flip(v as usize) } else { open.flip(v as usize) }
        }
        let mut search = Self {
            around,
            query,
            best: None,
            end: context.work + query.effort,
            degree: vec![0; n + 1],
            missed: vec![0; n + 1],
            by_missed: vec![0; n + 1],
        };
        let ending = search.node(context, members, open, query.member.map(|v| v as usize));
        let best = search.best.map(|plex| plex.iter().map(|v| v as u32).collect());
        (best, !matches!(ending, Err(Halt::OutOfEffort)))
    }

    /// Branches on an open vertex: a recursive call makes it a member, and the loop then goes on
    /// without it. `newest` is the vertex that last became a member.
    fn node(
        &mut self,
        context: &mut Context,
        members: Bitset<WORDS>,
        mut open: Bitset<WORDS>,
        newest: Option<usize>,
    ) -> Result<(), Halt> {
        loop {
            context.nodes += 1;
            if context.spend((open.len() + 8) * (10 + 6 * WORDS)).is_err()
                || context.work > self.end
            {
                return Err(Halt::OutOfEffort);
            } else if !self.prune(members, &mut open, newest) {
                return Ok(());
            }
            let all = members | open;
            let Some(weakest) = all.iter().min_by_key(|&v| self.degree[v]) else { return Ok(()) };
            if self.degree[weakest] + self.query.s >= all.len() {
                (self.best, self.query.size) = (Some(all), all.len() + 1);
                return if self.query.takes_first { Err(Halt::Found) } else { Ok(()) };
            } else if newest
                .is_some_and(|newest| self.bound_by_slack(members, open, newest) < self.query.size)
                || self.bound_by_partition(members, open) < self.query.size
            {
                return Ok(());
            }
            // The vertex that is likeliest to fail, so that the first branch ends soon.
            let choices =
                if members.contains(weakest) { open - self.around[weakest] } else { open };
            let weakness = |&v: &usize| (std::cmp::Reverse(self.missed[v]), self.degree[v]);
            let Some(v) = choices.iter().min_by_key(weakness) else { return Ok(()) };
            context.parents += 1;
            let mut more = members;
            more.flip(v);
            open.flip(v);
            self.node(context, more, open, Some(v))?;
        }
    }

    fn slack(&self, member: usize) -> usize {
        self.query.s - 1 - self.missed[member]
    }

    /// Drops the open vertices that cannot join, and fills in `degree` and `missed`. Returns false
    /// if the plex cannot become large enough.
    fn prune(
        &mut self,
        members: Bitset<WORDS>,
        open: &mut Bitset<WORDS>,
        newest: Option<usize>,
    ) -> bool {
        let (PlexQuery { s, size, .. }, chosen) = (self.query, members.len());
        for member in members.iter() {
            self.missed[member] = (members - self.around[member]).len() - 1;
            if self.slack(member) == 0 {
                *open = *open & self.around[member];
            }
        }
        for v in open.iter() {
            self.missed[v] = (members - self.around[v]).len();
            if self.missed[v] >= s {
                open.flip(v);
            }
        }
        loop {
            let before = *open;
            for member in members.iter() {
                self.degree[member] = (self.around[member] & (members | *open)).len();
                if self.degree[member] + s < size {
                    return false;
                }
            }
            for v in before.iter() {
                let beside = self.around[v] & *open;
                self.degree[v] = beside.len() + chosen - self.missed[v];
                // If v joins, each further member is adjacent to both v and `newest`, or uses up slack
                // of one of them. That bounds the size of a plex with both.
                let is_too_small_with = |newest: usize| {
                    let (shared, is_missed) =
                        (beside & self.around[newest], !self.around[newest].contains(v));
                    chosen + shared.len() + self.slack(newest) + s - self.missed[v]
                        < size + usize::from(is_missed)
                };
                if self.degree[v] + s < size || newest.is_some_and(is_too_small_with) {
                    open.flip(v);
                }
            }
            if chosen + open.len() < size || *open == before {
                return chosen + open.len() >= size;
            }
        }
    }

    /// An upper bound on the size of the plex. Of the open vertices that `newest` misses, only its
    /// slack can join. Each of its neighbours that joins uses one unit of the other members' total
    /// slack for each of them that it misses, so the cheapest are counted first.
    fn bound_by_slack(
        &mut self,
        members: Bitset<WORDS>,
        open: Bitset<WORDS>,
        newest: usize,
    ) -> usize {
        let mut slack: usize = members.iter().filter(|&v| v != newest).map(|v| self.slack(v)).sum();
        let (chosen, own_slack) = (members.len(), self.slack(newest));
        let by_missed = &mut self.by_missed[..=chosen];
        by_missed.fill(0);
        (open & self.around[newest]).iter().for_each(|v| by_missed[self.missed[v]] += 1);
        let mut bound = chosen + own_slack + by_missed[0];
        for (missed, &count) in by_missed.iter().enumerate().skip(1) {
            let fitting = count.min(slack / missed);
            (bound, slack) = (bound + fitting, slack - fitting * missed);
        }
        bound
    }

    /// An upper bound on the size of the plex. Of the open vertices that one member misses, at most its
    /// slack can join. Such groups are split off greedily, the one with the most vertices for its slack
    /// first.
    fn bound_by_partition(&self, members: Bitset<WORDS>, mut open: Bitset<WORDS>) -> usize {
        let mut bound = members.len();
        loop {
            let groups = members.iter().map(|v| ((open - self.around[v]).len(), self.slack(v), v));
            let best = groups
                .filter(|&(count, slack, _)| count > slack)
                .max_by(|a, b| (a.0 * b.1).cmp(&(b.0 * a.1)));
            let Some((_, slack, member)) = best else { return bound + open.len() };
            (bound, open) = (bound + slack, open & self.around[member]);
        }
    }
}
