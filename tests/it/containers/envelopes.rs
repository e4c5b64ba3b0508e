//! The wrappings in which vendors hand out records.

use super::normalize;
use super::pack::gzip;
use crate::support::sign_in;

/// Pages, with `@` for their records.
const PAGES: &[&str] = &[
    r#"[@]"#,
    r#"{"chunk_size":2,"next_stream_position":"115","entries":[@]}"#,
    r#"{"entries":[@],"response_metadata":{"next_cursor":""}}"#,
    r#"{"Records":[@]}"#,
    r#"{"Events":[@],"NextToken":"a"}"#,
    r#"{"stat":"OK","response":[@]}"#,
    r#"{"stat":"OK","response":{"authlogs":[@],"metadata":{"next_offset":null,"total_objects":2}}}"#,
    r#"{"records":[@]}"#,
    r#"{"@odata.context":"https://example.com/$metadata","value":[@]}"#,
    r#"{"kind":"admin#reports#activities","etag":"a","items":[@]}"#,
    r#"{"activities":[@]}"#,
    r#"{"data":[@],"opc-next-page":"a"}"#,
    r#"{"results":[@],"summary":{"resultCount":2},"fields":null}"#,
    r#"{"status":{"error":false,"code":200},"pagination":{"after_cursor":null},"data":[@]}"#,
    r#"{"responseStatus":"SUCCESS","responseDetails":{"total":2},"data":[@]}"#,
    r#"{"total":2,"data":[@]}"#,
    r#"{"_links":{"self":{"href":"https://example.com"}},"_embedded":{"activities":[@]}}"#,
    r#"{"totalSize":2,"done":true,"records":[@]}"#,
    r#"{"result":[@]}"#,
];

#[test]
fn every_page_gives_its_records_and_an_empty_one_none() {
    let records = format!("{},{}", sign_in(1, "bob"), sign_in(2, "eve"));
    for page in PAGES {
        let fill = |records: &str| page.replace("[@]", &format!("[{records}]")) + "\n";
        let run = normalize(&gzip(fill(&records).repeat(2).as_bytes())).exits(0);
        assert_eq!(run.each("actor"), ["bob@example.com", "eve@example.com"].repeat(2), "{page}");
        assert_eq!(normalize(fill("").as_bytes()).exits(0).stdout, "", "{page}");
    }
    for page in [r#"{"kind":"admin#reports#activities","etag":"a"}"#, r#"{"_links":{},"size":0}"#] {
        assert_eq!(normalize(page.as_bytes()).exits(0).stdout, "", "{page}");
    }
}

#[test]
fn wrapped_records_are_recognised() {
    let trail = r#"{"eventVersion":"1.08","eventTime":"2026-03-02T09:00:00Z","eventSource":"iam.amazonaws.com","eventName":"CreateUser","awsRegion":"us-east-1","userIdentity":{"type":"IAMUser","userName":"bob"}}"#;
    let m365 = r#"{"Id":"1","CreationTime":"2026-03-02T09:00:00","Operation":"FileAccessed","RecordType":6,"Workload":"SharePoint","OrganizationId":"1","UserId":"bob@example.com"}"#;
    let oci = r#"{"specversion":"1.0","id":"1","time":"2026-03-02T09:00:00Z","type":"com.oraclecloud.identityControlPlane.CreateUser","source":"a","oracle":{"tenantid":"ocid1.tenancy.oc1..a"},"data":{"eventName":"CreateUser","compartmentId":"ocid1.tenancy.oc1..a","identity":{"principalName":"bob"}}}"#;
    let entra = r#"{"id":"1","createdDateTime":"2026-03-02T09:00:00Z","userPrincipalName":"bob@example.com","appId":"1","appDisplayName":"Portal","conditionalAccessStatus":"success","status":{"errorCode":0}}"#;
    let twingate = r#"{"version":"1","time":"2026-03-02T09:00Z","action":"edit","actor":{"type":"User","id":"1","info":{"email":"bob@example.com"}},"targets":[{"version":"1","type":"group","id":"2","name":"Admins"}]}"#;
    let quoted = |record| serde_json::to_string(record).unwrap();
    let cases = [
        ("cloudtrail", r#"{"Events":[{"EventId":"1","CloudTrailEvent":@}]}"#, quoted(trail)),
        ("m365", r#"[{"Operations":"FileAccessed","AuditData":@}]"#, quoted(m365)),
        ("m365", r#"{"Operations":"FileAccessed","AuditData":@}"#, m365.into()),
        ("oci", r#"{"results":[{"data":{"datetime":1772442000000,"logContent":@}}]}"#, oci.into()),
        ("entra", r#"{"records":[{"time":"2026-03-02T09:00:00Z","category":"SignInLogs","operationName":"Sign-in activity","tenantId":"1","properties":@}]}"#, entra.into()),
        ("okta", r#"{"eventType":"com.okta.event_hook","cloudEventsVersion":"0.1","eventId":"1","data":{"events":[@]}}"#, sign_in(0, "bob").to_string()),
        ("twingate", r#"{"event_type":"audit_log","event":@}"#, twingate.into()),
        ("salesforce", r#"{"channel":"/event/LoginEventStream","data":{"schema":"a","event":{"replayId":1},"payload":@}}"#, r#"{"EventDate":"2026-03-02T09:00:00Z","EventIdentifier":"1","Username":"bob@example.com","LoginKey":"k","SourceIp":"192.0.2.1","LoginUrl":"example.com","LoginType":"Application","Status":"Success"}"#.into()),
    ];
    for (product, wrapper, record) in cases {
        let run = normalize(wrapper.replace('@', &record).as_bytes()).exits(0);
        assert_eq!(run.each("product"), [product], "{wrapper}");
        assert!(run.each("actor")[0].starts_with("bob"), "{}", run.stdout);
        assert!(run.each("time")[0].starts_with("2026-03-02T09:00:00"), "{}", run.stdout);
    }
}
