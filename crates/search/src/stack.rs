//! Room for a deep recursion.

use anyhow::{Context, Result};

/// Runs `work` where `depth` levels of recursion fit. Stack that is not touched costs no memory,
/// but it counts towards a limit on address space.
pub fn on_deep_stack<T: Send>(depth: usize, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    const BYTES_PER_LEVEL: usize = if cfg!(debug_assertions) { 16 << 10 } else { 2 << 10 };
    if depth <= 48 {
        return work();
    }
    std::thread::scope(|scope| {
        let bytes = depth.saturating_mul(BYTES_PER_LEVEL).saturating_add(16 << 20);
        let thread = std::thread::Builder::new().stack_size(bytes).spawn_scoped(scope, work);
        let thread =
            thread.with_context(|| format!("no memory for a search {depth} levels deep"))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
