//! Measurements as tables, JSON and plots.
