//! Tables, figures and pages. Nothing here measures anything.

mod canvas;
mod chart;
pub mod comparison;
mod curves;
pub mod discovery;
mod drawing;
mod emitted;
pub mod estimate;
mod estimates;
pub mod export;
mod growth;
pub mod history;
mod latex;
mod league;
mod page;
pub mod proof;
pub mod record;
mod reproduction;
pub mod rules;
mod study;
mod table;
pub mod tree;

pub use page::saved_files;
pub use table::Table;
