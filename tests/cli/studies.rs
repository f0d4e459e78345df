//! What a study may average, and what it must keep apart.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::sandbox::{Row, Sandbox};

#[test]
fn a_search_that_stopped_at_a_solution_is_in_no_figure_of_tree_sizes() {
    let sandbox = Sandbox::new();
    let spec = "solvers = 'paper'\nd = 1\nbudget = [8, 9, 10, 11, 12]\n[[instances]]\n\
        family = 'random'\nn = 60\ndegree = [1, 3, 4]\nseeds = 4";
    let output = sandbox.write("s.toml", spec).bdvd("run s.toml --out r").exits(0);
    let runs = sandbox.csv("r/runs.csv");
    let with_yes = runs.iter().filter(|run| run["status"] == "yes").map(|run| &run["degree"]);
    assert_eq!(with_yes.unique().collect_vec(), ["1"]);
    let levels = sandbox.csv("r/tables/by-degree.csv");
    assert_eq!(levels.iter().map(|level| &level["degree"]).collect_vec(), ["3", "4"]);
    let output = output.says("stopped at a solution: degree = 1.");

    let summary = &sandbox.csv("r/tables/growth-summary.csv")[0];
    let (low, high) = summary["95% interval"].split_once(" to ").unwrap();
    let figures = [low, &summary["paper growth"], high].map(|text| text.parse::<f64>().unwrap());
    assert!(figures.is_sorted() && low != high);
    output.says(&summary["95% interval"]);
}

#[test]
fn files_of_one_name_in_two_folders_are_two_series() {
    let blocks = ["files = '*/g.col'", "files = 'a/g.col'\n[[instances]]\nfiles = 'b/g.col'"];
    for files in blocks {
        let sandbox = Sandbox::new();
        for (folder, family) in [("a", "regular --n 200"), ("b", "star --copies 30")] {
            std::fs::create_dir(sandbox.path(folder)).unwrap();
            sandbox.bdvd(&format!("generate {family} -d 2 -o {folder}/g.col")).exits(0);
        }
        let spec = format!("d = 2\nmethod = 'estimate'\nbudget = [5, 10]\n[[instances]]\n{files}");
        sandbox.write("s.toml", spec).bdvd("run s.toml --out r").exits(0);
        let series = |table| {
            sandbox.csv(table).into_iter().map(|row| row["series"].clone()).dedup().collect_vec()
        };
        assert_eq!(series("r/runs.csv"), ["a/g.col", "b/g.col"]);
        let estimates = sandbox.read("r/tables/estimates.csv");
        assert_eq!(series("r/tables/estimates.csv"), ["a/g.col", "b/g.col"]);

        // A stored record may have the file's name alone.
        let runs =
            sandbox.read("r/runs.csv").replace(",a/g.col", ",g.col").replace(",b/g.col", ",g.col");
        sandbox.write("r/runs.csv", runs).bdvd("report r").exits(0);
        assert_eq!(series("r/runs.csv"), ["g.col"]);
        assert_eq!(sandbox.read("r/tables/estimates.csv"), estimates);
    }
}

#[test]
fn the_banner_names_only_checks_that_could_have_failed() {
    let sandbox = Sandbox::new();
    let banner = |settings: &str| {
        let spec = format!("d = 2\n{settings}\n[[instances]]\nfamily = 'petersen'");
        sandbox.write("s.toml", spec).bdvd("run s.toml --out r --fresh").exits(0);
        let page = sandbox.read("r/report.html");
        ["was verified", "above another", "No counted tree"].map(|words| page.contains(words))
    };
    assert_eq!(banner("solvers = 'paper'\nbudget = 1"), [false, false, true]);
    assert_eq!(banner("solvers = 'practical'\nbudget = 'minimize'"), [true, false, false]);
    assert_eq!(banner("solvers = ['paper', 'practical']\nbudget = 'minimize'"), [true; 3]);
}

