//! Splits a terminal's bytes into keys, mouse reports, pastes and replies.

use ratatui::layout::Position;

use super::Received;
use crate::terminal::{
    event::{Direction, Event, Gesture, Key},
    reply::Reply,
};

const ESC: u8 = 0x1b;
const PASTE_END: &[u8] = b"\x1b[201~";
const MAX_PASTE_BYTES: usize = 1 << 16;
const MAX_SEQUENCE_BYTES: usize = 512;
/// The characters of the application keypad, in the order of their codes from `j`.
const KEYPAD: &[u8; 16] = b"*+,-./0123456789";

/// Turns bytes into input, holding back any sequence whose end has not yet arrived.
#[derive(Debug, Default)]
pub struct InputParser {
    pending: Vec<u8>,
    paste: Option<Vec<u8>>,
    /// Whether the pending bytes begin with an ESC that arrived alone, as the Esc key's does.
    has_lone_esc: bool,
    /// Whether the last thing to arrive was an ESC that has been taken for the Esc key.
    follows_esc: bool,
}

/// What the bytes at the front turned out to be.
enum Scan {
    /// A complete sequence: its length in bytes, and its meaning if it has one.
    Whole(usize, Option<Received>),
    /// ESC and a key, that many bytes in all, and their meaning if they came together as Alt.
    Alt(usize, Option<Key>),
    PasteBegins(usize),
    Unfinished,
}

impl InputParser {
    pub fn feed(&mut self, bytes: &[u8], out: &mut Vec<Received>) {
        if std::mem::take(&mut self.follows_esc) && is_tail_of_sequence(bytes) {
            self.pending.push(ESC);
        }
        self.pending.extend_from_slice(bytes);
        let mut used = 0;
        while let rest @ [first, ..] = &self.pending[used..] {
            match &mut self.paste {
                Some(_) if rest.starts_with(PASTE_END) => {
                    used += PASTE_END.len();
                    self.end_paste(out);
                }
                Some(_) if PASTE_END.starts_with(rest) => break,
                Some(text) => {
                    if text.len() < MAX_PASTE_BYTES {
                        text.push(*first);
                    }
                    used += 1;
                }
                None => match scan(rest) {
                    Scan::Whole(length, meaning) => {
                        used += length;
                        out.extend(meaning);
                    }
                    Scan::Alt(..) if used == 0 && self.has_lone_esc => {
                        used += 1;
                        out.push(pressed(Key::Esc));
                    }
                    Scan::Alt(length, key) => {
                        used += length;
                        out.extend(key.map(pressed));
                    }
                    Scan::PasteBegins(length) => {
                        used += length;
                        self.paste = Some(Vec::new());
                    }
                    Scan::Unfinished => break,
                },
            }
        }
        self.pending.drain(..used);
        self.has_lone_esc = self.pending == [ESC] || self.has_lone_esc && used == 0;
    }

    pub fn is_waiting(&self) -> bool {
        !self.pending.is_empty() || self.paste.is_some()
    }

    /// Whether the bytes held back could as well be the Esc key and the key after it.
    pub fn is_ambiguous(&self) -> bool {
        self.paste.is_none() && self.has_lone_esc && matches!(self.pending[..], [ESC] | [ESC, _])
    }

    /// Stops waiting for the rest of a sequence. Bytes that could be Esc and a key are taken as
    /// those, and any others are dropped.
    pub fn give_up(&mut self, out: &mut Vec<Received>) {
        let ambiguous = self.is_ambiguous();
        let held = std::mem::take(&mut self.pending);
        self.has_lone_esc = false;
        self.end_paste(out);
        if ambiguous {
            out.push(pressed(Key::Esc));
            self.feed(&held[1..], out);
            self.follows_esc = held.len() == 1;
        }
    }

    fn end_paste(&mut self, out: &mut Vec<Received>) {
        if let Some(text) = self.paste.take() {
            out.push(Received::Event(Event::Paste(String::from_utf8_lossy(&text).into_owned())));
        }
    }
}

fn pressed(key: Key) -> Received {
    Received::Event(Event::Key(key))
}

/// Whether `bytes`, which came at once, are the rest of a sequence whose ESC came long before.
fn is_tail_of_sequence(bytes: &[u8]) -> bool {
    matches!(bytes, [b'[' | b'O', ..])
        && matches!(scan(&[&[ESC], bytes].concat()), Scan::Whole(_, Some(_)))
}

