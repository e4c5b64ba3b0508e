//! The URL of a case.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use anyhow::{Context, Result, ensure};

const MAX_NAME_BYTES: usize = 100;

/// It holds no secret, so it may be shown and stored.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CaseUrl {
    /// With no slash at its end.
    pub server: String,
    pub name: String,
}

/// Whether what was given as an index is meant as a URL.
pub fn is_url(index: &Path) -> bool {
    let text = index.to_string_lossy().to_ascii_lowercase();
    text.starts_with("http://") || text.starts_with("https://")
}

impl FromStr for CaseUrl {
    type Err = anyhow::Error;

    /// No error repeats the text, in which a password may have been typed.
    fn from_str(text: &str) -> Result<Self> {
        const FORM: &str = "write the URL of a case as https://HOST:9200/NAME";
        ensure!(
            !text.contains('@'),
            "a URL may not hold a user or a password: set AUDITLENS_SERVER_USER and \
             AUDITLENS_SERVER_PASSWORD"
        );
        let (scheme, rest) = text.split_once("://").context(FORM)?;
        let (place, name) = rest.trim_end_matches('/').rsplit_once('/').context(FORM)?;
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "-._:/[]".contains(c);
        ensure!(place.chars().all(is_plain) && !place.is_empty() && !place.starts_with('/'), FORM);
        // Anything else could name several indexes, or a part of the API.
        let fits = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || "-_".contains(c);
        ensure!(
            name.len() <= MAX_NAME_BYTES && name.chars().all(fits) && !name.starts_with(['-', '_']),
            "the name of a case on a server is up to {MAX_NAME_BYTES} small letters, digits, - and \
             _, and starts with a letter or a digit"
        );
        Ok(Self { server: format!("{}://{place}", scheme.to_ascii_lowercase()), name: name.into() })
    }
}

impl fmt::Display for CaseUrl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.server, self.name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_url_names_one_index_and_holds_no_secret() {
        let url: CaseUrl = "HTTPS://[::1]:9200/search/case-42/".parse().unwrap();
        assert_eq!((&*url.server, &*url.name), ("https://[::1]:9200/search", "case-42"));
        for text in [
            "https://bob:hunter2@example.com/case",
            "https://example.com/case?token=hunter2",
            "https://example.com?hunter2/case",
            "https://example.com:9200",
            "https://example.com/a,hunter2",
            "https://example.com/*",
            "https://example.com/_all",
            "https://example.com/a.case",
            "https:///case",
        ] {
            let error = text.parse::<CaseUrl>().unwrap_err().to_string();
            assert!(!error.contains("hunter2"), "{error}");
        }
    }
}
