//! The row that names the columns.

use rehome_model::ListKind;

use super::cell::is_among;
use super::evidence::{ACCOUNT_KINDS, POST_KINDS};
use super::rows::Row;

/// What a column is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Account,
    Domain,
    Post,
    /// An address of any sort.
    Address,
    /// Looks like handles, but is not.
    Email,
    Title,
    Boosts,
    Notify,
    Languages,
    HideNotifications,
    /// In the lists of domain blocks that administrators share.
    Severity,
}

/// Names as their letters in lower case. The first for each role is the one that servers write.
const NAMES: [(Role, &str); 11] = [
    (Role::Account, "accountaddress account accounts acct handle handles user username webfinger profile profileurl"),
    (Role::Domain, "domain domains server instance host"),
    (Role::Post, "uri post posturl status"),
    (Role::Address, "address url link"),
    (Role::Email, "email emailaddress mail"),
    (Role::Title, "listname list listtitle"),
    (Role::Boosts, "showboosts showreblogs"),
    (Role::Notify, "notifyonnewposts notify"),
    (Role::Languages, "languages"),
    (Role::HideNotifications, "hidenotifications"),
    (Role::Severity, "severity"),
];
const SERVERS_NAMES: &str = "accountaddress listname showboosts notifyonnewposts hidenotifications";

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Header {
    roles: Vec<(usize, Role)>,
    /// Whether it has a name that only the export of a server would have.
    pub is_a_servers: bool,
}

impl Header {
    /// The header that this row is, if it is one.
    pub fn of(row: &Row) -> Option<Self> {
        let mut header = Self { roles: Vec::new(), is_a_servers: false };
        for (column, text) in
            row.filled().filter(|(_, text)| text.len() <= 40 && !text.contains(['@', '.', ',', ';', '|', '\t']))
        {
            let name: String = text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect();
            if let Some((role, _)) = NAMES.iter().find(|(_, names)| is_among(&name, names)) {
                header.roles.push((column, *role));
                header.is_a_servers |=
                    is_among(&name, SERVERS_NAMES) || text.starts_with('#') && is_among(&name, "domain uri");
            }
        }
        let names_addresses =
            [Role::Account, Role::Domain, Role::Post, Role::Address].into_iter().any(|role| header.has(role));
        ((names_addresses || header.is_a_servers) && !row.has_address()).then_some(header)
    }

    pub fn column(&self, role: Role) -> Option<usize> {
        self.roles.iter().find(|(_, known)| *known == role).map(|(column, _)| *column)
    }

    pub fn role(&self, column: usize) -> Option<Role> {
        self.roles.iter().find(|(known, _)| *known == column).map(|(_, role)| *role)
    }

    pub fn known_columns(&self) -> usize {
        self.roles.len()
    }

    /// What it says that the list may be: one set of kinds for each thing that it says.
    pub fn says(&self) -> Vec<Vec<ListKind>> {
        let mut says = Vec::new();
        if self.has(Role::Boosts) || self.has(Role::Notify) {
            says.push(vec![ListKind::Follows]);
        }
        if self.has(Role::HideNotifications) {
            says.push(vec![ListKind::Mutes]);
        }
        if self.has(Role::Title) && says.is_empty() {
            says.push(vec![ListKind::Lists]);
        }
        if self.has(Role::Account) {
            // Beside a column of posts, it may be their authors that it names.
            let posts = if self.has(Role::Post) || self.has(Role::Address) { POST_KINDS.as_slice() } else { &[] };
            says.push([ACCOUNT_KINDS.as_slice(), &[ListKind::Lists], posts].concat());
        } else if self.roles.first().is_some_and(|(_, role)| *role == Role::Domain) && self.is_a_servers {
            says.push(vec![ListKind::DomainBlocks]);
        } else if self.has(Role::Post) && self.is_a_servers {
            says.push(POST_KINDS.to_vec());
        }
        says
    }

    fn has(&self, role: Role) -> bool {
        self.column(role).is_some()
    }
}
