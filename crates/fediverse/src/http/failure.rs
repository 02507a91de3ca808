//! Says why a connection failed, in words that need no knowledge of networks.

use std::error::Error as StdError;
use std::io::{self, ErrorKind};

use rehome_messages::phrase;
use rustls::CertificateError;

use super::guard::Lookup;
use crate::Error;

type Cause = dyn StdError + 'static;

pub(super) fn transport_error(host: &str, error: &reqwest::Error) -> Error {
    let (host, cause) = (host.to_owned(), explain(error));
    if causes(error).any(|cause| matches!(cause.downcast_ref(), Some(Lookup::Private))) {
        Error::PrivateAddress { host }
    } else if error.is_connect() {
        Error::Unreachable { host, cause }
    } else if error.is_builder() {
        Error::Setup(cause)
    } else {
        Error::Interrupted { host, cause }
    }
}

/// A common cause in plain words, and any other in the system's own.
pub(super) fn explain(error: &reqwest::Error) -> String {
    // reqwest's own message is no help, and may hold a query string.
    let innermost = causes(error).skip(1).last().map(ToString::to_string);
    tracing::debug!(cause = innermost, "connection failed");
    let plain = plain_words(error).or_else(|| error.is_timeout().then(|| phrase!("no answer in time")));
    plain.map(str::to_owned).or(innermost).unwrap_or_else(|| phrase!("no cause given").to_owned())
}

fn plain_words(error: &Cause) -> Option<&'static str> {
    causes(error).find_map(|cause| {
        if let Some(Lookup::Failed(_)) = cause.downcast_ref() {
            return Some(phrase!("no server with that name was found"));
        }
        cause.downcast_ref().map(of_encryption).or_else(|| cause.downcast_ref().and_then(of_socket))
    })
}

fn of_encryption(error: &rustls::Error) -> &'static str {
    use CertificateError::{Expired, ExpiredContext, NotValidYet, NotValidYetContext};
    match error {
        rustls::Error::InvalidCertificate(
            Expired | ExpiredContext { .. } | NotValidYet | NotValidYetContext { .. },
        ) => {
            phrase!("its security certificate is out of date, or this computer's clock is wrong")
        }
        rustls::Error::InvalidCertificate(_) => phrase!("its security certificate cannot be trusted"),
        _ => phrase!("it offers no secure connection that Rehome can use"),
    }
}

fn of_socket(error: &io::Error) -> Option<&'static str> {
    match error.kind() {
        ErrorKind::ConnectionRefused => Some(phrase!("it is not taking connections")),
        ErrorKind::NetworkDown | ErrorKind::NetworkUnreachable | ErrorKind::HostUnreachable => {
            Some(phrase!("this computer's network does not lead there"))
        }
        ErrorKind::ConnectionReset
        | ErrorKind::ConnectionAborted
        | ErrorKind::BrokenPipe
        | ErrorKind::UnexpectedEof => Some(phrase!("the server hung up")),
        _ => None,
    }
}

/// An error and all that led to it. `source` would skip an error that an `io::Error` holds.
fn causes(error: &Cause) -> impl Iterator<Item = &Cause> {
    std::iter::successors(Some(error), |&cause| match cause.downcast_ref::<io::Error>() {
        Some(wrapper) => wrapper.get_ref().map(|held| held as &Cause),
        None => cause.source(),
    })
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::Client;

    /// `vet` refuses this name before any lookup, so only a direct request reaches the resolver.
    #[tokio::test]
    async fn a_name_that_leads_to_a_private_address_is_refused_as_such() {
        let own = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://localhost:{}/", own.local_addr().unwrap().port());
        let stall = Duration::from_secs(30);
        let error = Client::new(stall).unwrap().shared.guarded.get(url).timeout(stall).send().await.unwrap_err();
        assert!(matches!(transport_error("localhost", &error), Error::PrivateAddress { .. }), "{error:?}");
    }

    #[test]
    fn common_causes_are_found_however_deeply_they_are_wrapped() {
        let certificate = |fault| io::Error::other(rustls::Error::InvalidCertificate(fault));
        for (error, wanted) in [
            (io::Error::other(Lookup::Failed(ErrorKind::NetworkDown.into())), "with that name"),
            (certificate(CertificateError::Expired), "clock"),
            (certificate(CertificateError::UnknownIssuer), "cannot be trusted"),
            (ErrorKind::NetworkUnreachable.into(), "network"),
            (ErrorKind::ConnectionReset.into(), "hung up"),
        ] {
            let said = plain_words(&io::Error::other(error));
            assert!(said.is_some_and(|it| it.contains(wanted)), "{said:?}");
        }
        assert_eq!(plain_words(&io::Error::other("something rare")), None);
    }
}
