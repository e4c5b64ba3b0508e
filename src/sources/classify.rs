//! The event type that an action's verb and nouns suggest. In doubt it is `other`.

use std::collections::BTreeMap;

use anyhow::Result;
use foldhash::HashMap;
use serde::Deserialize;

use crate::event::EventType;

pub(super) const VOCABULARY: &str = include_str!("vocabulary.toml");

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Sign {
    Login,
    Logout,
    Verify,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Verb {
    Create,
    Add,
    Read,
    Update,
    Delete,
    Remove,
    Download,
    Query,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Noun {
    Security,
    Factor,
    Permission,
    Member,
    Integration,
    Role,
    Group,
    User,
    Resource,
}

#[derive(Debug)]
pub(super) struct Vocabulary {
    signs: HashMap<String, Sign>,
    verbs: HashMap<String, Verb>,
    nouns: HashMap<String, Noun>,
}

impl Vocabulary {
    pub fn load() -> Result<Self> {
        #[derive(Deserialize)]
        struct Written {
            signs: BTreeMap<Sign, Vec<String>>,
            verbs: BTreeMap<Verb, Vec<String>>,
            nouns: BTreeMap<Noun, Vec<String>>,
        }
        fn by_word<T: Copy>(lists: BTreeMap<T, Vec<String>>) -> HashMap<String, T> {
            lists
                .into_iter()
                .flat_map(|(class, words)| words.into_iter().map(move |w| (w, class)))
                .collect()
        }
        let written: Written = toml::from_str(VOCABULARY)?;
        Ok(Self {
            signs: by_word(written.signs),
            verbs: by_word(written.verbs),
            nouns: by_word(written.nouns),
        })
    }

    pub fn classify(&self, action: &str, resource_by_default: bool) -> EventType {
        let words = split_identifier(action);
        let (signs, verbs) = (find(&words, &self.signs, false), find(&words, &self.verbs, false));
        let nouns = find(&words, &self.nouns, true);
        // `DeleteUser` leads with its verb; `user.list.delete` ends with it.
        // In `ListItemDeleted`, the past tense shows which word is the verb.
        let is_verb = |word: &String| self.verbs.contains_key(word);
        let is_past = |word: &String| is_verb(word) && word.ends_with("ed");
        let leads = words.first().is_some_and(|word| {
            is_verb(word) && !(word == "list" && words.last().is_some_and(is_past))
        });
        match if leads { verbs.first() } else { verbs.last() } {
            Some(&verb) => by_verb(verb, &nouns, resource_by_default && signs.is_empty()),
            None if nouns.contains(&Noun::Factor) && signs.contains(&Sign::Verify) => {
                EventType::MfaVerification
            }
            None if signs.contains(&Sign::Logout) => EventType::AccountLogout,
            None if signs.contains(&Sign::Login) => EventType::AccountLogin,
            None => EventType::Other,
        }
    }
}

fn by_verb(verb: Verb, nouns: &[Noun], resource_by_default: bool) -> EventType {
    use EventType::*;
    let has = |noun| nouns.contains(&noun);
    let (adds, removes) =
        (matches!(verb, Verb::Create | Verb::Add), matches!(verb, Verb::Delete | Verb::Remove));
    let either = |added, removed| if adds { added } else { removed };
    let of = |[created, read, updated, deleted]: [EventType; 4]| match verb {
        Verb::Create | Verb::Add => created,
        Verb::Read | Verb::Query => read,
        Verb::Update => updated,
        Verb::Delete | Verb::Remove => deleted,
        Verb::Download => DownloadResource,
    };
    let links = matches!(verb, Verb::Add | Verb::Remove);
    let person = has(Noun::Member) || links && has(Noun::User);
    match nouns.iter().min() {
        Some(Noun::Security) => of([
            CreateSecurityConfiguration,
            ReadSecurityConfiguration,
            UpdateSecurityConfiguration,
            DeleteSecurityConfiguration,
        ]),
        Some(Noun::Factor) if adds || removes => either(AddEnrollment, RemoveEnrollment),
        Some(Noun::Permission) if adds || removes => either(AddPermission, RemovePermission),
        Some(Noun::Factor | Noun::Permission) => Other,
        _ if (adds || removes) && has(Noun::Role) && (person || links) => {
            either(AddPermission, RemovePermission)
        }
        _ if (adds || removes) && has(Noun::Group) && person => either(AddToGroup, RemoveFromGroup),
        // Somebody joined or left something that is neither a group nor a role.
        _ if person && (has(Noun::Resource) || has(Noun::Integration)) => Other,
        Some(Noun::Member) if has(Noun::Group) => {
            of([AddToGroup, ReadGroup, UpdateGroup, RemoveFromGroup])
        }
        Some(Noun::Member) => Other,
        // `user.file.delete` deletes a file, not a user.
        Some(Noun::Integration | Noun::Role | Noun::Group | Noun::User)
            if nouns.last() == Some(&Noun::Resource) =>
        {
            by_verb(verb, &[Noun::Resource], true)
        }
        Some(Noun::Integration) => {
            of([CreateIntegration, ReadIntegration, UpdateIntegration, DeleteIntegration])
        }
        Some(Noun::Role) => of([CreateRole, ReadRole, UpdateRole, DeleteRole]),
        Some(Noun::Group) => of([CreateGroup, ReadGroup, UpdateGroup, DeleteGroup]),
        Some(Noun::User) => of([CreateUser, ReadUser, UpdateUser, DeleteUser]),
        _ if verb == Verb::Query => QueryResource,
        None if !resource_by_default && verb != Verb::Download => Other,
        _ => of([CreateResource, ReadResource, UpdateResource, DeleteResource]),
    }
}

/// The classes of the words, and pairs of words, that `classes` knows.
fn find<T: Copy>(words: &[String], classes: &HashMap<String, T>, plurals: bool) -> Vec<T> {
    let class = |text: &str| {
        classes.get(text).or_else(|| classes.get(text.strip_suffix('s').filter(|_| plurals)?))
    };
    let at = |position: usize| {
        let pair = words.get(position..position + 2).and_then(|pair| class(&pair.join(" ")));
        pair.or_else(|| class(&words[position])).copied()
    };
    (0..words.len()).filter_map(at).collect()
}

/// `Add-MFADevice_v2` as `add`, `mfa`, `device`, `v2`.
fn split_identifier(text: &str) -> Vec<String> {
    let mut words = Vec::new();
    for run in text
        .split(|character: char| !character.is_ascii_alphanumeric())
        .filter(|run| !run.is_empty())
    {
        let (bytes, mut start) = (run.as_bytes(), 0);
        for at in 1..=bytes.len() {
            let opens_word = || {
                bytes[at].is_ascii_uppercase()
                    && (bytes[at - 1].is_ascii_lowercase()
                        || bytes.get(at + 1).is_some_and(u8::is_ascii_lowercase))
            };
            if at == bytes.len() || opens_word() {
                words.push(run[start..at].to_ascii_lowercase());
                start = at;
            }
        }
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn verbs_and_nouns_give_a_type_or_none() {
        let vocabulary = Vocabulary::load().unwrap();
        for (action, expected) in [
            ("UserLoginFailed", "account_login"),
            ("user.signed_out", "account_logout"),
            ("mfa.challenge", "mfa_verification"),
            ("DeleteMFADevice", "remove_enrollment"),
            ("ADD_GROUP_MEMBER", "add_to_group"),
            ("Remove member from role.", "remove_permission"),
            ("password_policy.update", "update_security_configuration"),
            ("user.file.delete", "delete_resource"),
            ("ListUsers", "read_user"),
            ("ListItemDeleted", "delete_resource"),
            ("project.add_user", "other"),
            ("CreateWidget", "other"),
            ("heartbeat", "other"),
        ] {
            assert_eq!(vocabulary.classify(action, false).name(), expected, "{action}");
        }
        assert_eq!(vocabulary.classify("CreateWidget", true), EventType::CreateResource);
    }
}
