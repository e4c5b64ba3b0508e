//! What is needed to reach a server, and the secrets among it.

use std::env;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use base64::Engine;
use base64::prelude::BASE64_STANDARD;

#[derive(Clone, Debug)]
pub struct Access {
    /// A PEM file with the only authorities to trust.
    #[cfg_attr(not(feature = "network"), expect(dead_code))]
    pub ca: Option<PathBuf>,
    /// How long to wait for an answer, and for a server that is busy or gone during a load.
    pub timeout: Duration,
}

impl Default for Access {
    fn default() -> Self {
        Self { ca: None, timeout: Duration::from_secs(120) }
    }
}

/// It has no `Debug`, so that nothing can print it.
#[derive(Default)]
#[cfg_attr(not(feature = "network"), allow(dead_code))]
pub(super) struct Credentials {
    /// The value of that header.
    pub authorization: Option<String>,
    /// The PEM files of a client's certificate and of its key.
    pub certificate: Option<(PathBuf, PathBuf)>,
    secrets: Vec<String>,
}

fn variable(name: &str) -> Result<Option<String>> {
    match env::var(format!("AUDITLENS_SERVER_{name}")) {
        Ok(value) => Ok(Some(value).filter(|value| !value.is_empty())),
        Err(env::VarError::NotPresent) => Ok(None),
        Err(env::VarError::NotUnicode(_)) => bail!("AUDITLENS_SERVER_{name} is not UTF-8"),
    }
}

/// From the variable, or from the file that its twin names.
fn secret(name: &str) -> Result<Option<String>> {
    let Some(path) = variable(&format!("{name}_FILE"))? else { return variable(name) };
    // The path is not shown, since the secret itself may have been put there.
    let text = std::fs::read_to_string(path)
        .with_context(|| format!("cannot read the file that AUDITLENS_SERVER_{name}_FILE names"))?;
    Ok(Some(text.trim_end_matches(['\r', '\n']).to_owned()))
}

impl Credentials {
    pub fn from_environment() -> Result<Self> {
        let (authorization, secrets) =
            match (variable("USER")?, secret("PASSWORD")?, secret("TOKEN")?) {
                (None, None, None) => (None, Vec::new()),
                (Some(user), Some(password), None) => {
                    let encoded = BASE64_STANDARD.encode(format!("{user}:{password}"));
                    (Some(format!("Basic {encoded}")), vec![encoded, password])
                }
                (None, None, Some(token)) => {
                    let is_plain = token.bytes().all(|byte| byte.is_ascii_graphic());
                    ensure!(
                        is_plain,
                        "the server's token holds a space or a character that is not ASCII"
                    );
                    (Some(format!("Bearer {token}")), vec![token])
                }
                _ => bail!(
                    "set either AUDITLENS_SERVER_USER with AUDITLENS_SERVER_PASSWORD, or \
                 AUDITLENS_SERVER_TOKEN"
                ),
            };
        let certificate = match (variable("CERT")?, variable("KEY")?) {
            (Some(both), None) => Some((both.clone().into(), both.into())),
            (Some(certificate), Some(key)) => Some((certificate.into(), key.into())),
            (None, Some(_)) => bail!("AUDITLENS_SERVER_KEY needs AUDITLENS_SERVER_CERT"),
            (None, None) => None,
        };
        Ok(Self { authorization, certificate, secrets })
    }

    /// A server or a proxy may repeat what it was sent.
    pub fn redact(&self, text: &str) -> String {
        let secrets = self.secrets.iter().filter(|secret| !secret.is_empty());
        secrets.fold(text.to_owned(), |text, secret| text.replace(secret, "[secret]"))
    }
}
