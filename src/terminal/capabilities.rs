//! What the terminal can do, and how that is known.
//!
//! The environment decides at once, so that the first frame waits for nothing. Replies refine
//! that when they come, and the user's word overrides both.

use ratatui::layout::Size;

use super::{
    color::{ColorDepth, Rgb8, Shade},
    glyphs::{Charset, Glyphs},
    reply::Reply,
    tmux::{Pane, Report},
};

const TRUE_COLOR_TERMS: [&str; 9] =
    ["direct", "truecolor", "kitty", "alacritty", "foot", "wezterm", "ghostty", "contour", "iterm"];
/// Names that stand for fewer than 256 colors. Plain `xterm` is not one: PuTTY goes by it.
const FEW_COLOR_TERMS: [&str; 5] = ["ansi", "cygwin", "rxvt", "rxvt-unicode", "xterm-color"];
/// Terminals that show images in iTerm2's protocol, which no query tells.
const ITERM_PROGRAMS: [&str; 3] = ["iTerm", "WezTerm", "mintty"];

/// One detected property of the terminal, with the evidence for it.
#[derive(Debug, Clone, PartialEq)]
pub struct Detected<T> {
    pub value: T,
    pub reason: String,
    /// Set by the user, so that no reply changes it.
    chosen: bool,
}

impl<T> Detected<T> {
    fn new(value: T, reason: impl Into<String>) -> Self {
        Self { value, reason: reason.into(), chosen: false }
    }

    /// Takes the user's word for it.
    pub fn choose(&mut self, value: T, reason: impl Into<String>) {
        *self = Self { value, reason: reason.into(), chosen: true };
    }

    fn revise(&mut self, value: T, reason: impl Into<String>) {
        if !self.chosen {
            *self = Self::new(value, reason);
        }
    }
}

/// What is at the other end of standard output.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Host {
    Emulator,
    Tmux,
    Screen,
    /// The Linux console.
    Console,
    Dumb,
}

/// A way of sending real pixels to a terminal.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Protocol {
    Kitty,
    Iterm,
    Sixel,
}

/// All that is known of what the terminal can show.
#[derive(Debug, Clone, PartialEq)]
pub struct Capabilities {
    pub host: Host,
    pub colors: Detected<ColorDepth>,
    pub charset: Detected<Charset>,
    /// `None` suits the glyphs to each picture.
    pub glyphs: Detected<Option<Glyphs>>,
    /// A cell's width over its height.
    pub cell_aspect: Detected<f64>,
    pub cell_pixels: Option<Size>,
    pub shade: Detected<Shade>,
    /// The background's exact color, if the terminal has told it.
    pub background: Option<Rgb8>,
    pub graphics: Detected<Option<Protocol>>,
    /// How many colors a sixel image may have, once that has been asked.
    pub sixel_colors: Option<u32>,
    /// The tmux pane, if images go past tmux to the terminal outside.
    pub pane: Option<Pane>,
    /// Whether the last of the queries has been answered.
    pub answered: bool,
}

impl Capabilities {
    pub fn detect() -> Self {
        let mut capabilities = Self::from_environment(|name| std::env::var(name).ok());
        capabilities.measure_cells();
        capabilities
    }

    pub fn from_environment(lookup: impl Fn(&str) -> Option<String>) -> Self {
        let var = |name: &str| lookup(name).filter(|value| !value.is_empty());
        let term = var("TERM").unwrap_or_default();
        let host = match term.as_str() {
            "dumb" => Host::Dumb,
            term if term.starts_with("linux") => Host::Console,
            term if term.starts_with("tmux") => Host::Tmux,
            // Either may run inside the other, and screen can do less.
            _ if var("STY").is_some() => Host::Screen,
            _ if var("TMUX").is_some() => Host::Tmux,
            term if term.starts_with("screen") => Host::Screen,
            _ => Host::Emulator,
        };
        Self {
            host,
            colors: color_depth(&term, host, &var),
            charset: charset(&term, host, &var),
            glyphs: Detected::new(None, "suited to each picture"),
            cell_aspect: Detected::new(0.5, "assumed: the terminal gives no size in pixels"),
            cell_pixels: None,
            shade: shade(&var),
            graphics: graphics(host, &var),
            background: None,
            sixel_colors: None,
            pane: None,
            answered: false,
        }
    }

    /// Reads the size of a cell from the window's, where the system knows it.
    pub fn measure_cells(&mut self) {
        if let Ok(window) = crossterm::terminal::window_size() {
            let per_cell = |pixels, cells: u16| f64::from(pixels) / f64::from(cells.max(1));
            self.set_cell(
                per_cell(window.width, window.columns),
                per_cell(window.height, window.rows),
            );
        }
    }

