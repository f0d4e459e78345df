//! Compresses a file as its name asks. `Source` unpacks any of these.

use std::io::Write;
use std::path::Path;

use anyhow::Result;

pub fn write_packed(path: &Path, bytes: &[u8], out: &mut dyn Write) -> Result<()> {
    match path.extension().and_then(|ending| ending.to_str()) {
        Some("gz") => {
            let mut packer = flate2::write::GzEncoder::new(out, flate2::Compression::best());
            packer.write_all(bytes).and_then(|()| packer.try_finish())?;
        }
        Some("bz2") => {
            let mut packer = bzip2::write::BzEncoder::new(out, bzip2::Compression::best());
            packer.write_all(bytes).and_then(|()| packer.try_finish())?;
        }
        Some("xz") => {
            let mut packer = lzma_rust2::XzWriter::new(out, lzma_rust2::XzOptions::with_preset(6))?;
            packer.write_all(bytes)?;
            packer.finish()?;
        }
        _ => out.write_all(bytes)?,
    }
    Ok(())
}
