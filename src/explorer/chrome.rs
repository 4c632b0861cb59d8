//! Drawing the whole screen: the frame around the picture, and everything within it.

use ratatui::{
    buffer::Buffer,
    layout::Rect,
    text::{Line, Span},
};
use unicode_width::UnicodeWidthStr;

use super::{
    Explorer,
    action::{Action, Hint},
    dialogs::Dialog,
    document::Depth,
    keymap::Mode,
    layout::{Layout, Sidebar},
    message::Message,
    panels::{Context, Panel},
    widgets::{text, theme},
};
use crate::{
    geometry::Wide,
    parameter::{Step, number},
    render::Picture,
    terminal::{
        event::Direction,
        screen::{Frame, Window},
    },
};

const MOST_DECIMALS: f64 = 15.0;

impl Explorer {
    pub(super) fn draw(&self) -> Frame {
        let layout = self.layout();
        let mut cells = Buffer::empty(Rect::new(0, 0, self.size.width, self.size.height));
        text::draw([hint_line(self.hints(), self.size.width)], layout.hints, &mut cells);
        if let Some(Dialog::Pixels(view)) = &self.dialog
            && let Some(overlay) = view.overlay()
        {
            return Frame { cells, window: None, overlay: Some(overlay.clone()) };
        }

        let window = self.draw_picture(&layout, &mut cells);
        self.draw_sidebar(&layout, &mut cells);
        if let Some(dialog) = &self.dialog {
            dialog.draw(&layout, &mut cells);
        }
        let remark = match &self.dialog {
            Some(Dialog::Pixels(view)) => view.remark(&self.capabilities),
            _ => self.writer.status(self.sidebar != Sidebar::Focused && self.dialog.is_none()),
        };
        match (&self.message, remark) {
            (Some(message), _) => message.place(&layout, &mut cells),
            (None, Some(remark)) => remark.draw(layout.body, &mut cells),
            (None, None) => {}
        }
        Frame { cells, window, overlay: None }
    }

    fn draw_sidebar(&self, layout: &Layout, cells: &mut Buffer) {
        for position in layout.divider.positions() {
            cells[position].set_char('│').set_style(theme::FAINT);
        }
        if let Some(title) = self.dialog.as_ref().and_then(Dialog::sidebar_title) {
            let heading = Span::styled(format!(" {title} "), theme::HEADING.patch(theme::SELECTED));
            text::draw([heading.into()], layout.tabs, cells);
        } else if !layout.panel.is_empty() {
            let focused = self.sidebar == Sidebar::Focused;
            self.panels.draw_tabs(focused, layout.tabs, cells);
            let context = Context { scene: self.document.scene(), preview: &self.preview, focused };
            self.panels.draw(context, layout.panel, cells);
        }
    }

    fn draw_picture(&self, layout: &Layout, cells: &mut Buffer) -> Option<Window> {
        let width = layout.title.width.saturating_sub(1);
        let (name, dimension) = self.title();
        let title = text::spread(
            &Span::styled(format!(" {name}"), theme::STRONG),
            &dimension.into(),
            width,
        );
        text::draw([title], layout.title, cells);

        let areas = [layout.picture, layout.chart];
        if self.is_measuring()
            && self.panels.measure.draw_evidence(&self.capabilities, areas, cells)
        {
            return None;
        }
        let window = self.preview.draw(layout.picture, cells);
        let activity = match &self.playback {
            Some(playback) => playback.status(),
            None => self.preview.activity(),
        };
        let place = self.place(usize::from(width).saturating_sub(activity.width().max(6) + 2));
        let status =
            text::spread(&format!(" {place}").into(), &Span::styled(activity, theme::FAINT), width);
        text::draw([status], layout.status, cells);
        if let Some(trouble) = self.trouble() {
            trouble.draw(layout.picture, cells);
        }
        window
    }

    /// The name on the left, and the dimension on the right.
    fn title(&self) -> (String, String) {
        let measure = &self.panels.measure;
        if let Some(data) = measure.data().filter(|_| self.shows_data()) {
            return (
                data.path.file_name().unwrap_or_default().display().to_string(),
                String::new(),
            );
        }
        let theory =
            self.preview.theory().and_then(|theory| theory.dimension).map(|d| format!("D {d}"));
        let measured =
            measure.current().filter(|_| measure.data().is_none() && !self.is_measuring());
        let measured =
            measured.map(|measurement| format!("measured {:.2}", measurement.dimension()));
        let parts: Vec<String> = theory.into_iter().chain(measured).collect();
        (self.document.scene().title().into(), parts.join(" · "))
    }

