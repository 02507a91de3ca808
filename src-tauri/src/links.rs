//! Links in both directions: web pages go out to the browser, and sign-ins come back through
//! Rehome's own scheme. A sign-in link holds a one-time code, so none is ever logged.

use rehome_engine::Engine;
use rehome_engine::view::ReturnPath;
use tauri::{AppHandle, Manager};
use tauri_plugin_deep_link::DeepLinkExt;
use tauri_plugin_opener::OpenerExt;
use url::Url;

use crate::error::{Error, Result};
use crate::{notices, window};

/// The best way for the browser to hand a sign-in back on this desktop.
pub struct PreferredReturn(pub ReturnPath);

/// Registers the scheme, and passes each link that arrives to the engine.
pub fn listen(app: &AppHandle) {
    let path = if scheme_works(app) { ReturnPath::DeepLink } else { ReturnPath::Loopback };
    tracing::info!(%path, "chose how sign-ins return");
    app.manage(PreferredReturn(path));

    let handle = app.clone();
    app.deep_link().on_open_url(move |event| deliver(&handle, &event.urls()));
    if let Ok(Some(launched_by)) = app.deep_link().get_current() {
        deliver(app, &launched_by);
    }
}

/// Opens a web page in the system browser. Addresses come from posts and servers, and any other
/// scheme could start a program.
pub fn open_in_browser(app: &AppHandle, address: &str) -> Result<()> {
    Ok(app.opener().open_url(web_address(address)?, None::<&str>)?)
}

fn web_address(address: &str) -> Result<Url> {
    Url::parse(address).ok().filter(|url| matches!(url.scheme(), "http" | "https")).ok_or(Error::NotAWebLink)
}

fn deliver(app: &AppHandle, links: &[Url]) {
    for link in links {
        if let Err(error) = app.state::<Engine>().deliver_callback(link.as_str()) {
            notices::post(app, error.into());
        }
    }
    window::reveal(app);
}

fn scheme_works(app: &AppHandle) -> bool {
    if cfg!(target_os = "macos") {
        // There, only a bundle's Info.plist can declare a scheme.
        let in_bundle = |path: std::path::PathBuf| path.parent().is_some_and(|it| it.ends_with("Contents/MacOS"));
        return std::env::current_exe().is_ok_and(in_bundle);
    }
    if let Err(error) = app.deep_link().register_all() {
        tracing::warn!(%error, "the link scheme could not be registered");
        return false;
    }
    cfg!(windows) || std::env::var("XDG_CURRENT_DESKTOP").is_ok_and(|names| delivers_links(&names))
}

/// Whether `xdg-open` leaves links to this desktop's own opener. Its fallback for all others
/// trips on the quoted `Exec` line that the scheme is registered with.
fn delivers_links(desktop_names: &str) -> bool {
    const DESKTOPS: [&str; 7] = ["GNOME", "KDE", "XFCE", "MATE", "Cinnamon", "X-Cinnamon", "Deepin"];
    desktop_names.split(':').any(|name| DESKTOPS.iter().any(|known| known.eq_ignore_ascii_case(name)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_web_addresses_reach_the_browser() {
        assert!(web_address("https://new.example/@ann").is_ok());
        assert!(web_address("HTTP://127.0.0.1:8080/").is_ok());
        for address in ["file:///notes.txt", "mailto:ann@new.example", "org.rehome.app://oauth/callback", "/@ann", ""] {
            assert!(matches!(web_address(address), Err(Error::NotAWebLink)), "{address}");
        }
    }

    #[test]
    fn a_bare_window_manager_does_not_deliver_links() {
        assert!(delivers_links("ubuntu:GNOME"));
        assert!(delivers_links("KDE"));
        assert!(!delivers_links("i3"));
        assert!(!delivers_links(""));
    }

    #[test]
    fn the_registered_scheme_is_the_one_that_servers_are_given() {
        let config: serde_json::Value = serde_json::from_str(include_str!("../../tauri.conf.json")).unwrap();
        let redirect = Url::parse(rehome_engine::DEEP_LINK_REDIRECT).unwrap();
        assert_eq!(config["plugins"]["deep-link"]["desktop"]["schemes"], serde_json::json!([redirect.scheme()]));
    }
}
