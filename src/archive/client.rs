//! Reads one file of an archive, from a folder or over HTTP.

use std::io::{self, ErrorKind, Read};
use std::path::Path;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use anyhow::{Context, Error, Result, bail, ensure};
use http::{StatusCode, header};
use indicatif::{MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};
use ureq::tls::{RootCerts, TlsConfig};
use ureq::{Agent, Body};
use url::Url;

use super::address::{Address, without_credentials};
use super::credentials::{self, Logins};
use super::proxy;
use crate::text::{printable, variable};
use crate::words::{Phrase, say};

const TIMEOUT_VARIABLE: &str = "VERLINT_TIMEOUT";
const SECONDS_OF_SILENCE: u64 = 20;
/// For one whole file, so that a trickle ends too.
const LONGEST: Duration = Duration::from_secs(15 * 60);
const PAUSES: [Duration; 2] = [Duration::from_millis(300), Duration::from_millis(1200)];
const MOST_REDIRECTS: usize = 10;
const WORTH_A_BAR: u64 = 1 << 20;

pub(super) struct Client {
    agent: Agent,
    silence: u64,
    logins: OnceLock<Logins>,
    bars: MultiProgress,
}

/// A request for a file.
#[derive(Clone, Copy)]
pub(super) struct Get<'a> {
    pub address: &'a Address,
    /// An `Authorization` for the address's own origin.
    pub token: Option<&'a str>,
    /// The `ETag` of the copy at hand.
    pub known: Option<&'a str>,
}

pub(super) enum Reply<T> {
    File {
        content: T,
        etag: Option<String>,
    },
    Unchanged,
    Missing(Phrase),
    /// For lack of a login. Some stores say this of a file that they do not have.
    Refused(Phrase),
}

impl<T> Reply<T> {
    pub fn content(self) -> Result<T> {
        match self {
            Self::File { content, .. } => Ok(content),
            Self::Unchanged => bail!(status_of(StatusCode::NOT_MODIFIED)),
            Self::Missing(why) => bail!(why),
            Self::Refused(why) => bail!(say!("archive-wants-login", why)),
        }
    }
}

impl<'a> Get<'a> {
    pub fn of(address: &'a Address) -> Self {
        Self {
            address,
            token: None,
            known: None,
        }
    }
}

enum Failure {
    /// Another try may go well.
    Passing(Error),
    Lasting(Error),
}

impl<E: Into<Error>> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::Lasting(error.into())
    }
}

/// Keeps the stream's own error, which a decoder would pass off as bad data.
struct Watched<R> {
    inner: R,
    broken: Option<io::Error>,
}

impl<R: Read> Read for Watched<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.broken.is_none() {
            match self.inner.read(buffer) {
                Err(error) if error.kind() != ErrorKind::Interrupted => self.broken = Some(error),
                read => return read,
            }
        }
        Err(ErrorKind::BrokenPipe.into())
    }
}

fn status_of(status: StatusCode) -> Phrase {
    say!("archive-status", status = status.to_string())
}

fn header_of(response: &http::Response<Body>, name: header::HeaderName) -> Option<&str> {
    response.headers().get(name)?.to_str().ok()
}

fn read_local<T>(path: &Path, read: &impl Fn(&mut dyn Read) -> Result<T>) -> Result<Reply<T>> {
    match std::fs::metadata(path) {
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            return Ok(Reply::Missing(say!("archive-file-missing")));
        }
        found => ensure!(found?.is_file(), say!("not-a-file", path)),
    }
    Ok(Reply::File {
        content: read(&mut std::fs::File::open(path)?)?,
        etag: None,
    })
}

