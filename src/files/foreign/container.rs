//! The `name { … }` entries that Fractint's .l, .ifs and .par files share.
//!
//! Finding the entries is one pass over the text, which only notes where each one lies. That is
//! far quicker than making scenes of them, so a caller can pay for just the one that it wants.

use crate::error::{Error, Result};

/// Bounds the memory that the list of a file's entries takes.
const MAX_ENTRIES: usize = 1_000_000;

/// The text of one entry, as it stands in the file.
pub struct EntryText<'a> {
    /// All that stands before the opening brace.
    pub header: &'a str,
    /// The number of the line that holds the opening brace.
    pub line: usize,
    /// All that stands between the braces, comments included. None if the entry is not closed.
    pub body: Option<&'a str>,
}

impl<'a> EntryText<'a> {
    /// The first word of the header, which Fractint takes as the name.
    pub fn first_word(&self) -> &'a str {
        self.header.split([' ', '\t', '(']).next().unwrap_or_default()
    }

    /// The first word, less any options such as `[float=y]` that touch it.
    pub fn formula_name(&self) -> &'a str {
        let word = self.first_word();
        match word.split_once('[') {
            Some((name, options)) if options.contains('=') => name,
            _ => word,
        }
    }

    /// The lines of the body that are not blank, trimmed and without comments, with their numbers.
    pub fn lines(&self) -> impl Iterator<Item = (usize, &'a str)> {
        let lines = self.body.unwrap_or_default().lines().map(|line| without_comment(line).trim());
        (self.line..).zip(lines).filter(|(_, line)| !line.is_empty())
    }
}

/// The entries of a file, in order, less those that are only comments.
pub fn split(text: &str) -> Result<Vec<EntryText<'_>>> {
    // DOS ended a text with Ctrl-Z.
    let text = text.split('\x1a').next().unwrap_or_default();
    let mut entries: Vec<EntryText> = Vec::new();
    // Where the body of the last entry starts, for as long as that entry is open.
    let mut body_start = None;
    // The text after the last brace of the line above, which names a `{` that starts this line.
    let mut text_above = "";
    let mut line_start = 0;
    for (line, whole_line) in (1..).zip(text.split_inclusive('\n')) {
        let code = without_comment(whole_line);
        let mut after_brace = 0;
        for (at, brace) in code.match_indices(['{', '}']) {
            if brace == "{" {
                let before = code[after_brace..at].trim();
                let header = if before.is_empty() { text_above } else { before };
                entries.push(EntryText { header, line, body: None });
                body_start = Some(line_start + at + 1);
            } else if let (Some(start), Some(entry)) = (body_start.take(), entries.last_mut()) {
                entry.body = Some(&text[start..line_start + at]);
            }
            if entries.len() > MAX_ENTRIES {
                return Err(Error::new(format!("the file holds over {MAX_ENTRIES} entries"))
                    .cure("split it into smaller files"));
            }
            after_brace = at + 1;
            text_above = "";
        }
        text_above = if body_start.is_some() { "" } else { code[after_brace..].trim() };
        line_start += whole_line.len();
    }

    entries.retain(|entry| {
        !entry.first_word().is_empty() && !entry.first_word().eq_ignore_ascii_case("comment")
    });
    if entries.is_empty() {
        return Err(Error::new(
            "this is not a Fractint file: it has no entry of the form name { … }",
        )
        .cure("check which program wrote it"));
    }
    Ok(entries)
}

/// The error for an entry that has no body.
pub fn unclosed() -> Error {
    Error::new("its { is not closed before the next one or the end")
        .cure("add a }, or remove the stray {")
}

fn without_comment(line: &str) -> &str {
    line.split(';').next().unwrap_or_default()
}