fn scan(bytes: &[u8]) -> Scan {
    let key = |length, key| Scan::Whole(length, Some(pressed(key)));
    match *bytes {
        [ESC, b'[', b'M', button, x, y, ..] => {
            let [button, x, y] = [button, x, y].map(|byte| u32::from(byte.saturating_sub(32)));
            Scan::Whole(6, mouse(button, x, y, button & 0x43 == 3))
        }
        // The Linux console's function keys.
        [ESC, b'[', b'[', _, ..] => Scan::Whole(4, None),
        [ESC, b'[', b'M' | b'[', ..] | [ESC] | [ESC, b']' | b'P' | b'_'] => Scan::Unfinished,
        [ESC, b'[', ..] => control_sequence(bytes),
        [ESC, b'O', ..] => application_key(bytes),
        [ESC, b']', b'0'..=b'9', ..]
        | [ESC, b'P', b'0'..=b'9' | b'>' | b'!', ..]
        | [ESC, b'_', b'G', ..] => string(bytes),
        // The Linux console's Shift-Tab.
        [ESC, b'\t', ..] => Scan::Alt(2, Some(Key::BackTab)),
        // Alt-Backspace deletes a word, as it does in a shell.
        [ESC, 0x7f | 0x08, ..] => Scan::Alt(2, Some(Key::Ctrl('w'))),
        [ESC, b'\r', ..] => Scan::Alt(2, None),
        // rxvt's Alt with an arrow, which counts as the arrow alone, as other terminals' does.
        [ESC, ESC, b'[', last @ b'A'..=b'D', ..] => Scan::Alt(4, named_key(last, &[])),
        [ESC, b' '..=u8::MAX, ..] => match character(&bytes[1..bytes.len().min(5)]) {
            Scan::Whole(length, _) => Scan::Alt(1 + length, None),
            unfinished => unfinished,
        },
        [ESC, ..] => key(1, Key::Esc),
        [b'\r' | b'\n', ..] => key(1, Key::Enter),
        [b'\t', ..] => key(1, Key::Tab),
        [0x7f | 0x08, ..] => key(1, Key::Backspace),
        [code @ 1..=26, ..] => key(1, Key::Ctrl(char::from(b'a' + code - 1))),
        _ => character(&bytes[..bytes.len().min(4)]),
    }
}

fn character(bytes: &[u8]) -> Scan {
    match bytes.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next()) {
        Some(c) => Scan::Whole(c.len_utf8(), (!c.is_control()).then(|| pressed(Key::Char(c)))),
        None if str::from_utf8(bytes).is_err_and(|e| e.error_len().is_none()) => Scan::Unfinished,
        None => Scan::Whole(1, None),
    }
}

/// `ESC O`, any modifiers, and a final letter: the arrows and the keypad in application mode.
fn application_key(bytes: &[u8]) -> Scan {
    let Some(end) = (2..bytes.len()).find(|&i| !matches!(bytes[i], b'0'..=b'9' | b';')) else {
        return unfinished(bytes);
    };
    let key = match bytes[end] {
        last if last.is_ascii_control() => return Scan::Whole(end, None),
        // rxvt's Ctrl-arrows.
        last @ b'a'..=b'd' => named_key(last.to_ascii_uppercase(), &[]),
        last @ b'j'..=b'y' => Some(Key::Char(KEYPAD[usize::from(last - b'j')].into())),
        b'X' => Some(Key::Char('=')),
        last if bytes[end - 1] == b'2' => named_key(last, &[1, 2]),
        last => named_key(last, &[]),
    };
    Scan::Whole(end + 1, key.map(pressed))
}

