//! Whether the new side is slower than a user allows.

use bdvd_statistics::Ratio;

use super::{Change, ChangeKind, Comparison};

/// The speed of a shared machine can change by this factor between two records of one binary.
pub const MOST_DRIFT: f64 = 3.0;

impl Comparison {
    /// That of all runs, and then each solver's, which the others would otherwise hide.
    fn judged_times(&self) -> impl Iterator<Item = (String, Ratio)> {
        let by_solver =
            self.time_by_solver.iter().filter(|_| self.time.is_some() && !self.is_time_interleaved);
        let by_solver =
            by_solver.map(|(solver, time)| (format!("the timed runs of {solver}"), *time));
        let all = self.time.map(|time| ("the timed runs".into(), time));
        all.into_iter().chain(by_solver).filter(|(_, time)| time.interval.is_some())
    }

    /// It takes comparable times on at least two graphs.
    pub fn can_judge_time(&self) -> bool {
        self.judged_times().next().is_some()
    }

    /// Fails only if a whole interval is more than `percent` slower, and more than drift explains.
    pub fn limit_time(&mut self, percent: f64) {
        let limit =
            (1.0 + percent / 100.0) * if self.is_time_interleaved { 1.0 } else { MOST_DRIFT };
        let slower =
            self.judged_times().find(|(_, time)| time.interval.is_some_and(|(low, _)| low > limit));
        if let Some((run, time)) = slower {
            let change = format!("{time} times as long");
            self.add(
                Change { kind: ChangeKind::Time, id: None, run, change, ratio: Some(time.value) },
                true,
            );
        }
    }
}
