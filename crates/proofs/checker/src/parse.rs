//! Reads a rule set. This checks its syntax and its ranges, and `check` the rest.

use anyhow::{Context, Result, bail, ensure};

use crate::file::{
    Answer, Branches, Exchange, File, Link, Node, ONE, Patch, Phase, PhaseKind, Potential,
    Question, Set,
};

/// A phase's degree is at most this far above d.
pub const MOST_EXCESS: usize = 6;
const LARGEST_D: usize = 30;
/// One less than a set holds, so that an answer can add a vertex.
const MOST_VERTICES: usize = 63;
/// No more branches than this may come from choices, in the whole file.
const MOST_CHOSEN: u64 = 5_000_000;

/// Reads a file line by line, so that a fault shows before the rest is read.
pub struct Parser {
    file: File,
    version: usize,
    /// The branches that choices have made so far.
    chosen: u64,
    line: usize,
    /// How many of the three opening lines have been read.
    opened: usize,
}

/// The words of a line, without its comment.
pub fn words(line: &str) -> impl Iterator<Item = &str> {
    line.find('#').map_or(line, |comment| &line[..comment]).split_ascii_whitespace()
}

fn number(word: &str, below: usize) -> Result<usize> {
    let number = word.parse().ok().filter(|&number| number < below);
    number.with_context(|| format!("expected a whole number below {below}, found {word:?}"))
}

fn numbers(words: &[&str], below: usize) -> Result<Vec<usize>> {
    words.iter().map(|word| number(word, below)).collect()
}

fn set<'a>(words: impl IntoIterator<Item = &'a str>, vertices: usize) -> Result<Set> {
    words.into_iter().try_fold(0, |set, word| {
        let v = number(word, vertices)?;
        ensure!(set >> v & 1 == 0, "a vertex is named twice");
        Ok(set | 1 << v)
    })
}

fn link(line: usize, node: &str, map: &[&str]) -> Result<Link> {
    Ok(Link { line, node: number(node, usize::MAX)?, map: numbers(map, MOST_VERTICES + 1)? })
}

fn decimal(word: &str) -> Result<(u64, u64)> {
    let (whole, fraction) = word.split_once('.').unwrap_or((word, ""));
    let digits = format!("{whole}{fraction}");
    let is_plain = digits.len() <= 15 && digits.bytes().all(|digit| digit.is_ascii_digit());
    let numerator = digits.parse().ok().filter(|_| is_plain);
    let numerator = numerator.with_context(|| format!("expected a decimal, found {word:?}"))?;
    Ok((numerator, 10u64.pow(fraction.len() as u32)))
}

fn potential(word: &str) -> Result<Potential> {
    let (numerator, denominator) = decimal(word)?;
    ensure!(
        denominator <= ONE && numerator / denominator < 1000,
        "a potential is below 1000 and has at most 9 decimal places, unlike {word}"
    );
    Ok(numerator * (ONE / denominator))
}

/// The phase and the number in an id such as `degree4/329`.
pub fn id(word: &str) -> Option<(PhaseKind, usize)> {
    let (phase, node) = word.split_once('/')?;
    let kind = match phase {
        "edge" => PhaseKind::Edge,
        "regular" => PhaseKind::Regular,
        _ => PhaseKind::Degree(phase.strip_prefix("degree")?.parse().ok()?),
    };
    Some((kind, node.parse().ok()?))
}

/// What follows `branch`, such as `0 3|4|5 > edge/12 1 6 7`.
fn branches(line: usize, words: &[&str], vertices: usize) -> Result<Branches> {
    let mut branches = Branches { all: 0, choices: Vec::new(), link: None };
    let (deleted, link) = words.split_at(words.iter().take_while(|&&word| word != ">").count());
    let mut named = 0;
    for word in deleted {
        let choice = set(word.split('|'), vertices)?;
        ensure!(choice & named == 0, "a vertex is named twice");
        named |= choice;
        if choice.is_power_of_two() {
            branches.all |= choice
        } else {
            branches.choices.push(choice)
        }
    }
    if !link.is_empty() {
        let to = link.get(1).and_then(|word| id(word));
        let (kind, node) =
            to.context("expected a patch after `>`, such as edge/12 or degree4/7")?;
        let map = numbers(&link[2..], vertices)?;
        branches.link = Some(Box::new((kind, Link { line, node, map })));
    }
    Ok(branches)
}

impl Default for Parser {
    fn default() -> Self {
        let file = File { d: 0, factor: (1, 1), phases: Vec::new() };
        Self { file, version: 0, chosen: 0, line: 0, opened: 0 }
    }
}

impl Parser {
    const OPENING: [&str; 3] = ["bdvd-rules", "d", "factor"];

    pub fn add(&mut self, text: &str) -> Result<()> {
        self.line += 1;
        let mut all = Vec::with_capacity(MOST_VERTICES + 3);
        all.extend(words(text));
        let added = match Self::OPENING.get(self.opened) {
            _ if all.is_empty() => Ok(()),
            Some(key) => self.open(key, &all),
            None => self.add_words(&all),
        };
        added.with_context(|| format!("line {}", self.line))
    }

