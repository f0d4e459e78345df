//! Sorts the branches of one fork into *strata*, within which all have the same chance. A stratum's
//! share of the paths is proportional to the leaves that the guide expects below it:
//!
//! ```text
//! branches · promise · exp(trend(depth) − trend(depth + size))
//! ```

use bdvd_search::{Fork, Vertices};
use rand_chacha::ChaCha8Rng;

use super::draw::{self, SizeClass};
use super::guide::Guide;
use super::promise::Situation;

/// In a fork with no more branches than this, each is a stratum of its own. Otherwise each class is.
const FEW_BRANCHES: f64 = 8.0;

#[derive(Default)]
pub struct Strata {
    /// Those that fit the budget.
    pub all: Vec<Stratum>,
    /// Of all branches together, as a multiple of what is usual at the fork's depth.
    pub ln_promise: f64,
}

pub struct Stratum {
    /// Its size and count.
    pub class: SizeClass,
    /// The place of its only branch among those of that size, unless it has them all.
    pub rank: Option<u64>,
    /// The promise of each of its branches. See `promise.rs`.
    pub promise: f64,
    /// Its part of the leaves that are expected below the whole fork.
    pub share: f64,
}

impl Stratum {
    /// Draws `count` of its branches, so that each is expected equally often.
    pub fn draw(
        &self,
        fork: &Fork,
        count: usize,
        random: &mut ChaCha8Rng,
        drawn: &mut Vec<Vertices>,
    ) {
        match self.rank {
            Some(rank) => drawn.push(draw::numbered(fork, self.class.size, rank)),
            None => draw::branches(fork, self.class, count, random, drawn),
        }
    }
}

impl Strata {
    /// For a fork at this `depth`, of whose classes only the first `fitting` fit the budget.
    pub fn renew(
        &mut self,
        guide: &Guide,
        depth: usize,
        situation: &Situation,
        classes: &[SizeClass],
        fitting: usize,
    ) {
        let has_few = classes.iter().map(|class| class.count).sum::<f64>() <= FEW_BRANCHES;
        let classes = &classes[..fitting];
        let ln_worth = |class: &SizeClass| {
            class.ln_count + guide.trend(depth) - guide.trend(depth + class.size)
        };
        // Relative to the largest, so that nothing overflows.
        let ln_unit = classes.iter().map(ln_worth).fold(f64::NEG_INFINITY, f64::max);
        let (promises, strata) = (guide.promises.of(situation), &mut self.all);
        strata.clear();
        for &class in classes {
            let worth = if fitting == 1 { 1.0 } else { (ln_worth(&class) - ln_unit).exp() };
            let mut add = |class, rank, worth: f64| {
                let promise = promises.get(strata.len()).copied().unwrap_or(1.0);
                strata.push(Stratum { class, rank, promise, share: worth * promise });
            };
            if has_few {
                let single = SizeClass { count: 1.0, ln_count: 0.0, ..class };
                (0..class.count as u64)
                    .for_each(|rank| add(single, Some(rank), worth / class.count));
            } else {
                add(class, None, worth);
            }
        }
        let total: f64 = strata.iter().map(|stratum| stratum.share).sum();
        strata.iter_mut().for_each(|stratum| stratum.share /= total);
        self.ln_promise = ln_unit + total.ln();
    }
}
