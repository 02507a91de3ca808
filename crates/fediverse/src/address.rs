//! Reads an address as people paste it.

use rehome_messages::phrase;
use rehome_model::Handle;
use rehome_model::text::is_invisible;
use url::Url;

use crate::http::{authority, is_loopback};
use crate::{Error, Result};

/// A handle, a profile page or a server.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Address {
    /// Where to start looking. For a handle this may be a domain that only points to the server.
    pub origin: Url,
    /// The account, unless the address names only a server.
    pub handle: Option<Handle>,
    /// The page that was pasted, which on a LOLA server may be all that names the account.
    pub page: Option<Url>,
}

impl Address {
    /// Reads what was typed, forgiving spaces, capitals, a leading `@` and the marks that come
    /// along when text is copied from a page or a sentence.
    pub fn parse(typed: &str) -> Result<Self> {
        let text: String =
            typed.replace('＠', "@").chars().filter(|c| !c.is_whitespace() && !is_invisible(*c)).collect();
        let text = text.trim_matches(|c| "<>\"'“”‘’(),;".contains(c));
        let text = text.strip_prefix("acct:").unwrap_or(text);
        let address =
            if text.contains('/') || !text.contains('@') { Self::from_url(text) } else { Self::from_handle(text) };
        let address = address.ok_or_else(|| {
            Error::BadAddress(
                phrase!(
                    "That is not a full address. Type your handle, like @name@example.social, \
                 or paste the address of your profile page."
                )
                .to_owned(),
            )
        })?;
        if address.origin.scheme() == "http" && !is_loopback(&address.origin) {
            return Err(Error::NotHttps { host: authority(&address.origin) });
        }
        Ok(address)
    }

    fn from_handle(text: &str) -> Option<Self> {
        let handle = Handle::parse(text)?;
        Some(Self { origin: without_scheme(handle.host())?, handle: Some(handle), page: None })
    }

    fn from_url(text: &str) -> Option<Self> {
        let url = if text.contains("://") { Url::parse(text).ok()? } else { without_scheme(text)? };
        if !matches!(url.scheme(), "http" | "https") || !url.username().is_empty() || url.password().is_some() {
            return None;
        }
        let host = rehome_model::ascii_host(&authority(&url))?;
        let origin = Url::parse(&format!("{}://{host}", url.scheme())).ok()?;
        let path = url.path().replace("%40", "@");
        let segments: Vec<&str> = path.split('/').filter(|segment| !segment.is_empty()).collect();
        let name = match segments.as_slice() {
            ["users", name, ..] => Some(*name),
            _ => segments.iter().take(2).find_map(|segment| segment.strip_prefix('@')),
        };
        let page = (!segments.is_empty() || url.query().is_some())
            .then(|| origin.join(&url[url::Position::BeforePath..url::Position::AfterQuery]).ok())
            .flatten();
        let page = page.filter(|page| page.origin() == origin.origin());
        match name {
            // One server's view of a profile that lives on another.
            Some(name) if name.contains('@') => Self::from_handle(name),
            Some(name) => Some(Self { origin, handle: Some(Handle::new(name, &host)?), page }),
            None => Some(Self { origin, handle: None, page }),
        }
    }
}

/// Supplies the scheme: http for this computer, and https for anything else.
fn without_scheme(text: &str) -> Option<Url> {
    let url = Url::parse(&format!("https://{text}")).ok()?;
    if is_loopback(&url) {
        return Url::parse(&format!("http://{text}")).ok();
    }
    // A single word is far more likely a forgotten domain than a host on the local network.
    url.domain().is_none_or(|domain| domain.contains('.')).then_some(url)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn read(typed: &str) -> (String, Option<String>) {
        let address = Address::parse(typed).unwrap();
        (address.origin.into(), address.handle.map(|handle| handle.to_string()))
    }

    #[test]
    fn every_way_of_pasting_one_account_reads_the_same() {
        for typed in [
            "ann@xn--bcher-kva.example",
            "  @Ann@Bücher.Example\n",
            "@ann @bücher.example.",
            "\u{202a}＠ann＠bücher.example\u{202c}",
            "acct:ann@bücher.example",
            "<https://BÜCHER.example/@Ann/>",
            "bücher.example/@ann",
            "https://bücher.example/users/ann",
            "https://bücher.example/web/@ann/1099?x=1#y",
            "https://elsewhere.example/@ann@xn--bcher-kva.example",
        ] {
            let wanted = ("https://xn--bcher-kva.example/".to_owned(), Some("ann@xn--bcher-kva.example".to_owned()));
            assert_eq!(read(typed), wanted, "{typed}");
        }
    }

    #[test]
    fn a_bare_domain_names_only_a_server() {
        assert_eq!(read(" Town.Example "), ("https://town.example/".to_owned(), None));
        assert_eq!(read("https://town.example/home"), ("https://town.example/".to_owned(), None));
    }

    #[test]
    fn plain_http_is_for_this_computer_only() {
        assert_eq!(read("@ann@127.0.0.1:8080").0, "http://127.0.0.1:8080/");
        assert_eq!(read("localhost:8080").0, "http://localhost:8080/");
        assert!(matches!(Address::parse("http://town.example"), Err(Error::NotHttps { .. })));
    }

    #[test]
    fn half_an_address_is_refused() {
        for typed in ["", "ann", "@ann", "ann@", "ann@town", "ftp://town.example", "https://ann:pw@town.example"] {
            assert!(matches!(Address::parse(typed), Err(Error::BadAddress(_))), "{typed}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn whatever_is_accepted_is_a_bare_safe_origin(typed in "(https?://|@| )?[a-zé@./:%#?\\[\\]0-9 -]{0,24}") {
            if let Ok(Address { origin, .. }) = Address::parse(&typed) {
                prop_assert!(origin.scheme() == "https" || is_loopback(&origin));
                prop_assert_eq!((origin.path(), origin.query(), origin.username()), ("/", None, ""));
            }
        }
    }
}