/// `ESC [`, parameters, and a final letter.
fn control_sequence(bytes: &[u8]) -> Scan {
    // rxvt ends a shifted key with `$`, which in other sequences is not final.
    let is_shifted_key = |i: usize| bytes[i] == b'$' && bytes[2..i].iter().all(u8::is_ascii_digit);
    let is_final = |&i: &usize| !(0x20..0x40).contains(&bytes[i]) || is_shifted_key(i);
    let Some(end) = (2..bytes.len()).find(is_final) else {
        return unfinished(bytes);
    };
    let last = bytes[end];
    if !last.is_ascii_graphic() {
        return Scan::Whole(end, None);
    }
    let body = String::from_utf8_lossy(&bytes[2..end]);
    let numbers: Vec<u32> =
        body.trim_start_matches(['?', '<']).split(';').map(|n| n.parse().unwrap_or(0)).collect();
    let meaning = match (bytes[2], last, &numbers[..]) {
        (_, b'~', [200]) => return Scan::PasteBegins(end + 1),
        (b'<', b'M' | b'm', &[button, x, y]) => mouse(button, x, y, last == b'm'),
        (b'?', b'c', [_, features @ ..]) => {
            Some(Received::Reply(Reply::Attributes { sixel: features.contains(&4) }))
        }
        (b'?', b'S', &[1, 0, count]) => Some(Received::Reply(Reply::SixelColors(count))),
        (_, b'n', [0 | 3]) => Some(Received::Reply(Reply::Status)),
        (_, b't', &[6, height, width]) => Some(Received::Reply(Reply::CellSize { width, height })),
        // rxvt's Shift-arrows, and its other keys with Shift, Ctrl or both.
        (b'a'..=b'd', ..) => named_key(last.to_ascii_uppercase(), &[1, 2]).map(pressed),
        (_, b'$' | b'^' | b'@', _) => named_key(b'~', &numbers).map(pressed),
        _ => named_key(last, &numbers).map(pressed),
    };
    Scan::Whole(end + 1, meaning)
}

fn named_key(last: u8, numbers: &[u32]) -> Option<Key> {
    let shifted = numbers.get(1) == Some(&2);
    let arrow = if shifted { Key::ShiftArrow } else { Key::Arrow };
    Some(match (last, numbers.first()) {
        (b'A', _) => arrow(Direction::Up),
        (b'B', _) => arrow(Direction::Down),
        (b'C', _) => arrow(Direction::Right),
        (b'D', _) => arrow(Direction::Left),
        (b'Z', _) => Key::BackTab,
        (b'M', None) => Key::Enter,
        (b'H', _) | (b'~', Some(1 | 7)) => Key::Home,
        (b'F', _) | (b'~', Some(4 | 8)) => Key::End,
        (b'~', Some(2)) => Key::Insert,
        (b'~', Some(3)) => Key::Delete,
        (b'~', Some(5)) => Key::PageUp,
        (b'~', Some(6)) => Key::PageDown,
        _ => return None,
    })
}

fn mouse(button: u32, x: u32, y: u32, released: bool) -> Option<Received> {
    const MOVED: u32 = 32;
    const WHEEL: u32 = 64;
    let gesture = match (button & (MOVED | WHEEL), button & 3) {
        (WHEEL, 0) => Gesture::WheelUp,
        (WHEEL, 1) => Gesture::WheelDown,
        (0, _) if released => Gesture::Release,
        (0, _) => Gesture::Press,
        (MOVED, _) if button == MOVED => Gesture::Drag,
        (MOVED, 0..=2) => Gesture::OtherDrag,
        _ => return None,
    };
    let cell = |n: u32| u16::try_from(n.saturating_sub(1)).ok();
    Some(Received::Event(Event::Mouse(gesture, Position::new(cell(x)?, cell(y)?))))
}

/// A reply that runs up to BEL or `ESC \`. Any other control code breaks it off.
fn string(bytes: &[u8]) -> Scan {
    let Some(end) = (2..bytes.len()).find(|&i| bytes[i].is_ascii_control()) else {
        return unfinished(bytes);
    };
    let reply = Reply::from_string(&String::from_utf8_lossy(&bytes[1..end])).map(Received::Reply);
    match bytes[end..] {
        [0x07, ..] => Scan::Whole(end + 1, reply),
        [ESC, b'\\', ..] => Scan::Whole(end + 2, reply),
        [ESC] => Scan::Unfinished,
        _ => Scan::Whole(end, None),
    }
}

