//! What the browser brings back from a server's consent page.

use rehome_messages::phrase;
use rehome_model::text::shorten;
use url::{Url, form_urlencoded};

use crate::Secret;

/// The end of a visit to a consent page.
#[derive(Debug)]
pub struct Callback {
    /// Names the sign-in that it answers.
    pub state: Secret,
    /// The server's answer.
    pub answer: Answer,
}

/// A server's answer to a request for sign-in.
#[derive(Debug)]
pub enum Answer {
    /// The person said yes.
    Approved(Approval),
    /// The person said no.
    Declined,
    /// The server could not do it, for this reason.
    Failed(String),
}

/// What an approval carries. Only the part that the sign-in asked for is ever used.
#[derive(Debug)]
pub struct Approval {
    pub(super) code: Option<Secret>,
    pub(super) token: Option<Secret>,
    pub(super) expires_in: Option<u64>,
    /// LOLA's `activitypub_actor`: the one account that access is granted to.
    pub(super) actor: Option<String>,
    /// The server that says it gave this approval (RFC 9207).
    pub(super) issuer: Option<String>,
}

impl Callback {
    /// Reads a callback's query and fragment. `None` if it has no `state`, and so belongs to no sign-in.
    pub fn parse(url: &Url) -> Option<Self> {
        let pairs = url.query_pairs().chain(form_urlencoded::parse(url.fragment().unwrap_or_default().as_bytes()));
        let pairs: Vec<_> = pairs.filter(|(_, value)| !value.is_empty()).collect();
        let value = |name: &str| pairs.iter().find(|(key, _)| key == name).map(|(_, value)| value.to_string());
        let approval = Approval {
            code: value("code").map(Secret::new),
            token: value("access_token").map(Secret::new),
            expires_in: value("expires_in").and_then(|seconds| seconds.parse().ok()),
            actor: value("activitypub_actor"),
            issuer: value("iss"),
        };
        let answer = match value("error") {
            Some(error) if error == "access_denied" => Answer::Declined,
            Some(error) => Answer::Failed(shorten(&value("error_description").unwrap_or(error), 200)),
            None if approval.code.is_none() && approval.token.is_none() => {
                Answer::Failed(phrase!("it sent no code").to_owned())
            }
            None => Answer::Approved(approval),
        };
        Some(Self { state: Secret::new(value("state")?), answer })
    }
}
