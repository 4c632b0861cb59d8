//! The round brackets of arguments, and the square ones of branches.

/// The characters that stand outside round brackets, with their byte offsets.
pub fn outside_brackets(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut open = 0usize;
    text.char_indices().filter(move |&(_, c)| {
        let was_open = open > 0;
        open = (open + usize::from(c == '(')).saturating_sub(usize::from(c == ')'));
        !was_open && open == 0
    })
}

/// The first closing bracket among `signs` that closes nothing, or else the last opening one that is
/// never closed. Each sign comes with its place.
pub fn unmatched(
    signs: &mut dyn Iterator<Item = (usize, char)>,
    [opening, closing]: [char; 2],
) -> Option<(usize, char)> {
    let mut open = Vec::new();
    for (at, sign) in signs {
        if sign == opening {
            open.push((at, sign));
        } else if sign == closing && open.pop().is_none() {
            return Some((at, sign));
        }
    }
    open.pop()
}
