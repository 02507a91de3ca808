//! Damages an import after the fact, so that a verifier has something to find.

use jiff::SignedDuration;
use serde::{Deserialize, Serialize};

use super::adopt;
use crate::world::{Post, Visibility, Withheld, World};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Spoil {
    /// The oracle goes on pointing at where it was.
    DropPost,
    DropFile,
    ChangeText,
    ChangeDate,
    /// Opens a circle's post to everyone.
    MakePublic,
}

impl Spoil {
    fn suits(self, post: &Post) -> bool {
        match self {
            Self::MakePublic => post.withheld == Some(Withheld::Circle),
            _ => post.withheld.is_none() && post.media.is_empty() != (self == Self::DropFile),
        }
    }
}

/// Returns the old URL of the post that it damaged, if an unspoiled one suits.
pub fn spoil(world: &mut World, how: Spoil) -> Option<String> {
    let unspoiled = world.imported.ids_where(|imported| !imported.spoiled);
    let id = unspoiled.iter().find(|id| world.posts.get(id).is_some_and(|post| how.suits(post)))?;
    let post = world.posts.edit(id)?;
    match how {
        Spoil::DropPost => adopt::discard(world, id),
        Spoil::DropFile => {
            let file = post.media.pop()?;
            world.media.remove(&file);
        }
        Spoil::ChangeText => {
            post.source = "These are not the words that were written.".to_owned();
            post.html = format!("<p>{}</p>", post.source);
        }
        Spoil::ChangeDate => post.created_at += SignedDuration::from_hours(24 * 400),
        Spoil::MakePublic => (post.visibility, post.withheld) = (Visibility::Public, None),
    }
    let imported = world.imported.edit(id)?;
    imported.spoiled = true;
    imported.remote_url.clone()
}