    /// Takes in the terminal's reply to a query.
    pub fn learn(&mut self, reply: Reply) {
        match reply {
            Reply::Attributes { sixel } => {
                self.answered = true;
                if self.graphics.value.is_none() && self.host != Host::Screen {
                    let claim = if sixel { "lists sixel" } else { "lists no graphics" };
                    let reason = if self.host == Host::Tmux && self.pane.is_none() && !sixel {
                        "tmux needs `set -g allow-passthrough on` to show images".into()
                    } else {
                        format!("the terminal {claim} among its features")
                    };
                    self.graphics.revise(sixel.then_some(Protocol::Sixel), reason);
                }
            }
            Reply::KittyGraphics => {
                self.graphics.revise(Some(Protocol::Kitty), "the terminal accepted a test image");
            }
            Reply::TrueColor if self.colors.value == ColorDepth::Indexed => {
                self.colors.revise(ColorDepth::True, "the terminal kept an RGB color");
            }
            Reply::SixelColors(count) => self.sixel_colors = Some(count),
            Reply::TrueColor | Reply::Status => {}
            Reply::Background(color) => self.learn_background(color),
            Reply::CellSize { width, height } => self.set_cell(width.into(), height.into()),
        }
    }

    /// Forgets what tmux said of images, since the terminal outside it is about to be asked.
    pub fn look_past_tmux(&mut self, report: &Report) {
        self.pane = Some(report.pane);
        self.answered = false;
        if ITERM_PROGRAMS.iter().any(|known| report.terminal.contains(known)) {
            self.graphics
                .revise(Some(Protocol::Iterm), format!("tmux runs in {}", report.terminal));
        } else {
            self.graphics.revise(None, "the terminal outside tmux has not answered");
        }
    }

    /// The characters that may be sent: a choice of glyphs overrules the locale.
    pub fn charset(&self) -> Charset {
        self.glyphs.value.map_or(self.charset.value, |glyphs| glyphs.charset(self.charset.value))
    }

    fn learn_background(&mut self, color @ [r, g, b]: Rgb8) {
        self.background = Some(color);
        self.shade.revise(Shade::of(color), format!("the terminal reports #{r:02x}{g:02x}{b:02x}"));
    }

    fn set_cell(&mut self, width: f64, height: f64) {
        // Some servers report 640×480 whatever the window, or nothing.
        if (3.0..=100.0).contains(&width) && (0.35..=0.7).contains(&(width / height)) {
            self.cell_pixels = Some(Size::new(width as u16, height as u16));
            self.cell_aspect
                .revise(width / height, format!("cells are {width:.0}x{height:.0} pixels"));
        }
    }
}

/// A function that looks up an environment variable.
type Variables<'a> = &'a dyn Fn(&str) -> Option<String>;

fn color_depth(term: &str, host: Host, var: Variables) -> Detected<ColorDepth> {
    let by_name = |depth| Detected::new(depth, format!("TERM is {term}"));
    let claim = var("COLORTERM").filter(|value| matches!(value.as_str(), "truecolor" | "24bit"));
    if var("NO_COLOR").is_some() {
        Detected::new(ColorDepth::None, "NO_COLOR is set")
    } else if host == Host::Dumb || term.starts_with("vt") && !term.starts_with("vte") {
        by_name(ColorDepth::None)
    } else if host == Host::Screen && !term.contains("256color") {
        by_name(ColorDepth::Basic)
    } else if host == Host::Screen {
        Detected::new(ColorDepth::Indexed, "GNU screen garbles RGB colors")
    } else if var("TERM_PROGRAM").is_some_and(|program| program == "Apple_Terminal") {
        Detected::new(ColorDepth::Indexed, "macOS Terminal garbles RGB colors")
    } else if let Some(claim) = claim {
        Detected::new(ColorDepth::True, format!("COLORTERM is {claim}"))
    } else if TRUE_COLOR_TERMS.iter().any(|name| term.contains(name)) {
        by_name(ColorDepth::True)
    } else if var("WT_SESSION").is_some() {
        Detected::new(ColorDepth::True, "this is Windows Terminal")
    } else if host == Host::Console
        || FEW_COLOR_TERMS.contains(&term)
        || ["-8color", "-16color", "-88color"].iter().any(|ending| term.ends_with(ending))
    {
        by_name(ColorDepth::Basic)
    } else {
        Detected::new(ColorDepth::Indexed, "nothing shows that RGB colors work")
    }
}

