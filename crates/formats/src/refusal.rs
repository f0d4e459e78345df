//! A refusal that offers flags. Each is tried before it is offered, so none leads to another refusal.

use std::fmt;

use anyhow::Result;

use super::{Columns, Format, Hints};

#[derive(Debug)]
pub struct Refusal {
    cause: String,
    offers: Vec<SuggestedFlags>,
}

#[derive(Debug, Clone)]
struct SuggestedFlags {
    format: Option<Format>,
    /// From 1.
    columns: Option<[usize; 2]>,
    effect: String,
}

impl SuggestedFlags {
    fn added_to(&self, given: &Hints) -> Hints {
        let columns = self.columns.map(|columns| Columns(columns.map(|column| column.to_string())));
        Hints {
            format: self.format.or(given.format),
            columns: columns.or(given.columns.clone()),
            encoding: given.encoding,
        }
    }

    /// Both at once, if they are of different flags.
    fn and(&self, other: &Self) -> Option<Self> {
        Some(Self {
            format: Some(self.format.xor(other.format)?),
            columns: self.columns.or(other.columns),
            effect: format!("{} and {}", self.effect, other.effect),
        })
    }
}

impl Refusal {
    pub fn new(cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), offers: Vec::new() }
    }

    /// Takes the cause of `error`, without any flags that it offered.
    pub fn caused_by(mut error: anyhow::Error) -> Self {
        if let Some(refusal) = error.downcast_mut::<Self>() {
            refusal.offers.clear();
        }
        Self::new(format!("{error:#}"))
    }

    pub fn or_format(mut self, format: Format, effect: &str) -> Self {
        self.offers.push(SuggestedFlags {
            format: Some(format),
            columns: None,
            effect: effect.into(),
        });
        self
    }

    /// The `columns` are counted from 0.
    pub fn or_columns(mut self, columns: [usize; 2], effect: &str) -> Self {
        let columns = Some(columns.map(|column| column + 1));
        self.offers.push(SuggestedFlags { format: None, columns, effect: effect.into() });
        self
    }

    /// Keeps the offers with which, on top of the `given` hints, the file can be `read`. One that only
    /// leads to a second doubt is joined with the offers that settle that.
    pub fn try_offers(&mut self, given: &Hints, read: &dyn Fn(&Hints) -> Result<()>) {
        let tried = |offer: &SuggestedFlags| match read(&offer.added_to(given)) {
            Ok(()) => vec![offer.clone()],
            Err(error) => {
                let further = error.downcast_ref::<Self>().map_or(&[][..], |next| &next.offers);
                let joined = further.iter().filter_map(|next| offer.and(next));
                joined.filter(|both| read(&both.added_to(given)).is_ok()).collect()
            }
        };
        self.offers = self.offers.iter().flat_map(tried).collect();
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.cause)?;
        for SuggestedFlags { format, columns, effect } in &self.offers {
            let format = format.map(|format| format!(" --format {}", format.name()));
            let columns = columns.map(|[u, v]| format!(" --columns {u},{v}"));
            write!(f, ";{}{} {effect}", format.unwrap_or_default(), columns.unwrap_or_default())?;
        }
        Ok(())
    }
}

impl std::error::Error for Refusal {}