fn unfinished(bytes: &[u8]) -> Scan {
    if bytes.len() > MAX_SEQUENCE_BYTES { Scan::Whole(bytes.len(), None) } else { Scan::Unfinished }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse<'a>(pieces: impl IntoIterator<Item = &'a [u8]>) -> Vec<Received> {
        let mut parser = InputParser::default();
        let mut out = Vec::new();
        for piece in pieces {
            parser.feed(piece, &mut out);
        }
        parser.give_up(&mut out);
        out
    }

    #[test]
    fn keys_and_replies_are_told_apart_however_the_bytes_are_split() {
        let bytes = "a\x1b]11;rgb:ffff/8080/0000\x1b\\ж\x1b[?62;4c\x1b[1;2A\x1b_Gi=31;OK\x1b\\\
                     \x1bP1$r0;48:2::1:2:3m\x1b\\\x1b[6;20;10t\x1b[0n\x1bOD\x12\
                     \x1b[<64;3;2M\x1b[M@#\"\x1b[200~q\x1b[A\x1b[201~"
            .as_bytes();
        let expected = [
            pressed(Key::Char('a')),
            Received::Reply(Reply::Background([255, 128, 0])),
            pressed(Key::Char('ж')),
            Received::Reply(Reply::Attributes { sixel: true }),
            pressed(Key::ShiftArrow(Direction::Up)),
            Received::Reply(Reply::KittyGraphics),
            Received::Reply(Reply::TrueColor),
            Received::Reply(Reply::CellSize { width: 10, height: 20 }),
            Received::Reply(Reply::Status),
            pressed(Key::Arrow(Direction::Left)),
            pressed(Key::Ctrl('r')),
            Received::Event(Event::Mouse(Gesture::WheelUp, Position::new(2, 1))),
            Received::Event(Event::Mouse(Gesture::Drag, Position::new(2, 1))),
            Received::Event(Event::Paste("q\x1b[A".into())),
        ];
        for size in 1..=bytes.len() {
            assert_eq!(parse(bytes.chunks(size)), expected, "in pieces of {size}");
        }
    }

    #[test]
    fn esc_does_not_swallow_the_key_after_it() {
        for next in ['q', ']', '[', 'P', '_', 'O'] {
            let keys = parse([b"\x1b", &[next as u8][..]]);
            assert_eq!(keys, [pressed(Key::Esc), pressed(Key::Char(next))]);
        }
    }

    #[test]
    fn keys_are_read_as_real_terminals_send_them() {
        for (bytes, key) in [
            ("\x1bq", None),
            ("\x1bй", None),
            ("\x1b\x7f", Some(Key::Ctrl('w'))),
            ("\x1b\t", Some(Key::BackTab)),
            ("\x1bOc", Some(Key::Arrow(Direction::Right))),
            ("\x1b[a", Some(Key::ShiftArrow(Direction::Up))),
            ("\x1b\x1b[D", Some(Key::Arrow(Direction::Left))),
            ("\x1b[8$", Some(Key::End)),
            ("\x1bOk", Some(Key::Char('+'))),
            ("\x1bOm", Some(Key::Char('-'))),
            ("\x1bOy", Some(Key::Char('9'))),
            ("\x1bO2P", None),
            ("\x1b[?2026;2$y", None),
            ("\x1b]10;rgb:ff/ff/ff\x07", None),
            ("\x1bP>|XTerm(379)\x1b\\", None),
        ] {
            let expected: Vec<_> = key.into_iter().chain([Key::Char('x')]).map(pressed).collect();
            assert_eq!(parse([format!("{bytes}x").as_bytes()]), expected, "{bytes:?}");
        }
    }

    #[test]
    fn a_sequence_that_a_slow_link_splits_never_acts_as_letters() {
        let mut parser = InputParser::default();
        let mut out = Vec::new();
        parser.feed(b"\x1b[", &mut out);
        assert!(!parser.is_ambiguous(), "the rest must be waited for");
        parser.feed(b"A\x1b", &mut out);
        parser.give_up(&mut out);
        parser.feed(b"[B", &mut out);
        let keys = [Key::Arrow(Direction::Up), Key::Esc, Key::Arrow(Direction::Down)];
        assert_eq!(out, keys.map(pressed));
    }

    #[test]
    fn a_broken_reply_or_character_costs_no_later_key() {
        assert_eq!(parse([&b"\x1b]11;rgb:00\x03"[..]]), [pressed(Key::Ctrl('c'))]);
        assert_eq!(parse([&b"\xd0q"[..]]), [pressed(Key::Char('q'))]);
    }
}
