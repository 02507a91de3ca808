//! Which addresses may be dialled.
//!
//! A host that the person typed may be private. One that a server or a file supplied may not,
//! or a hostile post could make Rehome fetch from the person's own network and publish the result.

use std::collections::BTreeSet;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};

use reqwest::dns::{Addrs, Name, Resolve, Resolving};
use url::{Host, Url};

use crate::{Error, Result};

/// A URL's host, with the port if it has one.
pub(crate) fn authority(url: &Url) -> String {
    let host = url.host_str().unwrap_or_default();
    url.port().map_or_else(|| host.to_owned(), |port| format!("{host}:{port}"))
}

/// Whether a URL names this computer.
pub(crate) fn is_loopback(url: &Url) -> bool {
    match url.host() {
        Some(Host::Domain(name)) => name == "localhost",
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        None => false,
    }
}

/// Whether what is sent there is hidden from the network.
pub(crate) fn is_secure(url: &Url) -> bool {
    url.scheme() == "https" || (url.scheme() == "http" && is_loopback(url))
}

/// Checks all that can be checked without a lookup, and returns whether the host was typed.
pub(super) fn vet(url: &Url, typed_hosts: &BTreeSet<String>) -> Result<bool> {
    if !is_secure(url) {
        return Err(Error::NotHttps { host: authority(url) });
    }
    let typed = url.host_str().is_some_and(|host| typed_hosts.contains(host));
    let private = match url.host() {
        Some(Host::Ipv4(address)) => !is_public(address.into()),
        Some(Host::Ipv6(address)) => !is_public(address.into()),
        _ => is_loopback(url),
    };
    if private && !typed { Err(Error::PrivateAddress { host: authority(url) }) } else { Ok(typed) }
}

fn is_public(address: IpAddr) -> bool {
    match address {
        IpAddr::V4(address) => is_public_v4(address),
        IpAddr::V6(address) => is_public_v6(address),
    }
}

fn is_public_v4(address: Ipv4Addr) -> bool {
    let reserved = matches!(
        address.octets(),
        [0 | 224.., ..] // this network; multicast and beyond
            | [100, 64..=127, ..] // carrier-grade NAT
            | [192, 0, 0, _] // protocol assignments
            | [198, 18..=19, ..] // benchmarking
    );
    !(reserved
        || address.is_private()
        || address.is_loopback()
        || address.is_link_local()
        || address.is_documentation())
}

fn is_public_v6(address: Ipv6Addr) -> bool {
    let embedded = |high: u16, low: u16| is_public_v4(Ipv4Addr::from((u32::from(high) << 16) | u32::from(low)));
    match address.segments() {
        // Mapped, NAT64 and 6to4 addresses lead to the IPv4 address inside them.
        [0, 0, 0, 0, 0, 0xffff, high, low] | [0x64, 0xff9b, 0, 0, 0, 0, high, low] | [0x2002, high, low, ..] => {
            embedded(high, low)
        }
        [0x2001, 0 | 0xdb8, ..] => false, // Teredo; documentation
        [first, ..] => (0x2000..=0x3fff).contains(&first),
    }
}

/// Why a name gave no address to dial.
#[derive(Debug, thiserror::Error)]
pub(super) enum Lookup {
    #[error("the address is private")]
    Private,
    #[error("the name was not found")]
    Failed(#[from] std::io::Error),
}

/// The system's resolver, with failures that can be told from other errors.
#[derive(Debug, Clone, Copy)]
pub(super) enum Resolver {
    AnyAddress,
    PublicOnly,
}

impl Resolve for Resolver {
    fn resolve(&self, name: Name) -> Resolving {
        let resolver = *self;
        Box::pin(async move {
            let found = tokio::net::lookup_host((name.as_str(), 0)).await.map_err(Lookup::Failed)?;
            let allowed = match resolver {
                Self::AnyAddress => found.collect(),
                Self::PublicOnly => only_public(found)?,
            };
            Ok(Box::new(allowed.into_iter()) as Addrs)
        })
    }
}

fn only_public(found: impl Iterator<Item = SocketAddr>) -> std::result::Result<Vec<SocketAddr>, Lookup> {
    let public: Vec<_> = found.filter(|address| is_public(address.ip())).collect();
    if public.is_empty() { Err(Lookup::Private) } else { Ok(public) }
}

#[cfg(test)]
mod tests {
    //! These only judge addresses. Nothing is dialled.

    use super::*;

    fn judge(url: &str, typed: &[&str]) -> Result<bool> {
        vet(&url.parse().unwrap(), &typed.iter().map(|host| (*host).to_owned()).collect())
    }

    #[test]
    fn a_supplied_address_may_not_be_private_however_it_is_spelled() {
        for host in [
            "127.0.0.1",
            "2130706433",
            "0x7f.1",
            "localhost",
            "0.0.0.0",
            "10.0.0.1",
            "172.16.0.1",
            "192.168.1.1",
            "169.254.1.1",
            "100.64.0.1",
            "[::1]",
            "[::]",
            "[fe80::1]",
            "[fd00::1]",
            "[::ffff:10.0.0.1]",
            "[64:ff9b::a00:1]",
            "[2002:a00:1::]",
        ] {
            assert!(matches!(judge(&format!("https://{host}/"), &[]), Err(Error::PrivateAddress { .. })), "{host}");
        }
    }

    #[test]
    fn a_supplied_name_keeps_only_its_public_addresses() {
        let [private, mapped, public] =
            ["10.0.0.1:0", "[::ffff:127.0.0.1]:0", "1.2.3.4:0"].map(|it| it.parse().unwrap());
        assert_eq!(only_public([private, public, mapped].into_iter()).unwrap(), [public]);
        assert!(only_public([private, mapped].into_iter()).is_err());
    }

    #[test]
    fn typing_one_host_vouches_for_no_other() {
        for url in ["https://files.home.example/", "https://home.example.b.example/", "https://home.example@b.example/"]
        {
            assert!(matches!(judge(url, &["home.example"]), Ok(false)), "{url}");
        }
        assert!(matches!(judge("https://192.168.1.10/", &["192.168.1.1"]), Err(Error::PrivateAddress { .. })));
    }

    #[test]
    fn public_addresses_pass() {
        for host in ["town.example", "1.2.3.4", "[2600::1]", "[64:ff9b::102:304]"] {
            assert!(matches!(judge(&format!("https://{host}/"), &[]), Ok(false)), "{host}");
        }
    }

    #[test]
    fn a_typed_host_may_be_private_on_any_port_but_http_needs_loopback() {
        assert!(matches!(judge("https://192.168.1.1:8443/", &["192.168.1.1"]), Ok(true)));
        assert!(matches!(judge("http://127.0.0.1:9/", &["127.0.0.1"]), Ok(true)));
        assert!(matches!(judge("http://192.168.1.1/", &["192.168.1.1"]), Err(Error::NotHttps { .. })));
        assert!(matches!(judge("file:///notes.txt", &[]), Err(Error::NotHttps { .. })));
    }
}