    fn open(&mut self, key: &str, words: &[&str]) -> Result<()> {
        ensure!(words.len() == 2 && words[0] == key, "expected `{key}` and its value");
        match (key, words[1]) {
            ("d", d) => self.file.d = number(d, LARGEST_D + 1)?,
            ("factor", factor) => self.file.factor = decimal(factor)?,
            (_, "1") => self.version = 1,
            (_, "2") => self.version = 2,
            (_, version) => bail!("this bdvd reads versions 1 and 2 of the format, not {version}"),
        }
        self.opened += 1;
        Ok(())
    }

    fn add_words(&mut self, words: &[&str]) -> Result<()> {
        let is_new =
            |word: &&str| matches!(*word, "marks" | "potential" | ">") || word.contains('|');
        if self.version == 1
            && let Some(word) = words.iter().copied().find(is_new)
        {
            bail!("`{word}` needs version 2 of the format");
        }
        self.chosen += self.file.add(self.line, words)?;
        ensure!(self.chosen <= MOST_CHOSEN, "choices may make at most {MOST_CHOSEN} branches");
        Ok(())
    }

    pub fn finish(self) -> Result<File> {
        match Self::OPENING.get(self.opened) {
            Some(key) => bail!("the file ends before `{key}`"),
            None => Ok(self.file),
        }
    }
}

impl File {
    /// Returns the number of branches that the line's choices make.
    fn add(&mut self, line: usize, words: &[&str]) -> Result<u64> {
        if let ["phase", kind @ ..] = words {
            let kind = match kind {
                ["degree", degree] => PhaseKind::Degree(number(degree, self.d + MOST_EXCESS + 1)?),
                ["edge"] => PhaseKind::Edge,
                ["regular"] => PhaseKind::Regular,
                _ => bail!("a phase is `degree` and a number, `edge` or `regular`"),
            };
            self.phases.push(Phase { line, kind, nodes: Vec::new(), start: None });
            return Ok(0);
        }
        let phase = self.phases.last_mut().filter(|phase| phase.start.is_none());
        let phase = phase.context("expected `phase`")?;
        match words {
            ["start", node, map @ ..] => phase.start = Some(link(line, node, map)?),
            ["patch", name, degrees @ ..] => {
                let next = phase.nodes.len();
                ensure!(*name == next.to_string(), "expected patch {next}, found {name:?}");
                ensure!(
                    degrees.len() <= MOST_VERTICES,
                    "a patch has at most {MOST_VERTICES} vertices"
                );
                let range = |word: &&str| {
                    let (lo, hi) = word.split_once("..").unwrap_or((word, word));
                    Ok((number(lo, MOST_VERTICES)?, number(hi, MOST_VERTICES)?))
                };
                let degrees = degrees.iter().map(range).collect::<Result<Vec<_>>>()?;
                let patch = Patch { edges: vec![0; degrees.len()], degrees, marks: 0 };
                phase.nodes.push(Node { line, patch, potential: ONE, ..Node::default() });
            }
            _ => return phase.nodes.last_mut().context("expected `patch`")?.add(line, words),
        }
        Ok(0)
    }
}

impl Node {
    fn add(&mut self, line: usize, words: &[&str]) -> Result<u64> {
        let (n, is_rule) = (self.patch.degrees.len(), !self.weights.is_empty());
        let is_blank = self.question.is_none() && !is_rule;
        match words {
            ["edges", edges @ ..] if is_blank => {
                for edge in edges {
                    let (u, v) = edge.split_once('-').context("an edge is written as 0-1")?;
                    let (u, v) = (number(u, n)?, number(v, n)?);
                    ensure!(u != v, "{edge} is a loop");
                    self.patch.edges[u] |= 1 << v;
                    self.patch.edges[v] |= 1 << u;
                }
            }
            ["marks", marks @ ..] if is_blank => self.patch.marks |= set(marks.iter().copied(), n)?,
            ["potential", value] if is_blank => self.potential = potential(value)?,
            ["ask", "degree", v, degree] if is_blank => {
                self.question =
                    Some(Question::Degree(number(v, n)?, number(degree, MOST_VERTICES)?));
            }
            ["ask", "neighbor", v] if is_blank => {
                self.question = Some(Question::Neighbor(number(v, n)?))
            }
            ["answer", answer, node, map @ ..] if self.question.is_some() => {
                let answer = match *answer {
                    "low" => Answer::Low,
                    "high" => Answer::High,
                    "none" => Answer::None,
                    "new" => Answer::New,
                    vertex => Answer::Vertex(number(vertex, n)?),
                };
                self.answers.push((answer, link(line, node, map)?));
            }
            ["weights", weights @ ..] if is_blank => {
                ensure!(weights.len() == n, "{} weights for {n} vertices", weights.len());
                self.weights = numbers(weights, 1 << 24)?;
            }
            ["branch", rest @ ..] if is_rule => {
                let branches = branches(line, rest, n)?;
                let chosen = if branches.choices.is_empty() { 0 } else { branches.count() };
                self.branches.push(branches);
                return Ok(chosen);
            }
            ["exchange", rest @ ..] if is_rule => {
                let parts = rest.split(|word| *word == "/");
                let sets = parts.map(|words| set(words.iter().copied(), n));
                let [given, removed, added] = sets.collect::<Result<Vec<_>>>()?[..] else {
                    bail!("an exchange has three sets: given / removed / added")
                };
                self.exchanges.push(Exchange { line, given, removed, added });
            }
            _ => bail!("`{}` is unknown, out of place or has the wrong number of values", words[0]),
        }
        Ok(0)
    }
}
