//! The practice servers' process: this same program, started with [`SERVE_FLAG`] and a folder.
//!
//! It prints its [`Accounts`] as one line of JSON, then serves until its standard input closes.
//! The system closes that however the parent ends, so not even a kill leaves the child behind.

use std::error::Error;
use std::path::Path;
use std::time::Duration;

use rehome_practice::{Dialect, Playground, PlaygroundOptions, Role};

use super::process::Accounts;

pub const SERVE_FLAG: &str = "--practice-servers";

/// Slow enough that there is time to watch the copy, and to try Pause.
const WRITE_LATENCY: Duration = Duration::from_millis(120);

/// The parent quotes whatever error this ends with.
pub fn serve(folder: &Path) -> Result<(), Box<dyn Error>> {
    let options =
        PlaygroundOptions { state_dir: Some(folder.to_owned()), write_latency: WRITE_LATENCY, extra_posts: 0 };
    let runtime = tokio::runtime::Runtime::new()?;
    let playground = runtime.block_on(Playground::start(options))?;
    let accounts = Accounts {
        old: playground.address(Role::Old, Dialect::Lola).profile_url,
        new: playground.address(Role::New, Dialect::GoToSocial).profile_url,
    };
    println!("{}", serde_json::to_string(&accounts)?);

    std::io::copy(&mut std::io::stdin(), &mut std::io::sink())?;
    runtime.block_on(playground.stop());
    Ok(())
}
