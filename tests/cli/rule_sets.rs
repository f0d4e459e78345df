//! From `discover` to a record.

use serde_json::Value;

use crate::sandbox::{Output, Sandbox, in_project};

#[test]
fn a_rule_set_is_a_solver_in_every_command() {
    let sandbox = Sandbox::new();
    let found = sandbox.bdvd("discover -d 2 --factor 2.6 -o mine.xz --json").exits(0).json();
    assert!(found["least_potential"].as_f64().unwrap() < 1.0);
    sandbox.bdvd("generate regular --n 40 -d 2 -o g.col").exits(0);
    for line in [
        "prove",
        "bounds",
        "audit --max-vertices 8",
        "worst-case --rounds 1",
        "estimate g.col -k 5",
        "solve g.col",
        "solve g.col --threads 2",
    ] {
        sandbox.bdvd(&format!("{line} -d 2 --solver rules:mine.xz")).exits(0);
    }
    sandbox.bdvd("solve g.col -d 3 --solver rules:mine.xz").exits(2).says("is for d = 2");
    sandbox.bdvd("solve g.col -d 7 --solver discovered").exits(2).says("d = 1, 2, 3, 4, 5, 6");

    // The same content under another name is the same solver, and other content is not.
    let spec = |file: &str| {
        format!("d = 2\nsolvers = 'rules:{file}'\nbudget = 6\n[[instances]]\nfiles = 'g.col'")
    };
    let run = |file: &str, out: &str| {
        sandbox.write("s.toml", spec(file)).bdvd(&format!("run s.toml --out {out}")).exits(0);
        sandbox.csv(&format!("{out}/runs.csv")).remove(0)
    };
    sandbox.bdvd("discover -d 2 --factor 2.6 -o plain").exits(0);
    let (packed, plain) = (run("mine.xz", "a"), run("plain", "b"));
    assert!(
        packed["id"] == plain["id"]
            && packed["solver"].ends_with(found["digest"].as_str().unwrap())
    );
    // One node may be wider than the factor, so the run is judged by its whole tree.
    let widest = sandbox
        .csv("b/rules.csv")
        .iter()
        .map(|row| row["factor"].parse().unwrap())
        .fold(0.0, f64::max);
    let [leaves, most] =
        ["tree_leaves", "tree_bound"].map(|column| plain[column].parse::<u64>().unwrap());
    assert!(widest > 2.6 && leaves <= most && most as f64 > 2.6f64.powi(6));
    sandbox.bdvd("discover -d 2 --factor 2.9 -o plain").exits(0);
    assert_ne!(run("plain", "c")["id"], plain["id"]);
    sandbox.bdvd(&format!("rerun b {}", plain["id"])).exits(0);

    sandbox.write("plain", sandbox.read("plain").replace("factor 2.9", "factor 2.59"));
    for line in [
        "prove -d 2 --solver rules:plain",
        "solve g.col -d 2 --solver rules:plain",
        "run s.toml --out d",
    ] {
        sandbox.bdvd(line).exits(2).says("is refused").says("exceed the factor");
    }
}

#[test]
fn a_search_that_runs_out_of_time_names_its_hardest_patches() {
    let sandbox = Sandbox::new();
    sandbox
        .bdvd("discover -d 2 --factor 2.3 -o none --timeout 300-looks --draw hardest.svg")
        .exits(3)
        .says("hardest patches")
        .says("edges 0-1");
    assert!(!sandbox.path("none").exists() && sandbox.read("hardest.svg").contains("<circle"));
}

#[test]
#[ignore = "slow"]
fn slow_minimize_leaves_its_best_set_and_goes_on_from_it() {
    let sandbox = Sandbox::new();
    let factor = |line: &str, file: &str| {
        let found = sandbox
            .bdvd(&format!("discover -d 1 --minimize {line} -o {file} --json"))
            .exits(0)
            .json();
        let proof =
            sandbox.bdvd(&format!("prove -d 1 --solver rules:{file} --json")).exits(0).json();
        assert_eq!((&found["factor"], &found["digest"]), (&proof["factor"], &proof["digest"]));
        found["factor"].as_f64().unwrap()
    };
    let first = factor("--timeout 1500-looks", "first.gz");
    let second = factor("--timeout 3000-looks --from first.gz", "second.xz");
    assert!(second < first && first < 2.2, "{first} {second}");
    sandbox.bdvd("discover -d 1 --minimize --from first.gz -o first.gz").exits(2).says("first.gz");
    sandbox.bdvd("discover -d 2 --minimize --from first.gz -o other").exits(2).says("is for d = 1");
    sandbox.bdvd("discover -d 1 -o other").exits(2).says("--factor");
    sandbox.bdvd("discover -d 1 --minimize -o other --draw hardest.png").exits(2).says(".svg");
}

fn with_sample() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("sample", std::fs::read(in_project("tests/fixtures/format-2.rules")).unwrap());
    sandbox
}

