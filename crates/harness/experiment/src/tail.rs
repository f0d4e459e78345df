//! Keeps the end of a process's output.

use std::io::Read;
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

pub const LAST_OUTPUT_BYTES: usize = 1000;

/// The end of what a pipe has carried. Memory stays bounded however much comes.
pub struct Tail {
    bytes: Arc<Mutex<Vec<u8>>>,
    reader: JoinHandle<()>,
}

impl Tail {
    pub fn follow(pipe: Option<impl Read + Send + 'static>, most: usize) -> Self {
        let bytes = Arc::new(Mutex::new(Vec::new()));
        let (shared, mut pipe, mut chunk) = (bytes.clone(), pipe, vec![0; 64 << 10]);
        let reader = std::thread::spawn(move || {
            while let Some(Ok(count @ 1..)) = pipe.as_mut().map(|pipe| pipe.read(&mut chunk)) {
                let mut bytes = shared.lock().unwrap_or_else(PoisonError::into_inner);
                bytes.extend(&chunk[..count]);
                if bytes.len() > 2 * most {
                    let surplus = bytes.len() - most;
                    bytes.drain(..surplus);
                }
            }
        });
        Self { bytes, reader }
    }

    pub fn take(&self) -> String {
        String::from_utf8_lossy(&std::mem::take(
            &mut *self.bytes.lock().unwrap_or_else(PoisonError::into_inner),
        ))
        .into_owned()
    }

    /// Waits a little for the pipe to close. A process that escaped may hold it open.
    pub fn finish(&self) -> String {
        let deadline = Instant::now() + Duration::from_secs(2);
        while !self.reader.is_finished() && Instant::now() < deadline {
            std::thread::sleep(Duration::from_micros(100));
        }
        self.take()
    }
}

pub fn last_output(text: &str) -> String {
    let end = text[text.ceil_char_boundary(text.len().saturating_sub(LAST_OUTPUT_BYTES))..].trim();
    end.replace(|c: char| c.is_control() && c != '\n', " ")
}
