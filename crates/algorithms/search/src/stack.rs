//! Room for a deep recursion, on a thread of its own. Stack that is not touched costs no memory, but
//! it counts towards a limit on address space.

use anyhow::{Context, Result};

/// A recursion that needs no more runs on the caller's stack.
const SHALLOW_BYTES: usize = if cfg!(debug_assertions) { 1 << 20 } else { 96 << 10 };
const BYTES_PER_LEVEL: usize = if cfg!(debug_assertions) { 16 << 10 } else { 2 << 10 };

/// Runs `work` where `depth` levels of recursion fit.
pub fn on_deep_stack<T: Send>(depth: usize, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    let (bytes, mut result) = (depth.saturating_mul(BYTES_PER_LEVEL), None);
    if bytes <= SHALLOW_BYTES {
        return work();
    }
    on_thread(bytes.saturating_add(16 << 20), Box::new(|| result = Some(work())))?;
    result.context("the search did not run")?
}

/// The `depth` to ask for, for a fused search of `levels`. In a debug build each inlined call has its own copy of the
/// state, and a level can take 400 kB. It then asks for 32 times as much, but for no more than 4 GB on that account.
pub fn depth_of_fused_search(levels: usize) -> usize {
    if cfg!(debug_assertions) { levels.max(32 * levels.min(8192)) } else { levels }
}

/// Not generic, so that starting a thread is compiled once.
fn on_thread(stack_bytes: usize, work: Box<dyn FnOnce() + Send + '_>) -> Result<()> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(stack_bytes).spawn_scoped(scope, work);
        let thread = thread
            .with_context(|| format!("no memory for a stack of {} MiB", stack_bytes >> 20))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        Ok(())
    })
}
