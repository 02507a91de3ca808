//! The bar on Rehome's icon in the taskbar or dock.

use tauri::AppHandle;

use super::glance::Glance;

#[derive(Default)]
pub struct Taskbar {
    /// A dock removes the bar when the connection that announced it ends.
    #[cfg(target_os = "linux")]
    bus: Option<zbus::Connection>,
}

/// Tauri's own bar needs libunity here, which few desktops still have. KDE's taskbar and Ubuntu's
/// dock listen for its signal all the same: <https://wiki.ubuntu.com/Unity/LauncherAPI>.
#[cfg(target_os = "linux")]
impl Taskbar {
    pub async fn show(&mut self, app: &AppHandle, glance: &Glance) -> zbus::Result<()> {
        use zbus::zvariant::Value;

        let bus = match self.bus.take() {
            Some(bus) => bus,
            None => zbus::Connection::session().await?,
        };
        let launcher = format!("application://{}.desktop", app.package_info().name);
        let properties = std::collections::HashMap::from([
            ("progress-visible", Value::from(glance.percent.is_some())),
            ("progress", Value::from(glance.percent.unwrap_or_default() as f64 / 100.0)),
        ]);
        let (path, interface) = ("/org/rehome/app", "com.canonical.Unity.LauncherEntry");
        self.bus.insert(bus).emit_signal(None::<&str>, path, interface, "Update", &(launcher, properties)).await
    }
}

#[cfg(not(target_os = "linux"))]
impl Taskbar {
    pub async fn show(&mut self, app: &AppHandle, glance: &Glance) -> tauri::Result<()> {
        use tauri::window::{ProgressBarState, ProgressBarStatus};

        let status = match (glance.activity, glance.percent) {
            (None, _) => ProgressBarStatus::None,
            (_, None) => ProgressBarStatus::Indeterminate,
            _ if glance.is_waiting => ProgressBarStatus::Paused,
            _ => ProgressBarStatus::Normal,
        };
        let bar = ProgressBarState { status: Some(status), progress: glance.percent };
        crate::window::find(app).map_or(Ok(()), |window| window.set_progress_bar(bar))
    }
}
