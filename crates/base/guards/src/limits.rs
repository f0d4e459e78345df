//! Every limit on the size of an input. `docs/formats.md` lists them.

use std::fmt;

use anyhow::{Context, Result, ensure};

#[derive(Debug, Clone, Copy)]
pub struct Limit {
    pub most: u64,
    unit: &'static str,
}

pub const VERTICES: Limit = Limit { most: 100_000_000, unit: "vertices" };
pub const EDGES: Limit = Limit { most: 1_000_000_000, unit: "edges" };
pub const LINE_BYTES: Limit = Limit { most: 256 << 20, unit: "bytes in a line" };
pub const UNPACKED_BYTES: Limit = Limit { most: 64 << 30, unit: "bytes after unpacking" };
pub const PIPED_BYTES: Limit = Limit { most: 4 << 30, unit: "bytes from a pipe" };
pub const NESTING: Limit = Limit { most: 100, unit: "levels of nesting" };
pub const COMPLEMENT_EDGES: Limit = Limit { most: 100_000_000, unit: "edges in a complement" };
pub const HITTING_SETS: Limit = Limit { most: 100_000_000, unit: "sets in a hitting-set instance" };
pub const GRAPH6_VERTICES: Limit = Limit { most: 50_000, unit: "vertices in graph6" };
const RUNS: Limit = Limit { most: 5_000_000, unit: "runs in a spec" };
pub const RULE_SET_BYTES: Limit = Limit { most: 256 << 20, unit: "bytes in a rule set" };
pub const RULE_LINE_BYTES: Limit = Limit { most: 1 << 20, unit: "bytes in a line of a rule set" };

/// The address space that the C library takes whenever a thread's heap has to grow.
const HEAP_STEP_BYTES: u64 = 128 << 20;

fn reserved(bytes: usize) -> Option<Vec<u8>> {
    let mut room = Vec::new();
    room.try_reserve_exact(bytes).ok()?;
    Some(std::hint::black_box(room))
}

/// An allocation that fails would abort the program, so the system is asked before a large one.
pub fn ensure_memory(bytes: u64) -> Result<()> {
    ensure!(
        bytes < 1 << 20 || usize::try_from(bytes).ok().and_then(reserved).is_some(),
        "this needs about {} MiB more memory, which is not available",
        bytes >> 20
    );
    Ok(())
}

/// For many small allocations on a further thread. If the C library finds no room for that thread's
/// heap, it spends a whole page on each.
pub fn ensure_heap(bytes: u64) -> Result<()> {
    const PAGE_OVER_ALLOCATION: u64 = 32;
    ensure_memory(bytes + HEAP_STEP_BYTES.min(PAGE_OVER_ALLOCATION * bytes))
}

/// Fails unless a spec may have so many runs, and there is the memory to plan them.
pub fn ensure_room_for_runs(runs: u64) -> Result<()> {
    const BYTES_FOR_A_RUN: u64 = 1500;
    RUNS.check(runs)?;
    ensure_heap(runs * BYTES_FOR_A_RUN).with_context(|| format!("planning {runs} runs"))
}

/// How many of the threads that are `asked` for fit under a limit on address space.
pub fn threads_that_fit(asked: usize) -> usize {
    const STACK_BYTES: usize = 32 << 20;
    let rooms: Vec<_> =
        (0..asked).map_while(|_| reserved(STACK_BYTES + HEAP_STEP_BYTES as usize)).collect();
    rooms.len().max(1)
}

impl Limit {
    #[inline]
    pub fn check(self, size: u64) -> Result<usize> {
        ensure!(size <= self.most, "{size} is past {self}");
        Ok(size as usize)
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the limit of {} {}", self.most, self.unit)
    }
}