impl Client {
    pub fn new() -> Result<Self> {
        let silence = match variable(TIMEOUT_VARIABLE) {
            Some(value) => (value.trim().parse().ok())
                .filter(|seconds| (1..=LONGEST.as_secs()).contains(seconds))
                .with_context(|| say!("timeout-invalid", name = TIMEOUT_VARIABLE, value))?,
            None => SECONDS_OF_SILENCE,
        };
        let wait = Some(Duration::from_secs(silence));
        #[allow(
            deprecated,
            reason = "octocrab brings ring, and one provider is enough"
        )]
        let provider = rustls::crypto::ring::default_provider();
        let tls = TlsConfig::builder()
            .root_certs(RootCerts::PlatformVerifier)
            .unversioned_rustls_crypto_provider(Arc::new(provider));
        let config = Agent::config_builder()
            .tls_config(tls.build())
            .user_agent(concat!("verlint/", env!("CARGO_PKG_VERSION")))
            .http_status_as_error(false)
            .proxy(None)
            .max_redirects(0)
            .timeout_resolve(wait)
            .timeout_connect(wait)
            .timeout_recv_response(wait)
            .timeout_per_read(wait)
            .timeout_per_write(wait)
            .timeout_global(Some(LONGEST));
        Ok(Self {
            agent: config.build().new_agent(),
            silence,
            logins: OnceLock::new(),
            bars: MultiProgress::new(),
        })
    }

    /// Hands the file to `read`, from its start again if a try fails on the way.
    pub fn get<T>(&self, get: Get, read: impl Fn(&mut dyn Read) -> Result<T>) -> Result<Reply<T>> {
        let url = match get.address {
            Address::Local(path) => return read_local(path, &read),
            Address::Web(url) => url,
        };
        let mut pauses = PAUSES.into_iter();
        loop {
            match (self.attempt(url, get, &read), pauses.next()) {
                (Ok(reply), _) => return Ok(reply),
                (Err(Failure::Passing(_)), Some(pause)) => std::thread::sleep(pause),
                (Err(Failure::Passing(error) | Failure::Lasting(error)), _) => return Err(error),
            }
        }
    }

    fn attempt<T>(
        &self,
        url: &Url,
        get: Get,
        read: &impl Fn(&mut dyn Read) -> Result<T>,
    ) -> Result<Reply<T>, Failure> {
        let response = self.follow(url, get)?;
        let status = response.status();
        match status.as_u16() {
            200 => {}
            304 => return Ok(Reply::Unchanged),
            404 | 410 | 451 => return Ok(Reply::Missing(status_of(status))),
            401 | 403 => return Ok(Reply::Refused(status_of(status))),
            408 | 429 | 500.. => return Err(Failure::Passing(status_of(status).into())),
            _ => return Err(status_of(status).into()),
        }
        let etag = header_of(&response, header::ETAG).map(String::from);
        let bar = self.bar(url, response.body().content_length());
        let mut body = Watched {
            inner: bar.wrap_read(response.into_body().into_reader()),
            broken: None,
        };
        match (read(&mut body), body.broken) {
            (_, Some(error)) => Err(self.failure(error.into(), say!("archive-cut-short"))),
            (content, None) => Ok(Reply::File {
                content: content?,
                etag,
            }),
        }
    }

    /// The response at the end of any redirects. Each step gets only its own origin's credential.
    fn follow(&self, first: &Url, get: Get) -> Result<http::Response<Body>, Failure> {
        let own = get.token.map(String::from).or(credentials::in_url(first));
        let mut url = without_credentials(first);
        for _ in 0..=MOST_REDIRECTS {
            let mut request = proxy::request(&self.agent, &url)?;
            let authorization = match &own {
                _ if url.origin() != first.origin() => None,
                Some(own) => Some(own.clone()),
                None => (self.logins.get_or_init(Logins::of_system)).authorization(&url),
            };
            if let Some(authorization) = authorization {
                request = request.header(header::AUTHORIZATION, authorization);
            }
            if let Some(etag) = get.known {
                request = request.header(header::IF_NONE_MATCH, etag);
            }
            let response = request
                .call()
                .map_err(|error| self.failure(error, say!("archive-unreachable")))?;
            if ![301, 302, 303, 307, 308].contains(&response.status().as_u16()) {
                return Ok(response);
            }
            let next = header_of(&response, header::LOCATION).and_then(|to| url.join(to).ok());
            url = match next {
                Some(next) if [url.scheme(), "https"].contains(&next.scheme()) => {
                    without_credentials(&next)
                }
                _ => return Err(say!("archive-redirect-unsafe").into()),
            };
        }
        Err(say!("archive-redirects-endless").into())
    }

    /// A time-out has had its wait already, and a certificate gets no better.
    fn failure(&self, error: ureq::Error, what: Phrase) -> Failure {
        match error {
            ureq::Error::Timeout(_) => {
                say!("archive-timed-out", seconds = self.silence as usize).into()
            }
            ureq::Error::Io(error) if error.kind() == ErrorKind::InvalidData => {
                Failure::Lasting(Error::from(error).context(what))
            }
            ureq::Error::Io(error) => Failure::Passing(Error::from(error).context(what)),
            error => Failure::Passing(Error::msg(error.to_string()).context(what)),
        }
    }

    /// It shows only on a terminal.
    fn bar(&self, url: &Url, size: Option<u64>) -> ProgressBar {
        let Some(size) = size.filter(|size| *size >= WORTH_A_BAR) else {
            return ProgressBar::hidden();
        };
        let style = ProgressStyle::with_template("{bar:20} {bytes:>10}/{total_bytes} {wide_msg}");
        let path = url.path().split("/by-hash/").next().unwrap_or_default();
        let bar = self.bars.add(ProgressBar::new(size));
        bar.with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
            .with_message(printable(path))
            .with_finish(ProgressFinish::AndClear)
    }
}