fn charset(term: &str, host: Host, var: Variables) -> Detected<Charset> {
    let locale =
        ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(|name| Some((name, var(name)?)));
    match locale {
        Some((name, value)) if !value.to_lowercase().replace('-', "").contains("utf8") => {
            Detected::new(Charset::Ascii, format!("{name} is {value}, which is not UTF-8"))
        }
        _ if host == Host::Dumb || term.starts_with("vt") && !term.starts_with("vte") => {
            Detected::new(Charset::Ascii, format!("TERM is {term}"))
        }
        _ if host == Host::Console => {
            Detected::new(Charset::Blocks, "the Linux console lacks braille")
        }
        Some((name, value)) => Detected::new(Charset::Unicode, format!("{name} is {value}")),
        None => Detected::new(Charset::Unicode, "assumed: no locale is set"),
    }
}

fn shade(var: Variables) -> Detected<Shade> {
    match var("COLORFGBG").as_deref().and_then(|pair| pair.rsplit(';').next()) {
        Some("7" | "15") => Detected::new(Shade::Light, "COLORFGBG says so"),
        Some("0" | "8") => Detected::new(Shade::Dark, "COLORFGBG says so"),
        _ => Detected::new(Shade::Unknown, "figures keep to tones that show on dark and light"),
    }
}

fn graphics(host: Host, var: Variables) -> Detected<Option<Protocol>> {
    let iterm = ["TERM_PROGRAM", "LC_TERMINAL"].into_iter().find_map(|name| {
        let value = var(name)?;
        let speaks_iterm = ITERM_PROGRAMS.iter().any(|known| value.contains(known));
        speaks_iterm.then(|| format!("{name} is {value}"))
    });
    match (host, iterm) {
        (Host::Emulator, Some(reason)) => Detected::new(Some(Protocol::Iterm), reason),
        (Host::Screen, _) => Detected::new(None, "GNU screen does not pass images on"),
        _ => Detected::new(None, "the terminal has not answered"),
    }
}

#[cfg(test)]
impl Capabilities {
    /// The capabilities that are detected from variables written `NAME=value NAME=value`.
    pub fn given(variables: &str) -> Self {
        Self::from_environment(|name| {
            let mut pairs = variables.split(' ').filter_map(|pair| pair.split_once('='));
            pairs.find(|pair| pair.0 == name).map(|pair| pair.1.to_owned())
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_environment_decides_colors_and_characters() {
        use {Charset::*, ColorDepth::*};
        for (variables, colors, charset) in [
            ("TERM=xterm LANG=en_GB.UTF-8", Indexed, Unicode),
            ("TERM=xterm-256color COLORTERM=truecolor", True, Unicode),
            ("TERM=screen TMUX=0 COLORTERM=truecolor", True, Unicode),
            ("TERM=xterm-kitty LANG=uk_UA.utf8", True, Unicode),
            ("TERM=screen-256color TMUX=0 STY=1.pts COLORTERM=truecolor", Indexed, Unicode),
            ("TERM=screen STY=1.pts COLORTERM=truecolor", Basic, Unicode),
            ("TERM=screen.linux", Basic, Unicode),
            ("TERM=rxvt", Basic, Unicode),
            ("TERM=xterm TERM_PROGRAM=Apple_Terminal COLORTERM=24bit", Indexed, Unicode),
            ("TERM=xterm COLORTERM=truecolor NO_COLOR=1", None, Unicode),
            ("TERM=linux LANG=C.UTF-8", Basic, Blocks),
            ("TERM=xterm LANG=C.UTF-8 LC_ALL=C", Indexed, Ascii),
            ("TERM=vt100", None, Ascii),
        ] {
            let found = Capabilities::given(variables);
            assert_eq!((found.colors.value, found.charset.value), (colors, charset), "{variables}");
        }
    }

    #[test]
    fn replies_refine_a_guess_but_not_a_choice() {
        let mut guessed = Capabilities::given("TERM=xterm");
        let mut chosen = guessed.clone();
        chosen.colors.choose(ColorDepth::Indexed, "--colors");
        chosen.cell_aspect.choose(0.6, "--cell-aspect");
        for reply in [Reply::TrueColor, Reply::CellSize { width: 8, height: 20 }] {
            guessed.learn(reply);
            chosen.learn(reply);
        }
        assert_eq!((guessed.colors.value, guessed.cell_aspect.value), (ColorDepth::True, 0.4));
        assert_eq!((chosen.colors.value, chosen.cell_aspect.value), (ColorDepth::Indexed, 0.6));
    }
}
