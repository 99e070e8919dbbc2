//! Python's keywords as the options that all front ends share.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use weakly::settings::{SettingError, Settings, Spelling};
use weakly::text::Number;

/// `None` leaves an option unset.
pub fn of(keywords: Option<&Bound<'_, PyDict>>) -> PyResult<Settings> {
    let mut settings = Settings::new(Spelling::Keywords);
    for (name, value) in keywords.into_iter().flatten().filter(|(_, value)| !value.is_none()) {
        let name: String = name.extract()?;
        let text = as_text(&value).ok_or_else(|| {
            PyTypeError::new_err(format!("{name} cannot be of {}", value.get_type()))
        })?;
        settings.set(&name, &text).map_err(refuse)?;
    }
    Ok(settings)
}

pub fn refuse(error: SettingError) -> PyErr {
    PyValueError::new_err(error.to_string())
}

/// Numbers keep their exact value.
fn as_text(value: &Bound<'_, PyAny>) -> Option<String> {
    let switch = || value.extract().ok().map(|switch: bool| switch.to_string());
    let whole = || value.extract().ok().map(|whole: u64| whole.to_string());
    let number = || value.extract().ok().map(|number| Number(number).to_string());
    value.extract().ok().or_else(switch).or_else(whole).or_else(number)
}
