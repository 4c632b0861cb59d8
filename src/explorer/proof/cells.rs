//! A proof in cells. Its caption is set in the terminal's own letters, which can be read.

use ratatui::{
    buffer::Buffer,
    layout::{Constraint, Rect, Size as Cells},
    text::Line,
    widgets::{Block, Widget},
};

use super::{Proof, square_at};
use crate::{
    error::Result,
    explorer::widgets::{text, theme},
    files::caption::Lettering,
    job::Job,
    render::{Medium, Picture},
    terminal::{
        capabilities::Capabilities,
        cells::{self, CellEncoder, ColoredPicture},
        preview,
    },
};

/// A page in cells, without the border that is drawn around it.
pub struct ProofCells {
    page: Buffer,
    /// The whole canvas, of which the next proof of a field may reuse the pixels.
    pub picture: Picture,
}

impl ProofCells {
    /// Draws the page as large as it fits in `room`, with its border.
    pub fn new(
        proof: &Proof,
        room: Cells,
        capabilities: &Capabilities,
        previous: Option<&Picture>,
        job: &Job,
    ) -> Result<Self> {
        let medium = Medium::of(&*proof.scene.figure(job)?);
        let encoder = CellEncoder::new(capabilities, medium.into());
        let (figure, strip_rows) = divide(proof, room, capabilities.cell_aspect.value);
        let (picture, pixels) =
            proof.draw_figure(preview::request(encoder, figure), previous, job)?;

        // A cell has one color behind it, so each is taken from the picture on its own square.
        let papers = proof.papers();
        let on_papers = papers.map(|paper| {
            let mut pixels = pixels.clone();
            if medium == Medium::Field {
                preview::flatten(&mut pixels, paper);
            }
            let colored =
                ColoredPicture { pixels, background: Some(paper), texture: medium.into() };
            encoder.encode(&colored, (0, 0))
        });
        let colors = capabilities.colors.value;
        let ink = Lettering::color(proof.scene.style().file_background()).to_bytes();
        let mut page = Buffer::empty(Rect::new(0, 0, figure.width, figure.height + strip_rows));
        for at in page.area.positions() {
            let square = square_at(at.x.into(), at.y.into());
            if let Some(cell) = on_papers[square].cell(at) {
                page[at] = cell.clone();
            } else {
                page[at].set_fg(colors.nearest(ink)).set_bg(colors.nearest(papers[square]));
            }
        }

        let lines = &proof.layout.caption.lines;
        let spare_rows = usize::from(strip_rows).saturating_sub(lines.len());
        let (_, strip) = text::split_foot(page.area, usize::from(strip_rows) - spare_rows / 2);
        let centered = |line: &String| Line::from(text::cut(line, strip.width.into())).centered();
        text::draw(lines.iter().map(centered), strip, &mut page);
        Ok(Self { page, picture })
    }

    /// Draws the page in the middle of `area`. The border shows its edge on a terminal of its color.
    pub fn draw(&self, area: Rect, cells: &mut Buffer) {
        let Rect { width, height, .. } = self.page.area;
        let outside = area.centered(Constraint::Length(width + 2), Constraint::Length(height + 2));
        let border = Block::bordered().border_style(theme::FAINT);
        cells::copy(&self.page, border.inner(outside), cells);
        border.render(outside, cells);
    }
}

/// The cells for the figure, and the rows for the caption, of a page that fits in `room` inside a
/// border. A line of the caption needs a whole row, however low it is in the file.
fn divide(proof: &Proof, room: Cells, cell_aspect: f64) -> (Cells, u16) {
    let [columns, rows] = [room.width, room.height].map(|side| side.saturating_sub(2).max(1));
    let whole = |cells: f64| cells.round().max(1.0) as u16;
    // Lengths are in the heights of cells.
    let width = f64::from(columns) * cell_aspect;
    let caption = &proof.layout.caption;
    let scale = proof.scale_to_fit(proof.layout.size(), width, rows.into());
    let strip_rows = (scale * caption.strip.height as f64).round().max(caption.lines.len() as f64);
    let strip_rows = (strip_rows as u16).min(rows - 1);

    let kept = proof.kept();
    let scale = proof.scale_to_fit(kept, width, (rows - strip_rows).into());
    let figure = Cells::new(
        whole(scale * kept.width as f64 / cell_aspect),
        whole(scale * kept.height as f64),
    );
    (figure, strip_rows)
}
