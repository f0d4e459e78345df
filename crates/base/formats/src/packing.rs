//! Compresses a file as its name asks. `Source` unpacks any of these.

use std::io::Write;
use std::path::Path;

use anyhow::Result;

pub fn write_packed(
    path: &Path,
    out: &mut dyn Write,
    write: &dyn Fn(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("gz") => {
            let mut packer = flate2::write::GzEncoder::new(out, flate2::Compression::best());
            write(&mut packer)?;
            packer.finish()?;
        }
        Some("bz2") => {
            let mut packer = bzip2::write::BzEncoder::new(out, bzip2::Compression::best());
            write(&mut packer)?;
            packer.finish()?;
        }
        Some("xz") => {
            let mut packer = lzma_rust2::XzWriter::new(out, lzma_rust2::XzOptions::with_preset(6))?;
            write(&mut packer)?;
            packer.finish()?;
        }
        _ => write(out)?,
    }
    Ok(())
}
