//! A responder's own rules on the screen.

use super::{Driver, sign_ins};
use crate::investigation::Investigation;

impl Driver {
    fn with_rule(log: &str, name: &str, text: &str) -> Self {
        let mut driver = Self::new(log);
        let (index, rule) = (driver.folder.path().join("index"), driver.folder.path().join(name));
        std::fs::write(&rule, text).unwrap();
        driver.investigation = Investigation::open(&index).unwrap().with_rules(&[rule]);
        driver
    }
}

#[test]
fn a_rule_that_was_left_out_is_named_for_as_long_as_it_matters() {
    const WARNING: &str = "left out 1 rule that cannot run: broken (H says why)";
    let mut driver = Driver::with_rule(&sign_ins(400), "broken.yml", "title: [");
    driver.paste("-rule:*").press("Enter").shows(WARNING);
    let file = driver.folder.path().join("hits");
    driver
        .press("e")
        .paste(file.to_str().unwrap())
        .press("Enter")
        .shows("left out the rule broken");
    assert!(!driver.press("Esc x").screen().contains("left out"));
    // Fetching more rows asks for no facets.
    driver.press("F").paste(" rule").press("Enter").shows(WARNING).press("G").shows(WARNING);
}