#[test]
fn inspect_lists_the_rules_that_a_run_counts() {
    let sandbox = with_sample();
    let listed = sandbox.bdvd("inspect -d 2 --solver rules:sample --json").exits(0).json();
    let rules = listed["rules"].as_array().unwrap();
    let costs = Vec::from_iter(rules.iter().map(|rule| rule["cost"].as_f64().unwrap()));
    assert_eq!(rules.len(), sandbox.read("sample").matches("\nweights").count());
    assert!(costs.is_sorted_by(|a, b| a >= b) && (0.999..=1.0).contains(&costs[0]));
    let csv = sandbox.bdvd("inspect -d 2 --solver rules:sample --csv").exits(0).stdout;
    assert_eq!(csv.lines().count(), rules.len() + 1);

    sandbox.bdvd("generate regular --n 40 -d 2 -o g.col").exits(0);
    let solve = |flag| {
        sandbox.bdvd(&format!("solve g.col -d 2 --solver rules:sample --json {flag}")).json()
    };
    let (by_rule, plain) = (solve("--by-rule"), solve(""));
    let fired = |run: &Value| {
        run["rules"]
            .as_array()
            .unwrap()
            .iter()
            .map(|row| row["fired"].as_u64().unwrap())
            .sum::<u64>()
    };
    assert!(fired(&by_rule) == fired(&plain) && fired(&plain) > 100);
    for row in by_rule["rules"].as_array().unwrap() {
        assert!(
            rules.iter().any(|rule| rule["id"] == row["case"] && rule["vector"] == row["vector"]),
            "{row}"
        );
    }
    sandbox.bdvd("solve g.col -d 2 --solver paper --by-rule").exits(2).says("no rule set");
    let rows = |flags: &str| {
        let text = sandbox.bdvd(&format!("inspect -d 2 --solver rules:sample {flags}")).exits(0);
        text.stdout.lines().filter(|line| line.contains('[')).count()
    };
    let all = listed["rules"].as_array().unwrap().len();
    assert_eq!(["", "--top 3", "--top all", "--csv --top 5"].map(rows), [20, 3, all, 5]);
    sandbox.bdvd("inspect -d 2 --solver paper").exits(2).says("no rule set");
    sandbox.bdvd("inspect -d 2 --solver rules:sample --rule edge/99999").exits(2).says("such as");
}

#[test]
fn inspect_follows_each_link_that_it_prints() {
    let sandbox = with_sample();
    let show = |id: &str, flags: &str| {
        sandbox.bdvd(&format!("inspect -d 2 --solver rules:sample --rule {id} {flags}")).exits(0)
    };
    let listed = sandbox.bdvd("inspect -d 2 --solver rules:sample --json").json();
    let mut ids = Vec::from_iter(
        listed["starts"].as_array().unwrap().iter().map(|id| id.as_str().unwrap().to_owned()),
    );
    let (mut texts, first) = (Vec::<String>::new(), ids[0].clone());
    while let Some(id) = ids.get(texts.len()) {
        let text = show(id, "").stdout;
        for linked in text.split("→ ").skip(1).filter_map(|rest| rest.split(' ').next()) {
            if linked.contains('/') && !ids.iter().any(|known| known == linked) {
                ids.push(linked.into());
            }
        }
        texts.push(text);
    }
    let questions = texts.iter().filter(|text| text.starts_with("Question")).count();
    assert_eq!(
        [texts.len(), questions],
        ["\npatch", "\nask"].map(|word| sandbox.read("sample").matches(word).count())
    );

    let answers = show(&first, "--json").json()["question"]["answers"].as_array().unwrap().len();
    assert_eq!(show(&first, "--csv").stdout.lines().count(), answers + 1);
    show(&first, "-o question.svg");
    assert!(sandbox.read("question.svg").contains("Question"));
}

/// Draws the tightest rule of the sample as each of `files`.
fn draw(sandbox: &Sandbox, files: &[&str]) -> String {
    let listed = sandbox.bdvd("inspect -d 2 --solver rules:sample --json").json();
    let id = listed["rules"][0]["id"].as_str().unwrap();
    for file in files {
        sandbox.bdvd(&format!("inspect -d 2 --solver rules:sample --rule {id} -o {file}")).exits(0);
    }
    id.into()
}

#[test]
fn inspect_draws_a_rule_as_its_file_ends() {
    let sandbox = with_sample();
    let id = draw(&sandbox, &["rule.svg", "rule.tex", "rule.pdf"]);
    assert!(sandbox.read("rule.svg").contains("<svg") && sandbox.read("rule.tex").contains(&id));
    assert!(std::fs::read(sandbox.path("rule.pdf")).unwrap().starts_with(b"%PDF"));
    sandbox
        .bdvd(&format!("inspect -d 2 --solver rules:sample --rule {id} -o rule.png"))
        .exits(2)
        .says(".svg");
}

#[test]
#[ignore = "needs LaTeX with TikZ"]
fn a_drawn_rule_compiles() {
    let sandbox = with_sample();
    draw(&sandbox, &["rule.tex"]);
    sandbox.write(
        "paper.tex",
        r"\documentclass{article}\usepackage{tikz}\begin{document}\input{rule}\end{document}",
    );
    Output::of(
        &mut sandbox.command("pdflatex", "-halt-on-error -interaction=nonstopmode paper.tex"),
    )
    .exits(0);
}

#[test]
fn the_discovered_rules_have_twenty_times_fewer_leaves_on_cubic_graphs() {
    let sandbox = Sandbox::new();
    sandbox.bdvd("generate regular --n 60 -d 2 --seed 3 -o g.col").exits(0);
    let k = sandbox.bdvd("solve g.col -d 2 --json").json()["size"].as_u64().unwrap() - 1;
    let leaves = |solver| {
        sandbox.bdvd(&format!("solve g.col -d 2 -k {k} --solver {solver} --json")).json()["leaves"]
            .as_u64()
            .unwrap()
    };
    assert!(leaves("paper") >= 20 * leaves("discovered"));
}
