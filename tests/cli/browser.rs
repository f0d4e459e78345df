//! The pages in headless Chromium. With `BDVD_SCREENSHOTS` set to a folder, it saves pictures there.
#![cfg(unix)]

use crate::history::repository;
use crate::league::timed;
use crate::sandbox::{Output, Sandbox};

/// Chromium's window has a least width, so each page is opened in a frame of the width wanted.
const FRAME: &str = r#"<body style="margin:0"><iframe src="PAGE" style="border:0;width:WIDTHpx;height:2400px" onload="
    const page = this.contentDocument;
    page.querySelectorAll('details').forEach(folded => folded.open = true);
    document.title = JSON.stringify({
        overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
        outside: [...page.querySelectorAll('[src], [href]')].filter(e => !/^(#|data:|(\w+\/)?[\w-]+\.\w+$)/.test(e.getAttribute('src') ?? e.getAttribute('href'))).length,
        requests: this.contentWindow.performance.getEntriesByType('resource').length,
        injected: page.querySelectorAll('b, script:not(#sorting)').length,
        hasFigures: page.querySelectorAll('figure svg').length > 0,
    });
    page.querySelectorAll('details').forEach(folded => folded.open = false);
"></iframe>"#;

const SOLVERS: &str = "solvers = ['star', 'paper', 'practical']\nd = 2\n\
    [[instances]]\nfamily = ['regular', 'random']\nn = [12, 8, 10]\nseeds = 2";

fn chromium(sandbox: &Sandbox, arguments: &str) -> Output {
    let is_root = Output::of(&mut sandbox.command("id", "-u")).stdout.trim() == "0";
    let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update \
        --disable-sync --allow-file-access-from-files --enable-logging=stderr --user-data-dir=profile";
    let line = format!(
        "{flags} {} {arguments} file://{}",
        if is_root { "--no-sandbox" } else { "" },
        sandbox.path("frame.html").display()
    );
    Output::of(&mut sandbox.command(std::env::var("CHROMIUM").unwrap_or("chromium".into()), &line))
        .exits(0)
}

fn inspect(sandbox: &Sandbox, page: &str, width: u32) -> (String, bool) {
    sandbox.write("frame.html", FRAME.replace("PAGE", page).replace("WIDTH", &width.to_string()));
    title_of_frame(sandbox)
}

/// And whether there was an error.
fn title_of_frame(sandbox: &Sandbox) -> (String, bool) {
    let output = chromium(sandbox, "--virtual-time-budget=1000 --dump-dom");
    let title = output.stdout.split("<title>").nth(1).and_then(|rest| rest.split('<').next());
    (title.unwrap_or_default().to_owned(), output.stderr.contains(":CONSOLE"))
}

#[test]
#[ignore = "needs Chromium"]
fn pages_fit_a_desktop_and_a_phone_with_no_request_or_error() {
    const CLEAN: &str = r#"{"overflow":0,"outside":0,"requests":0,"injected":0,"hasFigures":true}"#;
    let (sandbox, [good, ..]) = repository();
    sandbox.bdvd("reproduce --quick --out .git/r").exits(0);
    sandbox.write("solvers.toml", SOLVERS).bdvd("run solvers.toml --out .git/s").exits(0);
    sandbox.bdvd(&format!("compare {good} HEAD --spec suite.toml --html compare.html")).exits(1);
    sandbox.bdvd("history HEAD --spec suite.toml --html history.html").exits(0);
    for (name, page) in [
        ("reproduce", ".git/r/report.html"),
        ("solvers", ".git/s/report.html"),
        ("compare", "compare.html"),
        ("history", "history.html"),
    ] {
        for width in [1280, 360] {
            assert_eq!(inspect(&sandbox, page, width), (CLEAN.into(), false), "{name} at {width}");
            if let Ok(folder) = std::env::var("BDVD_SCREENSHOTS") {
                chromium(
                    &sandbox,
                    &format!("--window-size={width},2400 --screenshot={folder}/{name}-{width}.png"),
                );
            }
        }
    }
    sandbox.write(
        "bad.html",
        "<div style='width:900px'>wide</div><script>console.error('x')</script>",
    );
    let (measured, has_errors) = inspect(&sandbox, "bad.html", 360);
    assert!(has_errors && measured.starts_with(r#"{"overflow":5"#), "{measured}");
}

#[test]
#[ignore = "needs Chromium"]
fn the_table_of_graphs_sorts_and_each_cell_leads_to_its_run() {
    const CLICKS: &str = r#"<iframe src="r/report.html" onload="
        const page = this.contentDocument, table = page.querySelector('table.sortable');
        const sorted = column => {
            table.tHead.rows[0].cells[column].querySelector('button').click();
            return [...table.tBodies[0].rows].map(row => row.cells[column].textContent).join(' ');
        };
        const orders = [sorted(1), sorted(1), sorted(4)].join('; ');
        const link = table.querySelector('a');
        link.click();
        const run = page.getElementById(link.hash.slice(1)).parentElement;
        setTimeout(() => document.title = `${orders}; ${run.cells[1].textContent}; ${run.checkVisibility()}`);
    "></iframe>"#;
    let sandbox = timed(&[("a", "10 - 9 0.5"), ("b", "1 1 1 1")]);
    sandbox.bdvd("run s.toml --out r").exits(0);
    let found = title_of_frame(sandbox.write("frame.html", CLICKS));
    assert_eq!(found.0, "4 6 8 10; 10 8 6 4; 0.500 9.00 10.0 timeout; regular n=10 degree=3; true");
}
