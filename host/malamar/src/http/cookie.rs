//! The cookies of signing in. No script can read them, and no other site's request carries them but a followed link.

use axum::http::{
    HeaderMap, HeaderName,
    header::{COOKIE, ORIGIN, SET_COOKIE},
};

pub struct Cookie {
    name: &'static str,
    path: &'static str,
    seconds: u32,
}

/// As long as a browser allows: it is the server that ends a session.
pub const SESSION: Cookie = Cookie { name: "malamar_session", path: "/", seconds: 400 * 24 * 3600 };
/// GitHub's code is good for ten minutes.
pub const GITHUB_ATTEMPT: Cookie = Cookie { name: "malamar_github", path: "/api/auth/github", seconds: 600 };

impl Cookie {
    pub fn read<'a>(&self, request: &'a HeaderMap) -> Option<&'a str> {
        // Another program on the same host may have set a cookie that is not ASCII.
        let pairs = request.get_all(COOKIE).iter().flat_map(|header| header.as_bytes().split(|byte| *byte == b';'));
        pairs.filter_map(|pair| str::from_utf8(pair).ok()?.trim().strip_prefix(self.name)?.strip_prefix('=')).next()
    }

    pub fn set(&self, value: &str, request: &HeaderMap) -> (HeaderName, String) {
        self.header(value, self.seconds, request)
    }

    pub fn clear(&self, request: &HeaderMap) -> (HeaderName, String) {
        self.header("", 0, request)
    }

    fn header(&self, value: &str, seconds: u32, request: &HeaderMap) -> (HeaderName, String) {
        let says_https = |name: &str| request.get(name).is_some_and(|value| value.as_bytes().starts_with(b"https"));
        let secure = if says_https("x-forwarded-proto") || says_https(ORIGIN.as_str()) { "; Secure" } else { "" };
        let Self { name, path, .. } = self;
        (SET_COOKIE, format!("{name}={value}; Path={path}; Max-Age={seconds}; HttpOnly; SameSite=Lax{secure}"))
    }
}
