//! `export archive`, `site` and `report`, and what the other commands say about files.

use std::path::Path;

use rehome_engine::view::{Exported, FileRow, FileWarning, FilesCard};
use rehome_model::text::counted;
use serde_json::json;

use crate::Context;
use crate::failure::{Ending, Result};
use crate::text::{abilities, lines, sections, size};

pub const HOW_TO_ANSWER: &str = "Say what it is with `--kind FILE=KIND`, where KIND is follows, blocks, mutes, followers, \
                                 domain_blocks, lists, bookmarks, favourites or ignore.";

impl Context {
    pub async fn export_archive(&self, folder: &Path) -> Result<Ending> {
        let exported = self.engine.export_archive(&self.move_id()?, folder).await?;
        let advice = "It holds your direct messages and private posts, so do not put it online. \
                      Its CSV files are for the import page of Mastodon or GoToSocial.";
        self.output.result(&exported, || sections([summary(&exported), advice.to_owned()])).map(|()| Ending::Done)
    }

    pub fn export_report(&self, folder: &Path) -> Result<Ending> {
        let folder = std::path::absolute(folder)?;
        let (items, folder) = (self.engine.export_report(&self.move_id()?, &folder)?, folder.display().to_string());
        let words = || {
            format!(
                "Wrote report.html and report.csv, of {}, to {folder}\nThey quote your private posts, so keep them to yourself.",
                counted(items, "item")
            )
        };
        self.output.result(&json!({ "folder": folder, "items": items }), words).map(|()| Ending::Done)
    }

    pub async fn export_site(&self, folder: &Path, unlisted: bool, link: Option<&str>) -> Result<Ending> {
        let id = self.move_id()?;
        let exported = self.engine.export_site(&id, folder, unlisted).await?;
        if let Some(address) = link {
            self.engine.link_site(&id, address).await?;
        }
        let plan = self.engine.site_plan(&id)?;
        let advice = [
            Some("Open index.html there, or put the folder on any static host.".to_owned()),
            (!unlisted && plan.unlisted > 0)
                .then(|| format!("Not on it: {}. `--unlisted` adds those.", counted(plan.unlisted, "unlisted post"))),
            plan.link.as_ref().map(|address| format!("Your new profile links to {address}")),
            (plan.can_link && plan.link.is_none()).then(|| {
                "Once it is online, run this again with `--link URL` to link it from your new profile.".to_owned()
            }),
        ];
        let warnings = plan.warnings.iter().map(|warning| format!("Warning: {warning}"));
        let warnings = exported.file_warnings.iter().map(file_warning).chain(warnings);
        // A script that looks only at `warnings` must hear of the files too.
        let messages = plan.warnings.iter().chain(exported.file_warnings.iter().map(|warning| &warning.message));
        let mut result = json!(exported);
        (result["warnings"], result["link"]) = (json!(Vec::from_iter(messages)), json!(plan.link));
        let words = || sections([summary(&exported), lines(warnings), lines(advice.into_iter().flatten())]);
        self.output.result(&result, words).map(|()| Ending::Done)
    }
}

fn file_warning(FileWarning { message, pages, .. }: &FileWarning) -> String {
    lines([format!("Warning: {message}")].into_iter().chain(pages.iter().map(|page| format!("    {page}"))))
}

fn summary(exported: &Exported) -> String {
    let Exported { folder, posts, files, files_missing, files_withheld, .. } = exported;
    let lacking = files_missing - files_withheld;
    let missing = (lacking > 0).then(|| {
        format!("It lacks {}: gone from the source, or not yet downloaded by `rehome run`.", counted(lacking, "file"))
    });
    lines(
        [format!("Wrote {} and {} to {folder}", counted(*posts, "post"), counted(*files, "file"))]
            .into_iter()
            .chain(missing),
    )
}

pub fn card(card: &FilesCard) -> String {
    let whose = card.handle.as_ref().map(|handle| format!(" of @{handle}")).unwrap_or_default();
    let passed_over = (!card.passed_over.is_empty()).then(|| format!("Not read: {}", card.passed_over.join(", ")));
    let hint = card.wants_owner.then(|| {
        "These files do not say for certain whose they are. `rehome new --owner @you@old.example` tells which posts are yours, and lets their links work.".to_owned()
    });
    sections([
        format!("Files{whose}, {} unpacked", size(card.bytes)),
        rows(&card.files),
        lines(passed_over.into_iter().chain(hint)),
        abilities(&card.abilities),
    ])
}

pub fn rows(rows: &[FileRow]) -> String {
    lines(rows.iter().flat_map(|row| {
        let count = row.count.map(|count| format!(", {}", counted(count, "row"))).unwrap_or_default();
        let names = first_names(&row.first_names, row.count.unwrap_or_default());
        let details = names.into_iter().chain(row.question.clone()).chain(row.remarks.iter().cloned());
        [format!("{}: {}{count}", row.name, row.holds)].into_iter().chain(details.map(|detail| format!("    {detail}")))
    }))
}

pub fn first_names(names: &[String], of: u64) -> Option<String> {
    (!names.is_empty()).then(|| format!("{}{}", names.join(", "), if of > names.len() as u64 { ", …" } else { "" }))
}
