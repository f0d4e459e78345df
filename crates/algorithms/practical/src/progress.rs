//! How far a search has come that solves ever larger parts of a piece, and how much work it will take.

/// The growth of the work is measured from when one part in this many of it was done.
const EARLIER_SHARE: u64 = 8;

pub struct Progress {
    /// The number of parts.
    all: usize,
    /// Each time that it had begun further parts: their number, and the work so far.
    history: Vec<(usize, u64)>,
    pub work: u64,
}

impl Progress {
    pub fn new(all: usize) -> Self {
        Self { all, history: Vec::new(), work: 0 }
    }

    /// It has done `work` more, and has begun so many parts in all.
    pub fn note(&mut self, begun: usize, work: u64) {
        self.work += work;
        if self.history.last().is_none_or(|&(earlier, _)| earlier < begun) {
            self.history.push((begun, self.work));
        }
    }

    /// A guess at its whole work, if that goes on growing by the same factor with each part.
    pub fn expected_work(&self) -> f64 {
        let earlier = self.history.iter().rfind(|&&(_, work)| EARLIER_SHARE * work <= self.work);
        let (Some(&(then, work_then)), Some(&(now, _))) = (earlier, self.history.last()) else {
            return f64::INFINITY;
        };
        let [then, now, all, work_then, work] =
            [then as u64, now as u64, self.all as u64, work_then, self.work]
                .map(|count| count as f64);
        // The last part is begun and not done, so it lies between `now` and `now + 1`.
        work * (work / work_then).powf((all + 1.0 - now) / (now + 1.0 - then))
    }
}

#[test]
fn work_that_grows_steadily_is_foreseen_and_a_stalled_search_looks_ever_worse() {
    let mut progress = Progress::new(60);
    assert_eq!(progress.expected_work(), f64::INFINITY);
    (1..=55).for_each(|part| progress.note(part, 1.2_f64.powi(part as i32) as u64));
    let foreseen = progress.expected_work();
    // The sum of 1.2^i up to i = 60.
    assert!((0.9..1.2).contains(&(foreseen / 338_079.0)), "{foreseen}");
    progress.note(55, 100 * progress.work);
    assert!(progress.expected_work() > 1000.0 * foreseen);
}
