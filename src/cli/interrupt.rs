//! Leaving no temporary file behind when the command is told to stop.

/// From now on, Ctrl-C and SIGTERM first remove the files that are half written. They then end the
/// process as they would have.
#[cfg(unix)]
pub fn watch() {
    use signal_hook::consts::{SIGINT, SIGTERM};
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::emulate_default_handler;

    let Ok(mut signals) = Signals::new([SIGINT, SIGTERM]) else { return };
    std::thread::spawn(move || {
        for signal in signals.forever() {
            igtree::store::abandon(|| drop(emulate_default_handler(signal)));
        }
    });
}

#[cfg(not(unix))]
pub fn watch() {}
