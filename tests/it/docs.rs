//! The generated tables in `docs/` are current. `UPDATE_DOCS=1` rewrites them.

use std::fs;

use auditlens::event::{Category, EventType, Field};
use auditlens::sources::{Catalog, DefinitionSet};

#[track_caller]
pub fn assert_generated(page: &str, name: &str, header: &[&str], rows: Vec<Vec<String>>) {
    let path = format!("{}/docs/{page}", env!("CARGO_MANIFEST_DIR"));
    let (text, opening) =
        (fs::read_to_string(&path).unwrap(), format!("<!-- generated: {name} -->\n"));
    let (before, rest) = text.split_once(&opening).unwrap();
    let (written, after) = rest.split_at(rest.find("<!-- end -->").unwrap());
    let mut table = format!("| {} |\n{}|\n", header.join(" | "), "|---".repeat(header.len()));
    table.extend(rows.iter().map(|row| format!("| {} |\n", row.join(" | "))));
    if std::env::var_os("UPDATE_DOCS").is_some() {
        fs::write(path, [before, &opening, &table, after].concat()).unwrap();
    } else {
        assert_eq!(written, table, "docs/{page} is stale: run UPDATE_DOCS=1 cargo test docs");
    }
}

#[test]
fn fields_and_event_types() {
    let fields = Field::ALL.iter().map(|field| vec![format!("`{field}`"), field.meaning().into()]);
    assert_generated("fields.md", "fields", &["field", "holds"], fields.collect());
    let types = Category::ALL.iter().map(|&category| {
        let types = EventType::ALL.iter().filter(|kind| kind.category() == category);
        let names: Vec<_> = types.map(|kind| format!("`{}`", kind.name())).collect();
        vec![format!("`{}`", category.name()), names.join(", ")]
    });
    assert_generated("fields.md", "event types", &["category", "event types"], types.collect());
}

#[test]
fn sources() {
    let catalog = Catalog::compile(&DefinitionSet::default()).unwrap();
    let rows = catalog.sources().into_iter().map(|definition| {
        let [product, source] =
            [definition.product(), &definition.source].map(|n| format!("`{n}`"));
        vec![product, source, definition.title.clone(), definition.export.replace('|', "\\|")]
    });
    assert_generated(
        "sources.md",
        "sources",
        &["product", "source", "log", "export"],
        rows.collect(),
    );
}

#[test]
fn rules() {
    let rules = auditlens::hunt::Rules::load(&[]).unwrap();
    let rows = rules.listed().map(|(about, _)| {
        vec![
            format!("`{}`", about.name),
            about.level().into(),
            about.title.clone(),
            about.techniques.join(", "),
        ]
    });
    assert_generated("hunt.md", "rules", &["rule", "level", "finds", "ATT&CK"], rows.collect());
}
