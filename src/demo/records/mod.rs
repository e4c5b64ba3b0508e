//! An act in its vendor's words.

mod collaboration;
mod engineering;
mod identity;
mod microsoft;

use serde_json::Value;

use super::act::{Act, Deed};
pub use identity::SALESFORCE_COLUMNS;
pub use microsoft::PURVIEW_COLUMNS;

/// One line: a JSON object, or a CSV row.
pub fn of(act: &Act) -> String {
    match act.deed {
        Deed::Okta(deed) => identity::okta(act, deed).to_string(),
        Deed::Duo(push) => identity::duo(act, push).to_string(),
        Deed::SalesforceLogin => identity::salesforce(act),
        Deed::Entra(app) => microsoft::entra(act, app).to_string(),
        Deed::Exchange(mail) => microsoft::exchange(act, mail),
        Deed::SharePoint(how, document) => microsoft::sharepoint(act, how, document),
        Deed::Drive(how, document) => collaboration::drive(act, how, document).to_string(),
        Deed::Box(how, document) => collaboration::box_event(act, how, document).to_string(),
        Deed::Slack(chat) => collaboration::slack(act, chat).to_string(),
        Deed::GitHub(action, repository) => {
            engineering::github(act, action, repository).to_string()
        }
        Deed::Aws(call) => engineering::cloudtrail(act, call).to_string(),
    }
}

/// The members of one object, then those of another.
fn joined(mut first: Value, second: Value) -> Value {
    if let (Value::Object(members), Value::Object(more)) = (&mut first, second) {
        members.extend(more);
    }
    first
}

fn csv_row(cells: &[&str]) -> String {
    let quoted: Vec<_> =
        cells.iter().map(|cell| format!("\"{}\"", cell.replace('"', "\"\""))).collect();
    quoted.join(",")
}
