//! What the person has set for all moves, in `settings.json` in the home folder.

use std::io::{ErrorKind, Write};
use std::path::Path;

use rehome_messages::say;
use serde::{Deserialize, Serialize};

use crate::view::ErrorCode;
use crate::{Error, Result};

const FILE: &str = "settings.json";
const FORMAT: u32 = 1;

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Settings {
    format: u32,
    pub client_document: Option<String>,
}

impl Settings {
    pub fn load(home: &Path) -> Result<Self> {
        let path = home.join(FILE);
        let settings = match std::fs::read(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => {
                return Ok(Self { format: FORMAT, client_document: None });
            }
            bytes => serde_json::from_slice::<Self>(&bytes?).ok(),
        };
        settings.filter(|settings| settings.format <= FORMAT).ok_or_else(|| {
            let message = say!(
                "{path} is damaged, or from a newer Rehome. Update Rehome, or delete that file: it holds nothing of your moves.",
                path = path.display()
            );
            Error::new(ErrorCode::Storage, message)
        })
    }

    pub fn save(&self, home: &Path) -> Result<()> {
        let mut file = tempfile::NamedTempFile::new_in(home)?;
        writeln!(file, "{:#}", serde_json::json!(self))?;
        Ok(file.persist(home.join(FILE)).map(drop).map_err(|error| error.error)?)
    }
}
