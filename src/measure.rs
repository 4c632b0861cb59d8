//! Dimension estimators.
