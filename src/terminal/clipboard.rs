//! Copying to the clipboard of the machine that the person sits at (OSC 52).

use base64::{Engine, engine::general_purpose::STANDARD};

use super::capabilities::Host;

/// GNU screen prints the rest of any command string that is much longer than this.
const MAX_SCREEN_STRING: usize = 200;

/// The output that offers `text` to the clipboard.
pub fn offer(text: &str, host: Host) -> String {
    let command = format!("\x1b]52;c;{}\x07", STANDARD.encode(text));
    if host != Host::Screen {
        return command;
    }
    // Screen passes on only what is wrapped for it. A tmux on another machine may call itself
    // screen too, and needs the command as it is.
    let mut out = if command.len() <= MAX_SCREEN_STRING { command.clone() } else { String::new() };
    for piece in command.as_bytes().chunks(MAX_SCREEN_STRING) {
        out.extend(["\x1bP", &String::from_utf8_lossy(piece), "\x1b\\"]);
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn screen_gets_a_long_text_only_in_short_wrapped_pieces() {
        let text = "0123456789".repeat(300);
        let output = offer(&text, Host::Screen);
        let pieces = output.split_terminator("\x1b\\").map(|p| p.strip_prefix("\x1bP").unwrap());
        assert!(pieces.clone().all(|piece| piece.len() <= MAX_SCREEN_STRING));
        assert_eq!(pieces.collect::<String>(), offer(&text, Host::Emulator));
    }
}
