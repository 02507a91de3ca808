//! Runs each fuzz target's body over its starting points and its finds.
#![allow(clippy::unwrap_used)]

use std::fs;
use std::path::Path;

fn check(target: &str, body: fn(&[u8])) {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    let source = fs::read_to_string(package.join(format!("../../fuzz/targets/{target}.rs"))).unwrap();
    assert!(source.contains(&format!("rehome_invariants::{target}(input)")), "the target calls something else");
    for entry in fs::read_dir(package.join("kept").join(target)).unwrap() {
        let path = entry.unwrap().path();
        println!("{}", path.display());
        body(&fs::read(path).unwrap());
    }
}

macro_rules! targets {
    ($($target:ident),*) => {$(
        #[test]
        fn $target() {
            check(stringify!($target), rehome_invariants::$target);
        }
    )*};
}

targets!(activity_streams, container, dialects, fit, forwarding, import, lists, mfm, text);
