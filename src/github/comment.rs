//! The one comment that verlint keeps on a pull request, and its suggested changes.
//!
//! The calls are octocrab's `get`, `post` and `patch`, not those of its `issues()`. Those refuse a whole
//! page for one comment whose `user` is null, which GitHub allows, and they edit with POST where GitHub
//! documents PATCH.

use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};
use http::{StatusCode, Uri};
use octocrab::models::CommentId;
use octocrab::{Error, GitHubError, Octocrab, Page};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::{Value, json};

use super::mends::Mend;
use crate::model::{Level, Report};
use crate::report::markdown;
use crate::text::{clip, variable};
use crate::words::{Phrase, say};

/// For one request to connect, send or answer; and for the whole exchange.
const TIMEOUT: Duration = Duration::from_secs(5);
const DEADLINE: Duration = Duration::from_secs(15);
/// A rate limit that lasts longer costs the comment.
const LONGEST_WAIT: u64 = 8;
/// GitHub limits how fast comments may be made, and the summary comment has every finding.
const MOST_MENDS: usize = 10;
const BODY_BYTES: usize = 65_000;
/// Whom the job's own token writes as, when the API will not say.
const JOB_LOGIN: &str = "github-actions";

#[derive(Deserialize)]
struct Comment {
    id: CommentId,
    body: Option<String>,
    user: Option<User>,
}

#[derive(Deserialize)]
struct User {
    login: String,
}

impl Comment {
    fn starts_with(&self, marker: &str) -> bool {
        matches!(&self.body, Some(body) if body.starts_with(marker))
    }

    /// REST ends an app's login with `[bot]`, and GraphQL does not always.
    fn is_by(&self, login: &str) -> bool {
        let login = login.trim_end_matches("[bot]");
        matches!(&self.user, Some(user) if user.login.trim_end_matches("[bot]") == login)
    }
}

/// The seconds to wait, if this refusal is a rate limit that says when it ends.
fn seconds_to_wait(refusal: &GitHubError) -> Option<u64> {
    if ![StatusCode::FORBIDDEN, StatusCode::TOO_MANY_REQUESTS].contains(&refusal.status_code) {
        return None;
    }
    let headers = refusal.headers.as_ref()?;
    let number = |name| headers.get(name)?.to_str().ok()?.parse::<u64>().ok();
    let seconds = match (number("retry-after"), number("x-ratelimit-remaining")) {
        (Some(seconds), _) => seconds,
        (None, Some(0)) => {
            let now = jiff::Timestamp::now().as_second().unsigned_abs();
            refusal.rate_limit_reset?.saturating_sub(now)
        }
        (None, _) => return None,
    };
    Some(seconds.max(1))
}

/// Repeats a request only after a rate limit, which is the one answer that shows it had no effect.
async fn send<T>(request: impl AsyncFn() -> octocrab::Result<T>) -> octocrab::Result<T> {
    let answer = request().await;
    if let Err(Error::GitHub { source, .. }) = &answer
        && let Some(seconds @ ..=LONGEST_WAIT) = seconds_to_wait(source)
    {
        tokio::time::sleep(Duration::from_secs(seconds)).await;
        return request().await;
    }
    answer
}

/// octocrab's own errors print a backtrace; their sources say what happened.
fn in_words(error: Error) -> Phrase {
    match error {
        Error::GitHub { source, .. } => match source.status_code {
            StatusCode::TOO_MANY_REQUESTS => say!("api-rate-limit"),
            StatusCode::FORBIDDEN
                if seconds_to_wait(&source).is_some() || source.message.contains("rate limit") =>
            {
                say!("api-rate-limit")
            }
            StatusCode::FORBIDDEN => say!("api-may-not-write"),
            status => say!(
                "api-answered",
                status = status.as_str(),
                message = clip(&source.message, 200)
            ),
        },
        Error::Serde { .. } | Error::Json { .. } | Error::Other { .. } => say!("api-unreadable"),
        _ => {
            let cause = std::error::Error::source(&error).map(ToString::to_string);
            say!("api-unreachable", cause = cause.unwrap_or_default())
        }
    }
}

struct Api {
    client: Octocrab,
    base: String,
}

impl Api {
    async fn login(&self) -> Option<String> {
        // GitHub Enterprise Server has REST at /api/v3, and GraphQL at /api/graphql.
        let url = variable("GITHUB_GRAPHQL_URL")
            .unwrap_or_else(|| format!("{}/graphql", self.base.trim_end_matches("/v3")));
        let query = json!({ "query": "{ viewer { login } }" });
        let answer = send(async || self.client.post(&url, Some(&query)).await).await;
        let answer: Value = answer.ok()?;
        Some(answer["data"]["viewer"]["login"].as_str()?.to_owned())
    }

