//! Who is behind an id, as far as the case itself says.
//!
//! Two things tie an id to a name: an event that has both as its actor, and the event that issued
//! a credential. A [`Tie`] is what they say of one value of an event, and an [`Identity`] is all
//! that they say of one actor. Where the case gives several names, all are kept and none is chosen.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::sync::atomic::AtomicBool;

use anyhow::Result;

use super::open::Investigation;
use crate::event::{Category, Event, Field, is_placeholder_id};
use crate::index::{Condensing, Engine};
use crate::query::{Node, Subject, Term, Test, term_text};
use crate::text::{fold, is_guid};

/// A shorter id may recur by chance in another product or tenant.
const SHORTEST_UNIQUE_ID: usize = 16;
const MAX_TARGETS: usize = 100;
/// How many roles, each assumed from the one before, are followed.
const MAX_CHAIN: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    /// Events with this id have that actor.
    Named,
    /// That actor logged in to get this credential, as in assuming a role.
    AssumedBy,
    /// That actor created this credential, perhaps for somebody else.
    IssuedBy,
}

/// What the case says of one value of an event. A credential has one for each link of its chain.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Tie {
    pub field: Field,
    pub value: String,
    pub relation: Relation,
    /// It is about a credential that was used to get this one.
    pub is_indirect: bool,
    /// At least one.
    pub names: Vec<String>,
}

/// An actor, with what else in the case stands for it.
#[derive(Debug, Default)]
pub(crate) struct Identity {
    pub name: String,
    /// Its ids that other events have as their actor.
    pub aliases: Vec<Id>,
    /// Its ids that the case gives other names too, each with all its names.
    pub ambiguous: Vec<(Id, Vec<String>)>,
    /// For each actor that it assumed, the terms for those sessions.
    pub assumed: BTreeMap<String, BTreeSet<String>>,
}

/// A value, and where it holds.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Id {
    pub value: String,
    /// The product and the tenant of one that is too short to be unique.
    within: Option<(String, Option<String>)>,
}

impl Id {
    fn new(value: &str, product: &str, tenant: Option<&String>) -> Self {
        let is_unique = value.len() >= SHORTEST_UNIQUE_ID || value.contains('@');
        let within = (!is_unique).then(|| (product.to_owned(), tenant.cloned()));
        Self { value: value.to_owned(), within }
    }

    /// The same for all letter cases.
    fn key(&self) -> Self {
        Self { value: fold(&self.value).into_owned(), within: self.within.clone() }
    }

    /// The search for the events that have it in `field`.
    pub fn term(&self, field: Field) -> String {
        let own = term(field, &self.value);
        let Some((product, tenant)) = &self.within else { return own };
        let tenant = tenant.as_ref().map_or("-tenant:*".into(), |it| term(Field::Tenant, it));
        format!("({own} {} {tenant})", term(Field::Product, product))
    }
}

/// An id in an event, with that event's actor and its values of one more field.
struct Sighting {
    id: Id,
    actor: String,
    beside: Vec<Id>,
}

impl Identity {
    /// The terms for its own events, under its name or an id.
    pub fn terms(&self) -> Vec<String> {
        let aliases = self.aliases.iter().map(|id| id.term(Field::Actor));
        [term(Field::Actor, &self.name)].into_iter().chain(aliases).collect()
    }
}

impl<E: Engine> Investigation<E> {
    /// What the rest of the case says of the event's actor, targets and credentials, and the event
    /// itself does not.
    pub(crate) fn ties(&mut self, event: &Event, cancel: &AtomicBool) -> Result<Vec<Tie>> {
        let id = |value: &String| Id::new(value, &event.product, event.tenant.as_ref());
        let actor_id =
            event.actor_id.iter().filter(|own| !event.actor.iter().any(|it| same(it, own)));
        let actor = event.actor.iter().filter(|_| has_id_as_actor(event));
        let actor = actor.map(|it| (Field::Actor, id(it)));
        let actor = actor.chain(actor_id.map(|it| (Field::ActorId, id(it))));
        // A short target may be the number of anything, such as a repository.
        let targets = event.target.iter().filter(|it| !it.contains('@')).take(MAX_TARGETS).map(id);
        let targets = targets.filter(|id| id.within.is_none()).map(|id| (Field::Target, id));
        let asked: Vec<_> = actor.chain(targets).collect();
        let known = self.names(asked.iter().map(|(_, id)| id), cancel)?;
        let mut ties = Vec::new();
        for (field, id) in asked {
            let Some(names) = known.get(&id.key()) else { continue };
            let mut said = event.actor.iter().chain(&event.actor_name);
            let is_news = match &names[..] {
                [only] if field == Field::Target => !event.target.iter().any(|it| same(it, only)),
                [only] => !said.any(|it| same(it, only)),
                _ => true,
            };
            let (value, relation, names) = (id.value, Relation::Named, names.clone());
            ties.extend(is_news.then_some(Tie {
                field,
                value,
                relation,
                is_indirect: false,
                names,
            }));
        }
        for credential in &event.credential {
            ties.extend(self.issuers(id(credential), event.actor.as_deref(), cancel)?);
        }
        Ok(ties)
    }

