//! A picture of the library.

use pyo3::prelude::*;

#[pyclass(frozen, module = "linca._native")]
pub struct Picture(pub linca::Picture);

#[pymethods]
impl Picture {
    fn svg(&self, python: Python<'_>) -> String {
        python.detach(|| self.0.svg())
    }

    fn png(&self, python: Python<'_>) -> Vec<u8> {
        python.detach(|| self.0.png())
    }
}
