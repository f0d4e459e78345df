//! The rules and questions of a rule set, as a table, as text and as drawings.

use std::path::Path;

use anyhow::{Context, Result};
use bdvd_discover::Hard;
use bdvd_graph::bitmask::members;
use bdvd_guards::spelling::quantity;
use bdvd_patch::exchange::Exchange;
use bdvd_patch::{Mask, Sketch};
use bdvd_plot::canvas::{Align, Canvas, Label};
use bdvd_rule_set::inspect::{Answer, Branches, Child, Part, Question, Rule, Summary};
use itertools::Itertools;

use super::table::Cell::{Exact, Rounded};
use super::table::table;
use super::{Table, drawing};

/// That of a column of text in a paper, in points.
const WIDTH: f64 = 340.0;
const TEXT_SIZE: f64 = 7.5;
const LEGEND: &str = "A blue vertex is marked. A dashed one may have further edges, and shows the degrees that it may have.";

#[derive(Clone, Copy)]
pub enum Format {
    Svg,
    Pdf,
    Tikz,
}

impl Format {
    /// By a file's ending, in lower case.
    pub fn named(ending: &str) -> Option<Self> {
        match ending {
            "svg" => Some(Self::Svg),
            "pdf" => Some(Self::Pdf),
            "tex" | "tikz" => Some(Self::Tikz),
            _ => None,
        }
    }

    pub fn of(path: &Path) -> Result<Self> {
        let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        Self::named(&ending).with_context(|| {
            format!("{} must end in .svg, .pdf, .tex or .tikz, to say how to draw", path.display())
        })
    }

    pub fn write(self, canvas: &Canvas) -> Result<Vec<u8>> {
        Ok(match self {
            Self::Svg => canvas.svg().into(),
            Self::Pdf => canvas.pdf()?,
            Self::Tikz => canvas.tikz().into(),
        })
    }
}

pub fn table(rules: &[Summary]) -> Table {
    table!("rules", for rule in rules => {
        "id" => &rule.id,
        "vertices" => rule.vertices,
        "marks" => rule.marks,
        "branches" => rule.branches,
        "vector" => &rule.vector,
        "potential" => Exact(rule.potential),
        "cost" => Rounded(rule.cost, 6),
    })
}

fn set(vertices: Mask) -> String {
    format!("{{{}}}", members(vertices).join(", "))
}

pub(super) fn headline(Summary { id, vector, potential, cost, .. }: &Summary) -> String {
    format!("Rule {id}: vector {vector}, potential {potential}, cost {cost:.4}")
}

pub(super) fn branch(Branches { choices, child }: &Branches) -> String {
    let deleted = choices.iter().map(|&choice| members(choice).join(" or ")).join(", ");
    format!("{{{deleted}}}{}", child.as_ref().map(link).unwrap_or_default())
}

fn link(Child { id, potential, vertices, marked }: &Child) -> String {
    let marks = (!marked.is_empty()).then(|| format!(", marking {{{}}}", marked.iter().join(", ")));
    format!(
        " → {id} ({potential}) on ({}){}",
        vertices.iter().join(", "),
        marks.unwrap_or_default()
    )
}

pub fn answers(question: &Question) -> Table {
    table!("answers", for Answer { answer, child } in &question.answers => {
        "answer" => answer,
        "id" => &child.id,
        "potential" => Exact(child.potential),
        "vertices" => child.vertices.iter().join(" "),
        "marked" => child.marked.iter().join(" "),
    })
}

pub(super) fn exchange(&Exchange { given, removed, added }: &Exchange) -> String {
    format!("in {}, {} → {}", set(given), set(removed), set(added))
}

/// A rule or a question, as both the text and the drawing have it.
struct Layout {
    headline: String,
    patch: Sketch,
    shaded: Vec<usize>,
    /// Each with its heading.
    lists: Vec<(&'static str, Vec<String>)>,
}

impl Layout {
    fn of(part: &Part) -> Self {
        match part {
            Part::Rule(rule) => Self::of_rule(rule),
            Part::Question(question) => Self::of_question(question),
        }
    }

