//! Gives a vault back as an archive or a site. Nothing here contacts a server.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use rehome_files::export::{
    ArchiveOptions, FileConcern, Folder, Held, HeldFile, Holdings, SiteOptions, SiteReport, Summary, write_archive,
    write_site_with_report,
};
use rehome_messages::{phrase, say_count};

use rehome_model::{ItemId, Kind, MediaLocation, MoveId, Record, SourceId, Visibility};
use rehome_vault::{Media, MediaState, ReportFilter, StoredFile, WorkLock};

use crate::error::blocking;
use crate::moves::Move;
use crate::stages::REVIEWED;
use crate::view::{Exported, FileWarning, SitePlan, Stage};
use crate::{Engine, Result};

/// The page of each file that has the concern.
type Concerns = BTreeMap<FileConcern, Vec<String>>;

impl Engine {
    /// Writes everything in the vault, direct messages too, as an archive in Mastodon's format.
    pub async fn export_archive(&self, id: &MoveId, folder: &Path) -> Result<Exported> {
        self.export(id, folder, "archive", |shown, folder| {
            let subject = &shown.subject;
            let options = ArchiveOptions { owner: subject.outline.owner.clone(), actor: subject.old_actor()? };
            Ok((write_archive(&shown, &options, folder)?, Concerns::new()))
        })
        .await
    }

    /// Writes a static site of the public posts, and by choice the unlisted ones.
    pub async fn export_site(&self, id: &MoveId, folder: &Path, unlisted: bool) -> Result<Exported> {
        self.export(id, folder, "site", move |shown, folder| {
            let subject = &shown.subject;
            let is_moving = subject.standing()?.stage < Stage::Cancelling;
            let new = subject.outline.destination.as_ref().filter(|_| is_moving);
            let options = SiteOptions {
                owner: subject.outline.owner.clone(),
                old_profile: subject.old_profile_addresses()?,
                new_account: new.map(|link| (link.account.handle.clone(), link.account.url.clone())),
                unlisted,
            };
            let SiteReport { summary, concerns } = write_site_with_report(&shown, &options, folder)?;
            Ok((summary, concerns))
        })
        .await
    }

    /// What a site would show, and what to know before putting it online.
    pub fn site_plan(&self, id: &MoveId) -> Result<SitePlan> {
        let subject = self.open_move(id)?;
        let (standing, media) = (subject.standing()?, subject.vault.media_totals()?);
        let not_downloaded: u64 = media.iter().map(|it| it.wanted_from_web).sum();
        let only_in_files = if subject.choices()?.only_in_files { subject.only_in_files()? } else { 0 };
        let eye_posts = subject.held_eye_posts()?.len() as u64;
        let warnings = [
            subject.has_unvouched_posts()?.then(|| {
                phrase!("An archive does not always show which posts were for your old server only: newer versions of glitch-soc \
                 no longer end them with an eye emoji. If you wrote any, leave them out in the plan first, or they will be on the site.").to_owned()
            }),
            (eye_posts > 0).then(|| {
                say_count!(
                    eye_posts,
                    "{count} post ends with an eye emoji, which on glitch-soc marks a post for that server only. It is not on the site, unless you choose so in the plan.",
                    "{count} posts end with an eye emoji, which on glitch-soc marks a post for that server only. They are not on the site, unless you choose so in the plan."
                )
            }),
            (only_in_files > 0).then(|| {
                say_count!(
                    only_in_files,
                    "Your files hold {count} post that Rehome did not find on your old account. If you deleted it, leave it out in the plan first.",
                    "Your files hold {count} posts that Rehome did not find on your old account. If you deleted those, leave them out in the plan first."
                )
            }),
            (subject.outline.source.is_none() && subject.files_read()?.is_some_and(|files| files.parts_with_posts > 1)).then(|| {
                phrase!("You gave several files of posts. One that you deleted on purpose may still be in an older file: leave it out in the plan first.").to_owned()
            }),
            (standing.stage == Stage::Reading).then(|| phrase!("Your old account has not been read to the end, so the site will lack posts.").to_owned()),
            (not_downloaded > 0).then(|| {
                say_count!(
                    not_downloaded,
                    "Rehome has yet to download {count} file. Let the move or backup finish first, or the site may lack it.",
                    "Rehome has yet to download {count} files. Let the move or backup finish first, or the site may lack some."
                )
            }),
        ];
        Ok(SitePlan {
            public: subject.posts_to_show(&[Visibility::Public])?.len() as u64,
            unlisted: subject.posts_to_show(&[Visibility::Unlisted])?.len() as u64,
            warnings: warnings.into_iter().flatten().collect(),
            can_link: REVIEWED.contains(&standing.stage)
                && subject.survey()?.is_some_and(|it| it.capabilities.profile.fields > 0),
            link: subject.site_link()?.filter(|_| standing.stage < Stage::Cancelling),
        })
    }

