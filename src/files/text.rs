//! Text files in whatever encoding they were saved.
