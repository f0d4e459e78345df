//! A page of sections, saved as one offline HTML file with its figures and tables beside it.

mod file_names;

use std::path::Path;

use anyhow::Result;
use bdvd_ledger::with_commas;
use bdvd_plot::Figure;
pub use file_names::FileNames;
use file_names::file_name;
use itertools::Itertools;
use minijinja::value::Serde;
use serde::Serialize;

use super::Table;

/// A longer table is cut on the page. Its CSV file has every row.
const MOST_ROWS: usize = 400;

#[derive(Serialize)]
pub struct Page {
    pub(super) title: String,
    /// What the first screen shows, above the table of contents.
    pub(super) opening: Vec<Block>,
    pub(super) sections: Vec<Section>,
}

#[derive(Serialize)]
pub struct Section {
    pub title: String,
    pub blocks: Vec<Block>,
}

#[derive(Serialize)]
#[serde(tag = "kind", content = "of", rename_all = "lowercase")]
pub enum Block {
    Text(String),
    Heading(String),
    Good(String),
    Alert(String),
    Code(String),
    Figures(Vec<Figure>),
    /// Small drawings, several to a row.
    Pictures(Vec<Figure>),
    Folded(String, Vec<Block>),
    /// Two columns, where the screen is wide enough.
    Beside(Vec<Block>, Vec<Block>),
    #[serde(serialize_with = "shown")]
    Table(Table),
    /// Laid out for a reader, and so saved for LaTeX only.
    #[serde(serialize_with = "shown", rename = "table")]
    Summary(Table),
    /// Tidy, and saved as CSV only.
    #[serde(serialize_with = "unshown")]
    Data(Table),
    /// Saved as files only. The page has this text, and a link to each table and figure.
    #[serde(serialize_with = "linked")]
    Files(String, Vec<Block>),
    /// A text, and links to files of the record.
    #[serde(rename = "files")]
    Links(String, Vec<String>),
    /// Set as in a paper: letters are italic, and `⟨n|k⟩` is a binomial coefficient.
    Formula(&'static str),
}

fn linked<S: serde::Serializer>(
    text: &str,
    blocks: &[Block],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let files = blocks.iter().flat_map(Block::saved).map(|(name, _)| name);
    let first_forms = files.unique_by(|name| Path::new(name).with_extension(""));
    (text, Vec::from_iter(first_forms)).serialize(serializer)
}

/// Makes the content of a file.
type Content<'a> = Box<dyn Fn() -> Result<Vec<u8>> + 'a>;

fn file<'a>(
    (folder, name, extension): (&str, &str, &str),
    content: impl Fn() -> Result<Vec<u8>> + 'a,
) -> Option<(String, Content<'a>)> {
    (!name.is_empty())
        .then(|| (format!("{folder}/{}.{extension}", file_name(name)), Box::new(content) as _))
}

fn unshown<S: serde::Serializer>(_: &Table, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_unit()
}

fn shown<S: serde::Serializer>(table: &Table, serializer: S) -> Result<S::Ok, S::Error> {
    let (head, hidden) = table.head(MOST_ROWS);
    let (numeric, hidden) = (head.numeric_columns(), (hidden > 0).then(|| with_commas(hidden)));
    let Table { columns, rows, .. } = head.with_separators();
    serde_json::json!({ "numeric": numeric, "columns": columns, "rows": rows, "hidden": hidden })
        .serialize(serializer)
}

impl Block {
    pub fn text(text: impl Into<String>) -> Self {
        Self::Text(text.into())
    }

    pub fn folded(summary: &str, table: Table) -> Self {
        Self::Folded(summary.into(), vec![Self::Table(table)])
    }

    /// Its files, each with the way to make it.
    fn saved(&self) -> Vec<(String, Content<'_>)> {
        match self {
            Self::Figures(figures) | Self::Pictures(figures) => {
                let forms = figures.iter().flat_map(|figure| {
                    [
                        file(("figures", &figure.name, "svg"), || Ok(figure.svg.clone().into())),
                        file(("figures", &figure.name, "pdf"), || Ok(figure.canvas.pdf()?)),
                    ]
                });
                forms.flatten().collect()
            }
            Self::Table(table) | Self::Summary(table) | Self::Data(table) => {
                let csv = file(("tables", &table.name, "csv"), || table.csv());
                let latex = file(("tables", &table.name, "tex"), || Ok(table.latex().into()));
                let csv = csv.filter(|_| !matches!(self, Self::Summary(_)));
                csv.into_iter().chain(latex.filter(|_| !matches!(self, Self::Data(_)))).collect()
            }
            Self::Folded(_, blocks) | Self::Files(_, blocks) => {
                blocks.iter().flat_map(Self::saved).collect()
            }
            Self::Beside(left, right) => left.iter().chain(right).flat_map(Self::saved).collect(),
            _ => Vec::new(),
        }
    }
}

impl Section {
    pub fn new(title: &str, blocks: Vec<Block>) -> Self {
        Self { title: title.into(), blocks }
    }
}

impl Page {
    pub fn html(&self) -> Result<String> {
        let mut templates = minijinja::Environment::new();
        templates.add_template("page.html", include_str!("page.html"))?;
        templates.add_template("page.css", include_str!("page.css"))?;
        Ok(templates.get_template("page.html")?.render(Serde(self))?)
    }

    /// The page, with each figure and table as files of its own.
    pub fn files(&self) -> Result<Vec<(String, Vec<u8>)>> {
        let blocks = self.opening.iter().chain(self.sections.iter().flat_map(|own| &own.blocks));
        let made = blocks.flat_map(Block::saved).map(|(name, content)| Ok((name, content()?)));
        let mut files = made.collect::<Result<Vec<_>>>()?;
        files.push((super::saved::PAGE.into(), self.html()?.into()));
        Ok(files)
    }
}
