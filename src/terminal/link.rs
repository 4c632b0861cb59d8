//! Keeps frames from piling up on a slow link.
//!
//! sshd buffers megabytes, so a write never says that the link is full. Instead each piece of
//! output ends in a status query, and the time to its answer shows how much was queued. As in
//! delay-based TCP, the bytes in flight are held to what the link carries in one round trip and
//! a little more. A frame larger than that goes out in bands, each cut from the newest picture.

use std::{
    collections::VecDeque,
    time::{Duration, Instant},
};

use super::probe::STATUS;

/// The queueing delay aimed at.
const TARGET_QUEUE_DELAY: Duration = Duration::from_millis(80);
/// A terminal that has said nothing for this long is no longer waited for.
const ANSWER_TIMEOUT: Duration = Duration::from_secs(2);
/// How long a terminal is waited for if it has never answered, and so may never.
const FIRST_ANSWER_TIMEOUT: Duration = Duration::from_millis(700);
const CHUNK_BYTES: usize = 4096;
const MIN_WINDOW: usize = 1024;
const FIRST_WINDOW: usize = 8192;
const MAX_QUERIES: usize = 256;

/// Estimates how much the connection to the terminal can carry, and how much is on its way.
#[derive(Debug)]
pub struct Link {
    unanswered: VecDeque<Chunk>,
    last_answer: Option<Instant>,
    round_trip: Duration,
    /// How many bytes may be in flight.
    window: usize,
    /// Whether the link has ever been the bottleneck. Until then frames are sent whole.
    narrow: bool,
    /// The count of all the bytes that are known to have arrived.
    delivered: usize,
    bytes_a_second: Option<usize>,
}

/// A stretch of output whose status query has not been answered yet.
#[derive(Debug)]
struct Chunk {
    sent: Instant,
    bytes: usize,
    /// The bytes in flight when it was sent, its own included.
    load: usize,
    /// The last time before it was sent at which the count of delivered bytes was known, and that
    /// count. The link's speed is measured from there.
    baseline: (Instant, usize),
}

impl Default for Link {
    fn default() -> Self {
        Self {
            unanswered: VecDeque::new(),
            last_answer: None,
            round_trip: Duration::MAX,
            window: FIRST_WINDOW,
            narrow: false,
            delivered: 0,
            bytes_a_second: None,
        }
    }
}

impl Link {
    /// `output` with status queries in it, noted as sent.
    pub fn dispatch(&mut self, mut output: &[u8], now: Instant) -> Vec<u8> {
        let mut wire = Vec::with_capacity(output.len() + 64);
        loop {
            // An escape that is doubled is inside a command that tmux is to pass on.
            let is_boundary =
                |&i: &usize| output[i..].starts_with(b"\x1b[") && output[i - 1] != 0x1b;
            let bytes = (CHUNK_BYTES..output.len()).find(is_boundary).unwrap_or(output.len());
            wire.extend_from_slice(&output[..bytes]);
            if self.unanswered.len() < MAX_QUERIES {
                wire.extend_from_slice(STATUS);
                let since = match self.unanswered.front() {
                    Some(oldest) => self.last_answer.unwrap_or(oldest.sent).max(oldest.sent),
                    None => now,
                };
                self.unanswered.push_back(Chunk {
                    baseline: (since, self.delivered),
                    sent: now,
                    bytes,
                    load: self.in_flight() + bytes,
                });
            }
            output = &output[bytes..];
            if output.is_empty() {
                return wire;
            }
        }
    }

    /// Takes in the answer to the oldest query, and adjusts the window to how long that took.
    pub fn acknowledge(&mut self, now: Instant) {
        let Some(chunk) = self.unanswered.pop_front() else { return };
        let delay = (now - chunk.sent).max(Duration::from_micros(100));
        self.last_answer = Some(now);
        self.round_trip = self.round_trip.min(delay);
        let aim = self.round_trip + TARGET_QUEUE_DELAY;
        let carried = (chunk.load as f64 * aim.div_duration_f64(delay)) as usize;

        self.delivered += chunk.bytes;
        let (since, delivered_then) = chunk.baseline;
        let elapsed = (now - since).max(delay);
        let speed = ((self.delivered - delivered_then) as f64 / elapsed.as_secs_f64()) as usize;
        // Without a queue, the link might have carried more than it was given.
        if delay <= aim {
            self.window = self.window.max(carried);
            self.bytes_a_second = self.bytes_a_second.max(Some(speed));
        } else if chunk.load >= MIN_WINDOW {
            self.window = carried.max(MIN_WINDOW);
            self.narrow = true;
            self.bytes_a_second = Some(speed);
        }
    }