#[test]
fn the_optimum_is_tabled_against_d_and_no_false_one_gets_in() {
    let sandbox = Sandbox::new();
    sandbox.bdvd("generate petersen -o petersen.col").exits(0);
    sandbox.write("cycle.txt", (1..=9).map(|v| format!("{v} {}\n", v % 9 + 1)).join(""));
    let blocks = "d = [0, 1, 2, 3]\n[[instances]]\nfiles = ['cycle.txt', 'petersen.col']";
    sandbox.write("s.toml", format!("solvers = ['practical', 'paper']\n{blocks}"));
    sandbox.bdvd("run s.toml --out r").exits(0);
    sandbox
        .write("one.toml", blocks)
        .bdvd("run one.toml")
        .exits(0)
        .says("3          0             0");
    let optima = |record| {
        let rows = sandbox.csv(&format!("{record}/tables/optimum-by-d.csv"));
        rows.iter().map(|row| format!("{}:{}", row["d"], row["value"])).join(" ")
    };
    assert_eq!(optima("r"), "0:5 1:3 2:0 3:0 0:6 1:4 2:3 3:0");
    let figure = sandbox.read("r/figures/optimum-by-d.svg");
    assert!(["optimum", "cycle.txt", "petersen.col"].iter().all(|text| figure.contains(text)));

    // One command calls 8 deletions optimal, and another has only found 7.
    sandbox.write("8.json", r#"{"status": "optimal", "solution": [1, 2, 3, 4, 5, 6, 7, 8]}"#);
    sandbox.write("7.json", r#"{"status": "timeout", "solution": [1, 2, 3, 4, 5, 6, 7]}"#);
    let commands = "[commands]\nproud = ['cat', '8.json']\nslow = ['cat', '7.json']";
    let blocks = "d = [1, 2]\n[[instances]]\nfiles = 'cycle.txt'";
    sandbox.write("s.toml", format!("solvers = ['proud', 'slow']\n{blocks}\n{commands}"));
    sandbox.bdvd("run s.toml --out r2").exits(1);
    assert!(sandbox.read("r2/report.html").contains("Left out"));
    assert_eq!(optima("r2"), "");
}

#[test]
fn each_steps_share_is_its_part_of_the_inner_nodes_whether_counted_or_estimated() {
    let sandbox = Sandbox::new();
    let shares = |method: &str| {
        let spec = format!(
            "d = 2\nmethod = '{method}'\nbudget = 8\n[[instances]]\nfamily = 'regular'\nn = 60\ndegree = [3, 4]"
        );
        sandbox.write("s.toml", spec).bdvd(&format!("run s.toml --out {method}")).exits(0);
        for figure in ["steps", "factors"] {
            let svg = sandbox.read(&format!("{method}/figures/{figure}-by-degree.svg"));
            assert!(svg.contains("high-degree") && svg.contains("domination"), "{figure}");
        }
        let rows = sandbox.csv(&format!("{method}/tables/steps-by-degree.csv"));
        let number = |row: &Row, column: &str| row[column].parse::<f64>().unwrap();
        assert!(rows.iter().all(|row| number(row, "mean_factor") <= number(row, "bound")));
        let share =
            |row: &Row| ([&row["degree"], &row["step"]].map(String::clone), number(row, "share"));
        rows.iter().map(share).collect::<BTreeMap<_, _>>()
    };
    let (counted, estimated) = (shares("count"), shares("estimate"));
    let rules = sandbox.csv("count/rules.csv");
    for run in sandbox.csv("count/runs.csv") {
        let own = || rules.iter().filter(|row| row["id"] == run["id"]);
        let fired = |row: &Row| row["fired"].parse::<f64>().unwrap();
        for step in own().map(|row| &row["step"]) {
            let part: f64 = own().filter(|row| row["step"] == *step).map(fired).sum();
            let key = [run["degree"].clone(), step.clone()];
            assert!((counted[&key] - part / own().map(fired).sum::<f64>()).abs() < 1e-7);
            assert!((counted[&key] - estimated.get(&key).unwrap_or(&0.0)).abs() < 0.1, "{key:?}");
        }
    }
    assert!(counted.len() > 2);
}

#[test]
fn labelled_files_keep_their_rows_and_the_report_says_whose_order_was_varied() {
    let sandbox = Sandbox::new();
    for (file, family) in [("a", "regular --n 200"), ("b", "star --copies 30")] {
        sandbox.bdvd(&format!("generate {family} -d 2 -o {file}.col")).exits(0);
    }
    let spec = "d = 2\nmethod = 'estimate'\nbudget = [5, 10]\n[[instances]]\nlabel = 'roads'\n\
        files = 'a.col'\n[[instances]]\nlabel = 'stars'\nfiles = 'b.col'\nrelabel = 2";
    let output = sandbox.write("s.toml", spec).bdvd("run s.toml --out r").exits(0);
    let rows = output.stdout.lines().filter(|line| line.starts_with("paper "));
    assert_eq!(
        rows.filter_map(|row| row.split_whitespace().nth(2)).collect_vec(),
        ["roads", "stars"]
    );
    for text in [&output.stdout, &sandbox.read("r/report.html")] {
        assert!(
            text.contains("was not varied for roads.") && text.contains("was varied for stars:")
        );
    }
    let series = sandbox.csv("r/tables/by-series.csv");
    assert_eq!(series.iter().map(|row| &row["series"]).collect_vec(), ["roads", "stars"]);
}

#[test]
fn all_panels_share_a_kind_of_axis_and_no_line_is_lost() {
    let sandbox = Sandbox::new();
    let spec = "d = [2, 3]\nbudget = [2, 3]\n[[instances]]\nfamily = 'regular'\nn = [40, 60]\n\
        [[instances]]\nfamily = 'random'\nn = [40, 400]\ndegree = [5, 6, 7, 8, 9, 10, 11]";
    sandbox.write("s.toml", spec).bdvd("run s.toml --out r").exits(0);
    let names = std::fs::read_dir(sandbox.path("r/figures")).unwrap();
    let names = names.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let by_n = names.filter(|name| name.starts_with("by-n") && name.ends_with(".svg"));
    let figures = by_n.map(|name| sandbox.read(&format!("r/figures/{name}"))).collect_vec();
    assert!(figures.iter().all(|svg| svg.matches("(log scale)").count() == 2));
    let text =
        figures.concat().split('<').filter_map(|element| Some(element.split_once('>')?.1)).join("");
    let text = text.replace(char::is_whitespace, "");
    assert!((5..=11).all(|degree| text.contains(&format!("degree={degree},d=3"))));
    assert!(!sandbox.read("r/figures/by-degree.svg").contains("degree (log scale)"));
    assert!(sandbox.csv("r/tables/by-k.csv").iter().any(|row| row["k"] == "2"));
}

#[test]
fn a_graph_in_its_own_order_and_in_others_makes_two_named_lines() {
    let (sandbox, block) = (Sandbox::new(), "[[instances]]\nfamily = 'petersen'\n");
    sandbox.write("s.toml", format!("d = [1, 2]\n{block}{block}relabel = 1"));
    sandbox.bdvd("run s.toml --out r").exits(0);
    let names = sandbox.csv("r/tables/by-d.csv").into_iter().map(|row| row["family"].clone());
    assert_eq!(names.dedup().collect_vec(), ["petersen", "petersen (relabelled)"]);
}
