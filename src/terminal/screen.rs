//! A record of what the terminal shows, and the fewest bytes that make it show something else.

use std::{borrow::Cow, fmt::Write, sync::Arc};

use ratatui::{
    buffer::{Buffer, Cell},
    layout::{Position, Rect},
    style::Color,
};
use unicode_width::UnicodeWidthStr;

pub use super::scroll::Window;
use super::{
    capabilities::Capabilities, cell_style::CellStyle, color::ColorDepth, glyphs::Charset,
    graphics::tile::Tile, scroll, shown_tiles::ShownTiles,
};

const BEGIN_UPDATE: &str = "\x1b[?2026h";
const END_UPDATE: &str = "\x1b[?2026l";
/// No more tiles are sent at once than this, so that keys are read between them.
const MAX_TILE_BYTES: usize = 1 << 17;
/// Stands for a cell under a tile. It is never written, and differs from every cell that is.
const COVERED: Cell = Cell::new("\0");

/// Everything that the screen should show at one moment.
#[derive(Debug, Clone)]
pub struct ScreenFrame {
    pub cells: Buffer,
    pub window: Option<Window>,
    /// Real pixels that take the place of some of the cells.
    pub tiles: Vec<Arc<Tile>>,
}

/// The output that brings the screen nearer to a frame.
pub struct Update {
    pub bytes: String,
    /// Whether the screen now shows the whole frame.
    pub complete: bool,
}

/// A copy of what the terminal shows, so that only the differences need to be sent.
#[derive(Debug, Default)]
pub struct Screen {
    /// `None` when the contents are unknown.
    cells: Option<Buffer>,
    window: Option<Window>,
    tiles: ShownTiles,
    /// Where an update that ran out of bytes stopped, so that every row gets its turn.
    next_row: u16,
}

impl Screen {
    /// Takes the contents for unknown, and gives the output that removes any images.
    pub fn forget(&mut self) -> String {
        std::mem::take(self).tiles.erase()
    }

    /// The bytes that bring the screen to `frame`, ending at the first row or tile past `budget`.
    pub fn update(&mut self, frame: &ScreenFrame, budget: usize) -> Update {
        let area = frame.cells.area;
        let mut writer = AnsiWriter::default();
        self.cells.take_if(|shown| shown.area != area);
        let shown = self.cells.get_or_insert_with(|| {
            writer.out.push_str(&self.tiles.erase());
            writer.out.push_str("\x1b[m\x1b[2J");
            self.window = None;
            Buffer::empty(area)
        });
        let mut wanted = Cow::Borrowed(&frame.cells);
        for position in frame.tiles.iter().flat_map(|tile| tile.area.positions()) {
            wanted.to_mut()[position] = COVERED;
            shown[position] = COVERED;
        }
        // Terminals disagree on whether images scroll with the text.
        let has_images = !self.tiles.is_empty() || !frame.tiles.is_empty();
        if !has_images && let (Some(from), Some(to)) = (self.window, frame.window) {
            scroll::follow(from, to, shown, &wanted, &mut writer.out);
        }
        self.window = frame.window;

        let width = usize::from(area.width);
        let first = std::mem::take(&mut self.next_row).min(area.height);
        for y in (first..area.height).chain(0..first) {
            let row = usize::from(y) * width..usize::from(y + 1) * width;
            writer.row(y, &mut shown.content[row.clone()], &wanted.content[row]);
            if writer.out.len() >= budget {
                self.next_row = y + 1;
                break;
            }
        }

        writer.reset_style();
        let is_written = |part: Rect| part.positions().all(|at| shown[at] == wanted[at]);
        let budget = budget.min(MAX_TILE_BYTES);
        let has_all_tiles = self.tiles.update(&frame.tiles, is_written, budget, &mut writer.out);
        Update { bytes: writer.finish(), complete: has_all_tiles && *shown == *wanted }
    }
}

