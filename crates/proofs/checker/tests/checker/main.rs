//! The checker on doctored files, alone and beside the verified one.

mod doctored;
mod lean;
mod marks;

use std::fs::read_to_string;
use std::sync::LazyLock;

use bdvd_checker::check;
use bdvd_checker::parse::Parser;
use itertools::Itertools;

/// The fixture of format 1, with the factor 2.8 at d = 2.
static VALID: LazyLock<String> =
    LazyLock::new(|| read_to_string("../../../tests/fixtures/format-1.rules").unwrap());
/// That of format 2.
static FOUND: LazyLock<String> =
    LazyLock::new(|| read_to_string("../../../tests/fixtures/format-2.rules").unwrap());
/// The manual's example, without its comments.
static SMALL: LazyLock<String> = LazyLock::new(|| {
    let page = read_to_string("../../../docs/rule-sets.md").unwrap();
    let block =
        page.split("`small.rules`:\n\n```text\n").nth(1).unwrap().split("```").next().unwrap();
    block.lines().map(|line| line.split('#').next().unwrap().trim_end()).join("\n")
});

fn checked(text: &str) -> Result<(), String> {
    let mut parser = Parser::default();
    let file = text.lines().try_for_each(|line| parser.add(line)).and_then(|()| parser.finish());
    let verdict =
        file.and_then(|file| check(&file, &|| false)).map_err(|error| format!("{error:#}"));
    if std::env::var_os(lean::COMPARING).is_some() {
        lean::assert_agrees(text, &verdict);
        println!("{}", lean::AGREED);
    }
    verdict
}
