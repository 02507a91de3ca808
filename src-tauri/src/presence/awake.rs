//! Keeps the computer from going to sleep.

use std::sync::mpsc;

use crate::words;

/// Dropping the sender ends the thread that holds the system's promise.
#[derive(Default)]
pub struct Awake(Option<mpsc::Sender<()>>);

impl Awake {
    pub fn keep(&mut self, is_needed: bool) {
        self.0 = is_needed.then(|| self.0.take().unwrap_or_else(hold));
    }
}

/// On a thread of its own, because asking blocks, and Windows ties the promise to the thread that asked.
fn hold() -> mpsc::Sender<()> {
    let (sender, released) = mpsc::channel();
    std::thread::spawn(move || {
        let mut request = keepawake::Builder::default();
        // On Linux the first binds only logind's own timer, and a desktop has another.
        request.idle(true).sleep(cfg!(target_os = "linux"));
        match request.reason(words::why_awake()).app_name("Rehome").create() {
            Ok(_promise) => released.iter().for_each(drop),
            Err(error) => tracing::info!(%error, "the computer cannot be kept awake"),
        }
    });
    sender
}
