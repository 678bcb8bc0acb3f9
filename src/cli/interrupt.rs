//! Leaving no temporary file behind when the command is told to stop.

/// From now on, a signal that ends the process first removes the files that are half written. A write
/// past the limit on a file's size fails, and does not end it.
#[cfg(unix)]
pub fn watch() {
    use signal_hook::consts::*;
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::emulate_default_handler;

    // A command that `nohup` started must go on ignoring the hangup.
    let others = [SIGHUP, SIGQUIT, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ];
    let others = others.into_iter().filter(|&signal| !is_ignored(signal));
    let Ok(mut signals) = Signals::new(others.chain([SIGINT, SIGTERM])) else { return };
    std::thread::spawn(move || {
        for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
            igtree::store::abandon(|| drop(emulate_default_handler(signal)));
        }
    });
}

#[cfg(unix)]
#[expect(unsafe_code, reason = "no safe function tells how a signal is handled")]
fn is_ignored(signal: libc::c_int) -> bool {
    // SAFETY: zeros are a valid `sigaction`, and without a new action the call only fills that in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(not(unix))]
pub fn watch() {}
