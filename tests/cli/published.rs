//! The figures in the README and the findings, against the committed summary of `reproduce --full`.

use std::cmp::Ordering;

use itertools::Itertools;

use crate::sandbox::{Row, Sandbox, in_project};

fn table(name: &str) -> Vec<Row> {
    let mut reader =
        csv::Reader::from_path(in_project(&format!("results/full/{name}.csv"))).unwrap();
    reader.deserialize().map(Result::unwrap).collect()
}

fn only(name: &str, wanted: &[(&str, &str)]) -> Row {
    let is_wanted = |row: &Row| wanted.iter().all(|(column, value)| row[*column] == *value);
    table(name).into_iter().filter(is_wanted).exactly_one().unwrap()
}

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

fn with_commas(digits: &str) -> String {
    digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).join(",")
}

#[track_caller]
fn assert_says(page: &str, phrase: &str) {
    let text = std::fs::read_to_string(in_project(page)).unwrap().split_whitespace().join(" ");
    assert!(text.contains(phrase), "{page} should say: {phrase}");
}

const FINDINGS: &str = "docs/findings.md";
const DEGREE_BOUNDS: [&str; 4] = ["2", "3", "4", "5"];

#[test]
fn the_discovered_factors() {
    for d in ["1", "2", "3", "4", "5", "6"] {
        let [ours, verified] = ["discovered", "lean-discovered"]
            .map(|name| only("claims", &[("claim", name), ("d", d)]));
        assert!([&ours, &verified].iter().all(|row| row["verdict"] == "proved"));
        // The summary must be of the sets that are built in now.
        let set = Sandbox::new().bdvd(&format!("inspect -d {d} --solver discovered --json")).json();
        let (factor, least) = (&set["factor"], &set["least_potential"]);
        assert_eq!([&ours["bound"], &verified["bound"]], [&factor.to_string(); 2]);
        let leaves = format!("at most {factor}^k / {least} leaves");
        assert!([&ours, &verified].iter().all(|row| row["statement"].ends_with(&leaves)));
        assert_says(FINDINGS, &format!("O*({factor}^k) for d = {d}"));
        let rules = with_commas(&set["rules"].as_array().unwrap().len().to_string());
        let growth = match DEGREE_BOUNDS.contains(&d) {
            true => {
                let row = only("tables/largest-growth", &[("d", d), ("solver", "discovered")]);
                format!("{:.3}", number(&row, "largest_growth"))
            }
            false => "not measured".into(),
        };
        assert_says(FINDINGS, &format!("| {d} | {factor} | {rules} | {least} | {growth} |"));
    }
}

#[test]
fn the_best_factors() {
    const ALL_D: [usize; 11] = [1, 2, 3, 4, 5, 6, 7, 8, 10, 20, 50];
    let solvers = ["discovered", "marking", "marking-pairs"];
    let claims = ALL_D.map(|d| {
        solvers.map(|solver| {
            let output = Sandbox::new().bdvd(&format!("bounds -d {d} --solver {solver} --json"));
            (output.code == Some(0)).then(|| output.json()["claim"].as_f64())?
        })
    });
    let best = claims.map(|own| own.into_iter().flatten().fold(f64::MAX, f64::min));
    for (place, solver) in solvers.into_iter().enumerate() {
        let cell = |(own, best): (&[Option<f64>; 3], f64)| match own[place] {
            Some(claim) if claim == best => format!("**{claim}**"),
            claim => claim.map_or("–".into(), |claim| claim.to_string()),
        };
        let cells = claims.iter().zip(best).map(cell).collect_vec();
        assert_says(FINDINGS, &format!(") | {} |", cells.join(" | ")));
        for cell in cells[..6].iter().filter(|cell| cell.starts_with('*')) {
            assert_says("README.md", &format!("| {cell} | `{solver}` |"));
        }
    }
    assert!(ALL_D.iter().zip(best).all(|(&d, best)| best <= d as f64 + 0.6));
    let in_n = [0, 1, 6].map(|place| ((2.0 - 1.0 / best[place]) * 1e4).ceil() / 1e4);
    assert_says(
        FINDINGS,
        &format!("is {} at d = 1, {} at d = 2 and {} at d = 7", in_n[0], in_n[1], in_n[2]),
    );
    let in_lean = table("claims").into_iter().filter(|row| {
        ["lean-marking", "lean-pairs"].iter().any(|name| row["claim"].starts_with(name))
    });
    assert_eq!(in_lean.map(|row| row["verdict"].clone()).collect_vec(), ["proved"; 6]);
}

