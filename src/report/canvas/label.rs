//! Text in a figure, with italics and exponents, measured in DejaVu Sans.

use std::sync::LazyLock;

use ttf_parser::Face;

/// An exponent is this much smaller, and raised by this much of the size.
pub const EXPONENT: (f64, f64) = (0.72, 0.38);

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Label(pub(super) Vec<Span>);

#[derive(Debug, Clone, PartialEq)]
pub struct Span {
    pub text: String,
    pub is_italic: bool,
    pub is_raised: bool,
}

impl Span {
    pub fn face(&self) -> &'static Face<'static> {
        static FACES: LazyLock<[Face; 2]> = LazyLock::new(|| {
            [dejavu::sans::regular(), dejavu::sans::oblique()]
                .map(|font| Face::parse(font, 0).expect("the font is built in"))
        });
        &FACES[usize::from(self.is_italic)]
    }

    /// The length of one of the font's units, in a label of `size`.
    pub fn unit(&self, size: f64) -> f64 {
        size * if self.is_raised { EXPONENT.0 } else { 1.0 } / f64::from(self.face().units_per_em())
    }

    /// A character that the font lacks shows as an empty box.
    pub fn glyph(&self, c: char) -> (ttf_parser::GlyphId, f64) {
        let glyph = self.face().glyph_index(c).unwrap_or_default();
        (glyph, self.face().glyph_hor_advance(glyph).unwrap_or_default().into())
    }
}

impl Label {
    /// Between dollar signs, letters are italic and `^` raises the rest. Never pass users' text.
    pub fn math(text: &str) -> Self {
        let mut spans = Vec::<Span>::new();
        for (is_math, part) in [false, true].into_iter().cycle().zip(text.split('$')) {
            let (base, exponent) = part.split_once('^').filter(|_| is_math).unwrap_or((part, ""));
            for (c, is_raised) in
                base.chars().map(|c| (c, false)).chain(exponent.chars().map(|c| (c, true)))
            {
                let is_italic = is_math && c.is_alphabetic();
                match spans
                    .last_mut()
                    .filter(|last| (last.is_italic, last.is_raised) == (is_italic, is_raised))
                {
                    Some(last) => last.text.push(c),
                    None => spans.push(Span { text: c.into(), is_italic, is_raised }),
                }
            }
        }
        Self(spans)
    }

    pub fn then(mut self, more: impl Into<Self>) -> Self {
        self.0.extend(more.into().0);
        self
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|span| span.text.is_empty())
    }

    pub fn width(&self, size: f64) -> f64 {
        let of_span =
            |span: &Span| span.text.chars().map(|c| span.glyph(c).1).sum::<f64>() * span.unit(size);
        self.0.iter().map(of_span).sum()
    }

    /// Shortened in the middle of its longest part, if it is wider than `room`.
    pub fn fitted(mut self, size: f64, room: f64) -> Self {
        while self.width(size) > room
            && let Some(span) = self.0.iter_mut().max_by_key(|span| span.text.len())
        {
            let chars: Vec<_> = span.text.chars().collect();
            let Some(kept) = (chars.len() * 9 / 10).checked_sub(2) else { break };
            span.text = chars[..kept.div_ceil(2)]
                .iter()
                .chain(&['…'])
                .chain(&chars[chars.len() - kept / 2..])
                .collect();
        }
        self
    }
}

/// Plain text.
impl<T: AsRef<str>> From<T> for Label {
    fn from(text: T) -> Self {
        let text = text
            .as_ref()
            .replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ");
        Self(vec![Span { text, is_italic: false, is_raised: false }])
    }
}
