//! Text that LaTeX prints as it is. The result is ASCII and needs no package, so every engine reads it.

use unicode_normalization::UnicodeNormalization;

use crate::in_ascii;

/// From α to ω in the order of Unicode. The omicron is a Latin o.
const GREEK: &str = r"\alpha \beta \gamma \delta \epsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi o \pi \rho \varsigma \sigma \tau \upsilon \phi \chi \psi \omega";
/// From Α to Ω likewise. Unicode has a gap where the final sigma is.
const GREEK_CAPITALS: &str = r"A B \Gamma \Delta E Z H \Theta I K \Lambda M N \Xi O \Pi P - \Sigma T \Upsilon \Phi X \Psi \Omega";
/// Each combining accent, and the name of its command.
const ACCENTS: [(char, char); 13] = [
    ('\u{300}', '`'),
    ('\u{301}', '\''),
    ('\u{302}', '^'),
    ('\u{303}', '~'),
    ('\u{304}', '='),
    ('\u{306}', 'u'),
    ('\u{307}', '.'),
    ('\u{308}', '"'),
    ('\u{30a}', 'r'),
    ('\u{30b}', 'H'),
    ('\u{30c}', 'v'),
    ('\u{323}', 'd'),
    ('\u{327}', 'c'),
];

/// A letter that LaTeX lacks is spelt in ASCII.
pub fn latex_text(text: &str) -> String {
    let set = |letter| command(letter).unwrap_or_else(|| latex_text(in_ascii(letter)));
    text.nfc().map(set).collect()
}

/// Whether every letter stays itself.
pub fn is_printable(text: &str) -> bool {
    text.nfc().all(|letter| command(letter).is_some())
}

fn command(letter: char) -> Option<String> {
    let greek = |names: &str, first: char| {
        Some(format!("${}$", names.split(' ').nth(letter as usize - first as usize)?))
    };
    let fixed = match letter {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => return Some(format!("\\{letter}")),
        // At the start of a row these would be read as options of the `\\` before.
        '[' | ']' | '*' => return Some(format!("{{{letter}}}")),
        '<' | '>' | '|' => return Some(format!("${letter}$")),
        'α'..='ω' => return greek(GREEK, 'α'),
        'Α'..='Ω' => return greek(GREEK_CAPITALS, 'Α'),
        '\\' => r"\textbackslash{}",
        '^' => r"\textasciicircum{}",
        '~' => r"\textasciitilde{}",
        '"' => r#"\texttt{"}"#,
        '–' => "--",
        '−' => "$-$",
        '²' => "$^2$",
        '≤' => r"$\le$",
        '≥' => r"$\ge$",
        '√' => r"$\surd$",
        '·' => r"$\cdot$",
        '×' => r"$\times$",
        '→' => r"$\to$",
        '±' => r"$\pm$",
        'ß' => r"\ss{}",
        'æ' => r"\ae{}",
        'Æ' => r"\AE{}",
        'ø' => r"\o{}",
        'Ø' => r"\O{}",
        'ł' => r"\l{}",
        'Ł' => r"\L{}",
        'ı' => r"\i{}",
        _ => return accented(letter),
    };
    Some(fixed.into())
}

/// An ASCII letter under any accents: é is `\'{e}`.
fn accented(letter: char) -> Option<String> {
    let mut parts = std::iter::once(letter).nfd();
    let base = parts.next().filter(|base| base.is_ascii_alphabetic() || letter.is_ascii())?;
    parts.try_fold(base.to_string(), |inner, part| {
        let (_, name) = ACCENTS.iter().find(|(accent, _)| *accent == part)?;
        Some(format!("\\{name}{{{inner}}}"))
    })
}

#[test]
fn every_letter_becomes_ascii() {
    assert_eq!(
        latex_text("λ-Ω Erdős, Dvor\u{30c}ák"),
        r"$\lambda$-$\Omega$ Erd\H{o}s, Dvo\v{r}\'{a}k"
    );
    assert_eq!(latex_text("求解器 ％"), r"QiuJieQi \%");
    assert!(is_printable("λ-plex ø é") && !is_printable("Жук"));
    assert!(latex_text(&String::from_iter('\0'..'\u{3100}')).is_ascii());
}
