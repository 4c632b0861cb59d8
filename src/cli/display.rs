//! Options for drawing in the terminal.
