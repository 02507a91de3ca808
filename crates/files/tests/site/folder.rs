//! An export replaces its own files, all or none, and touches no others.

use rehome_files::Error;

use super::*;

fn export(dir: &Path, names: &[&str], content: &str) -> rehome_files::Result<()> {
    let mut folder = Folder::claim(dir, "site")?;
    names.iter().try_for_each(|name| folder.write(name, content))?;
    folder.finish()
}

fn visible(dir: &Path) -> Vec<String> {
    let files = files_in(dir).into_iter().filter(|(name, _)| name != ".rehome-export.json");
    files.map(|(name, content)| format!("{name}={content}")).collect()
}

#[test]
fn a_second_export_replaces_the_first_and_keeps_the_persons_files() {
    let dir = TempDir::new().unwrap();
    export(dir.path(), &["a", "old/deep/b", "shared/c", "d"], "1").unwrap();
    fs::write(dir.path().join("shared/mine"), "mine").unwrap();
    fs::remove_file(dir.path().join("d")).unwrap();
    fs::create_dir(dir.path().join("d")).unwrap();
    fs::write(dir.path().join("d/mine"), "mine").unwrap();
    export(dir.path(), &["a", "e"], "2").unwrap();
    assert_eq!(visible(dir.path()), ["a=2", "d/mine=mine", "e=2", "shared/mine=mine"]);
}

#[test]
fn only_an_empty_folder_or_the_same_export_is_taken() {
    let dir = TempDir::new().unwrap();
    for name in [".DS_Store", "desktop.ini"] {
        fs::write(dir.path().join(name), "").unwrap();
    }
    export(dir.path(), &["a"], "1").unwrap();
    assert!(matches!(Folder::claim(dir.path(), "archive"), Err(Error::FolderInUse(_))));
    fs::remove_file(dir.path().join(".rehome-export.json")).unwrap();
    assert!(matches!(Folder::claim(dir.path(), "site"), Err(Error::FolderInUse(_))));
}

#[test]
fn a_refusal_leaves_the_earlier_export_as_it_was() {
    let dir = TempDir::new().unwrap();
    export(dir.path(), &["a", "b"], "1").unwrap();
    fs::write(dir.path().join("mine"), "mine").unwrap();
    fs::remove_file(dir.path().join("b")).unwrap();
    fs::create_dir(dir.path().join("b")).unwrap();
    let before = files_in(dir.path());
    let absolute = dir.path().join("x");
    for name in ["mine", "mine/x", "b", "", "../x", "x/../../x", ".rehome-export.json", absolute.to_str().unwrap()] {
        assert!(matches!(export(dir.path(), &["a", name], "2"), Err(Error::NotOurs(_))), "{name}");
        assert_eq!(files_in(dir.path()), before);
    }
}

#[test]
fn an_unfinished_export_leaves_nothing() {
    let dir = TempDir::new().unwrap();
    let path = dir.path().join("site");
    Folder::claim(&path, "site").unwrap().write("a/b", "1").unwrap();
    assert!(!path.exists());

    let mut killed = Folder::claim(&path, "site").unwrap();
    killed.write("a/b", "1").unwrap();
    std::mem::forget(killed);
    export(&path, &["c"], "2").unwrap();
    assert_eq!(visible(&path), ["c=2"]);
}

#[test]
fn a_changed_record_removes_nothing_that_cannot_be_an_exports() {
    let dir = TempDir::new().unwrap();
    let path = dir.path().join("site");
    export(&path, &["a", "b"], "1").unwrap();
    fs::write(dir.path().join("outside"), "mine").unwrap();
    fs::write(path.join(".hidden"), "mine").unwrap();
    let record = path.join(".rehome-export.json");
    fs::write(&record, fs::read_to_string(&record).unwrap().replace(r#""a""#, r#""../outside",".hidden""#)).unwrap();
    export(&path, &[], "2").unwrap();
    assert!(dir.path().join("outside").exists());
    assert_eq!(visible(&path), [".hidden=mine", "a=1"]);
}

#[test]
fn a_file_that_is_gone_or_altered_is_not_copied() {
    let (dir, vault) = (TempDir::new().unwrap(), TempDir::new().unwrap());
    let [whole, altered, gone] = ["whole", "altered", "gone"].map(|it| held_file(vault.path(), "image/png", it));
    fs::write(&altered.path, "other").unwrap();
    fs::remove_file(&gone.path).unwrap();
    let mut folder = Folder::claim(dir.path(), "site").unwrap();
    let copied = [("a", &whole), ("a", &whole), ("b", &altered), ("c", &gone)].map(|(name, it)| folder.copy(name, it));
    assert_eq!(copied.map(Result::unwrap), [true, true, false, false]);
    folder.finish().unwrap();
    assert_eq!(visible(dir.path()), ["a=whole"]);
}

#[cfg(unix)]
#[test]
fn no_link_inside_the_folder_is_followed_but_the_folder_may_be_one() {
    use std::os::unix::fs::symlink;
    let (dir, outside) = (TempDir::new().unwrap(), TempDir::new().unwrap());
    let path = dir.path().join("link");
    fs::create_dir(dir.path().join("real")).unwrap();
    symlink(dir.path().join("real"), &path).unwrap();
    export(&path, &["media/a"], "1").unwrap();
    fs::remove_dir_all(path.join("media")).unwrap();
    fs::write(outside.path().join("a"), "mine").unwrap();
    symlink(outside.path(), path.join("media")).unwrap();
    assert!(matches!(export(&path, &["media/a"], "2"), Err(Error::NotOurs(_))));
    export(&path, &["b"], "2").unwrap();
    assert_eq!(visible(outside.path()), ["a=mine"]);
}

#[cfg(unix)]
#[test]
fn a_copy_is_as_readable_as_a_page_unless_the_folder_is_private() {
    use std::os::unix::fs::PermissionsExt;
    let (dir, vault) = (TempDir::new().unwrap(), TempDir::new().unwrap());
    let (path, file) = (dir.path().join("out"), held_file(vault.path(), "image/png", "picture"));
    fs::set_permissions(&file.path, PermissionsExt::from_mode(0o400)).unwrap();
    let mut folder = Folder::claim(&path, "archive").unwrap();
    folder.make_private();
    folder.copy("copy", &file).unwrap();
    folder.write("page", "").unwrap();
    folder.finish().unwrap();
    let mode = |name| path.join(name).metadata().unwrap().permissions().mode() & 0o777;
    assert_eq!((mode("copy"), mode("")), (mode("page"), 0o700));
}
