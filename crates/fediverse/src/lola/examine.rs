//! Compares what a server advertises for LOLA with what answers, and with the draft of February 2026.
//!
//! It reads the first page of each collection, and never posts.

use rehome_model::activity_streams::{each, has_type, link};
use rehome_model::text::counted;
use serde_json::Value;

use super::listing::Sheet;
use super::offer::{STANDARD, migration_outbox, uses_fep_1580};
use super::reader::Witness;
use super::{Entry, GUIDE_SCOPE, Offer, Reader, SCOPE};
use crate::discovery::Finder;
use crate::{Dialect, Error, NextStep, Portability, Result, emissary};

/// What an examination found.
#[derive(Debug, Clone, Default, PartialEq, Eq, serde::Serialize)]
pub struct Examination {
    /// Whether it had a working token. Without one, much may be hidden.
    pub with_token: bool,
    /// What the server advertises.
    pub features: Vec<Feature>,
    /// Where it departs from the draft.
    pub departures: Vec<String>,
}

/// Something that a server advertises.
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
pub struct Feature {
    /// Its key.
    pub name: String,
    /// Its address or value.
    pub advertised: String,
    /// What it answered, or why it was not asked.
    pub answer: Option<String>,
    /// Whether it answered as it should. Absent if it was not asked.
    pub works: Option<bool>,
}

pub(crate) async fn examine(reader: &Reader) -> Result<Examination> {
    let (server, finder) = (&reader.session.server, Finder::new(&reader.session.client));
    let public = match server.actor() {
        Some(actor) => finder.actor(actor).await?.and_then(Offer::read),
        None => None,
    };
    let mut report = Examination::default();
    let Some(lola) = &server.portability else { return Ok(report) };
    let signed_in = match reader.session.account().await {
        Err(Error::SignInNeeded { .. } | Error::NoAccountNamed { .. }) => None,
        Err(error) if error.next_step() == NextStep::Retry => return Err(error),
        _ => reader.offer().await.inspect_err(|error| report.departures.push(error.to_string())).ok(),
    };
    report.with_token = signed_in.is_some();
    let offer = signed_in.or(public.as_ref());
    report.sign_in(lola, &finder.metadata(&lola.authorize).await?, offer.map(|it| &it.document));
    let Some(offer) = offer else { return Ok(report) };
    report.actor(offer);
    for key in STANDARD.into_iter().chain(offer.own_keys()) {
        if let Some(address) = offer.collection(key).and_then(link) {
            report.collection(reader, key, address).await?;
        }
    }
    if report.with_token && server.dialect != Dialect::Emissary && *reader.witness().await? == Witness::Clock {
        report
            .depart("Nothing is withheld from strangers, so a client cannot tell when its token has stopped working.");
    }
    Ok(report)
}

impl Examination {
    fn sign_in(&mut self, lola: &Portability, metadata: &Value, actor: Option<&Value>) {
        let clients =
            [(lola.client_documents, "client document"), (lola.registration.is_some(), "dynamic registration")];
        let clients: Vec<_> = clients.into_iter().filter(|(has, _)| *has).map(|(_, name)| name).collect();
        self.list("authorize", lola.authorize.as_str(), None);
        self.list("token", lola.token.as_str(), None);
        self.list("revoke", lola.revoke.as_ref().map_or("none", |url| url.as_str()), None);
        self.list("scope", &lola.scope, None);
        self.list(
            "client id",
            &if clients.is_empty() { "by other means".to_owned() } else { clients.join(", ") },
            None,
        );
        if metadata[SCOPE].as_str().is_none() {
            self.depart(&format!("Its OAuth metadata (RFC 8414) does not give the consent page as `{SCOPE}`."));
        }
        if lola.scope.contains(GUIDE_SCOPE) {
            self.depart(&format!("It calls the scope `{GUIDE_SCOPE}`; the draft has `{SCOPE}`."));
        }
        match actor.filter(|actor| actor["endpoints"]["oauthMigrationEndpoint"].is_null()) {
            Some(actor) if actor["accountPortabilityOauth"].is_null() => {
                self.depart("The actor has no `endpoints.oauthMigrationEndpoint`.");
            }
            Some(_) => self
                .depart("The actor has `accountPortabilityOauth` (July 2025) for `endpoints.oauthMigrationEndpoint`."),
            None => {}
        }
    }

