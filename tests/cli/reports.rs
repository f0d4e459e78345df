//! Snapshots of pages and tables, and an article that uses them. `UPDATE_EXPECT=1` renews the snapshots.

use expect_test::expect_file;

use crate::sandbox::{Output, Sandbox, in_project};

/// The page's text and structure, without its drawings, style, script and folded list of runs.
pub fn outline(page: &str) -> String {
    let without = |text: &str, start: &str, end: &str| {
        let mut parts = text.split(start);
        let first = parts.next().unwrap().to_owned();
        parts.fold(first, |kept, part| kept + part.split_once(end).unwrap().1)
    };
    [
        ("<svg", "</svg>"),
        ("<style>", "</style>"),
        ("<script", "</script>"),
        ("<summary>The runs", "</details>"),
    ]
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
        "by-girth.tex",
        "steps-by-girth.csv",
        "ratios-tidy.csv",
        "emitted-factors.tex",
        "estimates-summary.tex",
    ];
    let tables =
        tables.map(|name| format!("== {name}\n{}", sandbox.read(&format!("r/tables/{name}"))));
    expect_file![in_project("tests/snapshots/tables.txt")].assert_eq(&tables.concat());
}

#[test]
#[ignore = "needs LaTeX and poppler"]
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
    assert!(!compile(&sandbox, "girth.tex").stdout.contains("Overfull"));

    sandbox.bdvd("reproduce --quick --out r").exits(0);
    let text = article_of_everything(&sandbox, "r");
    assert!(text.contains("effective factor (share)") && text.contains("claimed factor"));
}

#[test]
#[ignore = "needs LaTeX and poppler"]
fn names_outside_ascii_compile_and_are_found_in_the_figures() {
    let (sandbox, names) = (Sandbox::new(), ["λ-plex", "求解器", "Erdős ą", "Жук"]);
    let commands = names.map(|name| {
        format!(
            "'{name}' = ['{}', 'solve', '{{file}}', '-d', '{{d}}', '--json']\n",
            env!("CARGO_BIN_EXE_bdvd")
        )
    });
    let spec = format!(
        "solvers = {names:?}\nd = 2\n[[instances]]\nfamily = 'regular'\nn = 10\nseeds = 3\n[commands]\n{}",
        commands.concat()
    );
    let output = sandbox.write("s.toml", spec).bdvd("run s.toml --out r").exits(0);
    output.says("their PDFs spell 求解器 as QiuJieQi.").says("Жук as Zhuk");
    let figure = Output::of(&mut sandbox.command("pdftotext", "r/figures/cactus.pdf -")).stdout;
    assert!(names.iter().all(|name| figure.contains(name)), "{figure}");
    assert!(article_of_everything(&sandbox, "r").contains("QiuJieQi"));
}

pub fn compile(sandbox: &Sandbox, name: &str) -> Output {
    let line = format!("-interaction=nonstopmode -halt-on-error {name}");
    Output::of(&mut sandbox.command("pdflatex", &line)).exits(0)
}

/// The text of an article that has every figure and table of a record, the long ones in their long form. None is too
/// wide or too tall for it.
pub fn article_of_everything(sandbox: &Sandbox, record: &str) -> String {
    let inventory = sandbox.read(&format!("{record}/.figures-and-tables"));
    let files =
        inventory.lines().map(|line| format!("{record}/{}", line.split('\t').next().unwrap()));
    let included = files.filter_map(|file| match file.rsplit('.').next() {
        Some("tex") if !sandbox.path(&file.replace("tables/", "tables/long/")).exists() => {
            Some(format!("\\input{{{file}}}\n\n"))
        }
        Some("pdf") => Some(format!("\\noindent\\includegraphics{{{file}}}\n\n")),
        _ => None,
    });
    let body: String = included.collect();
    sandbox.write("all.tex", format!("\\documentclass{{article}}\\usepackage{{booktabs,graphicx,longtable}}\\begin{{document}}\n{body}\\end{{document}}"));
    let log = compile(sandbox, "all.tex").stdout;
    assert!(!log.contains("warning") && !log.contains("Overfull"), "{log}");
    Output::of(&mut sandbox.command("pdftotext", "all.pdf -")).exits(0).stdout
}
