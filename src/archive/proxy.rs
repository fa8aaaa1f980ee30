//! The proxy that the environment names.

use anyhow::{Context, Result};
use http::header;
use ureq::typestate::WithoutBody;
use ureq::unversioned::resolver::DefaultResolver;
use ureq::unversioned::transport::{
    Buffers, ConnectionDetails, Connector, NextTimeout, TcpConnector, Transport,
};
use ureq::{Agent, Proxy, RequestBuilder};
use url::{Position, Url};

use super::credentials;
use crate::text::variable;
use crate::words::say;

/// ureq by itself would take the first of these variables for every protocol.
fn proxy_for(url: &Url) -> Result<Option<(Url, Proxy)>> {
    let names = [format!("{}_proxy", url.scheme()), "all_proxy".to_owned()];
    let mut names = names
        .into_iter()
        .flat_map(|name| [name.clone(), name.to_uppercase()]);
    let Some((value, name)) = names.find_map(|name| Some((variable(&name)?, name))) else {
        return Ok(None);
    };
    let uri = url.as_str().parse()?;
    if Proxy::try_from_env().is_some_and(|proxy| proxy.is_no_proxy(&uri)) {
        return Ok(None);
    }
    let scheme = if value.contains("://") { "" } else { "http://" };
    let address = Url::parse(&format!("{scheme}{value}")).ok();
    let address = address.filter(|address| ["http", "https"].contains(&address.scheme()));
    let proxy = address.zip(Proxy::new(&value).ok());
    proxy.map(Some).context(say!("proxy-invalid", name))
}

/// A request for `url` that goes the way that the environment says.
pub(super) fn request(agent: &Agent, url: &Url) -> Result<RequestBuilder<WithoutBody>> {
    let through = |proxy| agent.get(url.as_str()).config().proxy(proxy).build();
    let address = match proxy_for(url)? {
        Some((address, _)) if url.scheme() == "http" && address.scheme() == "http" => address,
        other => return Ok(through(other.map(|(_, proxy)| proxy))),
    };
    // ureq would ask for a tunnel, which proxies refuse for port 80. They want the whole address.
    let connector = TcpConnector::default().chain(WholeAddress(url[..Position::BeforePath].into()));
    let agent = Agent::with_parts(
        agent.config().clone(),
        connector,
        DefaultResolver::default(),
    );
    let site = |url: &Url| url[Position::BeforeHost..Position::AfterPort].to_owned();
    let path = &url[Position::BeforePath..Position::AfterQuery];
    let request = agent.get(format!("http://{}{path}", site(&address)));
    let request = request.header(header::HOST, site(url));
    Ok(match credentials::in_url(&address) {
        Some(login) => request.header(header::PROXY_AUTHORIZATION, login),
        None => request,
    })
}

/// Puts this origin before the path in a connection's first request.
#[derive(Debug)]
struct WholeAddress(String);

#[derive(Debug)]
struct Forwarded<T> {
    inner: T,
    origin: Option<String>,
}

impl<T: Transport> Connector<T> for WholeAddress {
    type Out = Forwarded<T>;

    fn connect(
        &self,
        _: &ConnectionDetails,
        inner: Option<T>,
    ) -> Result<Option<Self::Out>, ureq::Error> {
        let origin = Some(self.0.clone());
        Ok(inner.map(|inner| Forwarded { inner, origin }))
    }
}

impl<T: Transport> Transport for Forwarded<T> {
    fn buffers(&mut self) -> &mut dyn Buffers {
        self.inner.buffers()
    }

    fn transmit_output(&mut self, amount: usize, timeout: NextTimeout) -> Result<(), ureq::Error> {
        let (output, method) = (self.inner.buffers().output(), &b"GET "[..]);
        let Some((rest, origin)) = output[..amount]
            .strip_prefix(method)
            .zip(self.origin.take())
        else {
            return self.inner.transmit_output(amount, timeout);
        };
        let whole = [method, origin.as_bytes(), rest].concat();
        let room = output.get_mut(..whole.len());
        room.ok_or(ureq::Error::ConnectionFailed)?
            .copy_from_slice(&whole);
        self.inner.transmit_output(whole.len(), timeout)
    }

    fn await_input(&mut self, timeout: NextTimeout) -> Result<bool, ureq::Error> {
        self.inner.await_input(timeout)
    }

    fn is_open(&mut self) -> bool {
        self.inner.is_open()
    }
}