    /// How many bytes to send now, if any.
    pub fn allowance(&self, now: Instant) -> Option<usize> {
        let room = self.window.saturating_sub(self.in_flight());
        if self.last_answer.is_none() || self.gives_up_at().is_some_and(|time| time <= now) {
            Some(usize::MAX)
        } else if room == 0 {
            None
        } else {
            // Half a window at most, so that an answer comes before the link runs dry.
            Some(if self.narrow { room.min(self.window / 2) } else { usize::MAX })
        }
    }

    /// How many bytes the link has been seen to carry in a second, if it has ever answered.
    pub fn bytes_a_second(&self) -> Option<usize> {
        self.bytes_a_second
    }

    /// When the answers still due will no longer be waited for.
    pub fn gives_up_at(&self) -> Option<Instant> {
        let asked = self.unanswered.front()?.sent;
        Some(
            self.last_answer
                .map_or(asked + FIRST_ANSWER_TIMEOUT, |heard| heard.max(asked) + ANSWER_TIMEOUT),
        )
    }

    fn in_flight(&self) -> usize {
        self.unanswered.iter().map(|chunk| chunk.bytes).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ROUND_TRIP: Duration = Duration::from_millis(200);

    /// Sends 60 kB frames for ten simulated seconds; gives the last backlog, the bytes sent and
    /// the speed that was measured.
    fn flood(bytes_a_second: f64) -> (Duration, usize, Option<usize>) {
        let mut link = Link::default();
        let asked = Instant::now();
        let start = asked + ROUND_TRIP;
        let frame = b"\x1b[mxxxxxxx".repeat(6000);
        link.dispatch(b"", asked);
        link.acknowledge(start);
        let mut answers = VecDeque::new();
        let mut free = start;
        let mut now = start;
        let mut sent = 0;
        while now < start + Duration::from_secs(10) {
            now += Duration::from_millis(10);
            while answers.pop_front_if(|time| *time <= now).is_some() {
                link.acknowledge(now);
            }
            if let Some(allowance) = link.allowance(now) {
                link.dispatch(&frame[..allowance.min(frame.len())], now);
                for chunk in link.unanswered.range(answers.len()..) {
                    free = free.max(now)
                        + Duration::from_secs_f64(chunk.bytes as f64 / bytes_a_second);
                    answers.push_back(free + ROUND_TRIP);
                    sent += chunk.bytes;
                }
            }
        }
        (free.saturating_duration_since(now), sent, link.bytes_a_second())
    }

    #[test]
    fn a_slow_link_is_kept_busy_with_next_to_no_backlog() {
        let (backlog, sent, speed) = flood(32_000.0);
        assert!(backlog < ROUND_TRIP, "{backlog:?}");
        assert!(sent > 240_000, "{sent}");
        assert!((Some(20_000)..Some(36_000)).contains(&speed), "{speed:?}");
    }

    #[test]
    fn a_fast_distant_link_carries_many_frames_a_round_trip() {
        assert!(flood(1e8).1 > 200 * 60_000);
    }

    #[test]
    fn a_terminal_that_does_not_answer_is_not_waited_for() {
        let mut link = Link::default();
        let now = Instant::now();
        let frame = b"\x1b[m".repeat(9000);
        link.dispatch(&frame, now);
        assert!(link.allowance(now).is_some());
        link.acknowledge(now);
        link.dispatch(&frame.repeat(200), now);
        link.acknowledge(now + ANSWER_TIMEOUT);
        assert_eq!(link.allowance(now + ANSWER_TIMEOUT), None);
        assert!(link.allowance(now + 2 * ANSWER_TIMEOUT).is_some());
    }
}
