//! Completion, history, and copying from the main screen.

use super::*;

fn offered(driver: &Driver) -> Vec<String> {
    let candidates = driver.app.main().bar.candidates().iter();
    candidates.map(|it| format!("{} {}", it.text, it.remark).trim_end().to_owned()).collect()
}

fn top(driver: &Driver, lines: usize) -> String {
    driver.screen().split_inclusive('\n').take(lines).collect()
}

fn typed(driver: &Driver) -> &str {
    driver.app.main().bar.typed()
}

#[track_caller]
pub(super) fn copied<'a>(driver: &'a mut Driver, keys: &str) -> &'a str {
    match &driver.press(keys).effect {
        Some(Effect::Copy(text)) => text,
        other => panic!("nothing was copied: {other:?}"),
    }
}

#[test]
fn tab_completes_a_field_then_cycles_its_values() {
    let mut driver = Driver::new(&sign_ins(12));
    assert_snapshot!("complete_name", top(driver.press("/ a c t"), 6));
    assert_eq!(typed(driver.press("Ctrl-u o u Tab")), "outcome:");
    assert_eq!(offered(&driver), ["success 9", "failure 3"]);
    assert_eq!(driver.press("Tab Tab").query(), "outcome:failure");
    assert_snapshot!("complete_value", top(&driver, 7));
    assert_eq!(driver.press("Shift-Tab").total(), 9);
}

#[test]
fn values_are_counted_under_the_rest_of_the_query() {
    let mut driver = Driver::new(&sign_ins(12));
    for (text, expected) in [
        ("outcome:failure actor:b", "bob@example.com 1"),
        ("outcome:failure -actor:\"b", "bob@example.com 1"),
        ("(outcome:failure NOT actor:b", "bob@example.com 1"),
        ("outcome:failure actor:(eve OR b", "bob@example.com 1"),
        ("outcome:failure OR actor:b", "bob@example.com 4"),
        ("raw.client.zone:", "Office 12"),
    ] {
        assert_eq!(offered(driver.paste(text)), [expected], "{text}");
        driver.press("Ctrl-u");
    }
}

#[test]
fn enter_runs_what_is_shown_and_tab_with_nothing_to_offer_leaves() {
    let mut driver = Driver::new(&sign_ins(12));
    assert_eq!(driver.paste("actor:b").press("Enter").query(), "actor:b");
    assert!(offered(&driver).is_empty());
    assert_eq!(
        driver.press("x").paste("outcome:failure").press("Tab").app.main().focused_facet(),
        Some(0)
    );
}

