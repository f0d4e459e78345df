//! A TOML table as people type it, with errors that name the line.

use anyhow::{Context, Result, anyhow, bail, ensure};
use bdvd_guards::spelling;
use serde::Deserialize;
use toml::de::{DeTable, DeValue, ValueDeserializer};
use toml::{Spanned, Value};

pub struct Fields<'a> {
    text: &'a str,
    /// Where the table starts.
    start: usize,
    entries: Vec<(String, Spanned<DeValue<'a>>)>,
}

/// Turns one value into what a key means.
pub type Parser<'p, T> = &'p dyn Fn(&Value) -> Result<T>;

impl<'a> Fields<'a> {
    /// `keys` are the allowed ones, in any letter case. With none, any key is taken as it is.
    pub fn parse(text: &'a str, keys: &[&str]) -> Result<Self> {
        Self::new(text, 0, DeTable::parse(text)?.into_inner(), keys)
    }

    fn new(text: &'a str, start: usize, table: DeTable<'a>, keys: &[&str]) -> Result<Self> {
        let mut fields = Self { text, start, entries: Vec::new() };
        for (key, value) in table {
            let (place, mut name) =
                (fields.line_at(key.span().start), key.into_inner().into_owned());
            if !keys.is_empty() {
                name = keys[spelling::position("key", &name, keys.iter().copied())
                    .context(place.clone())?]
                .into();
            }
            ensure!(fields.get(&name).is_none(), "{place}: {name} is given twice");
            fields.entries.push((name, value));
        }
        Ok(fields)
    }

    fn line_at(&self, offset: usize) -> String {
        format!("line {}", self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1)
    }

    pub fn place(&self) -> String {
        self.line_at(self.start)
    }

    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().map(|(key, _)| &**key)
    }

    fn get(&self, key: &str) -> Option<&Spanned<DeValue<'a>>> {
        self.entries.iter().find(|(name, _)| name == key).map(|(_, value)| value)
    }

    pub fn one<T>(&self, key: &str, parse: Parser<T>) -> Result<Option<T>> {
        let read = |raw: &Spanned<DeValue<'a>>| {
            let value = Value::deserialize(ValueDeserializer::from(raw.clone()))
                .map_err(|error| anyhow!("{}", error.message()));
            value
                .and_then(|value| parse(&value))
                .with_context(|| format!("{}: {key}", self.line_at(raw.span().start)))
        };
        self.get(key).map(read).transpose()
    }

    /// A single value counts as a list of one.
    pub fn list<T>(&self, key: &str, parse: Parser<T>) -> Result<Option<Vec<T>>> {
        self.one(key, &|value| match value {
            Value::Array(values) if values.is_empty() => bail!("the list is empty"),
            Value::Array(values) => values.iter().map(parse).collect(),
            single => Ok(vec![parse(single)?]),
        })
    }

    /// The tables under `[key]` or `[[key]]`.
    pub fn tables(&self, key: &str, keys: &[&str]) -> Result<Vec<Self>> {
        let table = |raw: &Spanned<DeValue<'a>>| match raw.get_ref() {
            DeValue::Table(table) => Self::new(self.text, raw.span().start, table.clone(), keys),
            _ => {
                bail!("{}: {key} must be a table, as in [[{key}]]", self.line_at(raw.span().start))
            }
        };
        match self.get(key).map(|raw| (raw, raw.get_ref())) {
            Some((_, DeValue::Array(tables))) => tables.iter().map(table).collect(),
            Some((raw, _)) => Ok(vec![table(raw)?]),
            None => Ok(Vec::new()),
        }
    }
}

pub fn text(value: &Value) -> Result<String> {
    match value {
        Value::String(text) => Ok(text.clone()),
        Value::Array(_) | Value::Table(_) => bail!("expected text, found {value}"),
        scalar => Ok(scalar.to_string()),
    }
}

pub fn whole<T: TryFrom<u64>>(value: &Value) -> Result<T> {
    let number = match value {
        Value::Float(real) if real.fract() == 0.0 && (0.0..1e18).contains(real) => {
            Some(*real as u64)
        }
        Value::Integer(_) | Value::String(_) => text(value)?.trim().parse().ok(),
        _ => None,
    };
    let number =
        number.with_context(|| format!("expected a whole number from 0, found {value}"))?;
    T::try_from(number).map_err(|_| anyhow!("{number} is past the limit for this key"))
}

pub fn real(value: &Value) -> Result<f64> {
    let number = text(value).ok().and_then(|text| text.trim().parse::<f64>().ok());
    number
        .filter(|number| number.is_finite())
        .with_context(|| format!("expected a number, found {value}"))
}

pub fn positive(value: &Value) -> Result<f64> {
    real(value)
        .ok()
        .filter(|&number| number > 0.0)
        .with_context(|| format!("expected a number above 0, found {value}"))
}

pub fn at_least_one(value: &Value) -> Result<u32> {
    positive(value).and_then(|_| whole(value))
}

pub fn flag(value: &Value) -> Result<bool> {
    value.as_bool().with_context(|| format!("expected true or false, found {value}"))
}
