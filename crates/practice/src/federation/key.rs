//! RSA keys.

use std::sync::LazyLock;

use rsa::pkcs8::{DecodePrivateKey, DecodePublicKey, EncodePrivateKey, EncodePublicKey, LineEnding};
use rsa::sha2::Sha256;
use rsa::{PrivateKey, PublicKey};
use serde::{Deserialize, Serialize};

use crate::error::Error;

const BITS: usize = 2048;

/// Finding primes takes longer than most tests do, so it is done once, and only when needed.
static KEY_OF_THIS_PROCESS: LazyLock<Result<Key, String>> =
    LazyLock::new(|| Key::generate().map_err(|error| error.to_string()));

#[derive(Clone, Serialize, Deserialize)]
pub struct Key {
    private_pem: String,
    pub public_pem: String,
}

impl Key {
    pub fn of_this_process() -> Result<Self, Error> {
        KEY_OF_THIS_PROCESS.clone().map_err(Error::Key)
    }

    fn generate() -> Result<Self, Box<dyn std::error::Error>> {
        let key = PrivateKey::new(&mut rand::rng(), BITS)?;
        Ok(Self {
            private_pem: key.to_pkcs8_pem(LineEnding::LF)?.to_string(),
            public_pem: key.to_public_key().to_public_key_pem(LineEnding::LF)?,
        })
    }

    pub fn sign(&self, text: &str) -> Result<Vec<u8>, Error> {
        let key = PrivateKey::from_pkcs8_pem(&self.private_pem).map_err(|error| Error::Key(error.to_string()))?;
        key.pkcs1v15_sign::<Sha256>(text.as_bytes()).map_err(|error| Error::Key(error.to_string()))
    }
}

/// An actor's `publicKey`.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct PublishedKey {
    pub id: String,
    pub owner: String,
    pub public_key_pem: String,
}

impl PublishedKey {
    pub fn has_signed(&self, text: &str, signature: &[u8]) -> bool {
        let key = PublicKey::from_public_key_pem(&self.public_key_pem);
        key.is_ok_and(|key| key.pkcs1v15_verify::<Sha256>(text.as_bytes(), signature).is_ok())
    }
}
