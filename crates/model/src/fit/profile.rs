//! Fits the old profile to the new account, around what the person already filled in there.

use rehome_messages::phrase;

use crate::text::{guard_against_tag_stripping, shorten};
use crate::{Capabilities, Note, NoteCode, Profile, ProfileChoice, ProfileField, ProfileSetting, RemoteAccount};

/// The changes to make to the new profile.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct FittedProfile {
    /// The parts to set, other than pictures and the lock.
    pub settings: Vec<ProfileSetting>,
    /// The pictures to set, by their position: 0 for the avatar, 1 for the header.
    pub pictures: Vec<usize>,
    /// How the result will differ from the old profile.
    pub notes: Vec<Note>,
}

/// What to change so that `new` looks like `old`, as far as `choice` and the limits allow.
pub fn fit_profile(
    old: &Profile,
    new: &RemoteAccount,
    destination: &Capabilities,
    choice: ProfileChoice,
) -> FittedProfile {
    let mut fitted = FittedProfile::default();
    if choice == ProfileChoice::Skip {
        return fitted;
    }
    let (limits, current) = (&destination.profile, &new.profile);
    let mut shortened = old.fields.len() > limits.fields;
    let mut fit = |text: &str, limit: usize, stripped: bool| {
        let text = if stripped { guard_against_tag_stripping(text) } else { text.to_owned() };
        shortened |= text.chars().count() > limit;
        shorten(&text, limit)
    };
    let name = fit(&old.name, limits.name_characters, destination.strips_tags);
    let bio = fit(&old.bio, limits.bio_characters, false);
    let mut fit_field = |text: &str| fit(text, limits.field_characters, destination.strips_tags);
    let fields = (old.fields.iter().take(limits.fields))
        .map(|field| ProfileField { name: fit_field(&field.name), value: fit_field(&field.value) })
        .collect();

    // GoToSocial starts an account with its username as its display name.
    let has_name = !current.name.is_empty() && current.name.to_lowercase() != new.handle.user();
    let candidates = [
        (ProfileSetting::Name(name), !old.name.is_empty(), has_name),
        (ProfileSetting::Bio(bio), !old.bio.is_empty(), !current.bio.is_empty()),
        (ProfileSetting::Fields(fields), !old.fields.is_empty(), !current.fields.is_empty()),
        (ProfileSetting::Bot(old.bot), true, current.bot),
        (ProfileSetting::Discoverable(old.discoverable), true, current.discoverable),
    ];
    let mut left_alone = Vec::new();
    let mut may_set = |label: &'static str, filled_in: bool| {
        let allowed = !filled_in || choice == ProfileChoice::Overwrite;
        left_alone.extend((!allowed).then_some(label));
        allowed
    };
    for (setting, old_has_it, filled_in) in candidates {
        if old_has_it && setting != setting.as_in(current) && may_set(setting.words(), filled_in) {
            fitted.settings.push(setting);
        }
    }
    let pictures = [
        (phrase!("profile picture"), &old.avatar, &current.avatar),
        (phrase!("header picture"), &old.header, &current.header),
    ];
    for (position, (label, old, current)) in pictures.into_iter().enumerate() {
        if old.is_some() && may_set(label, current.is_some()) {
            fitted.pictures.push(position);
        }
    }
    if !left_alone.is_empty() {
        fitted.notes.push(Note::with_detail(NoteCode::ProfileKept, left_alone.join(", ")));
    }
    fitted.notes.extend(shortened.then(|| NoteCode::ProfileShortened.into()));
    fitted
}
