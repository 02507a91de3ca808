//! `export forwarding` and `oracle`.

use std::path::Path;

use rehome_engine::OracleServer;
use rehome_engine::view::ErrorCode;
use rehome_model::text::counted;
use serde_json::json;

use crate::Context;
use crate::failure::{Ending, Failure, Result};
use crate::output::Output;
use crate::text::{lines, sections};

impl Context {
    pub fn export_forwarding(&self, folder: &Path) -> Result<Ending> {
        let id = self.move_id()?;
        let (files, forwarding) = (self.engine.export_forwarding(&id, folder)?, self.engine.forwarding(&id)?);
        let give = "Put index.html online, or serve map.json with `rehome oracle`. Before the Move, give that address with `rehome plan --set oracle=URL`.";
        let left_out = (forwarding.left_out > 0).then(|| {
            format!("Left out, with no web address that can be forwarded: {}.", counted(forwarding.left_out, "post"))
        });
        let words = sections([
            format!("Your profile and {} can be forwarded:", counted(forwarding.posts, "post")),
            lines(files.iter().map(|file| format!("  {}", file.display()))),
            left_out.unwrap_or_default(),
            if forwarding.takes_oracle { give.to_owned() } else { String::new() },
            "If the old domain is yours, install nginx.conf or Caddyfile there, but only once your followers have arrived.".to_owned(),
        ]);
        let result = json!({ "files": files, "posts": forwarding.posts, "left_out": forwarding.left_out });
        self.output.result(&result, || words).map(|()| Ending::Done)
    }
}

/// Serves a map until Ctrl-C.
pub async fn oracle(map: &Path, listen: &str, output: Output) -> Result<Ending> {
    let oracle = OracleServer::open(map)?;
    let listener = tokio::net::TcpListener::bind(listen).await.map_err(|error| {
        Failure::new(
            ErrorCode::Address,
            format!("Rehome cannot listen on {listen} ({error}). Give a free HOST:PORT, such as 127.0.0.1:8080."),
        )
    })?;
    let url = format!("http://{}/", listener.local_addr()?);
    output.result(&json!({ "url": url, "posts": oracle.posts() }), || {
        format!("Forwarding {} at {url}", counted(oracle.posts() as u64, "post"))
    })?;
    tokio::select! {
        served = oracle.serve(listener) => served?,
        () = crate::interrupt::pressed() => {}
    }
    Ok(Ending::Done)
}
