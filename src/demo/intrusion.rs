//! The night of 17 March, which docs/walkthrough.md solves.

use std::net::IpAddr;

use chrono::TimeDelta;

use super::act::{Act, Call, Day, Deed, FileUse, Mail, Okta, Push};
use super::company::{City, Client, Document, Network, Origin, PEOPLE_PER_OFFICE, Person};
use super::random::Key;

const NIGHT: Day = Day(15);
/// The administrator of the second office.
const VICTIM: usize = PEOPLE_PER_OFFICE;
const SPRAYED_ACCOUNTS: usize = 26;
const DENIED_PUSHES: usize = 9;
const STOLEN_FILES: usize = 130;

static CITY: City = City {
    name: "Amsterdam",
    region: "North Holland",
    country: "Netherlands",
    country_code: "NL",
    hours_ahead_of_utc: 1,
};
static HOSTING: Network = Network { number: 64511, owner: "example hosting", is_office: false };
static SCRIPT: Client = Client {
    user_agent: "python-requests/2.32.3",
    system: "Unknown",
    browser: "Unknown",
    version: "",
};
static BROWSER: Client = Client {
    user_agent: "Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0",
    system: "Linux",
    browser: "Firefox",
    version: "128.0",
};

fn server(host: u8, client: &'static Client) -> Origin {
    Origin { ip: IpAddr::from([203, 0, 113, host]), city: &CITY, network: &HOSTING, client }
}

pub fn acts(people: &[Person]) -> Vec<Act<'_>> {
    let (sprayer, desk, downloader) =
        (server(47, &SCRIPT), server(88, &BROWSER), server(152, &SCRIPT));
    let victim = &people[VICTIM];
    let session = Key::named("intrusion");
    let mut time = NIGHT.midnight() + TimeDelta::minutes(2 * 60 + 10);
    let mut acts = Vec::new();
    let mut after = |seconds: i64, person, origin, deed| {
        let key = session.child(&acts.len().to_string());
        time += TimeDelta::seconds(seconds) + TimeDelta::milliseconds(key.number(3) as i64);
        acts.push(Act { time, key, person, origin, session, deed });
    };

    let others = people.iter().filter(|person| person.email != victim.email);
    for person in others.take(SPRAYED_ACCOUNTS) {
        after(8, person, sprayer, Deed::Okta(Okta::WrongPassword));
    }
    after(8, victim, sprayer, Deed::Okta(Okta::SignIn));
    for _ in 0..DENIED_PUSHES {
        after(45, victim, desk, Deed::Duo(Push::Denied));
    }
    after(50, victim, desk, Deed::Duo(Push::Approved));
    after(95, victim, desk, Deed::Okta(Okta::AddFactor));
    after(70, victim, desk, Deed::Okta(Okta::OpenApp("Microsoft 365")));
    after(2, victim, desk, Deed::Entra("One Outlook Web"));
    after(20, victim, desk, Deed::Exchange(Mail::Read));
    after(240, victim, desk, Deed::Exchange(Mail::Divert("archive.sync@example.net")));
    after(200, victim, desk, Deed::Okta(Okta::CreateToken("directory-sync")));
    after(180, victim, desk, Deed::Okta(Okta::OpenApp("Box")));
    let valuable =
        (0..Document::COUNT).map(Document).filter(|it| matches!(it.folder(), "Finance" | "Legal"));
    for document in valuable.take(STOLEN_FILES) {
        after(1, victim, downloader, Deed::Box(FileUse::Download, document));
    }
    after(150, victim, desk, Deed::Okta(Okta::OpenApp("AWS IAM Identity Center")));
    after(40, victim, desk, Deed::Aws(Call::DescribeTrails));
    after(25, victim, desk, Deed::Aws(Call::StopLogging));
    acts
}