    fn of_question(Question { id, potential, patch, vertex, asks, answers }: &Question) -> Self {
        let answers = answers.iter().map(|own| own.answer.clone() + &link(&own.child)).collect();
        Self {
            headline: format!("Question {id}, with potential {potential}: {asks}"),
            patch: patch.into(),
            shaded: vec![*vertex],
            lists: vec![("Answers, with the next patch, its potential and its vertices:", answers)],
        }
    }

    fn of_rule(rule: &Rule) -> Self {
        let heading = match rule.branches.iter().any(|branches| branches.child.is_some()) {
            _ if rule.branches.is_empty() => {
                "It has no branch, since no minimum solution avoids its marks."
            }
            true => "Branches, in order, with a child's patch, its potential and its vertices:",
            false => "Branches:",
        };
        let mut lists = vec![(heading, rule.branches.iter().map(branch).collect())];
        if !rule.exchanges.is_empty() {
            lists.push(("Exchanges:", rule.exchanges.iter().map(exchange).collect()));
            lists.push(("Weights, from vertex 0 on:", vec![rule.weights.iter().join(" ")]));
        }
        Self {
            headline: headline(&rule.summary),
            patch: (&rule.patch).into(),
            shaded: Vec::new(),
            lists,
        }
    }
}

pub fn text(part: &Part) -> String {
    let Layout { headline, patch, lists, .. } = Layout::of(part);
    let mut text = format!("{headline}\nPatch: {patch}\n");
    for (heading, lines) in lists {
        text += &format!("{heading}\n{}", lines.iter().map(|line| format!("  {line}\n")).join(""));
    }
    text
}

/// Long lines are broken.
fn paragraph<'a>(lines: impl IntoIterator<Item = &'a str>, indent: f64) -> Canvas {
    let broken = |line: &str| Label::from(line).lines(TEXT_SIZE, WIDTH - indent - 4.0);
    let (lines, height) = (lines.into_iter().flat_map(broken).collect_vec(), 1.4 * TEXT_SIZE);
    let mut canvas = Canvas::new((WIDTH, height * lines.len() as f64 + 3.0));
    for (place, line) in (0..).zip(lines) {
        canvas.text(line, (indent, height * (f64::from(place) + 0.7)), TEXT_SIZE, Align::Left);
    }
    canvas
}

fn titled(title: &str, sketch: &Sketch, shaded: &[usize]) -> Canvas {
    let height = (90.0 + 8.0 * sketch.degrees.len() as f64).min(WIDTH);
    let mut canvas = paragraph([title], 4.0);
    canvas.stack(drawing::patch_canvas(sketch, shaded, (WIDTH, height)));
    canvas
}

pub fn drawing(part: &Part, format: Format) -> Result<Vec<u8>> {
    /// A page has no room for more.
    const MOST_LINES: usize = 16;
    let Layout { headline, patch, shaded, lists } = Layout::of(part);
    let mut canvas = titled(&headline, &patch, &shaded);
    canvas.stack(paragraph([LEGEND], 4.0));
    for (heading, lines) in lists {
        let rest =
            (lines.len() > MOST_LINES).then(|| format!("and {} more", lines.len() - MOST_LINES));
        canvas.stack(paragraph([heading], 4.0));
        canvas
            .stack(paragraph(lines.iter().take(MOST_LINES).chain(&rest).map(String::as_str), 14.0));
    }
    format.write(&canvas)
}

pub fn hardest_drawing(hardest: &[Hard], format: Format) -> Result<Vec<u8>> {
    let mut canvas = paragraph([LEGEND], 4.0);
    for Hard { phase, patch, cost, rules } in hardest {
        let title = format!(
            "Phase {phase}: cost {cost:.3}, after {} for its answers",
            quantity(rules, "rule", "rules")
        );
        canvas.stack(titled(&title, patch, &[]));
    }
    format.write(&canvas)
}
