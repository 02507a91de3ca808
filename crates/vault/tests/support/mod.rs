//! What the vault's tests share.

use rehome_vault::Vault;
use tempfile::TempDir;

/// An empty vault, which lasts as long as its folder is held.
pub fn new_vault() -> (TempDir, Vault) {
    let folder = TempDir::new().unwrap();
    let vault = Vault::create(&folder.path().join("move")).unwrap();
    (folder, vault)
}
