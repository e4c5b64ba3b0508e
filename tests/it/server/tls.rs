//! TLS, passwords, tokens and client certificates, with nginx in front of the server.

use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command};
use std::time::Duration;

use super::{Case, address};
use crate::support::{Run, Sandbox, sign_ins};

const SECRET: &str = "synthetic-secret";
/// Of `bob` and that secret.
const BASIC: &str = "Ym9iOnN5bnRoZXRpYy1zZWNyZXQ=";

struct Nginx(Child);

impl Drop for Nginx {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).ok();
    }
}

fn certificate(sandbox: &Sandbox, name: &str, more: &str) {
    let line = format!(
        "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN={name} \
         -keyout {name}.key -out {name}.pem {more}"
    );
    let made = Command::new("openssl")
        .args(line.split_whitespace())
        .current_dir(sandbox.path(""))
        .output();
    Run::from(made.unwrap()).exits(0);
}

/// It lets in a client with any one of the three. Returns its port.
fn start(sandbox: &Sandbox) -> (Nginx, u16) {
    let signed = "-CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE";
    certificate(sandbox, "ca", "");
    certificate(sandbox, "other", "");
    certificate(sandbox, "server", &format!("{signed} -addext subjectAltName=IP:127.0.0.1"));
    certificate(sandbox, "client", signed);
    let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
    let folders = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
        .map(|it| format!("{it}_temp_path tmp;"));
    let (folders, server) = (folders.concat(), address());
    let config = format!(
        r#"daemon off; master_process off; pid nginx.pid; events {{}}
        http {{ access_log off; {folders} server {{
            listen 127.0.0.1:{port} ssl; ssl_certificate server.pem; ssl_certificate_key server.key;
            ssl_client_certificate ca.pem; ssl_verify_client optional;
            location / {{
                set $who "$ssl_client_verify $http_authorization";
                if ($who !~ "^SUCCESS|Basic {BASIC}$|Bearer {SECRET}$") {{ return 401; }}
                proxy_pass http://{server};
        }} }} }}"#
    );
    sandbox.write("nginx.conf", config);
    let mut command = Command::new("nginx");
    command.arg("-p").arg(sandbox.path("")).args(["-c", "nginx.conf", "-e", "stderr"]);
    let mut nginx = Nginx(command.spawn().unwrap());
    while TcpStream::connect(("127.0.0.1", port)).is_err() {
        assert!(nginx.0.try_wait().unwrap().is_none(), "nginx has ended");
        std::thread::sleep(Duration::from_millis(20));
    }
    (nginx, port)
}

#[test]
#[ignore = "needs a server"]
fn the_server_is_verified_and_secrets_stay_secret() {
    let (sandbox, case) = (Sandbox::new(), Case::new());
    let (_nginx, port) = start(&sandbox);
    sandbox.write("log.jsonl", sign_ins(0..9));
    sandbox.write("secret", format!("{SECRET}\n"));
    let run = |host: &str, variables: &[(&str, &str)]| {
        let url = format!("https://{host}:{port}/{}", case.name);
        let mut command = sandbox.command(&[
            "export",
            "*",
            "log.jsonl",
            "-o",
            "out.csv",
            "--force",
            "--verbose",
            "-i",
            &url,
        ]);
        command.envs(
            variables.iter().map(|(name, value)| (format!("AUDITLENS_SERVER_{name}"), value)),
        );
        let run = Run::from(command.output().unwrap());
        let receipt =
            std::fs::read_to_string(sandbox.path("out.csv.receipt.json")).unwrap_or_default();
        let all = format!(
            "{run:?}{receipt}{}",
            case.run(&sandbox, &["journal", "--format", "jsonl"]).stdout
        );
        assert!([SECRET, BASIC, "PRIVATE KEY"].iter().all(|secret| !all.contains(secret)), "{all}");
        run
    };
    let (host, ca, token) = ("127.0.0.1", ("CA", "ca.pem"), ("TOKEN", SECRET));
    run(host, &[token]).exits(2).says("failed in TLS").says("--server-ca");
    run(host, &[("CA", "other.pem"), token]).exits(2).says("failed in TLS");
    run("localhost", &[ca, token]).exits(2).says("failed in TLS");
    run(host, &[ca]).exits(2).says("did not accept the credentials");
    run(host, &[ca, ("CERT", "client.pem"), ("KEY", "other.key")])
        .exits(2)
        .says("cannot be used with");
    run(host, &[ca, ("TOKEN_FILE", SECRET)]).exits(2).says("cannot read");
    run(host, &[ca, token]).exits(0);
    run(host, &[ca, ("USER", "bob"), ("PASSWORD_FILE", "secret")]).exits(0);
    run(host, &[ca, ("CERT", "client.pem"), ("KEY", "client.key")]).exits(0);
}
