//! The `name { … }` entries that Fractint's .l, .ifs and .par files share.

use std::collections::HashMap;

use super::on_line;
use crate::{
    error::{Error, Result, excerpt},
    files::open::Entry,
};

/// One entry, without its comments.
pub struct EntryText<'a> {
    /// All that stands before the brace.
    pub header: &'a str,
    pub line: usize,
    /// The lines that are not blank, trimmed, each with its number.
    pub body: Vec<(usize, &'a str)>,
}

impl EntryText<'_> {
    /// The first word of the header.
    pub fn name(&self) -> &str {
        self.header.split([' ', '\t', '(']).next().unwrap_or_default()
    }
}

/// Reads each named block with `read`. A repeated name gets a number, so that it can be picked.
pub fn entries(text: &str, read: impl Fn(&EntryText) -> Entry) -> Result<Vec<Entry>> {
    let mut seen = HashMap::new();
    let is_listed = |(block, _): &(EntryText, bool)| {
        !block.name().is_empty() && !block.name().eq_ignore_ascii_case("comment")
    };
    let entry = |(block, is_closed): (EntryText, bool)| {
        let unclosed = || {
            Error::new("its { is not closed before the next one or the end")
                .cure("add a }, or remove the stray {")
        };
        let mut entry =
            if is_closed { read(&block) } else { Entry::new(block.name(), Err(unclosed())) };
        let is_placed =
            |error: &Error| block.body.iter().any(|(line, _)| error.is_at(&format!("line {line}")));
        entry.scene = entry.scene.map_err(|error| {
            if is_placed(&error) { error } else { on_line(block.line)(error) }
                .at(excerpt(&entry.name))
        });
        let count =
            seen.entry(entry.name.to_lowercase()).and_modify(|count| *count += 1).or_insert(1);
        if *count > 1 {
            entry.name = format!("{}~{count}", entry.name);
        }
        entry
    };
    let entries: Vec<Entry> = blocks(text).into_iter().filter(is_listed).map(entry).collect();
    if entries.is_empty() {
        return Err(Error::new(
            "this is not a Fractint file: it has no entry of the form name { … }",
        )
        .cure("check which program wrote it"));
    }
    Ok(entries)
}

/// Each block, and whether it was closed.
fn blocks(text: &str) -> Vec<(EntryText<'_>, bool)> {
    let (mut blocks, mut open, mut line_before) = (Vec::new(), None::<EntryText>, "");
    // DOS ended a text with Ctrl-Z.
    for (line, text) in (1..).zip(text.split('\x1a').next().unwrap_or_default().lines()) {
        let mut rest = text.split(';').next().unwrap_or_default().trim();
        let mut name_above = std::mem::take(&mut line_before);
        while let Some(at) = rest.find(['{', '}']) {
            let before = rest[..at].trim();
            if rest[at..].starts_with('{') {
                blocks.extend(open.take().map(|block| (block, false)));
                open = Some(EntryText {
                    header: if before.is_empty() { name_above } else { before },
                    line,
                    body: Vec::new(),
                });
            } else if let Some(mut block) = open.take() {
                block.body.extend((!before.is_empty()).then_some((line, before)));
                blocks.push((block, true));
            }
            (rest, name_above) = (rest[at + 1..].trim(), "");
        }
        match &mut open {
            Some(block) => block.body.extend((!rest.is_empty()).then_some((line, rest))),
            None => line_before = rest,
        }
    }
    blocks.extend(open.map(|block| (block, false)));
    blocks
}
