//! The one comment that verlint keeps on a pull request.

use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};
use http::{HeaderMap, Method, StatusCode, Uri};
use octocrab::Octocrab;
use serde_json::{Value, json};

use super::variable;
use crate::finding::Report;
use crate::report::markdown;
use crate::rule::Level;
use crate::text::{clip, regex};
use crate::words::say;

/// For one request to connect, send or answer; and for the whole exchange.
const TIMEOUT: Duration = Duration::from_secs(5);
const DEADLINE: Duration = Duration::from_secs(15);
/// A rate limit that lasts longer costs the comment.
const LONGEST_WAIT: u64 = 8;
const BODY_BYTES: usize = 65_000;
/// Whom the job's own token writes as, when the API will not say.
const JOB_LOGIN: &str = "github-actions";

struct Api {
    client: Octocrab,
    base: String,
}

struct Answer {
    status: StatusCode,
    headers: HeaderMap,
    body: Value,
}

impl Answer {
    fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name)?.to_str().ok()
    }

    /// The seconds to wait, if this is a rate limit.
    fn wait(&self) -> Option<u64> {
        let number = |name| self.header(name)?.parse::<i64>().ok();
        let reset =
            number("x-ratelimit-reset").filter(|_| number("x-ratelimit-remaining") == Some(0));
        let seconds = number("retry-after")
            .or(reset.map(|reset| reset.saturating_sub(jiff::Timestamp::now().as_second())));
        seconds
            .filter(|_| [403, 429].contains(&self.status.as_u16()))
            .map(|seconds| seconds.max(1).unsigned_abs())
    }

    fn success(self) -> Result<Self> {
        let message = clip(self.body["message"].as_str().unwrap_or_default(), 200);
        match self.status.as_u16() {
            200..300 => Ok(self),
            status @ (403 | 429)
                if self.wait().is_some() || status == 429 || message.contains("rate limit") =>
            {
                bail!(say!("api-rate-limit"))
            }
            403 => bail!(say!("api-may-not-write")),
            _ => bail!(say!(
                "api-answered",
                status = self.status.to_string(),
                message = message.to_string()
            )),
        }
    }
}

impl Api {
    async fn send_once(&self, method: &Method, url: &str, body: Option<&Value>) -> Result<Answer> {
        // octocrab's own errors print a backtrace; their sources say what happened.
        let cause = |error: octocrab::Error| {
            let cause = std::error::Error::source(&error).map(ToString::to_string);
            say!("api-unreachable", cause = cause.unwrap_or_default())
        };
        let response = match *method {
            Method::GET => self.client._get(url).await,
            Method::PATCH => self.client._patch(url, body).await,
            _ => self.client._post(url, body).await,
        };
        let response = response.map_err(cause)?;
        let (status, headers) = (response.status(), response.headers().clone());
        let text = self.client.body_to_string(response).await.map_err(cause)?;
        Ok(Answer {
            status,
            headers,
            body: serde_json::from_str(&text).unwrap_or_default(),
        })
    }

    /// Repeats a request only after a rate limit, which is the one answer that shows it had no effect.
    async fn send(&self, method: Method, url: &str, body: Option<&Value>) -> Result<Answer> {
        let answer = self.send_once(&method, url, body).await?;
        let Some(seconds) = answer.wait().filter(|seconds| *seconds <= LONGEST_WAIT) else {
            return Ok(answer);
        };
        tokio::time::sleep(Duration::from_secs(seconds)).await;
        self.send_once(&method, url, body).await
    }

    async fn login(&self) -> Option<String> {
        // GitHub Enterprise Server has REST at /api/v3, and GraphQL at /api/graphql.
        let url = variable("GITHUB_GRAPHQL_URL")
            .unwrap_or_else(|| format!("{}/graphql", self.base.trim_end_matches("/v3")));
        let answer = self
            .send(
                Method::POST,
                &url,
                Some(&json!({ "query": "{ viewer { login } }" })),
            )
            .await
            .ok()?;
        Some(answer.body["data"]["viewer"]["login"].as_str()?.to_owned())
    }