    /// Of the event's actor, or of the one name that the case gives it if it is an id.
    pub(crate) fn identity(&mut self, event: &Event, cancel: &AtomicBool) -> Result<Identity> {
        let Some(actor) = &event.actor else { return Ok(Identity::default()) };
        let id = |value: &String| Id::new(value, &event.product, event.tenant.as_ref());
        let own_id = event.actor_id.iter().filter(|own| !is_name(actor, own));
        let mut identity = Identity { name: actor.clone(), ..Identity::default() };
        let mut ids: BTreeSet<_> = own_id.chain([actor]).map(id).collect();
        let keys: BTreeSet<_> = ids.iter().map(Id::key).collect();
        let named = self.sightings(any_of(Field::ActorId, &ids), Field::ActorId, None, cancel)?;
        let named = named.into_iter().filter(|it| keys.contains(&it.id.key()));
        let names =
            distinct(named.filter(|it| is_name(&it.actor, &it.id.value)).map(|it| it.actor));
        if let ([only], true) = (&names[..], has_id_as_actor(event)) {
            identity.name.clone_from(only);
        }
        let own = Node::equals(Field::Actor, &identity.name);
        ids.extend(self.sightings(own, Field::ActorId, None, cancel)?.into_iter().map(|it| it.id));
        self.add_aliases(&mut identity, &ids, cancel)?;
        let is_listed = identity.aliases.iter().any(|alias| alias.key() == id(actor).key());
        if !is_listed && !same(&identity.name, actor) {
            identity.aliases.push(id(actor));
        }
        self.add_assumed(&mut identity, cancel)?;
        Ok(identity)
    }

    /// Who assumed this actor, each with the terms for those sessions.
    pub(crate) fn assumers(
        &mut self,
        actor: &str,
        cancel: &AtomicBool,
    ) -> Result<BTreeMap<String, BTreeSet<String>>> {
        let own = Node::equals(Field::Actor, actor);
        let used = self.sightings(own, Field::Credential, None, cancel)?;
        let used: BTreeSet<_> = used.iter().map(|it| it.id.key()).collect();
        let logins = Node::And(vec![any_of(Field::Issued, &used), logins()]);
        let mut assumers = BTreeMap::<_, BTreeSet<_>>::new();
        for Sighting { id, actor: by, .. } in self.sightings(logins, Field::Issued, None, cancel)? {
            if used.contains(&id.key()) && !same(&by, actor) {
                assumers.entry(by).or_default().insert(id.term(Field::Credential));
            }
        }
        Ok(assumers)
    }

