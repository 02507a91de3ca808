//! Where practice servers keep their state: a numbered folder for each practice move, with a
//! file in it that names the move.

use std::path::{Path, PathBuf};
use std::{fs, io};

use rehome_model::MoveId;

const OWNER_FILE: &str = "move";

pub struct Folders {
    root: PathBuf,
}

impl Folders {
    pub fn new(root: PathBuf) -> Self {
        Self { root }
    }

    /// An empty folder. One that was set up but never given to a move is cleared and used again.
    pub fn create(&self) -> io::Result<PathBuf> {
        let mut number = 1;
        let folder = loop {
            let folder = self.root.join(number.to_string());
            if !folder.join(OWNER_FILE).try_exists()? {
                break folder;
            }
            number += 1;
        };
        if folder.try_exists()? {
            fs::remove_dir_all(&folder)?;
        }
        fs::create_dir_all(&folder)?;
        Ok(folder)
    }

    pub fn assign(folder: &Path, id: &MoveId) -> io::Result<()> {
        fs::write(folder.join(OWNER_FILE), id.as_str())
    }

    /// The folder of a practice move; none for a real one.
    pub fn find(&self, id: &MoveId) -> Option<PathBuf> {
        let mut folders = fs::read_dir(&self.root).ok()?.flatten().map(|entry| entry.path());
        folders.find(|folder| fs::read_to_string(folder.join(OWNER_FILE)).is_ok_and(|owner| owner == id.as_str()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_folder_is_reused_only_until_a_move_has_it() {
        let home = tempfile::tempdir().unwrap();
        let folders = Folders::new(home.path().join("practice"));
        let id = MoveId::new("first");
        assert_eq!(folders.find(&id), None);

        let abandoned = folders.create().unwrap();
        fs::write(abandoned.join("state"), "left over").unwrap();
        let folder = folders.create().unwrap();
        assert_eq!(folder, abandoned);
        assert!(!folder.join("state").exists());

        Folders::assign(&folder, &id).unwrap();
        assert_ne!(folders.create().unwrap(), folder);
        assert_eq!(folders.find(&id), Some(folder));
        assert_eq!(folders.find(&MoveId::new("second")), None);
    }
}
