//! The tokens of DOT.

use anyhow::{Context, Result, bail};

use crate::text::excerpt;

#[derive(Debug, Clone, PartialEq)]
pub enum Token {
    /// Without quotes, and so perhaps a keyword.
    Word(String),
    Quoted(String),
    /// `--` or `->`.
    Edge,
    Mark(char),
}

/// The first token of `text` and what follows it, or `None` at the end.
pub fn next(mut text: &str) -> Result<Option<(Token, &str)>> {
    loop {
        text = text.trim_start();
        if let Some(comment) = text.strip_prefix("/*") {
            text = comment.split_once("*/").context("a comment is never closed")?.1;
        } else if text.starts_with("//") || text.starts_with('#') {
            text = text.split_once('\n').unwrap_or_default().1;
        } else {
            break;
        }
    }
    let Some(first) = text.chars().next() else { return Ok(None) };
    let is_in_word = |c: char| c.is_alphanumeric() || c == '_' || c == '.' || !c.is_ascii();
    let (token, length) = match first {
        '-' if text[1..].starts_with(['-', '>']) => (Token::Edge, 2),
        '{' | '}' | '[' | ']' | ';' | ',' | '=' | ':' | '+' => (Token::Mark(first), 1),
        '"' => quoted(text)?,
        '<' => {
            let mut depth = 0;
            let end = text.find(|c| {
                depth += i64::from(c == '<') - i64::from(c == '>');
                depth == 0
            });
            let end = end.context("a '<' is never closed")?;
            (Token::Quoted(text[1..end].into()), end + 1)
        }
        _ if first == '-' || is_in_word(first) => {
            let sign = usize::from(first == '-');
            let length = sign + text[sign..].find(|c| !is_in_word(c)).unwrap_or(text.len() - sign);
            (Token::Word(text[..length].into()), length)
        }
        _ => bail!("{} is no DOT", excerpt(text)),
    };
    Ok(Some((token, &text[length..])))
}

fn quoted(text: &str) -> Result<(Token, usize)> {
    let (mut chars, mut content) = (text.char_indices().skip(1), String::new());
    while let Some((at, c)) = chars.next() {
        match c {
            '"' => return Ok((Token::Quoted(content.replace("&amp;", "&")), at + 1)),
            '\\' => match chars.next() {
                Some((_, '\n')) | None => {}
                Some((_, 'n')) => content.push('\n'),
                Some((_, c @ ('"' | '\\'))) => content.push(c),
                Some((_, c)) => content.extend(['\\', c]),
            },
            _ => content.push(c),
        }
    }
    bail!("a quote is never closed; the file may be cut short")
}
