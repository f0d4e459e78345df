//! A finished picture, with its name and caption.

use serde::Serialize;

use crate::canvas::Canvas;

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
}
