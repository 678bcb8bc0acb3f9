//! Connections: accepting them, dropping slow ones, and draining the rest on a signal.

use std::time::Duration;

use anyhow::Result;
use axum::Router;
use hyper::server::conn::http1;
use hyper::service::{Service, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::server::graceful::GracefulShutdown;
use hyper_util::service::TowerToHyperService;
use tokio::net::TcpListener;
use tokio_io_timeout::TimeoutWriter;

use super::client::Client;
use crate::cli::output;

/// Starts to watch for the signals that ask a server to stop.
fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    #[cfg(unix)]
    {
        use tokio::signal::unix::{SignalKind, signal};
        let (mut terminate, mut interrupt) =
            (signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?);
        Ok(async move {
            tokio::select! { _ = terminate.recv() => (), _ = interrupt.recv() => () }
        })
    }
    #[cfg(not(unix))]
    Ok(async { tokio::signal::ctrl_c().await.unwrap_or_default() })
}

pub async fn serve(
    listener: std::net::TcpListener,
    router: Router,
    timeout: Duration,
) -> Result<()> {
    const LONGEST_DRAIN: Duration = Duration::from_secs(30);
    listener.set_nonblocking(true)?;
    let (listener, connections) = (TcpListener::from_std(listener)?, GracefulShutdown::new());
    let mut stop = std::pin::pin!(stop_signal()?);
    let mut http = http1::Builder::new();
    // Some clients shut their sending side after the request, and then wait for the reply.
    http.half_close(true);
    http.timer(TokioTimer::new()).header_read_timeout(timeout);
    output::note(format_args!("Listening on http://{}", listener.local_addr()?));
    loop {
        let accepted = tokio::select! {
            accepted = listener.accept() => accepted,
            () = &mut stop => break,
        };
        let Ok((stream, _)) = accepted else {
            // There are no file descriptors left, until some connection ends.
            tokio::time::sleep(Duration::from_millis(50)).await;
            continue;
        };
        let _ = stream.set_nodelay(true);
        let (client, routes) = (Client::new(stream), TowerToHyperService::new(router.clone()));
        let mut stream = TimeoutWriter::new(client.clone());
        stream.set_timeout(Some(timeout));
        let service = service_fn(move |request| {
            let (reply, client) = (routes.call(request), client.clone());
            async move {
                tokio::select! {
                    Ok(reply) = reply => Ok(reply),
                    () = client.left() => Err("the client has left"),
                }
            }
        });
        let connection = http.serve_connection(TokioIo::new(Box::pin(stream)), service);
        tokio::spawn(connections.watch(connection));
    }
    drop(listener);
    if tokio::time::timeout(LONGEST_DRAIN, connections.shutdown()).await.is_err() {
        output::warning("some requests were still open after 30 seconds");
    }
    Ok(())
}
