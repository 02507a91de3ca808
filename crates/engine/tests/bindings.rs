//! Keeps `ui/src/bindings` equal to the view types. `npm run bindings` rewrites it.
#![allow(clippy::unwrap_used)]

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs;
use std::path::Path;

use rehome_engine::Task;
use rehome_engine::view::*;
use ts_rs::TS;

fn export(folder: &Path) {
    // Counts stay far below 2^53, and JSON has no bigint.
    let config = ts_rs::Config::new().with_large_int("number").with_out_dir(folder);
    let roots = [
        AccountCard::export_all,
        Deletion::export_all,
        Exported::export_all,
        FilesCard::export_all,
        SitePlan::export_all,
        Checklist::export_all,
        FollowPlan::export_all,
        FollowerReport::export_all,
        Forwarding::export_all,
        ItemPage::export_all,
        ItemQuery::export_all,
        MoveStatus::export_all,
        NewMove::export_all,
        Plan::export_all,
        ProblemGroup::export_all,
        ReturnPath::export_all,
        Selection::export_all,
        SignIn::export_all,
        SignInRequest::export_all,
        SignOut::export_all,
        Task::export_all,
        UnopenedMove::export_all,
        YearCounts::export_all,
    ];
    roots.iter().for_each(|export| export(&config).unwrap());
}

fn contents(folder: &Path) -> BTreeMap<OsString, String> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    entries.map(|entry| (entry.file_name(), fs::read_to_string(entry.path()).unwrap().replace("\r\n", "\n"))).collect()
}

#[test]
fn the_committed_bindings_are_current() {
    let committed = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../ui/src/bindings");
    let fresh = tempfile::tempdir().unwrap();
    export(fresh.path());
    if std::env::var_os("UPDATE_BINDINGS").is_some() {
        let _ = fs::remove_dir_all(&committed);
        fs::create_dir_all(&committed).unwrap();
        contents(fresh.path()).iter().for_each(|(name, text)| fs::write(committed.join(name), text).unwrap());
    }
    assert!(contents(&committed) == contents(fresh.path()), "the bindings are stale: run `npm run bindings`");
}
