//! Snapshots of pages and tables, and an article that uses them. `UPDATE_EXPECT=1` renews the snapshots.

use expect_test::expect_file;

use crate::sandbox::{Output, Sandbox, in_project};

/// The page's text and structure, without its drawings, style and folded list of runs.
pub fn outline(page: &str) -> String {
    let without = |text: &str, start: &str, end: &str| {
        let mut parts = text.split(start);
        let first = parts.next().unwrap().to_owned();
        parts.fold(first, |kept, part| kept + part.split_once(end).unwrap().1)
    };
    [("<svg", "</svg>"), ("<style>", "</style>"), ("<summary>The runs", "</details>")]
        .iter()
        .fold(page.into(), |text, (start, end)| without(&text, start, end))
}

#[test]
fn a_record_of_format_2_gives_the_same_page_and_tables() {
    let sandbox = Sandbox::new();
    sandbox.copy_in("tests/fixtures/format-2", "r");
    sandbox.bdvd("report r").exits(0);
    expect_file![in_project("tests/snapshots/study.html")]
        .assert_eq(&outline(&sandbox.read("r/report.html")));
    expect_file![in_project("tests/snapshots/by-girth.svg")]
        .assert_eq(&sandbox.read("r/figures/by-girth.svg"));
    let tables = [
        "by-girth.csv",
        "by-girth-1.tex",
        "ratios-tidy.csv",
        "emitted-factors.tex",
        "estimates-summary.tex",
    ];
    let tables =
        tables.map(|name| format!("== {name}\n{}", sandbox.read(&format!("r/tables/{name}"))));
    expect_file![in_project("tests/snapshots/tables.txt")].assert_eq(&tables.concat());
}

#[test]
#[ignore = "needs LaTeX"]
fn the_study_of_girth_and_every_table_go_into_an_article_unedited() {
    let sandbox = Sandbox::new();
    let spec = std::fs::read_to_string(in_project("experiments/girth.toml")).unwrap();
    sandbox
        .write(
            "girth.toml",
            spec.replace("seeds = 8", "seeds = 2").replace("paths = 1000", "paths = 128"),
        )
        .bdvd("run girth.toml")
        .exits(0);
    sandbox.write("girth.tex", std::fs::read(in_project("experiments/girth.tex")).unwrap());
    let compile = |name: &str| {
        Output::of(
            &mut sandbox
                .command("pdflatex", &format!("-interaction=nonstopmode -halt-on-error {name}")),
        )
        .exits(0)
    };
    assert!(!compile("girth.tex").stdout.contains("Overfull"));

    sandbox.bdvd("reproduce --quick --out r").exits(0);
    let files = sandbox.read("r/.figures-and-tables");
    let included = files.lines().filter_map(|name| match name.rsplit('.').next() {
        Some("tex") if sandbox.read(&format!("r/{name}")).lines().count() < 100 => {
            Some(format!("\\input{{r/{name}}}\n\n"))
        }
        Some("pdf") => Some(format!("\\includegraphics{{r/{name}}}\n\n")),
        _ => None,
    });
    let body: String = included.collect();
    sandbox.write("all.tex", format!("\\documentclass{{article}}\\usepackage{{booktabs,graphicx}}\\begin{{document}}\n{body}\\end{{document}}"));
    compile("all.tex");
}
