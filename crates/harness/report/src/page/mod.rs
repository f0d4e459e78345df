//! A page of sections, saved as one offline HTML file with its figures and tables beside it.

mod file_names;

use anyhow::Result;
use bdvd_plot::Figure;
pub use file_names::FileNames;
use file_names::file_name;
use itertools::Itertools;
use minijinja::value::Serde;
use serde::{Serialize, Serializer};

use super::Table;
use super::saved::{LONG_TABLES, PAGE};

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
    /// In small print.
    Aside(String),
    Heading(String),
    Good(String),
    Alert(String),
    Code(String),
    Figures(Vec<Figure>),
    /// Small drawings, several to a row.
    Pictures(Vec<Figure>),
    Folded(String, Vec<Block>),
    /// Blocks that belong together.
    Group(Vec<Block>),
    /// Two columns, where the screen is wide enough.
    Beside(Vec<Block>, Vec<Block>),
    Table(Table),
    /// Laid out for a reader, and so saved for LaTeX only.
    #[serde(rename = "table")]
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
    /// The same, for one that the paper prints wrongly, with the right one.
    Corrected(&'static str, &'static str),
}

/// A figure or a table has a link to its first file only.
fn linked<S: Serializer>(text: &str, blocks: &[Block], serializer: S) -> Result<S::Ok, S::Error> {
    let first_paths = files_of(blocks).into_iter().filter_map(|files| Some(files.first()?.path()));
    (text, Vec::from_iter(first_paths)).serialize(serializer)
}

fn unshown<S: Serializer>(_: &Table, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_unit()
}

/// One form of a figure or a table.
enum File<'a> {
    Svg(&'a Figure),
    Pdf(&'a Figure),
    Csv(&'a Table),
    Latex(&'a Table),
    LongLatex(&'a Table),
}

impl File<'_> {
    fn path(&self) -> String {
        match self {
            Self::Svg(figure) => format!("figures/{}.svg", file_name(&figure.name)),
            Self::Pdf(figure) => format!("figures/{}.pdf", file_name(&figure.name)),
            Self::Csv(table) => format!("tables/{}.csv", file_name(&table.name)),
            Self::Latex(table) => format!("tables/{}.tex", file_name(&table.name)),
            Self::LongLatex(table) => format!("{LONG_TABLES}/{}.tex", file_name(&table.name)),
        }
    }

    fn content(&self) -> Result<Vec<u8>> {
        match self {
            Self::Svg(figure) => Ok(figure.svg.clone().into()),
            Self::Pdf(figure) => Ok(figure.pdf()?),
            Self::Csv(table) => table.csv(),
            Self::Latex(table) => Ok(table.latex().into()),
            Self::LongLatex(table) => Ok(table.long_latex().into()),
        }
    }
}

fn for_latex(table: &Table) -> impl Iterator<Item = File<'_>> {
    [File::Latex(table)]
        .into_iter()
        .chain(table.is_longer_than_a_page().then_some(File::LongLatex(table)))
}

/// The files of each figure and table that has a name.
fn files_of(blocks: &[Block]) -> Vec<Vec<File<'_>>> {
    let mut all = Vec::new();
    for block in blocks {
        match block {
            Block::Figures(figures) | Block::Pictures(figures) => {
                let named = figures.iter().filter(|figure| !figure.name.is_empty());
                all.extend(named.map(|figure| vec![File::Svg(figure), File::Pdf(figure)]));
            }
            Block::Table(own) | Block::Summary(own) | Block::Data(own) if own.name.is_empty() => {}
            Block::Table(table) => {
                all.push([File::Csv(table)].into_iter().chain(for_latex(table)).collect())
            }
            Block::Summary(table) => all.push(for_latex(table).collect()),
            Block::Data(table) => all.push(vec![File::Csv(table)]),
            Block::Folded(_, inner) | Block::Files(_, inner) | Block::Group(inner) => {
                all.extend(files_of(inner))
            }
            Block::Beside(left, right) => {
                all.extend(files_of(left).into_iter().chain(files_of(right)))
            }
            _ => {}
        }
    }
    all
}

impl Block {
    pub fn text(text: impl Into<String>) -> Self {
        Self::Text(text.into())
    }

    /// A table without the columns that are the same in each row, which a line below it gives once.
    pub fn compact(table: Table) -> Vec<Self> {
        let (table, constant) = table.without_constant_columns();
        let told = constant.iter().map(|(heading, cell)| format!("{heading}: {cell}")).join("; ");
        let told = (!told.is_empty()).then(|| Self::Aside(format!("In each row, {told}.")));
        [Self::Table(table)].into_iter().chain(told).collect()
    }

    pub fn folded(summary: &str, table: Table) -> Self {
        Self::Folded(summary.into(), vec![Self::Table(table)])
    }
}

impl Section {
    pub fn new(title: &str, blocks: Vec<Block>) -> Self {
        Self { title: title.into(), blocks }
    }

    /// Takes out its first figure that is in view.
    pub fn take_figure(&mut self) -> Option<Figure> {
        self.blocks.iter_mut().find_map(|block| match block {
            Block::Figures(figures) if !figures.is_empty() => Some(figures.remove(0)),
            _ => None,
        })
    }

    pub fn take_group(&mut self) -> Option<Block> {
        let place = self.blocks.iter().position(|block| matches!(block, Block::Group(_)))?;
        Some(self.blocks.remove(place))
    }

    /// Keeps the first blocks in view, and folds the others away under `summary`.
    pub fn folded_after(mut self, shown: usize, summary: &str) -> Self {
        let rest = self.blocks.split_off(shown.min(self.blocks.len()));
        self.blocks.extend((!rest.is_empty()).then(|| Block::Folded(summary.into(), rest)));
        self
    }
}

impl Page {
    pub fn html(&self) -> Result<String> {
        let mut templates = minijinja::Environment::new();
        templates.add_template("page.html", include_str!("page.html"))?;
        templates.add_template("page.css", include_str!("page.css"))?;
        templates.add_template("sort.js", include_str!("sort.js"))?;
        Ok(templates.get_template("page.html")?.render(Serde(self))?)
    }

    /// The page, with each figure and table as files of its own.
    pub fn files(&self) -> Result<Vec<(String, Vec<u8>)>> {
        let parts = [&self.opening].into_iter().chain(self.sections.iter().map(|own| &own.blocks));
        let wanted = parts.flat_map(|blocks| files_of(blocks)).flatten();
        let made = wanted.map(|file| Ok((file.path(), file.content()?)));
        let mut files = made.collect::<Result<Vec<_>>>()?;
        files.push((PAGE.into(), self.html()?.into()));
        Ok(files)
    }
}
