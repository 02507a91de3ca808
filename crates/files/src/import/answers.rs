//! The person's word on what their lists are.

use std::collections::BTreeMap;
use std::path::Path;

use rehome_messages::say;
use rehome_model::ListKind;

use super::{Import, Part};
use crate::{Error, Result};

impl Import {
    /// Takes answers, each under a list's key, its path or its file name. The empty name stands for
    /// every list that is in question. An answer that could mean another file than was meant is refused.
    pub fn answer(&mut self, kinds: &BTreeMap<String, ListKind>) -> Result<()> {
        let lists = || self.parts.iter().filter(|part| part.sheet().is_some());
        let by_path = |part: &Part| kinds.iter().find(|(name, _)| is_path_of(name, part)).map(|(_, kind)| *kind);
        for name in kinds.keys().filter(|name| !name.is_empty() && !lists().any(|part| is_path_of(name, part))) {
            match lists().filter(|part| part.name == *name && by_path(part).is_none()).count() {
                1 => {}
                // A key may outlive its file, which matters only if the file that was meant gets another answer.
                0 if Path::new(name).is_absolute() && !kinds.contains_key("") => {}
                0 => return Err(Error::Question(say!("There is no list called {name} among these files.", name))),
                _ => {
                    return Err(Error::Question(say!("Several lists are called {name}. Name each by its path.", name)));
                }
            }
        }
        for part in &mut self.parts {
            let Some(sheet) = part.sheet() else { continue };
            let in_question = kinds.get("").filter(|_| sheet.recognise().is_err());
            // A name that is also one list's path is not every namesake's.
            let by_name = kinds.get(&part.name).filter(|_| !Path::new(&part.name).is_file());
            let Some(kind) = by_path(part).or(by_name.or(in_question).copied()) else { continue };
            if !sheet.options().contains(&kind) {
                return Err(Error::Question(say!(
                    "{name} cannot be {kind}: its rows are of another sort.",
                    name = part.name,
                    kind = kind.words()
                )));
            }
            part.answer = Some(kind);
        }
        Ok(())
    }

    /// The answers that were taken, by key.
    pub fn answers(&self) -> BTreeMap<String, ListKind> {
        self.parts.iter().filter_map(|part| Some((part.key.clone(), part.answer?))).collect()
    }

    /// By key, what each answered list says of itself, if anything.
    pub fn appearances(&self) -> BTreeMap<String, Option<ListKind>> {
        let answered = self.parts.iter().filter(|part| part.answer.is_some());
        answered.filter_map(|part| Some((part.key.clone(), part.sheet()?.recognise().ok()))).collect()
    }

    /// Drops the answer for a list that now says something else of itself: it has been replaced.
    pub fn forget_outdated_answers(&mut self, appearances: &BTreeMap<String, Option<ListKind>>) {
        let now = self.appearances();
        for part in self.parts.iter_mut().filter(|part| now.get(&part.key) != appearances.get(&part.key)) {
            part.answer = None;
        }
    }
}

fn is_path_of(name: &str, part: &Part) -> bool {
    name == part.key || std::path::absolute(name).is_ok_and(|path| path == Path::new(&part.key))
}
