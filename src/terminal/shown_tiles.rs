//! A record of the tiles of real pixels that the terminal shows.
//!
//! A tile is removed only once whatever takes its place has been sent, so nothing flashes blank.

use std::sync::Arc;

use ratatui::layout::Rect;

use super::graphics::tile::Tile;

/// The tiles that have been sent and not yet removed.
#[derive(Debug, Default)]
pub struct ShownTiles {
    current: Vec<Arc<Tile>>,
    /// The tiles that are no longer wanted, and may be partly written over.
    outdated: Vec<Arc<Tile>>,
    /// The row at which sending stopped, so that every row gets its turn.
    next_row: u16,
}

impl ShownTiles {
    pub fn is_empty(&self) -> bool {
        self.current.is_empty() && self.outdated.is_empty()
    }

    /// Sends the missing ones of `wanted` until `out` holds `budget` bytes, and removes the
    /// outdated ones where `is_written` says that the cells are right. Says whether that was all.
    pub fn update(
        &mut self,
        wanted: &[Arc<Tile>],
        is_written: impl Fn(Rect) -> bool,
        budget: usize,
        out: &mut String,
    ) -> bool {
        self.outdated.extend(self.current.extract_if(.., |tile| !is_among(tile, wanted)));
        let mut missing: Vec<_> = wanted.iter().filter(|t| !is_among(t, &self.current)).collect();
        missing.sort_by_key(|tile| (tile.area.y < self.next_row, tile.area.y, tile.area.x));

        let mut sent = 0;
        while sent < missing.len() && out.len() < budget {
            let tile = missing[sent];
            out.push_str(&tile.draw);
            self.outdated.retain(|old| !Arc::ptr_eq(old, tile));
            self.current.push(tile.clone());
            sent += 1;
        }
        let missing = &missing[sent..];
        self.next_row = missing.first().map_or(0, |tile| tile.area.y);

        let is_replaced = |old: &mut Arc<Tile>| {
            is_written(old.area) && !missing.iter().any(|new| new.area.intersects(old.area))
        };
        for old in self.outdated.extract_if(.., is_replaced) {
            out.push_str(&old.erase);
        }
        missing.is_empty() && self.outdated.is_empty()
    }

    /// Forgets them all, and gives the output that removes those which a cleared screen would keep.
    pub fn erase(&mut self) -> String {
        let Self { current, outdated, .. } = std::mem::take(self);
        current.iter().chain(&outdated).map(|tile| tile.erase.as_str()).collect()
    }
}

fn is_among(tile: &Arc<Tile>, tiles: &[Arc<Tile>]) -> bool {
    tiles.iter().any(|other| Arc::ptr_eq(tile, other))
}
