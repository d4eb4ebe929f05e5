//! Work that is done in other processes.
//!
//! A worker prepares the same estimation, comparison or search as the caller, and is then sent tasks.
//! A task holds all of its own state, so it may be repeated or lost, and no disk is shared. Every
//! decision stays with the caller, whose results are therefore those of one process.

use std::fmt;
use std::sync::Arc;

use infoset_estimate::Cause;
use serde_json::{Value, json};

use crate::{Error, ErrorKind, Result};

const VERSION: &str = env!("CARGO_PKG_VERSION");
/// The most tasks of one stage that are out at once. A thread waits for each.
const MOST_TASKS: usize = 256;

type Courier = dyn Fn(Vec<u8>) -> Option<Vec<u8>> + Send + Sync;

/// A way to have tasks carried out elsewhere.
#[derive(Clone)]
pub struct Workers(Arc<Courier>);

/// A task, or the answer to one.
pub(crate) struct Message<'a> {
    pub fields: Value,
    /// A chain, as a checkpoint.
    pub chain: &'a [u8],
}

impl<'a> Message<'a> {
    fn to_bytes(&self) -> Vec<u8> {
        let heading = format!("{}\n", json!([VERSION, self.fields]));
        [heading.as_bytes(), self.chain].concat()
    }

    fn from_bytes(bytes: &'a [u8]) -> Result<Self> {
        let end = (bytes.iter().position(|&byte| byte == b'\n')).ok_or_else(garbled)?;
        let (version, fields): (String, Value) =
            serde_json::from_slice(&bytes[..end]).map_err(|_| garbled())?;
        if version != VERSION {
            let message = format!("infoset {version} cannot share work with {VERSION}");
            return Err(Error::new(ErrorKind::Request, message));
        }
        let chain = &bytes[end + 1..];
        Ok(Self { fields, chain })
    }

    pub fn count(&self, key: &str) -> Result<usize> {
        let count = self.fields[key].as_u64().ok_or_else(garbled)?;
        count.try_into().map_err(|_| garbled())
    }
}

pub(crate) fn garbled() -> Error {
    Error::new(ErrorKind::File, "a message to or from a worker is damaged")
}

impl Workers {
    /// `send` gives a task to the `carry_out` of some worker, and waits for what that returns. It is
    /// called from many threads at once. If it gives up, the work ends as cancelled.
    pub fn new(send: impl Fn(Vec<u8>) -> Option<Vec<u8>> + Send + Sync + 'static) -> Self {
        Self(Arc::new(send))
    }

    /// What `read` makes of a worker's answer. The worker's error becomes the caller's.
    pub(crate) fn ask<T>(
        &self,
        task: &Message,
        read: impl FnOnce(Message) -> Result<T>,
    ) -> Result<T> {
        let bytes = self.0(task.to_bytes()).ok_or_else(Error::cancelled)?;
        let answer = Message::from_bytes(&bytes)?;
        match answer.fields["refusal"].as_str() {
            None => read(answer),
            Some(cause) if answer.fields["at_values"] == true => {
                Err(Error::at_values(Cause::Other, cause))
            }
            Some(cause) => {
                let is_named = |kind: &ErrorKind| answer.fields["kind"] == format!("{kind:?}");
                let kinds = [ErrorKind::Memory, ErrorKind::File, ErrorKind::Request];
                let kind = kinds.into_iter().find(is_named);
                Err(Error::new(kind.unwrap_or(ErrorKind::Solution), cause).after("on a worker"))
            }
        }
    }
}

impl fmt::Debug for Workers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Workers")
    }
}

/// The worker's side: `work` gives the fields and the chain of the answer.
pub(crate) fn answer(
    task: &[u8],
    work: impl FnOnce(&Message) -> Result<(Value, Vec<u8>)>,
) -> Vec<u8> {
    let refusal = |error: Error| {
        let kind = format!("{:?}", error.kind());
        let fields =
            json!({"refusal": error.to_string(), "kind": kind, "at_values": error.is_at_values()});
        (fields, Vec::new())
    };
    let done = Message::from_bytes(task).and_then(|task| work(&task));
    let (fields, chain) = done.unwrap_or_else(refusal);
    let chain = &chain;
    Message { fields, chain }.to_bytes()
}

/// Does parallel work on so many items. With workers, each item gets a thread to wait on.
pub(crate) fn side_by_side<T: Send>(
    workers: Option<&Workers>,
    items: usize,
    work: impl FnOnce() -> T + Send,
) -> T {
    let threads = items.min(MOST_TASKS);
    let is_short = workers.is_some() && threads > rayon::current_num_threads();
    let wider = is_short.then(|| rayon::ThreadPoolBuilder::new().num_threads(threads).build());
    match wider {
        Some(Ok(pool)) => pool.install(work),
        _ => work(),
    }
}
