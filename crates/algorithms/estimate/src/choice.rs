//! Which children of a node are visited, and how often each is expected to be.
//!
//! A node usually passes on to one child, and prefers a promising one. If its weight has drifted far
//! above what the guide expects, it passes on to several, and if far below, perhaps to none. Particle
//! transport calls that splitting and Russian roulette. It keeps the weights together, where those of
//! plain paths would spread exponentially in k.
//!
//! A node that passes on to p children gives a stratum with the share s and n branches min(p·s, n) of
//! them on average. So each of its branches is expected e = min(p·s, n) / n times.
//!
//! One branch among thousands may hide most of the tree. So the two extreme branches of a hub get a
//! further, independent chance, which adds to their e. A path that takes one is a *scout*, and goes on
//! for some forks although its weight is tiny.

use std::ops::Range;

use bdvd_graph::Graph;
use bdvd_search::{Fork, Vertices};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use crate::draw::{self, SizeClass};
use crate::strata::Stratum;

/// A node's fair number of paths is its share of all leaves, times the planned paths. Within this range
/// it gets exactly one. Below, it goes on only by chance, and above, it splits.
const ONE_PATH: Range<f64> = 0.35..2.5;
/// Past this many times the planned paths at one depth, further ones are thinned out.
const MOST_OVERRUN: f64 = 3.0;
/// The fractional parts of its multiples are spread as evenly as those of any number.
const GOLDEN_RATIO: f64 = 0.618_033_988_749_894_9;
/// Scouts are sent only where a fork has at least this many branches of one size.
const LEAST_BRANCHES_FOR_SCOUTS: f64 = 256.0;
/// For each path and each extreme branch.
const CHANCE_TO_SEND_SCOUT: f64 = 1.0 / 16.0;
/// At each fork.
const CHANCE_THAT_SCOUT_GOES_ON: f64 = 0.9;

/// What a sample is for. Pilots tune the guide, and only repeats make the estimate.
#[derive(Clone, Copy, PartialEq)]
pub enum Plan {
    /// A pilot of Knuth's estimator: the mean of so many paths, which never split or end.
    SinglePaths(u32),
    /// A pilot that keeps about so many nodes at each depth.
    Pilot(u32),
    /// Keeps about so many nodes at each depth.
    Repeat(u32),
}

pub struct Parent<'a> {
    pub graph: &'a Graph,
    pub fork: &'a Fork,
    pub strata: &'a [Stratum],
    pub depth: usize,
    /// Of all leaves, the part that the guide expects this node to stand for.
    pub share: f64,
    pub is_scout: bool,
}

/// A child to visit. A branch that is drawn twice gives two.
pub struct Drawn {
    pub branch: Vertices,
    /// Its place in `Parent::strata`.
    pub stratum: usize,
    /// ln e: how often this branch is drawn on average.
    pub ln_expected: f64,
    pub is_scout: bool,
}

/// The state that the nodes of one depth share. How it changes from node to node depends only on what
/// was drawn at lesser depths. Given those draws, each node's offset is uniform, so e is reported
/// truly.
struct Depth {
    /// It starts at random and moves on by `GOLDEN_RATIO`, so that the nodes' choices balance.
    offset: f64,
    /// The paths that its nodes have asked for.
    demand: f64,
}

/// Systematic sampling: it rounds one number after another, and carries the fractions over. If it
/// starts uniformly between 0 and 1, each number is right on average.
struct Rounding(f64);

/// The further chance that one fork gives its extreme branches.
struct Scouting {
    /// The size of those branches, and the two.
    extremes: Option<(usize, [Vertices; 2])>,
    chance: f64,
    /// The parent is a scout, and would have too few paths by its weight.
    goes_on: bool,
}

pub struct Chooser {
    plan: Plan,
    random: ChaCha8Rng,
    depths: Vec<Depth>,
    /// Those of the current stratum. It is a field only to save its allocation.
    branches: Vec<Vertices>,
}

impl Plan {
    pub fn is_pilot(self) -> bool {
        !matches!(self, Self::Repeat(_))
    }
}

