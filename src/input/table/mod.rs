//! CSV and its relatives: comma, semicolon, tab or pipe between cells, and a header above them.

mod cells;
mod columns;
mod header;
mod rows;

pub(super) use columns::Columns;
pub(super) use header::{Header, find_header};
pub(super) use rows::split_rows;

const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";
