//! A finished picture, with its name and caption.

use serde::Serialize;

use crate::canvas::Canvas;
use crate::chart::FULL_WIDTH;

#[derive(Serialize)]
pub struct Figure {
    /// Names its files. With an empty name it has none.
    pub name: String,
    pub svg: String,
    /// How to read it.
    caption: String,
    #[serde(skip)]
    pub canvas: Canvas,
}

impl Figure {
    pub fn new(name: &str, canvas: Canvas, caption: String) -> Self {
        Self { name: name.into(), svg: canvas.svg(), caption, canvas }
    }

    /// Long names can make a figure too wide for an article, so this scales it to fit.
    pub fn pdf(&self) -> std::io::Result<Vec<u8>> {
        self.canvas.pdf_within(FULL_WIDTH)
    }
}
