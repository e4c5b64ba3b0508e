//! `auditlens copy`

use serde_json::json;

use super::Case;
use crate::support::{Sandbox, sign_in, sign_ins};

#[test]
#[ignore = "needs a server"]
fn a_case_goes_to_a_server_and_its_hits_come_back() {
    let (sandbox, case) = (Sandbox::new(), Case::new());
    let mut attack = sign_in(99, "eve");
    attack["eventType"] = json!("system.api_token.create");
    sandbox.write("logs/log.jsonl", format!("{}{{cut\n{attack}\n", sign_ins(0..30)));
    let local = |arguments: &[&str]| sandbox.run(&[&["-i", "local"], arguments].concat());
    local(&["index-build", "logs"]).exits(3);
    local(&["tag", "odd", "outcome:failure"]).exits(0);
    local(&["note", "seen", "record:1"]).exits(0);
    local(&["saved", "--name", "mine", "--query", "bob"]).exits(0);
    let lead = &local(&["hunt", "--format", "jsonl"]).json()[0];
    let dismissal = json!({"at": "2026-03-03T00:00:00Z", "by": "ann", "rule": lead["rule"], "reason": "ours", "ids": lead["ids"]});
    sandbox.write("local/case/dismissals.jsonl", format!("{dismissal}\n"));
    for _ in 0..2 {
        local(&["copy", "--to", &case.url]).exits(0);
    }
    for arguments in
        [&["search", "*", "--format", "jsonl"][..], &["saved"], &["rejected"], &["coverage"]]
    {
        case.assert_same(&sandbox, arguments);
    }
    assert!(case.assert_same(&sandbox, &["hunt"]).contains("(dismissed: ours)"));
    let journal = case.run(&sandbox, &["journal", "--format", "jsonl"]);
    assert_eq!(journal.each("act"), ["build", "copy", "copy"]);
    assert_eq!(journal.json()[0], local(&["journal", "--format", "jsonl"]).json()[0]);
    assert_eq!(case.run(&sandbox, &["index-build", "logs", "--json"]).counts(), [0; 4]);
    sandbox.run(&["verify", &case.url]).exits(0);

    for (to, query) in [("tagged", "tag:odd"), ("settled", "raw.outcome.result:failure")] {
        case.run(&sandbox, &["copy", query, "--to", to]).exits(0);
        let back = sandbox
            .run(&["search", "*", "--format", "jsonl", "-i", to])
            .says("a copy of only the hits");
        assert_eq!(back.stdout, local(&["search", query, "--format", "jsonl"]).stdout);
        sandbox.run(&["verify", to]).exits(0);
    }
    case.run(&sandbox, &["copy", "--to", "tagged"]).exits(2).says("is an index already");
    sandbox.run(&["index-build", "logs", "-i", "tagged"]).exits(3);
    assert_eq!(sandbox.run(&["search", "*", "--count", "-i", "tagged"]).stdout, "31\n");
}
