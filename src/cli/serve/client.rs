//! A connection that can tell when its client has left.
//!
//! A client that has closed its connection looks just like one that has only shut its sending side and
//! waits for the reply, as Emacs does. They differ once something is sent: the first resets the
//! connection. So such a client is sent the bytes that every reply starts with, one at a time and ahead
//! of the reply, which then leaves them out. A client that is still there sees only an ordinary reply.

use std::future::poll_fn;
use std::io;
use std::pin::Pin;
use std::sync::{Arc, Mutex, MutexGuard};
use std::task::{Context, Poll};
use std::time::Duration;

use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::net::TcpStream;

const START_OF_REPLY: &[u8] = b"HTTP/1.";

/// How often a connection is looked at while its request is worked on.
pub const TICK: Duration = Duration::from_millis(20);

struct State {
    stream: TcpStream,
    /// How many bytes of the next reply have been sent.
    ahead: usize,
    /// Whether all that went before that reply has been sent.
    is_flushed: bool,
}

/// A clone is the same connection.
#[derive(Clone)]
pub struct Client(Arc<Mutex<State>>);

impl Client {
    pub fn new(stream: TcpStream) -> Client {
        Client(Arc::new(Mutex::new(State { stream, ahead: 0, is_flushed: true })))
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().expect("nothing panics while it holds the lock")
    }

    /// Waits until the client is known to have left. It is for the time before a reply begins.
    pub async fn left(&self) {
        // The few bytes are sent ever more slowly, so that they last through a long wait.
        let mut ticks_to_wait = 0u32;
        loop {
            tokio::time::sleep(TICK).await;
            let mut byte = [0];
            let peek = |cx: &mut Context| {
                Poll::Ready(self.state().stream.poll_peek(cx, &mut ReadBuf::new(&mut byte)))
            };
            let Poll::Ready(peeked) = poll_fn(peek).await else { continue };
            let Ok(unread) = peeked else { return };
            let state = &mut *self.state();
            if !matches!(state.stream.take_error(), Ok(None)) {
                return;
            }
            ticks_to_wait = ticks_to_wait.saturating_sub(1);
            if let Some(&next) = START_OF_REPLY.get(state.ahead)
                && (unread == 0 && state.is_flushed && ticks_to_wait == 0)
            {
                match state.stream.try_write(&[next]) {
                    Ok(sent) => state.ahead += sent,
                    Err(error) if error.kind() == io::ErrorKind::WouldBlock => {}
                    Err(_) => return,
                }
                ticks_to_wait = 3u32.pow(state.ahead as u32);
            }
        }
    }
}

impl AsyncRead for Client {
    fn poll_read(self: Pin<&mut Self>, cx: &mut Context, to: &mut ReadBuf) -> Poll<io::Result<()>> {
        Pin::new(&mut self.state().stream).poll_read(cx, to)
    }
}

impl AsyncWrite for Client {
    fn poll_write(self: Pin<&mut Self>, cx: &mut Context, bytes: &[u8]) -> Poll<io::Result<usize>> {
        let state = &mut *self.state();
        let sent = state.ahead.min(bytes.len());
        (state.ahead, state.is_flushed) = (state.ahead - sent, false);
        if sent > 0 {
            Poll::Ready(Ok(sent))
        } else {
            Pin::new(&mut state.stream).poll_write(cx, bytes)
        }
    }

    fn poll_flush(self: Pin<&mut Self>, _: &mut Context) -> Poll<io::Result<()>> {
        self.state().is_flushed = true;
        Poll::Ready(Ok(()))
    }

    fn poll_shutdown(self: Pin<&mut Self>, cx: &mut Context) -> Poll<io::Result<()>> {
        Pin::new(&mut self.state().stream).poll_shutdown(cx)
    }
}
