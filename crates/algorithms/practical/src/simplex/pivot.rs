//! One step of the dual simplex method: a basic variable that is out of its range leaves the basis, and
//! a nonbasic one enters, chosen so that the reduced costs keep their signs.

use super::{NOWHERE, Simplex, TOLERANCE, dot};

const NEGLIGIBLE: f64 = 1e-11;

/// How far the basic variables fall when some nonbasic ones move.
struct Response {
    /// The basic columns that change, by their place in the basis.
    columns: Vec<(usize, f64)>,
    /// By row.
    slacks: Vec<f64>,
}

/// A nonbasic variable that could enter the basis.
struct Candidate {
    variable: usize,
    /// Its entry in the leaving variable's row of the tableau.
    pivot: f64,
    /// |reduced cost / pivot|: the length of the dual step at which its reduced cost changes sign.
    ratio: f64,
    /// The signed distance to its other bound.
    span: f64,
}

impl Simplex {
    fn range(&self, variable: usize) -> (f64, f64) {
        self.bounds.get(variable).copied().unwrap_or((0.0, f64::INFINITY))
    }

    /// The basic variable that is furthest outside its range, relative to its steepest-edge weight, and
    /// the signed distance that it has to move.
    #[inline(always)]
    fn leaving(&self) -> Option<(usize, f64)> {
        let basis = &self.basis;
        let slacks = (self.n..basis.value.len())
            .filter(|&s| basis.value[s] < -TOLERANCE && basis.place[s] == NOWHERE);
        let gaps = basis.columns.iter().map(|&v| v as usize).chain(slacks).filter_map(|variable| {
            let ((low, high), value) = (self.range(variable), basis.value[variable]);
            let gap = (low - value).max(0.0) + (high - value).min(0.0);
            (gap.abs() > TOLERANCE).then(|| (variable, gap, gap * gap / basis.weight[variable]))
        });
        gaps.max_by(|a, b| a.2.total_cmp(&b.2)).map(|(variable, gap, _)| (variable, gap))
    }

    /// Returns ρ, the leaving variable's row of the inverse, and α, its row of the tableau. If the
    /// nonbasic variable j rises by one, the leaving one falls by α(j).
    #[inline(always)]
    fn tableau_row(&mut self, leaving: usize) -> (Vec<f64>, Vec<(usize, f64)>) {
        let (n, basis) = (self.n, &self.basis);
        let (mut dense, mut rho) = (vec![0.0; n], vec![0.0; basis.tight.len()]);
        if leaving < n {
            rho.copy_from_slice(&basis.inverse[basis.place[leaving] as usize]);
        } else {
            for &(v, a) in &self.rows[leaving - n].terms {
                dense[v as usize] = a.into();
                if let Some(row) = basis.inverse.get(basis.place[v as usize] as usize) {
                    rho.iter_mut().zip(row).for_each(|(rho, x)| *rho -= f64::from(a) * x);
                    self.work += row.len() / 2;
                }
            }
        }
        let mut alpha = Vec::with_capacity(n);
        for (&i, x) in basis.tight.iter().zip(&mut rho) {
            if x.abs() < NEGLIGIBLE {
                *x = 0.0;
                continue;
            }
            alpha.push((n + i as usize, *x));
            let terms = &self.rows[i as usize].terms;
            terms.iter().for_each(|&(v, a)| dense[v as usize] += *x * f64::from(a));
            self.work += 10 + 2 * terms.len();
        }
        let is_entry = |&(v, x): &(usize, f64)| x.abs() > NEGLIGIBLE && basis.place[v] == NOWHERE;
        alpha.extend(dense.into_iter().enumerate().filter(is_entry));
        (rho, alpha)
    }