/// Replaces the characters and colors that the terminal lacks.
pub fn adapt(cells: &mut Buffer, capabilities: &Capabilities) {
    let charset = capabilities.charset();
    for cell in &mut cells.content {
        if charset != Charset::Unicode && !cell.symbol().is_ascii() {
            cell.set_char(charset.substitute(cell.symbol().chars().next().unwrap_or(' ')));
        }
        if capabilities.colors.value == ColorDepth::None {
            cell.set_fg(Color::Reset).set_bg(Color::Reset);
        }
    }
}

/// `cells` as lines of text, to be printed at the cursor.
pub fn lines(cells: &Buffer) -> String {
    let mut writer = AnsiWriter::default();
    for row in cells.content.chunks(usize::from(cells.area.width).max(1)) {
        let mut x = 0;
        while x < used_length(row) {
            x += writer.put(&row[x]);
        }
        writer.reset_style();
        writer.out.push('\n');
    }
    writer.out
}

fn used_length(row: &[Cell]) -> usize {
    row.iter().rposition(|cell| *cell != Cell::EMPTY).map_or(0, |last| last + 1)
}

fn width_of(cell: &Cell) -> usize {
    cell.symbol().width().max(1)
}

/// Builds output, tracking the terminal's cursor and style so as to leave out needless commands.
#[derive(Default)]
struct AnsiWriter {
    out: String,
    style: CellStyle,
    cursor: Option<Position>,
}

impl AnsiWriter {
    fn row(&mut self, y: u16, shown: &mut [Cell], wanted: &[Cell]) {
        if shown == wanted {
            return;
        }
        self.uncover(y, shown, wanted);
        let end = used_length(wanted);
        // Overwriting half of a wide character spoils the other half.
        let mut spoiled_until = 0;
        let mut x = 0;
        while x < end {
            let next = (x + width_of(&wanted[x])).min(wanted.len());
            if (shown[x] != wanted[x] || x < spoiled_until) && wanted[x] != COVERED {
                spoiled_until = next - 1 + width_of(&shown[next - 1]);
                self.move_to(Position::new(x as u16, y));
                self.put(&wanted[x]);
                self.cursor = Some(Position::new(next as u16, y));
            }
            x = next;
        }
        if x < used_length(shown).max(spoiled_until).min(wanted.len()) {
            self.move_to(Position::new(x as u16, y));
            self.reset_style();
            self.out.push_str("\x1b[K");
        }
        shown.clone_from_slice(wanted);
    }

    /// Erases the cells that a tile no longer covers. Writing them is not enough: tmux does not
    /// know of the image, and drops whatever it believes to be on the screen already.
    fn uncover(&mut self, y: u16, shown: &mut [Cell], wanted: &[Cell]) {
        let mut x = 0;
        while x < shown.len() {
            let is_uncovered = |&x: &usize| shown[x] == COVERED && wanted[x] != COVERED;
            let count = (x..shown.len()).take_while(is_uncovered).count();
            if count > 0 {
                self.move_to(Position::new(x as u16, y));
                self.reset_style();
                let _ = write!(self.out, "\x1b[{count}X");
                shown[x..x + count].fill(Cell::EMPTY);
            }
            x += count + 1;
        }
    }

    /// Writes a cell at the cursor and returns its width.
    fn put(&mut self, cell: &Cell) -> usize {
        self.style.change_to(CellStyle::of(cell), &mut self.out);
        self.out.push_str(cell.symbol());
        width_of(cell)
    }

    fn move_to(&mut self, to: Position) {
        let _ = match self.cursor.replace(to) {
            Some(from) if from == to => Ok(()),
            Some(from) if from.y == to.y && from.x + 1 == to.x => write!(self.out, "\x1b[C"),
            Some(from) if from.y == to.y && from.x < to.x => {
                write!(self.out, "\x1b[{}C", to.x - from.x)
            }
            _ => write!(self.out, "\x1b[{};{}H", to.y + 1, to.x + 1),
        };
    }

    fn reset_style(&mut self) {
        self.style.change_to(CellStyle::default(), &mut self.out);
    }

