//! The page, figures and tables in a record's folder. An inventory has a digest of each, so that only
//! what bdvd wrote and nobody has edited is ever replaced or removed.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result};
use bdvd_platform::inputs::ensure_spared;
use bdvd_record::{digest, write_atomically};

const INVENTORY: &str = ".figures-and-tables";
pub const LONG_TABLES: &str = "tables/long";
pub const PAGE: &str = "report.html";
pub const HISTORY_PAGE: &str = "history.html";

/// The files in `folder` that are as an earlier report saved them.
pub fn untouched(folder: &Path) -> Vec<String> {
    let is_ours = |name: &str| {
        [PAGE, HISTORY_PAGE].contains(&name)
            || name.rsplit_once('/').is_some_and(|(kind, file)| {
                matches!(kind, "figures" | "tables" | LONG_TABLES) && !file.contains('\\')
            })
    };
    let inventory = fs::read_to_string(folder.join(INVENTORY)).unwrap_or_default();
    let untouched = inventory.lines().filter_map(|line| {
        let (name, saved) = line.split_once('\t').filter(|(name, _)| is_ours(name))?;
        (digest(&fs::read(folder.join(name)).ok()?) == saved).then(|| name.to_owned())
    });
    untouched.collect()
}

/// Changes whenever a file of the report is edited, removed or saved anew.
pub fn state(folder: &Path) -> String {
    let inventory = fs::read_to_string(folder.join(INVENTORY)).unwrap_or_default();
    digest((inventory + &untouched(folder).join("\n")).as_bytes())
}

/// `make_way` is given each other file that is in the way.
pub fn save(
    folder: &Path,
    files: &[(String, Vec<u8>)],
    make_way: &dyn Fn(&Path) -> Result<()>,
) -> Result<()> {
    let earlier = untouched(folder);
    let names = || earlier.iter().chain(files.iter().map(|(name, _)| name));
    names().try_for_each(|name| ensure_spared(&folder.join(name)))?;
    let predecessors = Vec::from_iter(files.iter().map(|(name, _)| folder.join(name).metadata()));
    for name in &earlier {
        let _ = fs::remove_file(folder.join(name));
    }
    // This goes only if it is empty.
    let _ = fs::remove_dir(folder.join(LONG_TABLES));
    for (name, bytes) in files {
        let path = folder.join(name);
        if path.is_file() && !fs::read(&path).is_ok_and(|old| old == *bytes) {
            make_way(&path)?;
        }
    }
    let entry = |(name, bytes): &(String, Vec<u8>)| format!("{name}\t{}\n", digest(bytes));
    write_atomically(
        &folder.join(INVENTORY),
        String::from_iter(files.iter().map(entry)).as_bytes(),
    )?;
    for ((name, bytes), predecessor) in files.iter().zip(predecessors) {
        let path = folder.join(name);
        write_like(&path, bytes, predecessor.ok())
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(())
}

/// With the permissions of the file that had its name.
fn write_like(path: &Path, bytes: &[u8], predecessor: Option<Metadata>) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let mut file = File::create(path)?;
    predecessor.inspect(|model| _ = bdvd_platform::copy_access(model, &file));
    file.write_all(bytes)
}
