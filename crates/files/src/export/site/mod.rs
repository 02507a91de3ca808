//! A static web site of the person's public posts.
//!
//! It works from a folder or from any path on any host, and loads nothing remote. Which posts it
//! shows is decided in [`index`] alone, and every other part reaches posts only through that.
//! Text becomes markup only through `maud`, which escapes it, or through the model's sanitiser.

mod addresses;
mod archive;
mod article;
mod body;
mod concern;
mod forward;
mod index;
mod layout;
mod lists;
mod media;
mod names;
mod owner;
mod post_pages;
mod scripts;
mod search;
mod threads;

use std::collections::BTreeMap;

use rehome_model::Handle;

pub use self::concern::FileConcern;
pub use self::forward::site_mark;
use self::index::Index;
use self::media::Media;
use self::owner::Owner;
use super::{Folder, Holdings, Summary};
use crate::Result;

/// Whose site it is, and what it shows.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct SiteOptions {
    /// The old account.
    pub owner: Option<Handle>,
    /// The old profile's addresses, which forward to the front page.
    pub old_profile: Vec<String>,
    /// The new account, and its web page.
    pub new_account: Option<(Handle, String)>,
    /// Whether unlisted posts are shown too. Search engines are asked to leave their pages out.
    pub unlisted: bool,
}

/// A site that has been written.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct SiteReport {
    /// What it holds. The files that are withheld count as missing.
    pub summary: Summary,
    /// The page of each file that has the concern, as a path from the top of the site.
    pub concerns: BTreeMap<FileConcern, Vec<String>>,
}

/// What every page is made from.
struct Site<'a> {
    index: Index<'a>,
    owner: Owner,
    media: Media,
}

/// [`write_site_with_report`], for a caller that wants only the counts.
pub fn write_site(holdings: &dyn Holdings, options: &SiteOptions, folder: Folder) -> Result<Summary> {
    write_site_with_report(holdings, options, folder).map(|report| report.summary)
}

/// Writes the site into `folder`, in the place of an earlier one. Its files lose their metadata,
/// and the report names those for which that was not certain.
pub fn write_site_with_report(
    holdings: &dyn Holdings,
    options: &SiteOptions,
    mut folder: Folder,
) -> Result<SiteReport> {
    let mut media = Media::default();
    let index = Index::read(holdings, options, |shown, page| {
        media.copy(page, (0..shown.post.attachments.len()).map(|at| shown.files.get(&at)), &mut folder)
    })?;
    let owner = Owner::read(holdings, options, &mut media, &mut folder)?;
    let site = Site { index, owner, media };

    layout::write_assets(&mut folder)?;
    lists::write(&site, &mut folder)?;
    archive::write(&site, &mut folder)?;
    post_pages::write(&site, &mut folder)?;
    search::write(&site, &mut folder)?;
    forward::write(&site, &mut folder)?;
    folder.finish()?;
    let Media { placed, missing, concerns, .. } = site.media;
    let summary = Summary { posts: site.index.entries.len() as u64, files: placed, files_missing: missing };
    Ok(SiteReport { summary, concerns })
}