    /// By the key of each id that has any. A display name counts only if there is no other.
    fn names<'a>(
        &mut self,
        ids: impl IntoIterator<Item = &'a Id>,
        cancel: &AtomicBool,
    ) -> Result<BTreeMap<Id, Vec<String>>> {
        let filter = any_of(Field::ActorId, ids);
        let mut found = BTreeMap::<_, [Vec<String>; 2]>::new();
        for it in self.sightings(filter, Field::ActorId, Some(Field::ActorName), cancel)? {
            let is_name = |name: &String| is_name(name, &it.id.value);
            let [actors, shown] = found.entry(it.id.key()).or_default();
            shown.extend(it.beside.into_iter().map(|name| name.value).filter(is_name));
            actors.extend(Some(it.actor).filter(is_name));
        }
        let best = |[actors, shown]: [Vec<_>; 2]| if actors.is_empty() { shown } else { actors };
        let names = found.into_iter().map(|(id, names)| (id, distinct(best(names))));
        Ok(names.filter(|(_, names)| !names.is_empty()).collect())
    }

    /// Who issued `credential`, then who issued the credential that they used, and so on.
    fn issuers(
        &mut self,
        credential: Id,
        actor: Option<&str>,
        cancel: &AtomicBool,
    ) -> Result<Vec<Tie>> {
        let mut ties = Vec::new();
        let (mut ids, mut seen) = (BTreeSet::from([credential.key()]), BTreeSet::new());
        for link in 0..MAX_CHAIN {
            let mut issuing = |kind| -> Result<Vec<Sighting>> {
                let filter = Node::And(vec![any_of(Field::Issued, &ids), kind]);
                let all = self.sightings(filter, Field::Issued, Some(Field::Credential), cancel)?;
                Ok(all.into_iter().filter(|it| ids.contains(&it.id.key())).collect())
            };
            let (relation, found) = match issuing(logins())? {
                found if found.is_empty() => (Relation::IssuedBy, issuing(Node::ALL)?),
                found => (Relation::AssumedBy, found),
            };
            let names = distinct(found.iter().map(|it| it.actor.clone()));
            let count = names.len();
            if count > 0 {
                let (field, value) = (Field::Credential, credential.value.clone());
                ties.push(Tie { field, value, relation, is_indirect: link > 0, names });
            }
            if count != 1 {
                break;
            }
            seen.append(&mut ids);
            let used = found.iter().flat_map(|it| &it.beside).map(Id::key);
            ids = used.filter(|id| !seen.contains(id)).collect();
        }
        // That an actor got its own credential is no news.
        let mut names = ties.iter().flat_map(|tie| &tie.names);
        let is_own = names.all(|name| actor.is_some_and(|actor| same(actor, name)));
        Ok(if is_own { Vec::new() } else { ties })
    }

    fn add_aliases(
        &mut self,
        identity: &mut Identity,
        ids: &BTreeSet<Id>,
        cancel: &AtomicBool,
    ) -> Result<()> {
        let (names, mut own) = (self.names(ids, cancel)?, BTreeSet::new());
        for id in ids {
            match names.get(&id.key()).map(Vec::as_slice) {
                Some([only]) if same(only, &identity.name) => _ = own.insert(id.key()),
                Some(all @ [_, _, ..]) => identity.ambiguous.push((id.clone(), all.to_vec())),
                _ => {}
            }
        }
        identity.ambiguous.dedup_by_key(|(id, _)| id.key());
        let has_id = Node::Or(vec![any_of(Field::Actor, &own), any_of(Field::ActorId, &own)]);
        let others = Node::Not(Box::new(Node::equals(Field::Actor, &identity.name)));
        let filter = Node::And(vec![has_id, others]);
        let mut aliases = BTreeMap::new();
        for it in self.sightings(filter, Field::Actor, Some(Field::ActorId), cancel)? {
            // Somebody else's login may be the same as a short id.
            let is_id = it.id.within.is_none() || it.beside.is_empty();
            let mut ids = it.beside.iter().chain(is_id.then_some(&it.id));
            if ids.any(|id| own.contains(&id.key())) {
                aliases.entry(it.id.key()).or_insert(it.id);
            }
        }
        identity.aliases = aliases.into_values().collect();
        Ok(())
    }

    /// A session is named by its actor's id if only this identity's sessions have that, since a
    /// person who assumes a role every hour has hundreds of credentials.
    fn add_assumed(&mut self, identity: &mut Identity, cancel: &AtomicBool) -> Result<()> {
        let (mut by, mut issued) = (Node::equals(Field::Actor, &identity.name), BTreeSet::new());
        for _ in 0..MAX_CHAIN {
            let found = self.sightings(Node::And(vec![by, logins()]), Field::Issued, None, cancel);
            let new = found?.into_iter().map(|it| it.id.key());
            let new: Vec<_> =
                new.filter(|id| id.within.is_none() && !issued.contains(id)).collect();
            if new.is_empty() {
                break;
            }
            by = any_of(Field::Credential, &new);
            issued.extend(new);
        }
        let used = any_of(Field::Credential, &issued);
        let mut sessions =
            self.sightings(used.clone(), Field::Credential, Some(Field::ActorId), cancel)?;
        let is_own = |actor: &str| {
            let aliases = identity.aliases.iter().map(|id| &id.value);
            aliases.chain([&identity.name]).any(|name| same(name, actor))
        };
        sessions.retain(|it| issued.contains(&it.id.key()) && !is_own(&it.actor));
        let ids = any_of(Field::ActorId, sessions.iter().flat_map(|it| &it.beside));
        let others = Node::And(vec![ids, Node::Not(Box::new(used))]);
        let shared = self.sightings(others, Field::ActorId, None, cancel)?;
        let shared: BTreeSet<_> = shared.iter().map(|it| it.id.key()).collect();
        for Sighting { id, actor, beside } in sessions {
            let term = match beside.first().filter(|id| !shared.contains(&id.key())) {
                Some(actor_id) => actor_id.term(Field::ActorId),
                None => id.term(Field::Credential),
            };
            identity.assumed.entry(actor).or_default().insert(term);
        }
        Ok(())
    }

    /// The values of `field` among the hits that have an actor, each once for all that goes with it.
    fn sightings(
        &mut self,
        filter: Node,
        field: Field,
        beside: Option<Field>,
        cancel: &AtomicBool,
    ) -> Result<Vec<Sighting>> {
        if filter.conjuncts().contains(&&NOTHING) {
            return Ok(Vec::new());
        }
        let filter = Node::And(vec![filter, has(field, Test::Present)]);
        let fields = [field, Field::Actor, Field::Product, Field::Tenant, beside.unwrap_or(field)];
        let mut rows = BTreeSet::<[Vec<String>; 5]>::new();
        self.each_batch(
            &filter,
            (&fields.map(Subject::Field), Some(Condensing::UNTIMED)),
            cancel,
            &mut |batch| {
                let entries = |row| [0, 1, 2, 3, 4].map(|at: usize| batch.columns[at].rows[row]);
                for row in (0..batch.events.len()).map(entries).collect::<HashSet<[u32; 5]>>() {
                    let values =
                        |at: usize| batch.columns[at].entries.get(row[at]).map(String::from);
                    rows.insert(std::array::from_fn(|at| values(at).collect()));
                }
            },
        )?;
        let mut sightings = Vec::new();
        for [values, actor, product, tenant, others] in &rows {
            let (Some(actor), Some(product)) = (actor.first(), product.first()) else { continue };
            let ids = |values: &[String]| -> Vec<Id> {
                let values = values.iter().filter(|value| !is_placeholder_id(value));
                values.map(|value| Id::new(value, product, tenant.first())).collect()
            };
            let beside = if beside.is_some() { ids(others) } else { Vec::new() };
            let sighting = |id| Sighting { id, actor: actor.clone(), beside: beside.clone() };
            sightings.extend(ids(values).into_iter().map(sighting));
        }
        Ok(sightings)
    }
}

