//! `motjuste serve`.

mod api;
mod client;
mod host;
mod languagetool;
mod listen;
mod service;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use axum::Router;
use axum::http::{HeaderValue, Method, header};
use axum::middleware::from_fn_with_state;
use axum::response::Html;
use axum::routing::get;
use motjuste::{Markup, Overrides, Projects};
use tower_http::cors::{AllowOrigin, CorsLayer};

use self::service::Service;
use crate::cli::args::{HistoryArg, OpinionArg, amount};
use crate::cli::output;

#[derive(clap::Args)]
pub struct Args {
    /// The address to listen on
    #[arg(long, default_value = "127.0.0.1")]
    host: String,
    /// The port to listen on; 0 takes any free one
    #[arg(long, default_value_t = 8081)]
    port: u16,
    /// A model to serve; with several, a request's language chooses [default: the built-in English
    /// one]
    #[arg(long, short, env = "MOTJUSTE_MODEL", value_name = "FILE")]
    model: Vec<PathBuf>,
    #[command(flatten)]
    opinion: OpinionArg,
    #[command(flatten)]
    history: HistoryArg,
    /// Serve a history beyond loopback, where all who reach the server can read and change it
    #[arg(long, requires = "history")]
    share_history: bool,
    /// Name misspellings MOTJUSTE_SPELLER_RULE, so that editors offer to add them to a dictionary
    #[arg(long)]
    speller_rule: bool,
    /// Ignore the nearest motjuste.toml or pyproject.toml, and your own word list
    #[arg(long)]
    no_config: bool,
    /// Let pages from this origin call the API, or any with * or no value; may be repeated
    #[arg(long, value_name = "ORIGIN", value_parser = origin, num_args = 0..=1, default_missing_value = "*")]
    allow_origin: Vec<HeaderValue>,
    /// On loopback, also answer requests whose Host is this name, as a proxy's are; may be repeated
    #[arg(long, value_name = "NAME", value_parser = host::name)]
    allow_host: Vec<String>,
    /// The largest request body
    #[arg(long, value_name = "SIZE", default_value = "1M", value_parser = amount)]
    max_body: u64,
    /// How long a client may take to send its headers or its body, or to read a reply
    #[arg(long, value_name = "SECONDS", default_value_t = 10, value_parser = clap::value_parser!(u32).range(1..))]
    timeout: u32,
    /// How many checks, and how many predictions, may be waiting or under way; more get 503
    #[arg(long, value_name = "N", default_value_t = 256, value_parser = clap::value_parser!(u16).range(1..))]
    max_pending: u16,
}

fn origin(text: &str) -> Result<HeaderValue, &'static str> {
    let is_origin = text == "*"
        || text
            .trim_end_matches('/')
            .split_once("://")
            .is_some_and(|(_, host)| !host.is_empty() && !host.contains('/'));
    text.trim_end_matches('/')
        .parse()
        .ok()
        .filter(|_| is_origin)
        .ok_or("expected an origin such as https://example.org, or *")
}

fn routes(service: Service) -> Router {
    let origins = service.origins.clone();
    // The page is built from js/page. It has the rest of its policy inside it.
    let policy = [(header::CONTENT_SECURITY_POLICY, "frame-ancestors 'none'")];
    let markups: Vec<&str> = Markup::ALL.iter().map(|markup| markup.name()).collect();
    let description = include_str!("openapi.json")
        .replace("{version}", env!("CARGO_PKG_VERSION"))
        .replace("{markups}", &markups.join("\", \""));
    let router = Router::new()
        .route("/", get((policy, Html(include_str!("page.html")))))
        .route("/openapi.json", get(([(header::CONTENT_TYPE, "application/json")], description)))
        .merge(api::routes())
        .nest("/v2", languagetool::routes())
        .method_not_allowed_fallback(api::wrong_method)
        .fallback(api::not_found)
        .with_state(Arc::new(service));
    if origins.is_empty() {
        return router;
    }
    let allowed = if origins.iter().any(|origin| origin == "*") {
        AllowOrigin::any()
    } else {
        AllowOrigin::list(origins)
    };
    router.layer(
        CorsLayer::new()
            .allow_origin(allowed)
            .allow_methods([Method::GET, Method::POST])
            .allow_headers([header::CONTENT_TYPE]),
    )
}

pub fn run(args: Args) -> Result<()> {
    let overrides = Overrides {
        no_config: args.no_config,
        models: if args.model.is_empty() { vec!["built-in".into()] } else { args.model },
        in_memory: true,
        no_baseline: true,
        ..Overrides::default()
    };
    let mut projects =
        Projects::new(overrides).second_opinion(|config, models| args.opinion.open(config, models));
    let project = projects.open(&projects.find("."))?;
    project.config.unlearned().iter().for_each(|path| output::warning(&output::unlearned(path)));
    let timeout = Duration::from_secs(args.timeout.into());
    let mut service =
        Service::new(project, args.max_body as usize, timeout, args.max_pending.into());
    service.speller_rule = args.speller_rule;
    (service.history, service.origins) = (args.history.open()?, args.allow_origin);
    let is_private = service.history.is_some() && !args.share_history;
    let mut router = routes(service);
    let listener = std::net::TcpListener::bind((args.host.as_str(), args.port))
        .with_context(|| format!("cannot listen on {}:{}", args.host, args.port))?;
    if listener.local_addr()?.ip().to_canonical().is_loopback() {
        let names = args.allow_host.into_iter().chain(host::name(&args.host));
        router = router.layer(from_fn_with_state(names.collect(), host::guard));
    } else {
        let problem = "all its clients would share the history; --share-history allows that";
        ensure!(!is_private, "the server will not listen on {}, since {problem}", args.host);
    }
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .worker_threads(rayon::current_num_threads())
        .enable_all()
        .build()?;
    runtime.block_on(listen::serve(listener, router, timeout))
}
