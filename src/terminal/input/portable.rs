//! Input through crossterm, which a thread forwards to the channel that wakers also use.

use std::{
    io,
    sync::mpsc::{Receiver, Sender, channel},
    thread,
    time::Instant,
};

use crossterm::event::{
    self, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEventKind,
};
use ratatui::layout::Position;

use super::Received;
use crate::terminal::event::{Direction, Event, Gesture, Key};

/// Ends a wait from another thread.
#[derive(Debug, Clone)]
pub struct Waker(Sender<Option<Received>>);

impl Waker {
    pub fn wake(&self) {
        let _ = self.0.send(None);
    }
}

/// The source of everything that the event loop waits for.
pub struct Input {
    inbox: Receiver<Option<Received>>,
    waker: Waker,
}

impl Input {
    pub fn new() -> io::Result<Self> {
        let (sender, inbox) = channel();
        let waker = Waker(sender.clone());
        thread::Builder::new().spawn(move || {
            while let Ok(event) = event::read() {
                let _ = sender.send(translate(event));
            }
            let _ = sender.send(Some(Received::Event(Event::Closed)));
        })?;
        Ok(Self { inbox, waker })
    }

    pub fn waker(&self) -> Waker {
        self.waker.clone()
    }

    /// Sleeps until something arrives, a waker rings or `deadline` passes.
    pub fn wait(&mut self, deadline: Option<Instant>, _reply_due: bool) -> Vec<Received> {
        let first = match deadline {
            Some(time) => {
                self.inbox.recv_timeout(time.saturating_duration_since(Instant::now())).ok()
            }
            None => self.inbox.recv().ok(),
        };
        first.into_iter().chain(self.inbox.try_iter()).flatten().collect()
    }
}

fn translate(event: event::Event) -> Option<Received> {
    Some(Received::Event(match event {
        event::Event::Resize(..) => return Some(Received::Resized),
        event::Event::Paste(text) => Event::Paste(text),
        // Windows reports releases too.
        event::Event::Key(press) if press.kind != KeyEventKind::Release => Event::Key(key(press)?),
        event::Event::Mouse(mouse) => {
            Event::Mouse(gesture(mouse.kind)?, Position::new(mouse.column, mouse.row))
        }
        _ => return None,
    }))
}

fn key(press: KeyEvent) -> Option<Key> {
    let arrow = if press.modifiers == KeyModifiers::SHIFT { Key::ShiftArrow } else { Key::Arrow };
    Some(match press.code {
        KeyCode::Char(c) if press.modifiers == KeyModifiers::CONTROL => Key::Ctrl(c),
        KeyCode::Char(_) if press.modifiers == KeyModifiers::ALT => return None,
        KeyCode::Char(c) => Key::Char(c),
        KeyCode::Left => arrow(Direction::Left),
        KeyCode::Up => arrow(Direction::Up),
        KeyCode::Down => arrow(Direction::Down),
        KeyCode::Right => arrow(Direction::Right),
        KeyCode::Enter => Key::Enter,
        KeyCode::Esc => Key::Esc,
        KeyCode::Tab => Key::Tab,
        KeyCode::BackTab => Key::BackTab,
        KeyCode::Backspace => Key::Backspace,
        KeyCode::Delete => Key::Delete,
        KeyCode::Insert => Key::Insert,
        KeyCode::Home => Key::Home,
        KeyCode::End => Key::End,
        KeyCode::PageUp => Key::PageUp,
        KeyCode::PageDown => Key::PageDown,
        _ => return None,
    })
}

fn gesture(kind: MouseEventKind) -> Option<Gesture> {
    Some(match kind {
        MouseEventKind::Down(_) => Gesture::Press,
        MouseEventKind::Drag(MouseButton::Left) => Gesture::Drag,
        MouseEventKind::Drag(_) => Gesture::OtherDrag,
        MouseEventKind::Up(_) => Gesture::Release,
        MouseEventKind::ScrollUp => Gesture::WheelUp,
        MouseEventKind::ScrollDown => Gesture::WheelDown,
        _ => return None,
    })
}
