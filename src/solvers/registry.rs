//! Finds a solver by name.

use anyhow::Result;

use super::practical::Techniques;
use super::{Method, Solver, hitting_set, paper, star};
use crate::spelling;

pub struct Registry(Vec<Solver>);

impl Registry {
    /// The built-in solvers and `extra` ones, which replace any of the same name.
    pub fn new(extra: impl IntoIterator<Item = Solver>) -> Self {
        let mut all = vec![
            Solver::from_rules::<paper::Steps>("paper", paper::claim),
            Solver::from_rules::<(star::Star,)>("star", star::claim),
            Solver {
                name: "hitting-set".into(),
                claim: hitting_set::claim,
                method: Method::HittingSet,
            },
            Solver {
                name: "smallest-star".into(),
                claim: star::claim,
                method: Method::SmallestStar,
            },
            practical(Techniques::ALL),
        ];
        for solver in extra {
            all.retain(|other| spelling::plain(&other.name) != spelling::plain(&solver.name));
            all.push(solver);
        }
        Self(all)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> + Clone {
        self.0.iter().map(Solver::name)
    }

    /// `practical` also takes switches, as in `practical:no-cuts` and `practical:only-marks`.
    pub fn get(&self, name: &str) -> Result<Solver> {
        match name.split_once(':') {
            Some((base, switches)) if spelling::plain(base) == "practical" => {
                Ok(practical(Techniques::parse(switches)?))
            }
            _ => Ok(self.0[spelling::position("solver", name, self.names())?].clone()),
        }
    }
}

fn practical(techniques: Techniques) -> Solver {
    let name = format!("practical{techniques}");
    Solver { name, claim: |_| None, method: Method::Practical(techniques) }
}
