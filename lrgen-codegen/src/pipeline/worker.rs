//! The thread on which the pipeline runs.

/// `syn` recurses, with large frames when unoptimised. This is room for the deepest code that the
/// reader's nesting limit lets through.
const STACK_BYTES: usize = 48 << 20;

/// Runs `work` on a thread with a large stack. `proc-macro2` keeps a copy of all text that it has
/// read until its thread ends, so this also frees that.
pub(super) fn run<T: Send>(work: impl Fn() -> T + Sync) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
        let spawned = thread.spawn_scoped(scope, || {
            reserve_heap();
            work()
        });
        match spawned {
            Ok(thread) => (thread.join()).unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            // Where no thread can be had, the caller's stack serves for any ordinary grammar.
            Err(_) => work(),
        }
    })
}

/// On any thread but the first, glibc grows the heap a page at a time, with a system call for each.
/// That costs a large grammar a tenth of its time. Freeing one large block makes glibc serve the next
/// of that size from the heap, and keep the room afterwards. No page is touched, so it costs no memory.
fn reserve_heap() {
    const BYTES: usize = 30 << 20;
    for _ in 0..2 {
        let mut block = Vec::<u8>::new();
        _ = block.try_reserve_exact(BYTES);
        std::hint::black_box(block);
    }
}
