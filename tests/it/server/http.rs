//! Just enough HTTP on loopback to ask the server, and to stand in for it or in front of it. The
//! benchmark uses it too.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};

use serde_json::Value;

/// A request or a reply.
#[derive(Clone)]
pub struct Message {
    pub first_line: String,
    /// But for those on the length and the connection.
    pub headers: Vec<String>,
    pub body: String,
}

impl Message {
    pub fn request(method: &str, path: &str, body: &str) -> Self {
        let headers = vec!["Host: localhost".into(), "Content-Type: application/json".into()];
        Self { first_line: format!("{method} {path} HTTP/1.1"), headers, body: body.into() }
    }

    pub fn reply(status: u16, body: impl ToString) -> Self {
        Self {
            first_line: format!("HTTP/1.1 {status} Mock"),
            headers: Vec::new(),
            body: body.to_string(),
        }
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap()
    }

    pub fn is_bulk_of_events(&self) -> bool {
        self.first_line.contains("/_bulk") && !self.first_line.contains(".case.")
    }

    fn read(stream: &TcpStream) -> Option<Self> {
        let (mut reader, mut length) = (BufReader::new(stream), 0);
        let mut lines =
            (&mut reader).lines().map_while(Result::ok).take_while(|line| !line.is_empty());
        let (first_line, mut headers) = (lines.next()?, Vec::from_iter(lines));
        headers.retain(|line| match line.to_lowercase().split_once(": ") {
            Some(("content-length", value)) => {
                std::mem::replace(&mut length, value.parse().unwrap()) > 0
            }
            Some(("connection", _)) => false,
            _ => true,
        });
        let mut body = vec![0; length];
        reader.read_exact(&mut body).ok()?;
        Some(Self { first_line, headers, body: String::from_utf8(body).unwrap() })
    }

    fn write(&self, mut stream: &TcpStream) {
        let Self { first_line, headers, body } = self;
        let headers = String::from_iter(headers.iter().map(|line| format!("{line}\r\n")));
        let length = body.len();
        let text = format!(
            "{first_line}\r\n{headers}Connection: close\r\nContent-Length: {length}\r\n\r\n{body}"
        );
        // The other side may have been killed.
        stream.write_all(text.as_bytes()).ok();
    }

    pub fn send(&self, address: &str) -> Self {
        let stream = TcpStream::connect(address).unwrap();
        self.write(&stream);
        Self::read(&stream).unwrap()
    }
}

/// It serves until the tests end.
pub struct Mock {
    pub url: String,
    /// One for each connection, with the first line of its request.
    pub seen: Arc<Mutex<Vec<Option<String>>>>,
}

impl Mock {
    /// With no reply, the connection is dropped.
    pub fn start(answer: impl Fn(Message) -> Option<Message> + Send + Sync + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let mock = Self {
            url: format!("http://{}", listener.local_addr().unwrap()),
            seen: Arc::default(),
        };
        let (seen, answer) = (Arc::clone(&mock.seen), Arc::new(answer));
        std::thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let (seen, answer) = (Arc::clone(&seen), Arc::clone(&answer));
                std::thread::spawn(move || {
                    let request = Message::read(&stream);
                    seen.lock().unwrap().push(request.as_ref().map(|it| it.first_line.clone()));
                    request.and_then(&*answer).inspect(|reply| reply.write(&stream));
                });
            }
        });
        mock
    }

    pub fn connections(&self) -> usize {
        self.seen.lock().unwrap().len()
    }
}
