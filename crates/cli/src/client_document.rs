//! `client-document`.

use serde_json::json;

use crate::Context;
use crate::arguments::DocumentAction;
use crate::failure::{Ending, Result};

pub const HOW_TO: &str = "\
To set one up:
  1. Choose a public https address for a small file, on your own site or a static host such as GitHub Pages.
  2. rehome client-document write https://you.example/rehome.json rehome.json
  3. Put that file online, unchanged, at that address.
  4. rehome client-document use https://you.example/rehome.json";

impl Context {
    pub async fn client_document(&self, action: Option<DocumentAction>) -> Result<Ending> {
        match action {
            Some(DocumentAction::Write { url, file }) => {
                self.engine.write_client_document(&url, &file)?;
                let next = format!(
                    "Wrote {}. It holds no secret, and nothing about you.\nPut it online at {url}, then run `rehome client-document use {url}`.\n\
                     Emissary remembers the first file that it reads at an address, so a changed file needs a new one.",
                    file.display()
                );
                return self.output.result(&json!({ "file": file, "url": url }), || next).map(|()| Ending::Done);
            }
            Some(DocumentAction::Use { url }) => self.engine.use_client_document(Some(&url)).await?,
            Some(DocumentAction::Forget) => self.engine.use_client_document(None).await?,
            None => {}
        }
        let url = self.engine.client_document()?;
        let text = match &url {
            Some(url) => format!("Rehome uses the client document at {url}."),
            None => format!("No client document is set. Only some LOLA servers need one.\n{HOW_TO}"),
        };
        self.output.result(&json!({ "url": url }), || text).map(|()| Ending::Done)
    }
}