const NOTHING: Node = Node::Or(Vec::new());

fn has(field: Field, test: Test) -> Node {
    Node::Term(Term::Value(Subject::Field(field), test))
}

/// In any product and tenant.
fn any_of<'a>(field: Field, ids: impl IntoIterator<Item = &'a Id>) -> Node {
    let values: HashSet<_> = ids.into_iter().map(|id| fold(&id.value).into_owned()).collect();
    if values.is_empty() { NOTHING } else { has(field, Test::any_folded(values)) }
}

fn logins() -> Node {
    Node::equals(Field::Category, Category::Authentication.name())
}

fn term(field: Field, value: &str) -> String {
    term_text(&Subject::Field(field), value)
}

fn same(one: &str, other: &str) -> bool {
    fold(one) == fold(other)
}

/// Whether `actor` is more than a GUID, or than `id` again, as in `ServicePrincipal_ID`.
fn is_name(actor: &str, id: &str) -> bool {
    let (actor, id) = (fold(actor), fold(id));
    let is_id = actor == id || (id.len() >= SHORTEST_UNIQUE_ID && actor.contains(&*id));
    actor.contains('@') || !(is_id || is_guid(&actor))
}

/// With no `actor_id` to compare it with, any actor but an e-mail address may be one.
fn has_id_as_actor(event: &Event) -> bool {
    let is_id = |actor| !is_name(actor, event.actor_id.as_deref().unwrap_or(actor));
    event.actor.as_deref().is_some_and(is_id)
}

/// In order, and once for all letter cases. A word for nobody is no name.
fn distinct(names: impl IntoIterator<Item = String>) -> Vec<String> {
    let names = names.into_iter().filter(|name| !is_placeholder_id(name));
    let by_key: BTreeMap<_, _> = names.map(|name| (fold(&name).into_owned(), name)).collect();
    by_key.into_values().collect()
}
