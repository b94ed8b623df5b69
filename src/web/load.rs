//! Loading files and reading the model.
