//! Tables, figures and pages. Nothing here measures anything.

mod chart;
pub mod comparison;
pub mod discovery;
mod drawing;
mod emitted;
pub mod estimate;
pub mod export;
mod growth;
pub mod history;
mod league;
pub mod ledger;
mod page;
pub mod proof;
pub mod record;
pub mod rules;
mod table;
pub mod tree;

pub use page::saved_files;
pub use table::Table;
