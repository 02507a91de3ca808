//! Calls into the engine that wait for the disk.

use rehome_engine::Engine;

use crate::error::Result;

/// Makes one of the engine's blocking calls, on a thread where waiting for SQLite holds up nothing else.
pub async fn blocking<T: Send + 'static>(
    engine: &Engine,
    call: impl FnOnce(&Engine) -> std::result::Result<T, rehome_engine::Error> + Send + 'static,
) -> Result<T> {
    let engine = engine.clone();
    Ok(tauri::async_runtime::spawn_blocking(move || call(&engine)).await??)
}
