//! Takes secrets out of a record before it can reach the disk.

use serde_json::Value;

/// Parts of the names of fields that hold a secret, in lower case and without punctuation.
/// Emissary exports a password hash, a reset code, feeds' secrets and email addresses.
const SECRET_WORDS: [&str; 9] =
    ["password", "secret", "authcode", "privatekey", "apikey", "accesstoken", "refreshtoken", "emailaddress", "vault"];

/// The record less every field, at any depth, whose name says that it is secret.
pub(super) fn without_secrets(mut record: Value) -> Value {
    scrub(&mut record);
    record
}

fn scrub(value: &mut Value) {
    match value {
        Value::Array(values) => values.iter_mut().for_each(scrub),
        Value::Object(fields) => {
            // Emissary's subscribers and followers by email are known by their addresses.
            let is_by_email =
                ["IdentifierType", "Method"].iter().any(|key| fields.get(*key).is_some_and(|it| it == "EMAIL"));
            let holds_address = |key: &str| is_by_email && ["IdentifierValue", "Actor"].contains(&key);
            fields.retain(|key, _| !is_secret(key) && !holds_address(key));
            fields.values_mut().for_each(scrub);
        }
        _ => {}
    }
}

fn is_secret(key: &str) -> bool {
    let name: String = key.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect();
    name == "email" || SECRET_WORDS.iter().any(|word| name.contains(word))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    #[test]
    fn secrets_go_at_any_depth_and_in_any_spelling_and_the_rest_stays() {
        let record = json!({
            "Token": "a-slug", "Password": "x", "PasswordReset": { "AuthCode": "x" }, "app:client_secret": "x",
            "Links": [{ "Name": "Bo", "EmailAddress": "x" }], "publicKey": { "privateKeyPem": "x" },
            "Buyer": { "IdentifierType": "EMAIL", "IdentifierValue": "x" },
            "Member": { "IdentifierType": "ACTIVITYPUB", "IdentifierValue": "https://a.example/bo" },
        });
        let wanted = json!({
            "Token": "a-slug", "Links": [{ "Name": "Bo" }], "publicKey": {}, "Buyer": { "IdentifierType": "EMAIL" },
            "Member": { "IdentifierType": "ACTIVITYPUB", "IdentifierValue": "https://a.example/bo" },
        });
        assert_eq!(super::without_secrets(record), wanted);
    }
}
