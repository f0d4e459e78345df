//! What Ctrl-C and SIGTERM do.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{SigId, flag};

/// What [`interrupt_flag`] has set up.
struct Interrupt {
    is_set: Arc<AtomicBool>,
    /// Whether nothing looks at `is_set` any longer.
    is_unheard: Arc<AtomicBool>,
    handlers: [SigId; 4],
}

static INTERRUPT: OnceLock<Interrupt> = OnceLock::new();

/// A flag that Ctrl-C and SIGTERM set. Ask for it before writing any file.
///
/// A further Ctrl-C ends the program. A further SIGTERM does not, since `timeout` sends two at once.
pub fn interrupt_flag() -> std::io::Result<Arc<AtomicBool>> {
    let [is_set, is_unheard] = [(); 2].map(|()| Arc::new(AtomicBool::new(false)));
    let handlers = [
        flag::register_conditional_shutdown(SIGINT, 128 + SIGINT, is_set.clone())?,
        flag::register_conditional_shutdown(SIGTERM, 128 + SIGTERM, is_unheard.clone())?,
        flag::register(SIGINT, is_set.clone())?,
        flag::register(SIGTERM, is_set.clone())?,
    ];
    INTERRUPT.get_or_init(|| Interrupt { is_set: is_set.clone(), is_unheard, handlers });
    Ok(is_set)
}

/// For when the work that looks at the flag is over. If a signal has ended that work, its result is
/// still to be printed, and nothing changes.
pub fn end_at_next_signal() {
    if let Some(interrupt) = INTERRUPT.get() {
        interrupt.is_unheard.store(!interrupt.is_set.swap(true, Relaxed), Relaxed);
    }
}

/// From now on, a signal that ends the program calls `clean_up` first.
///
/// A handler may do next to nothing, so a thread takes over. That costs 64 MiB of address space, and
/// so it is started only by a command that writes.
#[cfg(unix)]
pub fn before_ending(clean_up: fn()) {
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::{emulate_default_handler, unregister};

    static STARTED: std::sync::Once = std::sync::Once::new();
    STARTED.call_once(|| {
        let (ready, is_ready) = std::sync::mpsc::channel::<()>();
        let listen = move || {
            let Ok(mut signals) = Signals::new([SIGINT, SIGTERM]) else { return };
            let interrupt = INTERRUPT.get();
            interrupt
                .iter()
                .flat_map(|own| own.handlers)
                .for_each(|handler| _ = unregister(handler));
            drop(ready);
            for signal in signals.forever() {
                let only_sets_the_flag = interrupt.is_some_and(|own| {
                    let was_set = own.is_set.swap(true, Relaxed);
                    if signal == SIGINT { !was_set } else { !own.is_unheard.load(Relaxed) }
                });
                if !only_sets_the_flag {
                    clean_up();
                    let _ = emulate_default_handler(signal);
                }
            }
        };
        // If there is no room for the thread, signals act as before.
        let _ = std::thread::Builder::new().spawn(listen);
        let _ = is_ready.recv();
    });
}

#[cfg(not(unix))]
pub fn before_ending(_: fn()) {}
