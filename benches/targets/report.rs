//! How the time and the memory of `report` grow from 10,000 runs to 100,000.

use std::process::Command;

use crate::{number_after, output, seconds};

const BDVD: &str = env!("CARGO_BIN_EXE_bdvd");
const SOLVERS: &str = "solvers = ['paper', 'star', 'hitting-set', 'marking', 'practical']";

/// Makes the report, and prints the time and the peak memory.
pub fn child(record: &str) {
    let taken = seconds(|| output(Command::new(BDVD).args(["report", record])));
    println!("seconds: {taken} peak: {}", bdvd_platform::usage(true).unwrap().1);
}

/// A record grows by more seeds, by more values of a parameter, or by more files.
fn graphs(shape: &str, count: u32, folder: &std::path::Path) -> String {
    match shape {
        "seeds" => format!("family = ['regular', 'random']\nn = [10, 12]\nseeds = {}", count / 4),
        "values" => {
            let densities = (0..count).map(|place| 0.2 + 0.2 * f64::from(place) / f64::from(count));
            format!("family = 'random'\nn = 12\np = {:?}", Vec::from_iter(densities))
        }
        _ => {
            for file in 0..count {
                let ends =
                    (0..16).filter(|bit| file >> bit & 1 == 1).map(|bit| format!("hub {bit}\n"));
                std::fs::write(
                    folder.join(format!("{file}.txt")),
                    String::from_iter(ends) + "a b\n",
                )
                .unwrap();
            }
            "files = '*.txt'\nformat = 'edges'".into()
        }
    }
}

pub fn scale() {
    for shape in ["seeds", "values", "files"] {
        let [small, large] = [10_000, 100_000].map(|runs| {
            let folder = tempfile::tempdir().unwrap();
            let spec = format!(
                "{SOLVERS}\nd = 2\n[[instances]]\n{}",
                graphs(shape, runs / 5, folder.path())
            );
            std::fs::write(folder.path().join("s.toml"), spec).unwrap();
            output(Command::new(BDVD).args(["run", "s.toml", "--out", "r"]).current_dir(&folder));
            let mut own = Command::new(std::env::current_exe().unwrap());
            let (stdout, _) = output(own.args(["report-child", "r"]).current_dir(&folder));
            let page = folder.path().join("r/report.html").metadata().unwrap().len() as f64 / 1e6;
            [number_after(&stdout, "seconds:"), number_after(&stdout, "peak:"), page]
        });
        println!(
            "{shape}: ten times the runs take {:.1} times as long and {:.1} times the memory: {:.1} s and {:.0} MiB, for a page of {:.1} MB",
            large[0] / small[0],
            large[1] / small[1],
            large[0],
            large[1],
            large[2]
        );
    }
}
