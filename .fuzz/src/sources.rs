//! The expressions of source definitions.

#[path = "../../src/sources/expr/mod.rs"]
mod expr;

use std::cell::Cell;
use std::collections::BTreeMap;

use crate::json::Document;

/// What parses can be evaluated, and a gate never turns away a record that its condition accepts.
pub fn expression(text: &str) {
    let mut document = Document::default();
    let root = document.parse(r#"{"a":{"b":[1,{"c":"x y"}]},"b":"[{\"a\":2}]","c":""}"#).unwrap();
    let (tables, witness, this) = (BTreeMap::new(), Cell::new(None), document.value(root));
    let parser =
        || expr::Parser { rest: text, tables: &tables, earlier: &[], eager: true, depth: 0 };
    let (value, condition) = (parser().whole_value(), parser().whole_condition());
    let (item, event, witness) = (None, None, &witness);
    let scope = expr::Scope { this, body: this, record: this, item, event, absent: &[], witness };
    if let Ok(value) = &value {
        scope.all(value);
    }
    if let Ok(condition) = &condition {
        assert!(!scope.holds(condition) || expr::Gate::new(condition, &[]).admits(this));
    }
}
