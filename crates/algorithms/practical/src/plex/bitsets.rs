//! Branch and bound for a plex among a few vertices, on bitsets.
//!
//! A member's *slack* is how many more members it may miss. The bounds are of the kinds that the
//! solvers kPlexS and Maple use.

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
pub fn search(context: &mut Context, graph: &Graph, quest: PlexQuery) -> (Option<Vec<u32>>, bool) {
    match graph.vertex_count() {
        0..=64 => PlexSearch::<1>::run(context, graph, quest),
        65..=128 => PlexSearch::<2>::run(context, graph, quest),
        129..=256 => PlexSearch::<4>::run(context, graph, quest),
        257..=512 => PlexSearch::<8>::run(context, graph, quest),
        _ => PlexSearch::<{ MOST_VERTICES / 64 }>::run(context, graph, quest),
    }
}

/// Why a search ends before its tree does.
enum Halt {
    Found,
    OutOfEffort,
}

struct PlexSearch<const WORDS: usize> {
    around: Vec<Bitset<WORDS>>,
    quest: PlexQuery,
    best: Option<Bitset<WORDS>>,
    end: u64,
    /// For each vertex of the current node, its neighbours there, and the other members that it misses.
    degree: Vec<usize>,
    missed: Vec<usize>,
    /// How many open vertices miss each number of members.
    by_missed: Vec<usize>,
}

impl<const WORDS: usize> PlexSearch<WORDS> {
    fn run(context: &mut Context, graph: &Graph, quest: PlexQuery) -> (Option<Vec<u32>>, bool) {
        let n = graph.vertex_count();
        let (mut around, mut members, mut open) =
            (vec![Bitset::EMPTY; n], Bitset::EMPTY, Bitset::EMPTY);
        for v in graph.vertices() {
            graph.neighbors(v).iter().for_each(|&u| around[v as usize].flip(u as usize));
            if quest.member == Some(v) { members.flip(v as usize) } else { open.flip(v as usize) }
        }
        let ([degree, missed, by_missed], end) =
            ([n; 3].map(|n| vec![0; n + 1]), context.work + quest.effort);
        let mut search = Self { around, quest, best: None, end, degree, missed, by_missed };
        let ending = search.node(context, members, open, quest.member.map(|v| v as usize));
        let best = search.best.map(|plex| plex.iter().map(|v| v as u32).collect());
        (best, !matches!(ending, Err(Halt::OutOfEffort)))
    }

    /// Takes each chosen vertex in, and goes on without it. `newest` is the last one taken in.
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
            if self.degree[weakest] + self.quest.s >= all.len() {
                (self.best, self.quest.size) = (Some(all), all.len() + 1);
                return if self.quest.takes_first { Err(Halt::Found) } else { Ok(()) };
            } else if newest
                .is_some_and(|newest| self.bound_by_slack(members, open, newest) < self.quest.size)
                || self.bound_by_partition(members, open) < self.quest.size
            {
                return Ok(());
            }
            // The vertex that is likeliest to fail, so that the first branch ends soon.
            let choices =
                if members.contains(weakest) { open - self.around[weakest] } else { open };
            let promise = |&v: &usize| (std::cmp::Reverse(self.missed[v]), self.degree[v]);
            let Some(v) = choices.iter().min_by_key(promise) else { return Ok(()) };
            context.parents += 1;
            let mut more = members;
            more.flip(v);
            open.flip(v);
            self.node(context, more, open, Some(v))?;
        }
    }

    fn slack(&self, member: usize) -> usize {
        self.quest.s - 1 - self.missed[member]
    }

    /// Drops the open vertices that cannot join, and fills in `degree` and `missed`. Returns false
    /// if the plex cannot become large enough.
    fn prune(
        &mut self,
        members: Bitset<WORDS>,
        open: &mut Bitset<WORDS>,
        newest: Option<usize>,
    ) -> bool {
        let (PlexQuery { s, size, .. }, chosen) = (self.quest, members.len());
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
                // Any further member is adjacent to both, or uses up the slack of one.
                let is_poor_pair = |newest: usize| {
                    let (shared, is_stranger) =
                        (beside & self.around[newest], !self.around[newest].contains(v));
                    chosen + shared.len() + self.slack(newest) + s - self.missed[v]
                        < size + usize::from(is_stranger)
                };
                if self.degree[v] + s < size || newest.is_some_and(is_poor_pair) {
                    open.flip(v);
                }
            }
            if chosen + open.len() < size || *open == before {
                return chosen + open.len() >= size;
            }
        }
    }

    /// The neighbours of `newest` have to fit the slack that the other members have between them.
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

    /// Of the open vertices that one member misses, at most its slack can join.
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