#[test]
fn the_growth_and_the_costs_of_marking() {
    for d in DEGREE_BOUNDS {
        let trees = only("claims", &[("claim", "marking-trees"), ("d", d)]);
        let regular = only(
            "tables/growth-by-series",
            &[("d", d), ("solver", "marking"), ("family", "regular")],
        );
        let [growth, error] = ["growth", "error"].map(|column| number(&regular, column));
        let [bound, cost] = ["bound", "measured"].map(|column| number(&trees, column));
        assert_eq!(trees["verdict"], "supported");
        assert_says(FINDINGS, &format!("| {d} | {bound} | {growth:.3} ± {error:.3} | {cost:.4} |"));
    }
}

#[test]
fn the_theorems_and_their_verdicts() {
    for name in ["lean-correct", "lean-theorem1", "lean-theorem2"] {
        assert_eq!(only("claims", &[("claim", name)])["verdict"], "proved");
    }
    let of_rust = table("claims")
        .into_iter()
        .filter(|claim| claim["claim"] == "proof" && claim["verdict"] == "proved");
    let of_rust = of_rust.collect_vec();
    for d in DEGREE_BOUNDS {
        let headline = only("tables/headline", &[("d", d)]);
        let (claimed, verdict) = (&headline["claimed factor"], &headline["verdict"]);
        let also =
            if of_rust.iter().any(|proof| proof["d"] == d) { ", and of the Rust" } else { "" };
        let worst = number(&headline, "growth of the worst graph found");
        assert_says(
            "README.md",
            &format!("| {d} | {claimed} | {verdict} in Lean{also} | {worst} |"),
        );
    }
    let [two, three, four] =
        of_rust.iter().map(|proof| with_commas(&proof["rests_on"])).collect_array().unwrap();
    assert_says(FINDINGS, &format!("That takes {two}, {three} and {four} patches"));
    let errata = table("claims").into_iter().filter(|claim| claim["verdict"] == "erratum");
    assert_eq!(errata.count(), 3);
}

#[test]
fn the_worst_case_and_how_seldom_it_fires() {
    let cases = table("tables/worst-cases").into_iter().filter(|case| case["d"] == "2");
    let worst = cases.max_by(|a, b| a["growth"].cmp(&b["growth"])).unwrap();
    let bound =
        number(&only("claims", &[("claim", "step7"), ("d", "2"), ("case", "x=1")]), "bound");
    let rounded_up = (bound * 1e5).ceil() / 1e5;
    assert_says(FINDINGS, &format!("between {} and {rounded_up}", worst["growth"]));
    let (vertices, leaves) = (&worst["vertices"], &worst["leaves by size"]);
    assert_says(
        FINDINGS,
        &format!("has {vertices} vertices, and the leaves of one copy form `{leaves}`"),
    );
    for kind in ["random", "regular", "planted", "structured"] {
        let own = only(
            "tables/step-bounds",
            &[("d", "2"), ("step", "7"), ("case", "x=1"), ("kind", kind)],
        );
        let [firings, all] = ["firings", "all_firings"].map(|column| with_commas(&own[column]));
        let share = 100.0 * number(&own, "deletion_share");
        let factor =
            own["effective_factor"].parse().map_or("–".into(), |z: f64| format!("{z:.4}"));
        assert_says(FINDINGS, &format!("| {kind} | {firings} | {all} | {share:.1}% | {factor} |"));
    }
}

/// Each step of `rows` with its share, and with its effective factor if the trees were counted.
fn shares_by_step(rows: &[&Row]) -> String {
    let by_step = rows.iter().into_group_map_by(|row| &row["step"]);
    let cells = by_step.into_iter().sorted_by_key(|(step, _)| *step).filter_map(|(step, rows)| {
        let share: f64 = rows.iter().map(|row| number(row, "deletion_share")).sum();
        let entropy =
            |row: &Row| number(row, "deletion_share") * number(row, "effective_factor").ln();
        let factor = (rows[0]["method"] == "count").then(|| {
            let entropy: f64 = rows.iter().map(|row| entropy(row)).sum();
            format!(" at {:.3}", (entropy / share).exp())
        });
        let cell = format!("Step {step}: {:.0}%{}", 100.0 * share, factor.unwrap_or_default());
        (share >= 0.005).then_some(cell)
    });
    cells.format(", ").to_string()
}

