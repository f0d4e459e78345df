//! A refusal that offers flags. Each is tried before it is offered, so none leads to another refusal.

use std::cmp::Reverse;
use std::fmt;

use anyhow::Result;

use super::{Columns, Format, Hints};

#[derive(Debug)]
pub struct Refusal {
    cause: String,
    offers: Vec<Offer>,
}

#[derive(Debug, Clone)]
struct Offer {
    flags: Hints,
    /// Without one, the offer is described by the number of vertices that it gave when it was tried.
    effect: Option<String>,
    vertices: usize,
}

impl Hints {
    fn on_top_of(&self, given: &Self) -> Self {
        Self {
            format: self.format.or(given.format),
            columns: self.columns.clone().or(given.columns.clone()),
            encoding: given.encoding,
            min_weight: self.min_weight.or(given.min_weight),
        }
    }
}

impl Offer {
    /// Both at once, if they are of different flags.
    fn and(&self, next: &Self) -> Option<Self> {
        let flags = next.flags.on_top_of(&self.flags);
        let effects = self.effect.as_ref().zip(next.effect.as_ref());
        let effect = effects.map(|(first, next)| format!("{first} and {next}"));
        (flags == self.flags.on_top_of(&next.flags)).then_some(Self { flags, effect, vertices: 0 })
    }
}

fn by_columns(places: [usize; 2]) -> Hints {
    Hints {
        columns: Some(Columns(places.map(|place| (place + 1).to_string()).into())),
        ..Hints::default()
    }
}

impl Refusal {
    pub fn new(cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), offers: Vec::new() }
    }

    /// Takes the cause of `error`, without any flags that it offered.
    pub fn caused_by(mut error: anyhow::Error) -> Self {
        error.downcast_mut::<Self>().into_iter().for_each(|refusal| refusal.offers.clear());
        Self::new(format!("{error:#}"))
    }

    fn or(mut self, flags: Hints, effect: Option<&str>) -> Self {
        self.offers.push(Offer { flags, effect: effect.map(String::from), vertices: 0 });
        self
    }

    pub fn or_format(self, format: Format, effect: &str) -> Self {
        self.or(Hints { format: Some(format), ..Hints::default() }, Some(effect))
    }

    pub fn or_min_weight(self, least: f64, effect: &str) -> Self {
        self.or(Hints { min_weight: Some(least), ..Hints::default() }, Some(effect))
    }

    /// The `places` are counted from 0.
    pub fn or_columns(self, places: [usize; 2], effect: &str) -> Self {
        self.or(by_columns(places), Some(effect))
    }

    /// Such offers come first, each with its number of vertices, the largest first.
    pub fn or_pair(self, places: [usize; 2]) -> Self {
        self.or(by_columns(places), None)
    }

    /// Keeps the offers with which, on top of the `given` hints, the file can be `read`. One that only
    /// leads to a second doubt is joined with the offers that settle that. `read` counts the vertices.
    pub fn try_offers(&mut self, given: &Hints, read: &dyn Fn(&Hints) -> Result<usize>) {
        let tried = |offer: Offer| {
            read(&offer.flags.on_top_of(given)).map(|vertices| Offer { vertices, ..offer })
        };
        let settled = |offer: &Offer| match tried(offer.clone()) {
            Ok(offer) => vec![offer],
            Err(error) => {
                let further = error.downcast_ref::<Self>().map_or(&[][..], |next| &next.offers);
                further.iter().filter_map(|next| tried(offer.and(next)?).ok()).collect()
            }
        };
        self.offers = self.offers.iter().flat_map(settled).collect();
        self.offers.sort_by_key(|offer| Reverse(offer.effect.is_none().then_some(offer.vertices)));
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.cause)?;
        self.offers.iter().try_for_each(|Offer { flags, effect, vertices }| {
            let effect = effect.clone().unwrap_or(format!("gives {vertices} vertices"));
            write!(f, "; {} {effect}", flags.arguments().join(" "))
        })
    }
}

impl std::error::Error for Refusal {}
