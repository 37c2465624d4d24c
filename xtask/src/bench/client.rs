//! A bare HTTP client on one connection, so that little of what is measured is the client's.

use std::{
    io::{BufRead, BufReader, Read, Write},
    net::TcpStream,
    time::Duration,
};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

pub struct Client(BufReader<TcpStream>);

impl Client {
    pub fn connect(port: u16) -> Result<Self> {
        let stream = TcpStream::connect(("127.0.0.1", port))?;
        stream.set_nodelay(true)?;
        stream.set_read_timeout(Some(Duration::from_secs(120)))?;
        Ok(Self(BufReader::with_capacity(64 << 10, stream)))
    }

    pub fn get(&mut self, path: &str) -> Result<Vec<u8>> {
        self.request("GET", path, "")
    }

    pub fn send(&mut self, method: &str, path: &str, body: Value) -> Result<Value> {
        Ok(serde_json::from_slice(&self.request(method, path, &body.to_string())?)?)
    }

    /// Gives the id of what was made.
    pub fn create(&mut self, path: &str, body: Value) -> Result<String> {
        self.send("POST", path, body)?["id"].as_str().map(Into::into).context("The reply has no id")
    }

    /// Turns the connection into an event stream.
    pub fn subscribe(mut self, query: &str) -> Result<Self> {
        self.write("GET", &format!("/events{query}"), "")?;
        self.wait_for("retry:")?;
        Ok(self)
    }

    /// Gives the next line that starts with `start`.
    pub fn wait_for(&mut self, start: &str) -> Result<String> {
        loop {
            let line = self.line()?;
            if line.starts_with(start) {
                return Ok(line);
            }
        }
    }

    fn request(&mut self, method: &str, path: &str, body: &str) -> Result<Vec<u8>> {
        self.write(method, path, body)?;
        let (status, mut length) = (self.line()?, 0);
        while let Some((name, value)) = self.line()?.split_once(':') {
            if name == "content-length" {
                length = value.trim().parse()?;
            }
        }
        let mut reply = vec![0; length];
        self.0.read_exact(&mut reply)?;
        ensure!(status.starts_with("HTTP/1.1 2"), "{method} {path}: {}", String::from_utf8_lossy(&reply));
        Ok(reply)
    }

    fn write(&mut self, method: &str, path: &str, body: &str) -> Result<()> {
        let request =
            format!("{method} /api{path} HTTP/1.1\r\nhost: localhost\r\ncontent-length: {}\r\n\r\n{body}", body.len());
        Ok(self.0.get_mut().write_all(request.as_bytes())?)
    }

    fn line(&mut self) -> Result<String> {
        let mut line = String::new();
        ensure!(self.0.read_line(&mut line)? > 0, "The server closed the connection");
        Ok(line)
    }
}