#[test]
fn the_steps_that_make_the_tree() {
    let all = table("tables/effective-by-series");
    let text = std::fs::read_to_string(in_project(FINDINGS)).unwrap();
    let lines = text.lines().filter(|line| line.contains("` | ") && line.contains("% at "));
    assert_eq!(lines.clone().count(), 22);
    for line in lines {
        let (_, d, family) = line.split('|').map(str::trim).next_tuple().unwrap();
        let series = format!("{} ", family.trim_matches('`'));
        let own = all.iter().filter(|row| {
            row["solver"] == "paper" && row["d"] == d && row["series"].starts_with(&series)
        });
        let counted = own.clone().filter(|row| row["method"] == "count").collect_vec();
        let estimated = own.filter(|row| row["k"] == "200").collect_vec();
        let (k, small, large) =
            (&counted[0]["k"], shares_by_step(&counted), shares_by_step(&estimated));
        assert_eq!(line, format!("| {d} | {family} | {k} | {small} | {large} |"));
    }
}

#[test]
fn the_growth_on_random_graphs_and_the_rivals_wins() {
    for d in DEGREE_BOUNDS {
        let [random, regular] = ["random", "regular"].map(|family| {
            only("tables/growth-by-series", &[("d", d), ("solver", "paper"), ("family", family)])
        });
        let [growth, error] = ["growth", "error"].map(|column| number(&random, column));
        let (bound, regular) = (&random["bound"], number(&regular, "growth"));
        assert_says(
            FINDINGS,
            &format!("| {d} | {bound} | {growth:.2} ± {error:.2} | {regular:.3} |"),
        );
    }
    let counts = table("tables/rival-counted-tidy");
    let order = |row: &Row| number(row, "rival_leaves").total_cmp(&number(row, "leaves"));
    let (wins, others): (Vec<_>, Vec<_>) = counts.iter().partition(|row| order(row).is_lt());
    let budgets = counts.iter().map(|row| number(row, "k") as u32);
    let (least, most) = budgets.minmax().into_option().unwrap();
    let (wins, all) = (wins.len(), counts.len());
    assert_says(
        FINDINGS,
        &format!("k = {least} to {most}, the rival has fewer leaves on {wins} of the {all}"),
    );
    assert_says("README.md", &format!("[{wins} of {all}]"));
    let others = others.iter().map(|row| (&*row["family"], &*row["d"], order(row)));
    assert_eq!(others.collect_vec(), [("biclique", "2", Ordering::Equal)]);

    let growths = table("tables/growth-by-series");
    for rival in growths.iter().filter(|row| row["solver"] == "hitting-set") {
        let series = [("d", &*rival["d"]), ("series", &rival["series"]), ("solver", "paper")];
        let paper = only("tables/growth-by-series", &series);
        assert!(number(rival, "growth") <= number(&paper, "growth") + 1e-9);
    }
    let on_random =
        only("tables/growth-by-series", &[("solver", "hitting-set"), ("family", "random")]);
    assert_eq!(on_random["d"], "2");
}

#[test]
fn the_study_of_networks() {
    let (growths, steps) = ["by-degree", "steps-by-degree"]
        .map(|name| table(&format!("../studies/networks/tables/{name}")))
        .into();
    let growth = |solver: &str, family: &str, d: &str, degree: &str| {
        let columns = ["solver", "family", "d", "degree"];
        let is_wanted = |row: &&Row| columns.map(|name| &*row[name]) == [solver, family, d, degree];
        let row = growths.iter().find(is_wanted).unwrap();
        (number(row, "value"), number(row, "error"))
    };
    for family in ["random", "scale-free", "geometric", "small-world", "planar"] {
        let cells =
            itertools::iproduct!(["paper", "discovered"], ["3", "6"]).map(|(solver, degree)| {
                let (value, error) = growth(solver, family, "2", degree);
                format!("{value:.2} ± {error:.2}")
            });
        assert_says(FINDINGS, &format!("| `{family}` | {} |", cells.format(" | ")));
    }
    for row in growths.iter().filter(|row| row["solver"] == "paper") {
        let (family, d, degree) = (&*row["family"], &*row["d"], &*row["degree"]);
        let parts = (number(row, "value") - growth("marking", family, d, degree).0).abs() > 0.05;
        assert_eq!(parts, family == "small-world" && d == degree);
        if family == "geometric" {
            let (random, error) = growth("paper", "random", d, degree);
            assert!((number(row, "value") - random).abs() <= error + number(row, "error"));
        }
    }
    for row in steps.iter().filter(|row| row["solver"] == "paper" && row["step"] != "1") {
        let is_sparse_small_world = row["family"] == "small-world" && row["d"] == row["degree"];
        let expected = if is_sparse_small_world { 2.0 / 3.0..1.0 } else { 0.0..0.05 };
        assert!(row["step"] == "2" && expected.contains(&number(row, "deletion_share")));
    }
}