impl Depth {
    fn next_rounding(&mut self) -> Rounding {
        let offset = self.offset;
        self.offset += if offset < 1.0 - GOLDEN_RATIO { GOLDEN_RATIO } else { GOLDEN_RATIO - 1.0 };
        Rounding(offset)
    }
}

impl Rounding {
    fn round(&mut self, number: f64) -> usize {
        self.0 += number;
        let whole = self.0 as usize;
        self.0 -= whole as f64;
        whole
    }
}

impl Scouting {
    fn at(parent: &Parent, paths: f64, plan: Plan) -> Self {
        if let Plan::SinglePaths(_) = plan {
            return Self { extremes: None, chance: 0.0, goes_on: false };
        }
        let mut classes = parent.strata.iter().map(|stratum| stratum.class);
        let wide = classes.find(|class| class.count >= LEAST_BRANCHES_FOR_SCOUTS);
        let extremes = wide.and_then(|SizeClass { size, .. }| {
            Some((size, draw::extremes(parent.fork, size, parent.graph)?))
        });
        let goes_on = parent.is_scout && paths < ONE_PATH.start;
        let chance = match (goes_on, &extremes) {
            // A scout is as likely to take either extreme as any other branch.
            (true, Some(_)) => CHANCE_THAT_SCOUT_GOES_ON / 3.0,
            (true, None) => CHANCE_THAT_SCOUT_GOES_ON,
            (false, _) => (CHANCE_TO_SEND_SCOUT * paths).min(1.0),
        };
        Self { extremes, chance, goes_on }
    }

    fn extremes_in(&self, class: SizeClass) -> &[Vertices] {
        match &self.extremes {
            Some((size, both)) if *size == class.size => both,
            _ => &[],
        }
    }
}

impl Chooser {
    pub fn new(plan: Plan, last_k: usize, mut random: ChaCha8Rng) -> Self {
        let depths = (0..last_k).map(|_| Depth { offset: random.random(), demand: 0.0 }).collect();
        Self { plan, random, depths, branches: Vec::new() }
    }

    pub fn draw(&mut self, parent: &Parent, drawn: &mut Vec<Drawn>) {
        let paths = self.paths_for(parent);
        let scouting = Scouting::at(parent, paths, self.plan);
        let paths = if scouting.goes_on { paths.max(scouting.chance) } else { paths };
        let mut rounding = self.depths[parent.depth].next_rounding();
        for (place, stratum) in parent.strata.iter().enumerate() {
            let class = stratum.class;
            let expected = (paths * stratum.share).min(class.count);
            // If every branch is drawn, none needs a further chance.
            let (count, extremes) = match expected < class.count {
                true => (rounding.round(expected), scouting.extremes_in(class)),
                false => (class.count as usize, &[][..]),
            };
            for extreme in extremes {
                let is_sent = self.random.random_bool(scouting.chance);
                self.branches.extend(is_sent.then(|| extreme.clone()));
            }
            if count > 0 {
                stratum.draw(parent.fork, count, &mut self.random, &mut self.branches);
            }
            for branch in self.branches.drain(..) {
                let is_extreme = extremes.contains(&branch);
                let ln_expected = match is_extreme {
                    true => (expected / class.count + scouting.chance).ln(),
                    false => expected.ln() - class.ln_count,
                };
                let is_scout = scouting.goes_on || is_extreme;
                drawn.push(Drawn { branch, stratum: place, ln_expected, is_scout });
            }
        }
    }

    /// p: how many paths go on from a node, on average.
    fn paths_for(&mut self, parent: &Parent) -> f64 {
        let (Plan::Pilot(planned) | Plan::Repeat(planned)) = self.plan else { return 1.0 };
        let (planned, demand) = (f64::from(planned), &mut self.depths[parent.depth].demand);
        let paths = match parent.share * planned {
            fair if fair < ONE_PATH.start => fair,
            fair if fair < ONE_PATH.end => 1.0,
            fair => fair.min(planned).round(),
        };
        *demand += paths;
        paths * (MOST_OVERRUN * planned / *demand).min(1.0)
    }
}