    /// The bound-flipping ratio test, which returns the entering variable and its pivot. It takes the
    /// candidates by ascending ratio. One that cannot close what is left of the `gap`, even at its
    /// other bound, is added to `flips` with its move to there, and the test goes on.
    #[inline(always)]
    fn entering(
        &self,
        alpha: &[(usize, f64)],
        gap: f64,
        flips: &mut Vec<(usize, f64)>,
    ) -> Option<(usize, f64)> {
        let candidate = |&(variable, pivot): &(usize, f64)| {
            let (low, high) = self.range(variable);
            let is_at_top = variable < self.n && self.basis.value[variable] > low;
            let span = if is_at_top { low - high } else { high - low };
            let cost = (-self.basis.reduced_cost[variable] * span.signum()).max(0.0);
            let helps = pivot.abs() > 1e-6 && low < high && pivot * span * gap < 0.0;
            helps.then(|| Candidate { variable, pivot, ratio: cost / pivot.abs(), span })
        };
        let mut left: Vec<_> = alpha.iter().filter_map(candidate).collect();
        let mut remaining = gap.abs();
        loop {
            // Harris's rule: of the ratios that are as good as equal, take the largest pivot.
            let reach = left.iter().map(|c| c.ratio + 1e-9 / c.pivot.abs()).reduce(f64::min)?;
            let near = left.iter().enumerate().filter(|(_, c)| c.ratio <= reach);
            let (index, _) =
                near.max_by(|(_, a), (_, b)| a.pivot.abs().total_cmp(&b.pivot.abs()))?;
            let Candidate { variable, pivot, span, .. } = left.swap_remove(index);
            remaining -= (pivot * span).abs();
            if remaining <= TOLERANCE || left.is_empty() {
                return Some((variable, pivot));
            }
            flips.push((variable, span));
        }
    }

    /// The inverse times a sparse vector over the tight rows, as nonzero (place, value) pairs.
    #[inline(always)]
    fn times_inverse(&mut self, vector: &[(usize, f64)]) -> Vec<(usize, f64)> {
        self.work += self.basis.inverse.len() * (2 + vector.len());
        let times = |row: &Vec<f64>| vector.iter().map(|&(r, x)| row[r] * x).sum::<f64>();
        let product = self.basis.inverse.iter().map(times);
        product.enumerate().filter(|(_, x)| x.abs() > NEGLIGIBLE).collect()
    }

    /// Each of `moves` is a nonbasic variable and its change. The basic columns make up for those in
    /// the tight rows, and the other rows' slacks follow.
    #[inline(always)]
    fn response(&mut self, moves: &[(usize, f64)]) -> Response {
        let (n, mut slacks, mut in_tight_rows) = (self.n, vec![0.0; self.rows.len()], Vec::new());
        for &(variable, step) in moves {
            // A slack's column has a single 1, in its own row.
            let unit = [((variable.max(n) - n) as u32, 1.0)];
            for &(i, a) in self.entries.get(variable).map_or(&unit[..], |entries| entries) {
                slacks[i as usize] += a * step;
                let place = self.basis.place[n + i as usize];
                in_tight_rows.extend((place != NOWHERE).then_some((place as usize, a * step)));
            }
        }
        let columns = self.times_inverse(&in_tight_rows);
        for &(c, x) in &columns {
            let entries = &self.entries[self.basis.columns[c] as usize];
            entries.iter().for_each(|&(i, a)| slacks[i as usize] -= a * x);
            self.work += 2 * entries.len();
        }
        Response { columns, slacks }
    }

    /// Makes `scale` times the `moves`, whose response is given.
    #[inline(always)]
    fn apply(
        &mut self,
        moves: &[(usize, f64)],
        Response { columns, slacks }: &Response,
        scale: f64,
    ) {
        let basis = &mut self.basis;
        for &(variable, step) in moves {
            basis.value[variable] += scale * step;
            basis.objective += scale * step * basis.reduced_cost[variable];
        }
        columns.iter().for_each(|&(c, x)| basis.value[basis.columns[c] as usize] -= scale * x);
        basis.value[self.n..].iter_mut().zip(slacks).for_each(|(value, x)| *value -= scale * x);
    }

