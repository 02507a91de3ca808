//! Ctrl-C. Whatever has something to put in order waits for it with [`pressed`]. At any other time,
//! and so also when it is pressed again, the command ends at once: a move survives that anywhere.

use std::sync::LazyLock;

use tokio::sync::broadcast;

use crate::output;

static PRESSES: LazyLock<broadcast::Sender<()>> = LazyLock::new(|| broadcast::Sender::new(1));

/// Takes Ctrl-C over from the system, for as long as the command runs.
pub fn listen() {
    tokio::spawn(async {
        while tokio::signal::ctrl_c().await.is_ok() {
            if PRESSES.send(()).is_err() {
                output::note("\nStopped. Nothing is lost: run the same command again to continue.");
                std::process::exit(1);
            }
        }
    });
}

/// Waits for Ctrl-C, which meanwhile does not end the command.
pub async fn pressed() {
    // The only error is to have missed a press, which was pressed all the same.
    let _ = PRESSES.subscribe().recv().await;
}
