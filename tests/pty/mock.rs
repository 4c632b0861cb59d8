//! The replies of several kinds of terminal.

/// Which queries a mock terminal answers, and how.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TerminalKind {
    /// Answers what a VT100 would.
    Plain,
    Kitty,
    Sixel,
    Silent,
}

/// Answers the queries in a program's output as a terminal would.
pub struct Mock {
    kind: TerminalKind,
    /// How much of the output has been answered.
    read: usize,
}

impl Mock {
    pub fn new(kind: TerminalKind) -> Self {
        Self { kind, read: 0 }
    }

    /// The replies to whichever queries in `output`, the whole of it so far, are still open.
    pub fn answer(&mut self, output: &[u8]) -> Vec<u8> {
        let mut replies = Vec::new();
        for end in self.read + 1..=output.len() {
            let asked =
                self.script().iter().find(|(query, _)| output[..end].ends_with(query.as_bytes()));
            replies.extend(asked.iter().flat_map(|(_, reply)| reply.bytes()));
        }
        self.read = output.len();
        replies
    }

    fn script(&self) -> &'static [(&'static str, &'static str)] {
        const STATUS: (&str, &str) = ("\x1b[5n", "\x1b[0n");
        const CELL_SIZE: (&str, &str) = ("\x1b[16t", "\x1b[6;20;10t");
        match self.kind {
            TerminalKind::Plain => &[STATUS, ("\x1b[c", "\x1b[?1;2c")],
            TerminalKind::Kitty => &[
                STATUS,
                CELL_SIZE,
                ("\x1b[c", "\x1b[?62;c"),
                ("\x1b]11;?\x1b\\", "\x1b]11;rgb:ffff/ffff/eeee\x1b\\"),
                ("\x1bP$qm\x1b\\", "\x1bP1$r0;48:2:1:2:3m\x1b\\"),
                ("a=q,t=d,f=24;AAAA\x1b\\", "\x1b_Gi=31;OK\x1b\\"),
                // viuer offers a file, which a terminal on another machine cannot read.
                ("a=q,t=t;", "\x1b_Gi=31;EBADF\x1b\\"),
            ],
            TerminalKind::Sixel => &[STATUS, CELL_SIZE, ("\x1b[c", "\x1b[?63;1;4;22c")],
            TerminalKind::Silent => &[],
        }
    }
}
