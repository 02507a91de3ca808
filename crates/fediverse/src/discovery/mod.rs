//! Finds the server, and the account on it, behind an address.
//!
//! The actor document is asked for, since LOLA is advertised there, but nothing else depends on
//! it: GoToSocial, and Mastodon in secure mode, refuse an unsigned request for it.

mod finder;
mod portability;

use std::collections::BTreeSet;

use rehome_messages::phrase;
use rehome_model::activity_streams::{self, Actor, on_the_web};
use rehome_model::{Handle, ascii_host};
use serde_json::Value;
use url::Url;

pub(crate) use self::finder::Finder;
use self::finder::{Software, WebFinger, origin_of};
use self::portability::{Clues, page_on_actor};
use crate::http::authority;
use crate::mastodon::{Api, Instance};
use crate::server::at;
use crate::{Address, Client, Dialect, Error, OAuthEndpoints, Result, Server, Session, emissary};

const LOOKS: usize = 4;

/// What discovery found.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Found {
    /// The server.
    pub server: Server,
    /// The account's handle as its server spells it, unless only a server was asked for.
    pub handle: Option<Handle>,
    /// Its display name, where the server tells strangers.
    pub name: Option<String>,
    /// Its avatar's address, where the server tells strangers.
    pub avatar_url: Option<String>,
}

/// What strangers can learn of the account at an address.
#[derive(Default)]
struct Account {
    finger: Option<WebFinger>,
    /// Null if the server shows none.
    actor: Value,
    actor_id: Option<Url>,
}

/// Finds what is behind an address that the person typed. Sends no token, and writes nothing.
pub async fn discover(client: &Client, address: &Address) -> Result<Found> {
    discover_trusting(client, address, address.origin.host_str().map(str::to_owned).into_iter().collect()).await
}

/// Finds the account that a sign-in to `server` turned out to be for. The person did not type
/// this address, so it gains no trust.
pub async fn discover_actor(client: &Client, server: &Server, actor: &Url) -> Result<Found> {
    let origin = origin_of(actor).ok_or_else(|| Error::NotAServer { host: authority(actor) })?;
    let address = Address { origin, handle: None, page: Some(actor.clone()) };
    let found = discover_trusting(client, &address, server.typed_hosts.clone()).await?;
    Ok(Found { server: found.server.for_actor(actor), ..found })
}

/// An account's ActivityPub id, by WebFinger.
pub(crate) async fn actor_id(client: &Client, server: &Server, handle: &Handle) -> Result<Url> {
    let finger = Finder::new(client).account(&server.origin, handle).await?;
    finger
        .and_then(|it| it.link("self"))
        .ok_or(Error::NoSuchAccount { host: server.host(), handle: handle.to_string() })
}

/// A proxy's passing 404 for one document would misjudge the server for the whole move. So a look
/// that met such a page counts only once another agrees with it.
async fn discover_trusting(client: &Client, address: &Address, typed_hosts: BTreeSet<String>) -> Result<Found> {
    let client = client.trusting(&typed_hosts);
    let mut earlier = None;
    for _ in 0..LOOKS {
        let finder = Finder::new(&client);
        let found =
            match (Box::pin(look(&client, &finder, address, typed_hosts.clone())).await, finder.doubtful_status()) {
                (Err(Error::NotAServer { host }), Some(status @ 403)) => {
                    return Err(Error::Intercepted { host, status });
                }
                (found, None) => return found,
                (found, Some(_)) => found?,
            };
        // A LOLA server has such pages of its own, and may count each request.
        let is_complete_lola = found.server.dialect == Dialect::Lola && found.server.actor().is_some();
        if is_complete_lola || earlier.as_ref() == Some(&found) {
            return Ok(found);
        }
        earlier = Some(found);
    }
    Err(Error::Garbled { host: authority(&address.origin), reason: phrase!("it keeps changing").to_owned() })
}