    fn actor(&mut self, offer: &Offer) {
        let document = &offer.document;
        self.list("actor", &offer.actor.id, None);
        if let Some((key, address)) = offer.start() {
            self.list(key, address, Some("not tried, since it changes the account"));
        }
        if let Some(address) = offer.endpoint("finishMigration") {
            self.list("finishMigration", address, Some("a page for the person's browser"));
        }
        if uses_fep_1580(document) {
            self.depart("`migration` is FEP-1580's map of old ids, which holds no content.");
        } else if migration_outbox(document).is_some() {
            self.depart("`migration` is the outbox's address (July 2025), not an object of collections.");
        } else if self.with_token && document["migration"]["outbox"].is_null() {
            self.depart("`migration` has no `outbox`, which is required.");
        }
    }

    async fn collection(&mut self, reader: &Reader, key: &str, address: &str) -> Result<()> {
        if key == emissary::PAYMENT_KEYS || !self.with_token {
            let why =
                if self.with_token { "never read, since it holds payment keys" } else { "not tried without a sign-in" };
            self.list(key, address, Some(why));
            return Ok(());
        }
        let first_page = async {
            let root = Sheet::fetch(reader, address, true).await?;
            match root.next.as_ref().filter(|_| root.entries.is_empty()) {
                Some(first) => Ok(Sheet { total: root.total, ..Sheet::fetch(reader, first, false).await? }),
                None => Result::Ok(root),
            }
        };
        let (answer, works) = match first_page.await {
            Ok(sheet) => (self.describe(key, &sheet), true),
            Err(error) if matches!(error.next_step(), NextStep::SignIn | NextStep::Stop) => return Err(error),
            Err(error) => {
                self.depart(&format!("`{key}` is advertised, but does not answer."));
                (error.to_string(), false)
            }
        };
        self.features.push(Feature {
            name: key.to_owned(),
            advertised: address.to_owned(),
            answer: Some(answer),
            works: Some(works),
        });
        Ok(())
    }

    fn describe(&mut self, key: &str, sheet: &Sheet) -> String {
        let entries: Vec<Entry> = sheet.entries.iter().filter_map(|raw| Entry::parse(raw)).collect();
        let listed = sheet.entries.len() as u64;
        if let Some(total) = sheet.total.filter(|total| sheet.next.is_none() && *total != listed) {
            self.depart(&format!("`{key}` lists {listed}, but its `totalItems` is {total}."));
        }
        let is_change = |it: &Value| ["Create", "Update", "Delete"].iter().any(|name| has_type(it, name));
        if key == "content" && entries.iter().any(|entry| is_change(&entry.0)) {
            self.depart("`content` holds Create, Update or Delete activities, which it must not.");
        }
        let objects =
            entries.iter().flat_map(|entry| each(&entry.0["object"]).filter(|_| is_change(&entry.0)).chain([&entry.0]));
        let mut notes = objects.filter(|it| has_type(it, "Note") && matches!(key, "content" | "outbox"));
        if notes.any(|note| note["to"].is_null() && note["cc"].is_null()) {
            self.depart(&format!(
                "Notes in `{key}` have no `to` or `cc`, so their audience is not given in a standard way."
            ));
        }
        let size = match sheet.total {
            Some(total) => counted(total, "item"),
            None if sheet.next.is_some() => format!("{} or more", counted(listed, "item")),
            None => counted(listed, "item"),
        };
        let by_reference = entries.iter().any(|entry| entry.reference().is_some());
        let traits = [(sheet.next.is_some(), ", paged"), (by_reference, ", by reference")];
        traits.into_iter().filter(|(has, _)| *has).fold(size, |all, (_, word)| all + word)
    }

    fn list(&mut self, name: &str, advertised: &str, answer: Option<&str>) {
        let (name, advertised) = (name.to_owned(), advertised.to_owned());
        self.features.push(Feature { name, advertised, answer: answer.map(str::to_owned), works: None });
    }

    fn depart(&mut self, departure: &str) {
        self.departures.push(departure.to_owned());
    }
}
