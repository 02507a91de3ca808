//! The owner's own profile and posting defaults.

use serde_json::{Value, json};

use super::{entities, media};
use crate::http::{Call, Outcome, Params, Refusal, extend, ok};
use crate::site::Site;
use crate::text;
use crate::world::{Id, Media, Owner, Person, Visibility, World};

const FIELD_LENGTH: usize = 255;
const MASTODON_NOTE_LENGTH: usize = 500;
const MASTODON_PICTURE_BYTES: usize = 8 << 20;

pub fn show(world: &mut World, _: &Call) -> Outcome {
    let owner = &world.owner;
    let mut source = json!({
        "privacy": owner.privacy,
        "sensitive": owner.sensitive,
        "language": owner.language,
        "note": owner.note,
        "fields": owner.fields.iter().map(|(name, value)| entities::field(name, value)).collect::<Value>(),
        "follow_requests_count": world.people.values().filter_map(Person::waiting_follower).count(),
    });
    let further = if world.site.is_gotosocial() {
        json!({"web_visibility": "public", "web_layout": "microblog", "status_content_type": "text/plain"})
    } else {
        json!({"discoverable": owner.discoverable, "indexable": owner.indexable})
    };
    extend(&mut source, further);
    if world.site.is_gotosocial() && !owner.aliases.is_empty() {
        source["also_known_as_uris"] = json!(owner.aliases);
    }
    let mut entity = entities::account(world, &owner.id);
    entity["source"] = source;
    entity["role"] = json!({"id": "user", "name": "user", "color": "", "permissions": "0", "highlighted": false});
    ok(entity)
}

pub fn update(world: &mut World, call: &Call) -> Outcome {
    if world.site.is_gotosocial() && call.params.0.is_empty() && call.uploads.is_empty() {
        return Err(Refusal::invalid("the form is empty"));
    }
    let mut owner = Owner::clone(&world.owner);
    read_texts(&world.site, call, &mut owner)?;
    read_settings(&world.site, &call.params, &mut owner)?;
    let avatar = read_picture(world, call, "avatar", owner.avatar.clone())?;
    let header = read_picture(world, call, "header", owner.header.clone())?;
    for (slot, picture) in [(&mut owner.avatar, avatar), (&mut owner.header, header)] {
        if let Some(picture) = picture {
            if let Some(replaced) = slot.replace(picture.id.clone()) {
                world.media.remove(&replaced);
            }
            world.media.insert(picture.id.clone(), picture);
        }
    }
    *world.owner.edit() = owner;
    show(world, call)
}

fn read_texts(site: &Site, call: &Call, owner: &mut Owner) -> Result<(), Refusal> {
    if let Some(name) = call.params.text("display_name") {
        let most = if site.is_mastodon_since(4, 6) { 40 } else { 30 };
        if site.is_mastodon() && name.chars().count() > most {
            return Err(Refusal::invalid(format!("the name is longer than {most} characters")));
        }
        owner.display_name = text::label(site.dialect, &name);
    }
    if let Some(note) = call.params.text("note") {
        if site.is_mastodon() && text::counted_length(site.dialect, &note) > MASTODON_NOTE_LENGTH {
            return Err(Refusal::invalid(format!("the bio is longer than {MASTODON_NOTE_LENGTH} characters")));
        }
        owner.note = note;
    }
    if site.is_gotosocial() && call.is_json() && call.params.0.get("fields_attributes").is_some_and(Value::is_array) {
        return Err(Refusal::invalid("in JSON, fields_attributes must be an object with numbered keys"));
    }
    if let Some(fields) = call.params.groups("fields_attributes") {
        owner.fields = read_fields(site, &fields)?;
    }
    Ok(())
}

/// Mastodon refuses an overlong field, where GoToSocial cuts it short.
fn read_fields(site: &Site, sent: &[Params]) -> Result<Vec<(String, String)>, Refusal> {
    let part = |field: &Params, name| {
        let typed = field.text(name).unwrap_or_default();
        if site.is_mastodon() && typed.chars().count() > FIELD_LENGTH {
            return Err(Refusal::invalid(format!("a field is longer than {FIELD_LENGTH} characters")));
        }
        Ok(text::label(site.dialect, &typed).chars().take(FIELD_LENGTH).collect::<String>())
    };
    let mut fields = Vec::new();
    for field in sent {
        let (name, value) = (part(field, "name")?, part(field, "value")?);
        // GoToSocial drops a row that lacks either half.
        if !name.is_empty() && (site.is_mastodon() || !value.is_empty()) {
            fields.push((name, value));
        }
    }
    if fields.len() > site.limits.profile_fields {
        return Err(Refusal::invalid(format!("a profile takes at most {} fields", site.limits.profile_fields)));
    }
    Ok(fields)
}

fn read_settings(site: &Site, params: &Params, owner: &mut Owner) -> Result<(), Refusal> {
    owner.locked = params.flag("locked").unwrap_or(owner.locked);
    owner.bot = params.flag("bot").unwrap_or(owner.bot);
    owner.discoverable = params.flag("discoverable").unwrap_or(owner.discoverable);
    if site.is_mastodon() {
        owner.indexable = params.flag("indexable").unwrap_or(owner.indexable);
    }
    let source = params.group("source").unwrap_or_default();
    if let Some(privacy) = source.text("privacy") {
        owner.privacy = Visibility::parse(&privacy).ok_or_else(|| Refusal::invalid("unknown default visibility"))?;
    }
    owner.sensitive = source.flag("sensitive").unwrap_or(owner.sensitive);
    if let Some(language) = source.filled("language") {
        owner.language = language;
    }
    Ok(())
}

/// The picture that `slot` should hold afterwards, if any.
fn read_picture(world: &mut World, call: &Call, slot: &str, current: Option<Id>) -> Result<Option<Media>, Refusal> {
    let mut picture = match call.uploads.get(slot) {
        Some(bytes) => {
            let file = media::inspect(&world.site, bytes)?;
            if !file.is_image() || (world.site.is_mastodon() && bytes.len() > MASTODON_PICTURE_BYTES) {
                return Err(Refusal::invalid(format!("the {slot} is not a picture, or is too large")));
            }
            Some(Media { attached: true, ..world.new_media(file, bytes.clone())? })
        }
        None => current.and_then(|id| world.media.get(&id).cloned()),
    };
    if world.site.is_gotosocial()
        && let Some(picture) = &mut picture
        && let Some(description) = call.params.text(&format!("{slot}_description"))
    {
        picture.description = Some(text::strip_tags(&description)).filter(|stored| !stored.is_empty());
    }
    Ok(picture)
}

pub fn delete_avatar(world: &mut World, call: &Call) -> Outcome {
    if let Some(id) = world.owner.edit().avatar.take() {
        world.media.remove(&id);
    }
    show(world, call)
}

pub fn delete_header(world: &mut World, call: &Call) -> Outcome {
    if let Some(id) = world.owner.edit().header.take() {
        world.media.remove(&id);
    }
    show(world, call)
}