#[test]
fn keys_complete_a_segment_at_a_time_and_log_text_stays_a_value() {
    let mut driver = Driver::new(&(hostile() + &sign_ins(1)));
    assert_eq!(typed(driver.paste("raw.cl").press("Tab")), "raw.client.");
    assert_eq!(offered(&driver), ["raw.client.ipAddress:", "raw.client.zone:"]);
    for (start, whole) in [
        ("raw.inn", r#"raw.inner.a:"two words""#),
        ("raw.eventType:OR", r#"raw.eventType:"a\" OR *""#),
        ("actor:東", r#"actor:"\u{1b}[2J\u{202e}東京""#),
    ] {
        driver.press("Ctrl-u").paste(start);
        while !offered(&driver).is_empty() {
            driver.press("Tab");
        }
        assert_eq!((driver.query(), driver.total()), (whole, 1));
    }
    assert_eq!(offered(driver.press("Ctrl-u").paste("raw.ke")), [r#"raw."key\u{a}\u{7}":"#]);
}

#[test]
fn detail_keys_complete() {
    let mut record = sign_in(0);
    record["debugContext"] = json!({"debugData": {"requestUri": "/login", "risk": "LOW"}});
    record["securityContext"] = json!({"isProxy": true, "asOrg": "example", "asNumber": 64496});
    let mut driver = Driver::new(&record.to_string());
    let details = &driver.selected().event.details;
    let keys: Vec<_> = details.keys().map(|key| format!("details.{key}:")).collect();
    assert!(!keys.is_empty());
    assert_eq!(offered(driver.paste("det").press("Tab")), keys);
}

#[test]
fn the_search_goes_first_and_a_stale_lookup_is_dropped() {
    let mut driver = Driver::new(&sign_ins(12));
    driver.app.update(Input::Paste("actor:e".into()), NOW);
    let job = driver.app.next_job().unwrap();
    assert!(driver.app.take_tasks().is_empty());
    driver.answer(job);
    let stale = driver.app.take_tasks().pop().unwrap().run(&mut driver.investigation);
    driver.app.update(Input::Key("v".into()), NOW);
    driver.app.update(stale.into(), NOW);
    assert!(offered(&driver).is_empty());
    assert_eq!(driver.press("Tab").query(), "actor:eve@example.com");
}

#[test]
fn history_is_walked_and_outlasts_the_screen() {
    let mut driver = Driver::new(&sign_ins(12));
    for query in ["ana", "bob", "ana"] {
        driver.paste(query).press("Enter x");
    }
    driver.app = app_on(Overview::of(&mut driver.investigation).unwrap());
    driver.resize(80, 24).paste("eve");
    for (key, query) in
        [("Up", "ana"), ("Up", "bob"), ("Up", "bob"), ("Down", "ana"), ("Down", "eve")]
    {
        assert_eq!(driver.press(key).query(), query);
    }
}

#[test]
fn history_that_cannot_be_written_is_kept_in_silence() {
    let mut driver = Driver::new(&sign_ins(3));
    let overview = Overview::of(&mut driver.investigation).unwrap();
    driver.app = app_on(Overview {
        home: crate::case::Home::Folder(driver.folder.path().join("missing")),
        ..overview
    });
    assert_eq!(driver.paste("bob").press("Enter").app.notice(), None);
    assert_eq!(driver.press("x / Up").query(), "bob");
}

#[test]
fn a_cell_a_facet_value_and_a_record_are_copied() {
    let mut driver = Driver::new(&sign_ins(3));
    assert_eq!(copied(&mut driver, "y"), "ana@example.com");
    driver.shows("copied the value: ana@example.com");
    assert_eq!(copied(&mut driver, "Y"), sign_in(0).to_string());
    assert_eq!(copied(&mut driver, "Tab y"), "success");
}

#[test]
fn a_shell_reads_the_command_as_the_same_words() {
    let mut driver = Driver::new(&sign_ins(3));
    let query = r#"-actor:"'$(echo a)`echo b`\\'; ! *""#;
    driver.paste(query).press("Enter");
    let script = format!("auditlens() {{ printf '%s\\n' \"$@\"; }}; {}", copied(&mut driver, "C"));
    let output = std::process::Command::new("sh").args(["-c", &script]).output().unwrap();
    let index = driver.app.shared().overview.home.to_string();
    assert_eq!(
        String::from_utf8(output.stdout).unwrap().lines().collect::<Vec<_>>(),
        ["search", "--index", &index, "--tz", "UTC", "--sort", "time:asc", "--", query]
    );
    assert_eq!(driver.paste("\u{1b}").press("Enter C").shows("not copied").effect, None);
}

#[test]
fn a_summary_is_completed_word_by_word() {
    let mut driver = Driver::new(&sign_ins(12));
    for (text, expected) in [
        ("okta | ", &["stats "][..]),
        ("okta | st", &["stats "]),
        ("* | stats m", &["min(", "max("]),
        ("* | stats count,d", &["dc("]),
        ("* | stats count b", &["by "]),
        ("* | stats count ", &[]),
        ("* | stats count as c", &[]),
        ("* | stats dc(outc", &["outcome"]),
        ("* | stats count(outc", &["outcome:"]),
        ("* | stats count(outcome:f", &["failure"]),
        ("* | stats count by ip,outc", &["outcome"]),
        ("* | stats count by outcome", &[]),
        ("* | stats count by bi", &["bin(time, 1h)"]),
        ("* | stats count by raw.client.z", &["raw.client.zone"]),
        ("* | stats count |", &["where ", "sort ", "head "]),
        ("* | stats count, dc(ip) by actor | sort ", &["count", "dc(ip)", "actor"]),
        ("* | stats count, dc(ip) by actor | sort count,-a", &["actor"]),
        ("* | stats count, dc(ip) by actor | head 5 | where count>1 dc(", &["dc(ip)"]),
        ("* | stats count by actor | where actor = c", &[]),
        ("* | stats count by ip | where ip:@(outc", &["outcome:"]),
        ("ip:(192.0.2.1 OR @(outc", &["outcome:"]),
    ] {
        let candidates = driver.paste(text).app.main().bar.candidates().iter();
        assert_eq!(Vec::from_iter(candidates.map(|it| &it.text)), expected, "{text}");
        driver.press("Ctrl-u");
    }
    assert_eq!(typed(driver.paste("* | s").press("Tab d Tab o u t Tab")), "* | stats dc(outcome");
}

#[test]
fn values_in_a_nested_query_are_counted_under_its_own_terms() {
    let mut driver = Driver::new(&sign_ins(12));
    let offered = offered(driver.paste("outcome:success ip:@(outcome:failure actor:b"));
    assert_eq!(offered, ["bob@example.com 1"]);
}
