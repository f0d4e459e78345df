//! Text that LaTeX prints as it is.

pub fn latex_text(text: &str) -> String {
    let escape = |c: char| match c {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{c}"),
        // At the start of a row these would be read as options of the `\\` before.
        '[' | ']' | '*' => format!("{{{c}}}"),
        '<' | '>' | '|' => format!("${c}$"),
        '\\' => r"\textbackslash{}".into(),
        '^' => r"\textasciicircum{}".into(),
        '~' => r"\textasciitilde{}".into(),
        '"' => r#"\texttt{"}"#.into(),
        '−' => "$-$".into(),
        '²' => "$^2$".into(),
        '≤' => r"$\le$".into(),
        '≥' => r"$\ge$".into(),
        '√' => r"$\surd$".into(),
        '·' => r"$\cdot$".into(),
        '×' => r"$\times$".into(),
        '→' => r"$\to$".into(),
        '±' => r"$\pm$".into(),
        'α' => r"$\alpha$".into(),
        _ => c.into(),
    };
    text.chars().map(escape).collect()
}
