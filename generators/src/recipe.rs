//! A family with its parameters, and their defaults.

use serde::{Deserialize, Serialize};

use crate::networks::{geometric, planar, scale_free, small_world};
use crate::stream::Stream;
use crate::{
    Error, Family, Generated, MAX_VERTICES, planted, random, regular, require, structured,
};

/// Everything that decides a generated graph.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Recipe {
    /// The kind of graph.
    pub family: Family,
    /// The degree bound of the problem that the graph is made for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub d: Option<u32>,
    /// Vertices, in one copy.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub n: Option<u32>,
    /// Edges, for G(n,m).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub m: Option<u64>,
    /// The edge probability of G(n,p), or the share of edges that `small-world` rewires.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub p: Option<f64>,
    /// The average degree. For `regular` it is that of every vertex, and for a star that of its centre.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub degree: Option<u32>,
    /// The least length of a cycle.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub girth: Option<u32>,
    /// The planted optimum, in one copy.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub k: Option<u32>,
    /// The case of Step 3 or Step 7 to reach.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub x: Option<u32>,
    /// Disjoint copies, numbered one after another. 1 by default.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub copies: Option<u32>,
    /// The seed. 0 by default.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed: Option<u64>,
}

impl Recipe {
    /// A recipe with no parameter set.
    pub fn new(family: Family) -> Self {
        Self {
            family,
            d: None,
            n: None,
            m: None,
            p: None,
            degree: None,
            girth: None,
            k: None,
            x: None,
            copies: None,
            seed: None,
        }
    }

    /// The parameters that are set, by name, apart from `d`.
    pub fn settings(&self) -> Vec<(&'static str, String)> {
        let text = |value: Option<u32>| value.map(|value| value.to_string());
        let all = [
            ("n", text(self.n)),
            ("m", self.m.map(|m| m.to_string())),
            ("p", self.p.map(|p| p.to_string())),
            ("degree", text(self.degree)),
            ("girth", text(self.girth)),
            ("k", text(self.k)),
            ("x", text(self.x)),
            ("copies", text(self.copies)),
            ("seed", self.seed.map(|seed| seed.to_string())),
        ];
        all.into_iter().filter_map(|(name, value)| Some((name, value?))).collect()
    }

    /// Builds the graph.
    ///
    /// # Errors
    /// If a parameter is missing, impossible, past a limit or not one of this family's.
    pub fn generate(&self) -> Result<Generated, Error> {
        let built = self.check().and_then(|()| self.one_copy()?.copies(self.copies.unwrap_or(1)));
        built.map_err(|Error(problem)| Error(format!("{}: {problem}", self.family)))
    }

    fn check(&self) -> Result<(), Error> {
        let known = self.family.parameters();
        for (name, _) in self.settings() {
            require(known.contains(&name) || matches!(name, "copies" | "seed"), || {
                format!(
                    "{name} does not apply; it takes {}",
                    [known, &["d", "copies"]].concat().join(", ")
                )
            })?;
        }
        require(self.copies != Some(0), || "copies must be at least 1".into())?;
        require(u64::from(self.d.unwrap_or(0)) < MAX_VERTICES, || {
            format!("d is past the limit of {MAX_VERTICES}")
        })
    }

    fn one_copy(&self) -> Result<Generated, Error> {
        let stream = &mut Stream::new(self.seed.unwrap_or(0));
        let needed =
            |value: Option<u32>, name| value.ok_or_else(|| Error(format!("{name} is needed")));
        let (n, d, k) = (needed(self.n, "n"), needed(self.d, "d"), needed(self.k, "k"));
        let degree_or = |extra| needed(self.degree.or(self.d.map(|d| d + extra)), "degree or d");
        let case = |default: u32, below_d: u32| {
            let (d, x) = (d.clone()?, self.x.unwrap_or(default));
            require(d > below_d, || format!("d must be at least {}, not {d}", below_d + 1))?;
            require((1..=d - below_d).contains(&x), || {
                format!("x = {x} is not between 1 and d−{below_d} = {}", d - below_d)
            })?;
            Ok::<_, Error>((d, x))
        };
        match self.family {
            Family::Random => match (self.p, self.m, self.degree) {
                (Some(p), None, None) => random::with_probability(n?, p, stream),
                (None, Some(m), None) => random::with_edges(n?, m, stream),
                (None, None, _) => {
                    let degree =
                        degree_or(2).map_err(|_| Error("p, m, degree or d is needed".into()));
                    let (n, degree) = (n?, degree?);
                    random::with_edges(n, u64::from(n) * u64::from(degree) / 2, stream)
                }
                _ => Err(Error("give only one of p, m and degree".into())),
            },
            Family::Regular => {
                regular::generate(n?, degree_or(1)?, self.girth.unwrap_or(3), stream)
            }
            Family::ScaleFree => scale_free::generate(n?, degree_or(2)?, stream),
            Family::Geometric => geometric::generate(n?, degree_or(2)?, stream),
            Family::SmallWorld => {
                let p = self.p.unwrap_or(small_world::USUAL_P);
                small_world::generate(n?, degree_or(2)?, p, stream)
            }
            Family::Planar => planar::generate(n?, degree_or(2)?, stream),
            Family::Planted => {
                let (k, d) = (k?, d?);
                let n = self.n.unwrap_or(k.saturating_mul(2 * (d + 2)));
                planted::noisy(n, k, d, degree_or(1)?, stream)
            }
            Family::PlantedHard => planted::hard(k?, d?, stream),
            Family::BigStar => structured::star(degree_or(2)?),
            Family::Star => structured::star(d? + 1),
            Family::Rook => {
                let (d, x) = case(1, 2)?;
                structured::product(structured::complete(x + 2)?, &structured::complete(d + 1 - x)?)
            }
            Family::CocktailParty => {
                let d = d?;
                require(d % 2 == 1, || format!("d must be odd, not {d}"))?;
                structured::cocktail_party(d + 3)
            }
            Family::Prism => {
                structured::product(structured::complete(d? + 1)?, &structured::complete(2)?)
            }
            Family::BlownUpClique => structured::blown_up_clique(d? + 1),
            Family::Biclique => structured::biclique(d? + 1),
            Family::Incidence => structured::incidence(d? + 1),
            Family::Petersen => structured::petersen(),
            Family::Hypercube => structured::hypercube(d? + 1),
            Family::Crown => {
                let (d, x) = case(self.d.unwrap_or(0).saturating_sub(1), 1)?;
                structured::product(structured::crown(x + 2)?, &structured::hypercube(d - 1 - x)?)
            }
        }
    }
}