    /// Returns false if there is no step to take, because the solution is optimal or there is none.
    #[inline(always)]
    pub(super) fn pivot(&mut self) -> bool {
        self.work += 300 + 6 * self.basis.value.len();
        let Some((leaving, gap)) = self.leaving() else { return false };
        let (rho, alpha) = self.tableau_row(leaving);
        let (target, mut flips) = (self.basis.value[leaving] + gap, Vec::new());
        let Some((entering, pivot)) = self.entering(&alpha, gap, &mut flips) else { return false };
        if !flips.is_empty() {
            let response = self.response(&flips);
            self.apply(&flips, &response, 1.0);
        }
        let response = self.response(&[(entering, 1.0)]);
        self.apply(&[(entering, 1.0)], &response, (self.basis.value[leaving] - target) / pivot);
        self.basis.value[leaving] = target.round();
        let theta = self.basis.reduced_cost[entering] / pivot;
        alpha.iter().for_each(|&(variable, a)| self.basis.reduced_cost[variable] -= theta * a);
        self.basis.reduced_cost[leaving] = -theta;
        self.update_weights(&rho, &response, leaving, entering, pivot);
        self.update_inverse(rho, &response.columns, leaving, entering, pivot);
        true
    }

    /// Updates the steepest-edge weights: by Forrest and Goldfarb's formula for the columns, and by the
    /// cheaper Devex estimate for the slacks.
    #[inline(always)]
    fn update_weights(
        &mut self,
        rho: &[f64],
        Response { columns, slacks }: &Response,
        leaving: usize,
        entering: usize,
        pivot: f64,
    ) {
        let basis = &mut self.basis;
        let weight = (dot(rho, rho) + f64::from(leaving >= self.n)) / (pivot * pivot);
        for &(c, x) in columns {
            let old = &mut basis.weight[basis.columns[c] as usize];
            *old =
                (*old - 2.0 * x / pivot * dot(&basis.inverse[c], rho) + x * x * weight).max(1e-4);
        }
        for (old, x) in basis.weight[self.n..].iter_mut().zip(slacks) {
            *old = old.max(x * x * weight);
        }
        basis.weight[entering] = weight;
    }

    /// A step of Gauss–Jordan elimination. The inverse gains a tight row if a slack leaves the basis,
    /// and loses one if a slack enters. It gains and loses basic columns as those enter and leave.
    #[inline(always)]
    fn update_inverse(
        &mut self,
        mut rho: Vec<f64>,
        column: &[(usize, f64)],
        leaving: usize,
        entering: usize,
        pivot: f64,
    ) {
        let (n, basis) = (self.n, &mut self.basis);
        if leaving >= n {
            basis.inverse.iter_mut().for_each(|row| row.push(0.0));
            basis.place[leaving] = basis.tight.len() as u32;
            basis.tight.push((leaving - n) as u32);
            rho.push(1.0);
        }
        rho.iter_mut().for_each(|x| *x /= pivot);
        for &(c, factor) in column {
            basis.inverse[c].iter_mut().zip(&rho).for_each(|(x, rho)| *x -= factor * rho);
        }
        self.work += column.len() * rho.len();
        if entering < n {
            basis.place[entering] = basis.columns.len() as u32;
            basis.columns.push(entering as u32);
            basis.inverse.push(rho);
        }
        if leaving < n {
            let c = vacate(&mut basis.columns, &mut basis.place, leaving);
            basis.inverse.swap_remove(c);
        }
        if entering >= n {
            let r = vacate(&mut basis.tight, &mut basis.place[n..], entering - n);
            basis.inverse.iter_mut().for_each(|row| _ = row.swap_remove(r));
        }
    }
}

/// Swaps `member` out of `list`, keeps `place` current, and returns where it was.
fn vacate(list: &mut Vec<u32>, place: &mut [u32], member: usize) -> usize {
    let was = std::mem::replace(&mut place[member], NOWHERE) as usize;
    list.swap_remove(was);
    if let Some(&moved) = list.get(was) {
        place[moved as usize] = was as u32;
    }
    was
}
