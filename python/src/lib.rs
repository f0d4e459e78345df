//! `bdvd._native`. It only passes values through: `python/bdvd` converts them.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use bdvd::binding;
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

const BETWEEN_LOOKS_FOR_CTRL_C: Duration = Duration::from_millis(50);
/// As much as a program's main thread has.
const STACK_BYTES: usize = 8 << 20;

fn refusal(error: impl std::fmt::Display) -> PyErr {
    PyValueError::new_err(format!("{error:#}"))
}

/// Works on another thread, without the GIL. Only the calling thread hears of Ctrl-C.
fn interruptibly<T: Send>(
    py: Python,
    work: impl FnOnce(&AtomicBool) -> anyhow::Result<T> + Send,
) -> PyResult<T> {
    let interrupt = &AtomicBool::new(false);
    py.detach(|| {
        std::thread::scope(|scope| {
            let (sender, receiver) = mpsc::channel();
            let builder = std::thread::Builder::new().stack_size(STACK_BYTES);
            builder.spawn_scoped(scope, move || _ = sender.send(work(interrupt)))?;
            loop {
                match receiver.recv_timeout(BETWEEN_LOOKS_FOR_CTRL_C) {
                    Ok(result) => return result.map_err(refusal),
                    Err(RecvTimeoutError::Disconnected) => {
                        return Err(PyRuntimeError::new_err("bdvd failed"));
                    }
                    Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())
                        .inspect_err(|_| interrupt.store(true, Ordering::Relaxed))?,
                }
            }
        })
    })
}

#[pyclass(frozen)]
struct Graph(binding::Graph);

#[pymethods]
impl Graph {
    #[new]
    fn new(vertices: usize, tails: Vec<u32>, heads: Vec<u32>) -> PyResult<Self> {
        let edges = Vec::from_iter(std::iter::zip(tails, heads));
        binding::Graph::from_edges(vertices, &edges).map(Self).map_err(refusal)
    }

    fn vertex_count(&self) -> usize {
        self.0.vertex_count()
    }

    fn edges(&self) -> Vec<(u32, u32)> {
        self.0.edges().collect()
    }

    fn solve(&self, py: Python, question: &str) -> PyResult<String> {
        interruptibly(py, |interrupt| Ok(binding::solve(&self.0, question, interrupt)?.to_string()))
    }

    fn estimate(&self, py: Python, question: &str) -> PyResult<String> {
        interruptibly(py, |interrupt| {
            Ok(binding::estimate(&self.0, question, interrupt)?.to_string())
        })
    }

    fn write_opb(&self, py: Python, question: &str, path: PathBuf) -> PyResult<()> {
        py.detach(|| binding::write_opb(&self.0, question, &path)).map_err(refusal)
    }

    fn violation(
        &self,
        d: usize,
        complement: bool,
        solution: Vec<u32>,
    ) -> PyResult<Option<(u32, usize)>> {
        binding::violation(&self.0, d, complement, &solution).map_err(refusal)
    }
}

#[pyfunction]
fn generate(py: Python, family: &str, parameters: &str) -> PyResult<Graph> {
    py.detach(|| binding::generate(family, parameters)).map(Graph).map_err(refusal)
}

#[pyfunction]
fn read(
    py: Python,
    path: PathBuf,
    format: Option<&str>,
    columns: Option<&str>,
    encoding: Option<&str>,
    min_weight: Option<f64>,
) -> PyResult<(Graph, Vec<String>, Vec<String>)> {
    let (graph, labels, notes) = py
        .detach(|| binding::read(&path, format, columns, encoding, min_weight))
        .map_err(refusal)?;
    Ok((Graph(graph), labels, notes))
}

#[pyfunction]
fn record(py: Python, folder: PathBuf) -> PyResult<String> {
    py.detach(|| binding::record(&folder).map(|record| record.to_string())).map_err(refusal)
}

#[pyfunction]
fn command(py: Python, arguments: Vec<OsString>, launcher: PathBuf, library: PathBuf) -> u8 {
    py.detach(|| binding::command(arguments, launcher, library))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{Graph, command, generate, read, record};
}
