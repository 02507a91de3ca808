//! The site's scripts, and the shards of data that they load.
//!
//! A page that is opened from a folder can neither fetch nor load a module. So each script is one
//! classic file, and each shard is a script too, which `assets/shards.js` loads.

use serde_json::Value;

use crate::Result;
use crate::export::Folder;

pub(super) const FRONT: &str = "assets/front.js";
pub(super) const FORWARD: &str = "assets/forward.js";
pub(super) const SEARCH: &str = "assets/search.js";

/// Defines `loadShard`.
pub(super) const LOADER: &str = include_str!("assets/shards.js");

pub(super) fn write(name: &str, parts: &[&str], folder: &mut Folder) -> Result<()> {
    folder.write(name, format!("\"use strict\";\n\n{}", parts.join("\n")))
}

/// `rows` holds no objects, in which a script would take a key `__proto__` for more than data.
pub(super) fn write_shard(set: &str, number: usize, rows: Vec<Value>, folder: &mut Folder) -> Result<()> {
    let rows = Value::Array(rows);
    let script = format!("document.currentScript.dispatchEvent(new CustomEvent(\"rows\", {{ detail: {rows} }}));\n");
    folder.write(&format!("data/{set}-{number}.js"), script)
}