    fn finish(mut self) -> String {
        self.reset_style();
        if self.out.is_empty() { self.out } else { [BEGIN_UPDATE, &self.out, END_UPDATE].concat() }
    }
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};
    use ratatui::style::Style;

    use super::*;

    /// A sidebar with `label` in it, beside a window on an endless pattern.
    fn frame(origin: (i64, i64), label: &str) -> ScreenFrame {
        let area = Rect::new(6, 1, 24, 8);
        let mut cells = Buffer::empty(Rect::new(0, 0, 30, 10));
        for position in area.positions() {
            let (x, y) = (origin.0 + i64::from(position.x), origin.1 + i64::from(position.y));
            let hash = (x * x * 31 + y * y * 17 + x * y).rem_euclid(251) as u8;
            if hash > 60 {
                cells[position]
                    .set_char('▀')
                    .set_fg(Color::Indexed(hash))
                    .set_bg(Color::Indexed(hash / 9));
            }
        }
        cells.set_string(0, 3, label, Style::new().bold());
        ScreenFrame { cells, window: Some(Window { area, origin }), tiles: Vec::new() }
    }

    fn emulator() -> vt100::Parser {
        vt100::Parser::new(10.try_into().unwrap(), 30.try_into().unwrap(), 0)
    }

    fn appearance(terminal: &vt100::Parser) -> Vec<String> {
        let cells = (0..300).filter_map(|i| terminal.screen().cell(i / 30, i % 30));
        cells
            .map(|c| format!("{:1}{:?}{:?}{}", c.contents(), c.fgcolor(), c.bgcolor(), c.bold()))
            .collect()
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn updates_leave_what_a_full_redraw_would(
            steps in prop::collection::vec((-9..9i64, -4..4i64, "[ab 界]{0,7}", 1..4000usize), 1..10),
        ) {
            let mut screen = Screen::default();
            let mut terminal = emulator();
            let mut last = frame((0, 0), "");
            for (x, y, label, budget) in steps {
                last = frame((x, y), &label);
                terminal.process(screen.update(&last, budget).bytes.as_bytes());
            }
            terminal.process(screen.update(&last, usize::MAX).bytes.as_bytes());
            let mut fresh = emulator();
            fresh.process(Screen::default().update(&last, usize::MAX).bytes.as_bytes());
            prop_assert_eq!(appearance(&terminal), appearance(&fresh));
        }
    }

    #[test]
    fn a_tile_is_sent_once_and_removed_only_after_the_cells_under_it() {
        let plain = frame((0, 0), "side");
        let tile =
            Tile { area: Rect::new(6, 1, 24, 6), draw: "DRAW".into(), erase: "ERASE".into() };
        let sharp = ScreenFrame { tiles: vec![Arc::new(tile)], ..plain.clone() };
        let mut screen = Screen::default();
        screen.update(&plain, usize::MAX);
        assert_eq!(
            screen.update(&sharp, usize::MAX).bytes,
            [BEGIN_UPDATE, "DRAW", END_UPDATE].concat()
        );
        assert_eq!(screen.update(&sharp, usize::MAX).bytes, "");
        for row in 1..=6 {
            let update = screen.update(&plain, 1);
            assert!(update.bytes.contains("\x1b[24X"));
            assert_eq!((update.bytes.contains("ERASE"), update.complete), (row == 6, row == 6));
        }
    }

    #[test]
    fn a_pan_costs_a_strip_and_no_change_costs_nothing() {
        for origin in [(1, 0), (-1, 0), (0, 1), (0, -1)] {
            let mut screen = Screen::default();
            let whole = screen.update(&frame((0, 0), "side"), usize::MAX).bytes.len();
            let pan = screen.update(&frame(origin, "side"), usize::MAX).bytes.len();
            assert!(pan * 5 < whole, "{pan} of {whole} bytes for {origin:?}");
            assert_eq!(screen.update(&frame(origin, "side"), usize::MAX).bytes, "");
        }
    }
}