    /// Where the view is, in as much detail as `width` allows.
    fn place(&self, width: usize) -> String {
        let Some(Picture { viewport, magnification, .. }) = self.preview.picture() else {
            return String::new();
        };
        let state = self.document.state();
        let depth = match (state.depth, state.scene.detail_level()) {
            (Depth::Following { .. }, Some(level)) => format!("  depth {level}"),
            (Depth::Pinned, Some(level)) if state.is_nested() => format!("  pinned {level}"),
            _ => String::new(),
        };
        let rest = format!("×{}{depth}", magnified(*magnification));
        let centre = viewport.frame.centre();
        let needed = (4.0 - viewport.height().log10().ceil()).clamp(0.0, MOST_DECIMALS) as usize;
        let forms = (needed.min(2)..=needed).rev().map(|decimals| {
            format!(
                "x {}  y {}  {rest}",
                number::rounded(centre.re, decimals),
                number::rounded(centre.im, decimals)
            )
        });
        forms.into_iter().find(|form| form.width() <= width).unwrap_or_else(|| rest.clone())
    }

    /// Why the picture is old or empty, or a limit that it has reached.
    fn trouble(&self) -> Option<Message> {
        let Some(failure) = self.preview.failure() else {
            let lost = format!(
                "Nothing is in view. {} fits the figure; {} undoes.",
                Action::Fit.key(),
                Action::Undo.key()
            );
            let notice = self.preview.picture()?.notice.map(Message::warning);
            return notice.or((self.preview.is_blank() && self.playback.is_none())
                .then(|| Message::warning(lost)));
        };
        let has_form = self.panels.current == Panel::Parameters && self.sidebar == Sidebar::Focused;
        let mut fields = self.document.scene().parameters().in_effect();
        let is_beside_field = has_form && fields.any(|(parameter, _)| failure.is_at(parameter.key));
        (!is_beside_field).then(|| Message::failure(failure))
    }

    /// The most wanted first.
    fn hints(&self) -> Vec<Hint> {
        if let Some(dialog) = &self.dialog {
            return dialog.hints();
        }
        let scene = self.document.scene();
        let mut hints = match self.sidebar {
            Sidebar::Focused => self.panels.hints(scene),
            Sidebar::Shown | Sidebar::Hidden => self.picture_hints(),
        };
        if self.mode() == Mode::Commands {
            if self.sidebar == Sidebar::Focused {
                hints.push(Hint::new(&[Action::Focus(Step::Up)], "panel"));
                hints.extend((!self.shows_data()).then(|| Hint::new(&[Action::Back], "picture")));
            }
            hints.extend(
                [(Action::Open, "open"), (Action::Commands, "actions")]
                    .map(|(a, word)| Hint::new(&[a], word)),
            );
            hints.extend([
                Hint::new(&[Action::Help], "help").always(),
                Hint::new(&[Action::Quit], "quit").always(),
            ]);
        }
        hints
    }

    fn picture_hints(&self) -> Vec<Hint> {
        let scene = self.document.scene();
        let detail = scene.detail().map_or("detail", |detail| detail.parameter().key);
        let turn =
            [Direction::Left, Direction::Down, Direction::Up, Direction::Right].map(Action::Turn);
        let mut hints = vec![
            Hint::new(&Action::PAN, "pan"),
            Hint::either(Action::ZOOM, "/", "zoom"),
            Hint::new(&[Action::Focus(Step::Up)], "panel"),
            Hint::new(&[Action::Export], "export"),
            Hint::new(&[Action::Show(Panel::Measure)], "measure"),
        ];
        hints.extend(scene.is_3d().then(|| Hint::new(&turn, "turn")));
        hints.extend([
            Hint::either(
                [Step::Down, Step::Up].map(Action::Detail),
                " ",
                if detail == "depth" { detail } else { "detail" },
            ),
            Hint::new(&[Action::Fit], "fit"),
            Hint::new(&[Action::Undo], "undo"),
            Hint::new(&[Action::Palette(Step::Up)], "palette"),
            Hint::new(&[Action::Play], "play"),
            Hint::new(&[Action::Save], "save"),
        ]);
        hints
    }
}

/// As many of `hints` as fit, dropping from the end.
fn hint_line(mut hints: Vec<Hint>, width: u16) -> Line<'static> {
    let length = |hints: &[Hint]| {
        hints.iter().map(|hint| hint.keys.width() + hint.word.width() + 3).sum::<usize>()
    };
    while length(&hints) > usize::from(width) + 1
        && let Some(last) = hints.iter().rposition(|hint| !hint.is_essential)
    {
        hints.remove(last);
    }
    let spans = hints.into_iter().flat_map(|hint| {
        [" ".into(), Span::styled(hint.keys, theme::HEADING), format!(" {} ", hint.word).into()]
    });
    spans.collect()
}

/// `1.5`, `250` or `3.2e1000`.
fn magnified(factor: Wide) -> String {
    let power = factor.log10();
    if (-2.0..4.0).contains(&power) {
        return number::rounded(factor.to_f64(), (2.0 - power).max(0.0).ceil().min(3.0) as usize);
    }
    // Lest 9.97 round up to ten.
    let exponent = (power + 0.002_2).floor();
    format!("{}e{exponent}", number::rounded(10f64.powf(power - exponent), 1))
}