    /// Our own comment. Anyone can paste the marker, so the author must match too.
    async fn find(&self, comments: &str, marker: &str) -> Result<Option<Comment>> {
        let (mut url, mut login) = (format!("{comments}?per_page=100"), None);
        loop {
            let page = send(async || self.client.get(&url, None::<&()>).await).await;
            let page: Page<Comment> = page.map_err(in_words)?;
            for comment in page.items {
                if !comment.starts_with(marker) {
                    continue;
                }
                if login.is_none() {
                    login = Some(self.login().await.unwrap_or(JOB_LOGIN.to_owned()));
                }
                if login.as_deref().is_some_and(|login| comment.is_by(login)) {
                    return Ok(Some(comment));
                }
            }
            let Some(next) = page.next else {
                return Ok(None);
            };
            url = next.to_string();
            let is_here = url.starts_with(&format!("{}/", self.base));
            ensure!(is_here, say!("api-page-elsewhere"));
        }
    }

    async fn create(&self, comments: &str, marker: &str, body: &Value) -> Result<()> {
        let post = async || self.client.post(comments, Some(body)).await;
        match send::<IgnoredAny>(&post).await {
            Ok(_) => return Ok(()),
            Err(error) if is_refusal(&error) => return Err(in_words(error).into()),
            Err(_) => {}
        }
        // The comment may have been saved though its answer was lost.
        if self.find(comments, marker).await?.is_none() {
            send(&post).await.map_err(in_words)?;
        }
        Ok(())
    }

    /// Each is posted once, so one whose answer is lost waits for the next run.
    async fn suggest(&self, number: u64, mends: &[Mend]) -> Result<()> {
        let repository = required("GITHUB_REPOSITORY")?;
        let comments = format!("{}/repos/{repository}/pulls/{number}/comments", self.base);
        for mend in mends.iter().take(MOST_MENDS) {
            if self.find(&comments, &mend.marker).await?.is_some() {
                continue;
            }
            let body = json!({
                "body": mend.body,
                "commit_id": mend.commit.to_string(),
                "path": mend.path,
                "line": mend.line,
                "side": "RIGHT",
            });
            match send::<IgnoredAny>(async || self.client.post(&comments, Some(&body)).await).await
            {
                Ok(_) => {}
                // GitHub takes no comment on a line that it leaves out of the diff, as in a huge file.
                Err(Error::GitHub { source, .. })
                    if source.status_code == StatusCode::UNPROCESSABLE_ENTITY => {}
                Err(error) => return Err(in_words(error)).context(say!("mend-not-suggested")),
            }
        }
        Ok(())
    }

    async fn update(&self, number: u64, marker: &str, report: &Report) -> Result<()> {
        let repository = required("GITHUB_REPOSITORY")?;
        let issues = format!("{}/repos/{repository}/issues", self.base);
        let comments = format!("{issues}/{number}/comments");
        let findings = markdown::render(report, BODY_BYTES - marker.len() - 1);
        let text = format!("{marker}\n{findings}");
        let body = json!({ "body": text });
        if let Some(own) = self.find(&comments, marker).await? {
            if own.body != Some(text) {
                let url = format!("{issues}/comments/{}", own.id);
                let patch = async || self.client.patch(&url, Some(&body)).await;
                send::<IgnoredAny>(patch).await.map_err(in_words)?;
            }
        } else if report.count(Level::Error) + report.count(Level::Warning) > 0 {
            self.create(&comments, marker, &body).await?;
        }
        Ok(())
    }
}

/// Whether the API has said that it did not do what was asked.
fn is_refusal(error: &Error) -> bool {
    matches!(error, Error::GitHub { source, .. } if !source.status_code.is_server_error())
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
pub fn update(number: u64, key: &str, report: &Report, mends: &[Mend]) -> Result<()> {
    let token = variable("GITHUB_TOKEN").with_context(|| say!("api-no-token"))?;
    let base = required("GITHUB_API_URL")?.trim_end_matches('/').to_owned();
    let marker = format!(
        "<!-- verlint:{} -->",
        clip(key, 200).replace(|c: char| !c.is_alphanumeric() && !"/._".contains(c), "_")
    );
    ensure!(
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
        let both = async {
            api.update(number, &marker, report).await?;
            api.suggest(number, mends).await
        };
        tokio::time::timeout(DEADLINE, both)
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
