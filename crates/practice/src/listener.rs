//! A port on `127.0.0.1` that stays the same across restarts, and the task that answers on it.

use std::net::Ipv4Addr;
use std::path::Path;
use std::time::Duration;
use std::{fs, io};

use axum::Router;
use axum::serve::ListenerExt;
use tokio::net::TcpListener;
use tokio::task::JoinHandle;
use tokio_util::sync::CancellationToken;

use crate::error::Error;

const PORT_FILE: &str = "port";

/// Listens on the saved port, or on a free one, which is then saved. Holding
/// that port is also what keeps a second server out of the directory.
pub async fn listen(state_dir: Option<&Path>) -> Result<TcpListener, Error> {
    let Some(directory) = state_dir else {
        return bind(0).await;
    };
    fs::create_dir_all(directory)?;
    let path = directory.join(PORT_FILE);
    match fs::read_to_string(&path) {
        Ok(saved) if !saved.is_empty() => bind(serde_json::from_str(&saved)?).await,
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error.into()),
        _ => {
            let listener = bind(0).await?;
            fs::write(path, listener.local_addr()?.port().to_string())?;
            Ok(listener)
        }
    }
}

/// Tries for a few seconds, since the previous process may still be exiting.
async fn bind(port: u16) -> Result<TcpListener, Error> {
    let mut attempts_left = 30;
    loop {
        match TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await {
            Err(error) if error.kind() == io::ErrorKind::AddrInUse && attempts_left > 0 => {
                attempts_left -= 1;
                tokio::time::sleep(Duration::from_millis(100)).await;
            }
            result => return result.map_err(|source| Error::Listen { port, source }),
        }
    }
}

/// Dropping it cancels `stopping`, which ends the task.
pub struct Serving {
    stopping: CancellationToken,
    task: JoinHandle<io::Result<()>>,
}

impl Serving {
    pub fn start(listener: TcpListener, router: Router, stopping: CancellationToken) -> Self {
        let listener = listener.tap_io(|connection| {
            if let Err(error) = connection.set_nodelay(true) {
                tracing::debug!(%error, "small replies may be delayed");
            }
        });
        let serving = axum::serve(listener, router).with_graceful_shutdown(stopping.clone().cancelled_owned());
        Self { stopping, task: tokio::spawn(serving.into_future()) }
    }

    /// Waits until the port is free.
    pub async fn stop(mut self) {
        self.stopping.cancel();
        // The port is closed at once; only a client that is still sending can make this last.
        if tokio::time::timeout(Duration::from_secs(2), &mut self.task).await.is_err() {
            self.task.abort();
        }
    }
}

impl Drop for Serving {
    fn drop(&mut self) {
        self.stopping.cancel();
    }
}
