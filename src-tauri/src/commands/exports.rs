//! Taking a vault's content away, as an archive, a website or a report.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use rehome_engine::Engine;
use rehome_engine::view::{Exported, SitePlan};
use rehome_messages::phrase;
use rehome_model::MoveId;
use serde::Deserialize;
use tauri::{AppHandle, Manager, State, Window};
use tauri_plugin_opener::OpenerExt;
use tokio::sync::Mutex;

use super::ready_for;
use crate::blocking::blocking;
use crate::dialogs::choose_place;
use crate::error::{Error, Result};

/// What an export is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Export {
    Archive,
    Site,
    Report,
}

/// Where the latest exports went. The interface can have these opened, and no path of its own choosing.
#[derive(Default)]
pub struct Exports(Mutex<HashMap<(MoveId, Export), PathBuf>>);

impl Export {
    fn prefix(self) -> &'static str {
        match self {
            Self::Archive => "rehome-archive-",
            Self::Site => "rehome-website-",
            Self::Report => "rehome-report-",
        }
    }

    /// A folder of its own in the chosen place. It goes beside an earlier export, never inside
    /// one: an archive in a website's folder would be put online with it.
    fn folder_in(self, place: &Path, id: &MoveId) -> PathBuf {
        let is_export = |folder: &&Path| {
            let name = folder.file_name().unwrap_or_default().to_string_lossy();
            [Self::Archive, Self::Site, Self::Report].iter().any(|export| name.starts_with(export.prefix()))
        };
        let outermost = place.ancestors().filter(is_export).last();
        outermost.and_then(Path::parent).unwrap_or(place).join(format!("{}{id}", self.prefix()))
    }
}

#[tauri::command]
pub async fn save_archive(window: Window, id: MoveId) -> Result<Option<Exported>> {
    let Some(place) = choose_place(&window, phrase!("Choose where to save the archive")).await? else {
        return Ok(None);
    };
    let folder = Export::Archive.folder_in(&place, &id);
    let exported = window.state::<Engine>().export_archive(&id, &folder).await?;
    window.state::<Exports>().0.lock().await.insert((id, Export::Archive), folder);
    Ok(Some(exported))
}

#[tauri::command]
pub async fn save_site(window: Window, id: MoveId, unlisted: bool) -> Result<Option<Exported>> {
    let Some(place) = choose_place(&window, phrase!("Choose where to save the website")).await? else {
        return Ok(None);
    };
    let folder = Export::Site.folder_in(&place, &id);
    let exported = window.state::<Engine>().export_site(&id, &folder, unlisted).await?;
    window.state::<Exports>().0.lock().await.insert((id, Export::Site), folder);
    Ok(Some(exported))
}

#[tauri::command]
pub async fn save_report(window: Window, id: MoveId) -> Result<Option<PathBuf>> {
    let Some(place) = choose_place(&window, phrase!("Choose where to save the report")).await? else { return Ok(None) };
    let folder = Export::Report.folder_in(&place, &id);
    let (subject, target) = (id.clone(), folder.clone());
    blocking(&window.state::<Engine>(), move |engine| engine.export_report(&subject, &target)).await?;
    window.state::<Exports>().0.lock().await.insert((id, Export::Report), folder.clone());
    Ok(Some(folder))
}

#[tauri::command]
pub async fn site_plan(engine: State<'_, Engine>, id: MoveId) -> Result<SitePlan> {
    blocking(&engine, move |engine| engine.site_plan(&id)).await
}

#[tauri::command]
pub async fn link_site(app: AppHandle, id: MoveId, address: String) -> Result<()> {
    Ok(ready_for(&app, &id).await?.link_site(&id, &address).await?)
}

#[tauri::command]
pub async fn show_export(app: AppHandle, id: MoveId, export: Export) -> Result<()> {
    open(&app, &saved_folder(&app, id, export).await?)
}

#[tauri::command]
pub async fn open_site(app: AppHandle, id: MoveId) -> Result<()> {
    open(&app, &saved_folder(&app, id, Export::Site).await?.join("index.html"))
}

async fn saved_folder(app: &AppHandle, id: MoveId, export: Export) -> Result<PathBuf> {
    let folder = app.state::<Exports>().0.lock().await.get(&(id, export)).cloned();
    folder.filter(|folder| folder.is_dir()).ok_or(Error::ExportGone)
}

fn open(app: &AppHandle, path: &Path) -> Result<()> {
    Ok(app.opener().open_path(path.to_string_lossy(), None::<&str>)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_export_goes_beside_earlier_ones_and_never_inside() {
        let id = MoveId::new("1");
        for place in ["/ann", "/ann/rehome-archive-1", "/ann/rehome-website-1", "/ann/rehome-website-2/media"] {
            assert_eq!(Export::Archive.folder_in(Path::new(place), &id), Path::new("/ann/rehome-archive-1"), "{place}");
        }
        assert_eq!(Export::Site.folder_in(Path::new("/ann/web"), &id), Path::new("/ann/web/rehome-website-1"));
    }
}