    async fn export(
        &self,
        id: &MoveId,
        folder: &Path,
        sort: &'static str,
        write: impl FnOnce(Shown, Folder) -> Result<(Summary, Concerns)> + Send + 'static,
    ) -> Result<Exported> {
        let (engine, subject, path) = (self.clone(), self.open_move(id)?, std::path::absolute(folder)?);
        blocking(move || {
            let is_unsaved = subject.vault.media_totals()?.iter().any(|it| it.wanted > it.wanted_from_web);
            let work_lock = is_unsaved.then(|| subject.vault.lock()).transpose()?;
            let standing_posts = subject.posts_to_show(Visibility::ALL)?.into_iter().collect();
            let folder = subject.claim_folder(&path, sort)?;
            let (Summary { posts, files, files_missing }, concerns) =
                write(Shown { engine, subject, work_lock, standing_posts }, folder)?;
            let withheld = concerns.iter().filter(|(concern, _)| concern.is_withheld());
            let files_withheld = withheld.map(|(_, pages)| pages.len() as u64).sum();
            let file_warnings = concerns.into_iter().map(file_warning).collect();
            Ok(Exported {
                folder: path.display().to_string(),
                posts,
                files,
                files_missing,
                files_withheld,
                file_warnings,
            })
        })
        .await
    }
}

fn file_warning((concern, mut pages): (FileConcern, Vec<String>)) -> FileWarning {
    let message = concern.message(pages.len() as u64);
    pages.dedup();
    FileWarning { published: !concern.is_withheld(), message, pages }
}

impl Move {
    /// Takes a folder for this move's export of one sort.
    pub fn claim_folder(&self, path: &Path, sort: &str) -> Result<Folder> {
        // The time of making tells apart two computers' moves of one name.
        Ok(Folder::claim(path, &format!("{sort} {}", self.outline.created))?)
    }

    /// The posts with these audiences, from the oldest, less those that the person has left out or
    /// has, or may have, deleted, and those that an eye marks as local-only.
    fn posts_to_show(&self, audiences: &[Visibility]) -> Result<Vec<ItemId>> {
        let choices = self.choices()?;
        let with_those_only_in_files = choices.only_in_files || self.outline.source.is_none();
        let mut posts = self.vault.standing_posts(audiences, with_those_only_in_files)?;
        let local_only = self.held_eye_posts()?;
        posts.retain(|(id, source_id)| !choices.leave_out.contains(source_id) && !local_only.contains(id));
        Ok(posts.into_iter().map(|(id, _)| id).collect())
    }

    /// The posts that the person's files hold, but their live account does not.
    pub fn only_in_files(&self) -> Result<u64> {
        Ok(if self.outline.source.is_some() { self.vault.posts_only_in_files()? } else { 0 })
    }

    pub fn has_posts_for(&self, visibility: Visibility) -> Result<bool> {
        Ok(self.vault.count_items(&ReportFilter { visibility: Some(visibility), ..ReportFilter::default() })? > 0)
    }
}

/// The part of a vault that an export sees.
struct Shown {
    engine: Engine,
    subject: Move,
    /// Held when some files are still in their archive, and are saved to the vault on the way.
    work_lock: Option<WorkLock>,
    /// Any other post was left out, held back or deleted, and is given with no audience: leaving a post
    /// out is the only way to say that it was local-only.
    standing_posts: HashSet<ItemId>,
}

impl Shown {
    fn held(&self, id: ItemId) -> Result<Held> {
        let vault = &self.subject.vault;
        let (mut item, mut files) = (vault.item(id)?, BTreeMap::new());
        for media in if item.record.attachments().is_empty() { Vec::new() } else { vault.media(id)? } {
            let file = self.stored(id, &media)?.map(|it| HeldFile {
                path: vault.file_path(&it.hash),
                hash: it.hash,
                mime: it.mime,
            });
            files.extend(file.map(|file| (media.position, file)));
        }
        match &mut item.record {
            Record::Post(post) if post.visibility.is_publishable() && !self.standing_posts.contains(&id) => {
                post.visibility = Visibility::Restricted
            }
            // The saved profile may be a stand-in, or from before the account was locked.
            Record::Profile(profile) => profile.locked |= self.subject.standing()?.source_locked,
            Record::Post(_) => {}
            // A follow or block that was taken back must not be in a list to import.
            record if item.gone_from_source => {
                item.source_id = SourceId::new(format!("removed:{}:{}", record.kind(), item.source_id));
                *record = Record::Other(format!("A {} that was removed: {}", record.kind(), record.plain_text()));
            }
            _ => {}
        }
        let raw = vault.raw_records(id)?.into_iter().next().unwrap_or_default();
        Ok(Held { source_id: item.source_id, record: item.record, raw, files })
    }

    fn stored(&self, id: ItemId, media: &Media) -> Result<Option<StoredFile>> {
        let vault = &self.subject.vault;
        match (&media.state, &media.location) {
            (MediaState::Saved(file), _) => Ok(Some(file.clone())),
            (MediaState::Wanted, MediaLocation::Archive { archive, entry }) if self.work_lock.is_some() => {
                let mut scratch = vault.scratch_file()?;
                match self.engine.0.shelf.extract(archive, entry, &mut scratch) {
                    Ok(Ok(())) => {}
                    Err(error @ rehome_files::Error::Write(_)) => return Err(error.into()),
                    // With the archive gone, the words are still worth having. The export counts the file.
                    _ => return Ok(None),
                }
                let file = vault.keep_file(scratch)?;
                vault.set_media_state(id, media.position, &MediaState::Saved(file.clone()))?;
                Ok(Some(file))
            }
            _ => Ok(None),
        }
    }
}

impl Holdings for Shown {
    fn ids(&self, kind: Kind) -> rehome_files::Result<Vec<ItemId>> {
        self.subject.vault.ids_of(kind).map_err(|error| rehome_files::Error::Holdings(error.into()))
    }

    fn item(&self, id: ItemId) -> rehome_files::Result<Held> {
        self.held(id).map_err(|error| rehome_files::Error::Holdings(error.into()))
    }
}
