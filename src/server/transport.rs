//! HTTP and TLS. No other file opens a connection.

use std::io::ErrorKind;
use std::net::ToSocketAddrs;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use rustls::crypto::CryptoProvider;
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};
use rustls::sign::CertifiedKey;
use ureq::http::{self, Uri};
use ureq::tls::{Certificate, ClientCert, PrivateKey, RootCerts, TlsConfig};
use ureq::{Agent, Error};

use super::access::{Access, Credentials};
use super::message::{Call, Method, Reply};
use super::url::CaseUrl;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
const MAX_REPLY_BYTES: u64 = 1 << 30;

pub(super) struct Transport {
    agent: Agent,
    authorization: Option<String>,
}

/// Another name than `localhost` may lead elsewhere the next time that it is looked up.
fn is_loopback(host: &str) -> bool {
    let addresses = || ("localhost", 0).to_socket_addrs();
    match host.trim_matches(['[', ']']).parse::<std::net::IpAddr>() {
        Ok(address) => address.to_canonical().is_loopback(),
        Err(_) => {
            host.eq_ignore_ascii_case("localhost")
                && addresses().is_ok_and(|mut all| all.all(|it| it.ip().is_loopback()))
        }
    }
}

/// `what` stands for the path in errors, since a key itself may have been given in its place.
fn read(path: &Path, what: &str) -> Result<Vec<u8>> {
    std::fs::read(path).with_context(|| format!("cannot read the file of {what}"))
}

fn certificates(path: &Path, what: &str) -> Result<Vec<CertificateDer<'static>>> {
    let all: Result<Vec<_>, _> = CertificateDer::pem_slice_iter(&read(path, what)?).collect();
    let all = all.ok().filter(|all| !all.is_empty());
    all.with_context(|| format!("the file of {what} holds no certificate in PEM"))
}

fn converted(all: &[CertificateDer]) -> Vec<Certificate<'static>> {
    all.iter().map(|der| Certificate::from_der(der).to_owned()).collect()
}

fn client_certificate(chain: &Path, key: &Path, provider: &CryptoProvider) -> Result<ClientCert> {
    const NO_KEY: &str = "the file of the client's key holds no unencrypted key in PEM";
    let chain = certificates(chain, "the client's certificate")?;
    let pem = read(key, "the client's key")?;
    // ureq would panic on a pair that does not fit.
    let der = PrivateKeyDer::from_pem_slice(&pem).ok().context(NO_KEY)?;
    CertifiedKey::from_der(chain.clone(), der, provider)
        .context("the client's key cannot be used with its certificate")?;
    let key = PrivateKey::from_pem(&pem).ok().context(NO_KEY)?;
    Ok(ClientCert::new_with_certs(&converted(&chain), key))
}

fn tls(access: &Access, credentials: &Credentials) -> Result<TlsConfig> {
    // The other provider has post-quantum key exchange, and takes minutes longer to compile.
    #[allow(deprecated)]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let roots = match &access.ca {
        Some(path) => RootCerts::new_with_certs(&converted(&certificates(path, "--server-ca")?)),
        None => RootCerts::WebPki,
    };
    let files = credentials.certificate.as_ref();
    let own = files.map(|(chain, key)| client_certificate(chain, key, &provider)).transpose()?;
    let config = TlsConfig::builder().unversioned_rustls_crypto_provider(provider);
    Ok(config.root_certs(roots).client_cert(own).build())
}

impl Transport {
    pub fn new(url: &CaseUrl, access: &Access, credentials: &Credentials) -> Result<Self> {
        let uri: Uri = url.server.parse().with_context(|| format!("{url} is no URL"))?;
        let host = uri.host().with_context(|| format!("{url} names no host"))?;
        let authorization = credentials.authorization.clone();
        ensure!(
            authorization.is_none() || uri.scheme_str() == Some("https") || is_loopback(host),
            "a password or a token is not sent in the clear to {host}: use https"
        );
        // A redirect or a proxy of the environment would get the secrets and the evidence.
        let config = Agent::config_builder()
            .max_redirects(0)
            .max_redirects_will_error(false)
            .proxy(None)
            .http_status_as_error(false)
            .timeout_connect(Some(CONNECT_TIMEOUT))
            .max_idle_connections_per_host(8)
            .user_agent(concat!("auditlens/", env!("CARGO_PKG_VERSION")))
            .tls_config(tls(access, credentials)?);
        Ok(Self { agent: config.build().new_agent(), authorization })
    }

    pub fn send(&self, call: Call) -> Reply {
        self.exchange(call).unwrap_or_else(|error| match error {
            Error::Timeout(ureq::Timeout::Connect) => Reply::Unreachable("no connection".into()),
            Error::Timeout(_) => Reply::TimedOut,
            Error::Rustls(cause) => Reply::Untrusted(cause.to_string()),
            Error::Io(cause) if cause.kind() == ErrorKind::InvalidData => {
                Reply::Untrusted(cause.to_string())
            }
            Error::Io(cause) => Reply::Unreachable(cause.to_string()),
            other => Reply::Unreachable(other.to_string()),
        })
    }

    fn exchange(&self, call: Call) -> Result<Reply, Error> {
        let method = match call.method {
            Method::Get => http::Method::GET,
            Method::Post => http::Method::POST,
            Method::Put => http::Method::PUT,
            Method::Delete => http::Method::DELETE,
        };
        let mut request = http::Request::builder().method(method).uri(call.url);
        if let Some(authorization) = &self.authorization {
            request = request.header(http::header::AUTHORIZATION, authorization);
        }
        let request = request.header(http::header::CONTENT_TYPE, call.content_type);
        let request = self.agent.configure_request(request.body(&call.body[..])?);
        let request = request.timeout_global(Some(call.timeout)).allow_non_standard_methods(true);
        let mut response = self.agent.run(request.build())?;
        let seconds = response.headers().get(http::header::RETRY_AFTER);
        let retry_after =
            seconds.and_then(|it| it.to_str().ok()?.parse().ok()).map(Duration::from_secs);
        let body = response.body_mut().with_config().limit(MAX_REPLY_BYTES).read_to_vec()?;
        Ok(Reply::Answered { status: response.status().as_u16(), retry_after, body })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Making a transport sends nothing.
    #[test]
    fn a_secret_goes_in_the_clear_only_to_loopback() {
        let mut credentials = Credentials::default();
        credentials.authorization = Some("Bearer synthetic".into());
        for (server, is_allowed) in [
            ("http://127.0.0.1:9200", true),
            ("http://[::1]:9200", true),
            ("http://localhost", true),
            ("https://search.example.com", true),
            ("http://search.example.com", false),
            ("http://127.0.0.1.example.com", false),
            ("http://localhost.example.com", false),
            ("http://192.0.2.1:9200", false),
        ] {
            let url = format!("{server}/case").parse().unwrap();
            let made = Transport::new(&url, &Access::default(), &credentials);
            assert_eq!(made.is_ok(), is_allowed, "{server}");
        }
    }
}
