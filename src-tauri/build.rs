//! Generates Tauri's context, with the capabilities kept beside the shell's source.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo:rerun-if-changed=src-tauri/capabilities");
    if !std::path::Path::new("ui/dist/index.html").exists() {
        return Err(
            "The window embeds the interface, which is not built yet. Run `npm start` or `npm run setup`.".into()
        );
    }
    let attributes = tauri_build::Attributes::new().capabilities_path_pattern("./src-tauri/capabilities/*.json");
    Ok(tauri_build::try_build(attributes)?)
}