    /// Our own comment. Anyone can paste the marker, so the author must match too.
    async fn find(&self, comments: &str, marker: &str) -> Result<Option<Value>> {
        let (mut page, mut login) = (Some(format!("{comments}?per_page=100")), None);
        while let Some(url) = page {
            let answer = self.send(Method::GET, &url, None).await?.success()?;
            let listed = answer
                .body
                .as_array()
                .with_context(|| say!("api-no-list"))?;
            for comment in listed.iter().filter(|comment| {
                comment["body"]
                    .as_str()
                    .is_some_and(|body| body.starts_with(marker))
            }) {
                if login.is_none() {
                    login = Some(self.login().await.unwrap_or(JOB_LOGIN.to_owned()));
                }
                let [author, own] = [comment["user"]["login"].as_str(), login.as_deref()]
                    .map(|name| name.map(|name| name.trim_end_matches("[bot]")));
                if author == own {
                    return Ok(Some(comment.clone()));
                }
            }
            let next = answer
                .header("link")
                .and_then(|links| regex!(r#"<([^>]+)>;\s*rel="next""#).captures(links));
            page = next.map(|found| found[1].to_owned());
            if page
                .as_ref()
                .is_some_and(|url| !url.starts_with(&format!("{}/", self.base)))
            {
                bail!(say!("api-page-elsewhere"));
            }
        }
        Ok(None)
    }

    async fn update(&self, number: u64, marker: &str, report: &Report) -> Result<()> {
        let issues = format!(
            "{}/repos/{}/issues",
            self.base,
            required("GITHUB_REPOSITORY")?
        );
        let comments = format!("{issues}/{number}/comments");
        let body = json!({ "body": format!("{marker}\n{}", markdown::render(report, BODY_BYTES - marker.len() - 1)) });
        if let Some(own) = self.find(&comments, marker).await? {
            if own["body"] != body["body"] {
                let id = own["id"].as_u64().with_context(|| say!("api-no-id"))?;
                self.send(
                    Method::PATCH,
                    &format!("{issues}/comments/{id}"),
                    Some(&body),
                )
                .await?
                .success()?;
            }
        } else if report.count(Level::Error) + report.count(Level::Warning) > 0 {
            let created = self.send(Method::POST, &comments, Some(&body)).await;
            // The comment may have been saved though its answer was lost.
            if created
                .as_ref()
                .is_ok_and(|answer| !answer.status.is_server_error())
            {
                created?.success()?;
            } else if self.find(&comments, marker).await?.is_none() {
                self.send(Method::POST, &comments, Some(&body))
                    .await?
                    .success()?;
            }
        }
        Ok(())
    }
}

fn required(name: &str) -> Result<String> {
    variable(name).with_context(|| say!("runner-variable-unset", name))
}

/// The URL without its path.
fn origin(url: &str) -> Option<String> {
    let url: Uri = url.parse().ok()?;
    Some(format!("{}://{}", url.scheme()?, url.authority()?))
}

/// Makes the comment when there is a finding, and edits it when the findings change or go.
/// `key` tells apart the comments of several verlint steps.
pub fn update(number: u64, key: &str, report: &Report) -> Result<()> {
    let token = variable("GITHUB_TOKEN").with_context(|| say!("api-no-token"))?;
    let base = required("GITHUB_API_URL")?.trim_end_matches('/').to_owned();
    let marker = format!(
        "<!-- verlint:{} -->",
        clip(key, 200).replace(|c: char| !c.is_alphanumeric() && !"/._".contains(c), "_")
    );
    anyhow::ensure!(
        token.trim().bytes().all(|byte| byte.is_ascii_graphic()),
        say!("api-odd-token")
    );
    let exchange = async {
        // octocrab would put the path of its base before every other, also GraphQL's.
        let builder = origin(&base)
            .and_then(|origin| Octocrab::builder().base_uri(origin).ok())
            .with_context(|| say!("api-no-url"))?
            .personal_token(token.trim());
        let builder = builder
            .set_connect_timeout(Some(TIMEOUT))
            .set_read_timeout(Some(TIMEOUT))
            .set_write_timeout(Some(TIMEOUT));
        let api = Api {
            client: builder
                .build()
                .ok()
                .with_context(|| say!("api-no-client"))?,
            base: base.clone(),
        };
        tokio::time::timeout(DEADLINE, api.update(number, &marker, report))
            .await
            .ok()
            .with_context(|| say!("api-too-slow"))?
    };
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()?;
    let result = runtime.block_on(exchange);
    // A name lookup that hangs must not hold the job up.
    runtime.shutdown_background();
    result.map_err(|error| anyhow!(format!("{error:#}").replace(token.trim(), "***")))
}