async fn look(client: &Client, finder: &Finder<'_>, address: &Address, typed_hosts: BTreeSet<String>) -> Result<Found> {
    let account = find_account(finder, address).await?;
    let start = account.actor_id.as_ref().and_then(origin_of).unwrap_or_else(|| address.origin.clone());
    let (origin, software) = match finder.software(&start).await? {
        Some((origin, software)) => (origin, Some(software)),
        None if !account.actor.is_null() => (start, None),
        None => match finder.delegate(&start).await? {
            Some(origin) => (origin.clone(), finder.software(&origin).await?.map(|(_, software)| software)),
            None => (start, None),
        },
    };
    // Every server with the Mastodon API has NodeInfo, and a LOLA server may count each request.
    let is_only_lola = software.is_none() && page_on_actor(&account.actor).is_some();
    let instance = if is_only_lola { None } else { finder.instance(&origin).await? };
    let (dialect, software) = identify(software, instance.as_ref(), &account.actor);
    let metadata = finder.metadata(&origin).await?;
    let oauth = (!matches!(dialect, Dialect::Lola | Dialect::Emissary)).then(|| api_endpoints(&origin, &metadata));
    let clues = Clues {
        origin: &origin,
        metadata: &metadata,
        actor: &account.actor,
        actor_id: account.actor_id.clone().filter(|id| id.origin() == origin.origin()),
        is_emissary: dialect == Dialect::Emissary,
        api: oauth.as_ref(),
    };
    let portability = clues.portability(finder).await?;
    let (name, version) = match software {
        _ if portability.is_some() || oauth.is_some() => {
            software.map_or_else(|| ("A LOLA server".to_owned(), String::new()), |it| (it.name, it.version))
        }
        Some(software) => return Err(Error::Unsupported { host: authority(&origin), software: software.name }),
        None => return Err(Error::NotAServer { host: authority(&origin) }),
    };

    let subject = account.finger.as_ref().and_then(WebFinger::handle);
    let handle_host = (instance.as_ref().and_then(Instance::handle_host))
        .or_else(|| subject.as_ref().map(|handle| handle.host().to_owned()))
        .or_else(|| ascii_host(&authority(&origin)))
        .unwrap_or_default();
    let own_name = Actor::read(&account.actor).filter(|_| oauth.is_none()).map(|actor| actor.handle);
    let typed = address.handle.clone().filter(|_| account.finger.is_some() || account.actor_id.is_none());
    let handle = own_name.or(subject).or(typed).and_then(|handle| Handle::new(handle.user(), &handle_host));
    let server = Server { origin, handle_host, dialect, software: name, version, oauth, portability, typed_hosts };

    let profile = match &handle {
        Some(handle) if server.oauth.is_some() => {
            Api::new(Session::with_token(client, &server, None)).public_profile(handle).await
        }
        _ => (!account.actor.is_null()).then(|| activity_streams::profile(&account.actor, &on_the_web)),
    };
    let avatar_url = (profile.as_ref().and_then(|profile| profile.picture_url(0)).map(str::to_owned))
        .or_else(|| account.finger?.link("http://webfinger.net/rel/avatar").map(String::from));
    Ok(Found { server, handle, name: profile.map(|profile| profile.name), avatar_url })
}

async fn find_account(finder: &Finder<'_>, address: &Address) -> Result<Account> {
    if let Some(page) = &address.page
        && let Some(actor) = finder.actor(page).await?
        && let Some(Actor { id, handle, .. }) = Actor::read(&actor)
    {
        // Only for the handle's domain. A LOLA server need not have WebFinger.
        let finger = finder.account_here(&address.origin, &handle).await?;
        return Ok(Account { finger, actor, actor_id: id.parse().ok() });
    }
    let Some(handle) = &address.handle else { return Ok(Account::default()) };
    let finger = match finder.account(&address.origin, handle).await {
        // A hidden Emissary profile shows nothing until its owner signs in.
        Err(Error::NoSuchAccount { .. }) if emissary::is_id(handle.user()) && address.page.is_some() => {
            let actor_id = Some(at(&address.origin, &format!("/@{}", handle.user())));
            return Ok(Account { actor_id, ..Account::default() });
        }
        finger => finger?,
    };
    let actor_id = finger.as_ref().and_then(|finger| finger.link("self"));
    let actor = match &actor_id {
        Some(id) => finder.actor(id).await?.unwrap_or_default(),
        None => Value::Null,
    };
    Ok(Account { finger, actor_id: actor["id"].as_str().and_then(|id| id.parse().ok()).or(actor_id), actor })
}

/// A server without the Mastodon API is taken for a LOLA server until its sign-in is looked for.
fn identify(software: Option<Software>, instance: Option<&Instance>, actor: &Value) -> (Dialect, Option<Software>) {
    let named = |name: &str, version: &str| Some(Software { name: name.to_owned(), version: version.to_owned() });
    let (name, version) = software.as_ref().map_or(("", ""), |it| (it.name.as_str(), it.version.as_str()));
    let mut letters = name.chars().take(40);
    let capitalised: String = letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
    match (name.to_lowercase().as_str(), instance) {
        ("gotosocial", _) => (Dialect::GoToSocial, named("GoToSocial", version)),
        ("mastodon" | "hometown", _) => (Dialect::Mastodon, named(&capitalised, version)),
        (name, _) if name == "emissary" || emissary::has_export(actor) => {
            (Dialect::Emissary, named("Emissary", version))
        }
        ("", Some(instance)) => (Dialect::MastodonLike, named("A Mastodon-like server", &instance.version)),
        ("", None) => (Dialect::Lola, None),
        (_, Some(_)) => (Dialect::MastodonLike, named(&capitalised, version)),
        (_, None) => (Dialect::Lola, named(&capitalised, version)),
    }
}

fn api_endpoints(origin: &Url, metadata: &Value) -> OAuthEndpoints {
    // A code or token goes only to the origin that it is for, whatever the metadata says.
    let endpoint = |key: &str, usual: &str| {
        let listed = metadata[key].as_str().and_then(|url| url.parse::<Url>().ok());
        listed.filter(|url| url.origin() == origin.origin()).unwrap_or_else(|| at(origin, usual))
    };
    OAuthEndpoints {
        register: endpoint("app_registration_endpoint", "/api/v1/apps"),
        authorize: endpoint("authorization_endpoint", "/oauth/authorize"),
        token: endpoint("token_endpoint", "/oauth/token"),
        revoke: endpoint("revocation_endpoint", "/oauth/revoke"),
    }
}
