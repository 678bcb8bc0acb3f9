//! Refusing requests that are addressed to another host.
//!
//! A web page can point its own name at this machine, and may then read the server's replies as its
//! own. Its requests still have that name in `Host`.

use std::net::IpAddr;
use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::uri::Authority;
use axum::http::{StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

use super::languagetool::Failure;
use super::service::Refusal;

/// The host of a `host:port`, in lower case and without brackets or a final dot.
pub fn name(authority: &str) -> Result<String, &'static str> {
    let parsed = authority.parse::<Authority>().ok().filter(|_| !authority.contains('@'));
    let parsed = parsed.ok_or("expected a host's name, such as example.org")?;
    Ok(parsed.host().trim_matches(['[', ']', '.']).to_ascii_lowercase())
}

fn is_own(name: &str) -> bool {
    let is_here = |ip: IpAddr| ip.to_canonical().is_loopback() || ip.is_unspecified();
    name == "localhost" || name.ends_with(".localhost") || name.parse().is_ok_and(is_here)
}

/// Passes on a request for this machine, or for one of the `allowed` names.
pub async fn guard(State(allowed): State<Arc<[String]>>, request: Request, next: Next) -> Response {
    let is_admitted =
        |host: &str| name(host).is_ok_and(|name| is_own(&name) || allowed.contains(&name));
    let mut hosts = request.headers().get_all(header::HOST).iter();
    if hosts.all(|host| host.to_str().is_ok_and(is_admitted))
        && request.uri().authority().is_none_or(|host| is_admitted(host.as_str()))
    {
        return next.run(request).await;
    }
    let problem = "the request is for another host; --allow-host admits a proxy's name";
    let refusal = Refusal(StatusCode::FORBIDDEN, problem.into());
    match request.uri().path().starts_with("/v2/") {
        true => Failure::from(refusal).into_response(),
        false => refusal.into_response(),
    }
}
