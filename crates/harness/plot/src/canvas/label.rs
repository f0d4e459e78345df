//! Text in a figure, with italics and exponents, measured in DejaVu Sans.

use std::sync::LazyLock;

use ttf_parser::Face;

use crate::in_ascii;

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

/// Upright and italic.
pub(super) fn font_files() -> [&'static [u8]; 2] {
    [dejavu::sans::regular(), dejavu::sans::oblique()]
}

static FACES: LazyLock<[Face; 2]> =
    LazyLock::new(|| font_files().map(|file| Face::parse(file, 0).expect("the font is built in")));

/// A PDF spells any other letter in ASCII. An SVG leaves it to the reader's own fonts.
pub fn is_in_the_font(letter: char) -> bool {
    FACES[0].glyph_index(letter).is_some()
}

impl Span {
    /// That of its letters, in a label of `size`.
    pub fn size(&self, size: f64) -> f64 {
        size * if self.is_raised { EXPONENT.0 } else { 1.0 }
    }

    pub fn width(&self, size: f64) -> f64 {
        let glyphs = self.text.chars().flat_map(|letter| self.glyphs(letter));
        glyphs.map(|(_, advance)| advance).sum::<f64>() * self.size(size)
    }

    fn is_blank(&self) -> bool {
        self.text == " "
    }

    /// Those that show `letter`, each with its advance as a share of the size.
    pub fn glyphs(&self, letter: char) -> impl Iterator<Item = (u16, f64)> {
        let face = &FACES[usize::from(self.is_italic)];
        let glyph = move |letter| {
            let id = face.glyph_index(letter)?;
            Some((id.0, f64::from(face.glyph_hor_advance(id)?) / f64::from(face.units_per_em())))
        };
        let own = glyph(letter);
        let spelling = if own.is_some() { "" } else { in_ascii(letter) };
        own.into_iter().chain(spelling.chars().filter_map(glyph))
    }
}

impl Label {
    /// A formula stands between dollar signs, and `^` raises the rest of it. Only a literal can be
    /// passed, so users' text never counts as a formula.
    pub fn math(text: &'static str) -> Self {
        let parts = [false, true].into_iter().cycle().zip(text.split('$'));
        parts.fold(Self::default(), |label, (is_formula, part)| {
            let (base, exponent) = part.split_once('^').unwrap_or((part, ""));
            label.then(if is_formula { Self::formula(base).to_the(exponent) } else { part.into() })
        })
    }

    /// Its letters are italic, and its digits and signs upright.
    pub fn formula(text: &str) -> Self {
        let span =
            |c: char| Span { text: c.into(), is_italic: c.is_alphabetic(), is_raised: false };
        text.chars().map(span).collect()
    }

    pub fn to_the(self, exponent: &str) -> Self {
        let spans = Self::formula(exponent).0.into_iter();
        self.then(Self::from_iter(spans.map(|span| Span { is_raised: true, ..span })))
    }

    pub fn then(self, more: impl Into<Self>) -> Self {
        self.0.into_iter().chain(more.into().0).filter(|span| !span.text.is_empty()).collect()
    }

    pub fn joined(parts: impl Iterator<Item = Self>, separator: &str) -> Self {
        parts.reduce(|all, part| all.then(separator).then(part)).unwrap_or_default()
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|span| span.text.is_empty())
    }

    pub fn width(&self, size: f64) -> f64 {
        self.0.iter().map(|span| span.width(size)).sum()
    }

    /// Broken into lines no wider than `room`: at a blank, or else after a mark such as `:`, or
    /// else anywhere.
    pub fn lines(&self, size: f64, room: f64) -> Vec<Self> {
        let letters: Vec<_> = self.letters().collect();
        let (mut rest, mut lines) = (&letters[..], Vec::new());
        while !rest.is_empty() {
            let mut width = 0.0;
            let fits = |letter: &&Span| {
                width += letter.width(size);
                width <= room
            };
            let fitting = rest.iter().take_while(fits).count().max(1);
            let blank = rest.get(..=fitting).and_then(|line| line.iter().rposition(Span::is_blank));
            let is_mark = |letter: &Span| letter.text.contains([':', '/', '_', '-']);
            let mark = rest[..fitting].iter().rposition(is_mark).filter(|_| fitting < rest.len());
            let end = blank.filter(|&place| place > 0).or(mark.map(|place| place + 1));
            let (line, after) = rest.split_at(end.unwrap_or(fitting));
            lines.push(line.iter().cloned().collect());
            rest = &after[after.iter().take_while(|letter| letter.is_blank()).count()..];
        }
        lines
    }

    fn letters(&self) -> impl Iterator<Item = Span> {
        self.0.iter().flat_map(|span| span.text.chars().map(|c| Span { text: c.into(), ..*span }))
    }
}

/// Joins neighbours of one style.
impl FromIterator<Span> for Label {
    fn from_iter<I: IntoIterator<Item = Span>>(all: I) -> Self {
        let mut spans = Vec::<Span>::new();
        for span in all {
            match spans.last_mut() {
                Some(last)
                    if (last.is_italic, last.is_raised) == (span.is_italic, span.is_raised) =>
                {
                    last.text += &span.text;
                }
                _ => spans.push(span),
            }
        }
        Self(spans)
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

#[test]
fn lines_fit_their_room_and_lose_nothing_but_blanks() {
    let label = Label::from("practical:no-treewidth:no-dolls, s ").then(Label::math("at $10^−k$"));
    let visible =
        |label: &Label| label.letters().filter(|letter| !letter.is_blank()).collect::<Vec<_>>();
    for room in [8.0, 30.0, 70.0, 500.0] {
        let lines = label.lines(7.0, room);
        assert!(lines.iter().all(|line| line.width(7.0) <= room));
        assert_eq!(lines.len() == 1, room == 500.0);
        let shown = lines.iter().flat_map(visible);
        assert_eq!(shown.collect::<Vec<_>>(), visible(&label));
    }
}

#[test]
fn only_a_literal_has_formulas() {
    assert_eq!(Label::math("of $2^k$"), Label::from("of ").then(Label::formula("2").to_the("k")));
    let plain = Span { text: "$2^k$ x".into(), is_italic: false, is_raised: false };
    assert_eq!(Label::from("$2^k$\u{2}x").0, [plain]);
}
