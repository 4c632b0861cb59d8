//! What an L-system tends to as its depth grows, in the two forms that are asked of it: a very
//! deep stage for counting boxes, and the exact limit for a proof that nothing overlaps.

use std::collections::HashMap;

use super::{
    effects::{Effects, Span},
    grammar::{Grammar, Token},
};
use crate::{
    figure::assembly::{Assembly, MAX_OCTAVES, Node, Part},
    geometry::{Affine, Point},
};

/// By this depth the terms that grow more slowly than the figure are lost in rounding.
const SETTLED_DEPTH: usize = 96;
/// The longest cycle of depths after which the shapes may repeat.
const MAX_PERIOD: usize = 24;
pub const DEPTH_NEEDED: usize = SETTLED_DEPTH + MAX_PERIOD + 1;
const MAX_PARTS: usize = 20_000;
/// The octaves between the finest boxes and the steps.
const MARGIN: usize = 8;

/// A symbol, and whether the turtle meets it mirrored.
type Variant = (usize, bool);

/// The depth at which a step is too small for the finest count, in a figure that grows by `span`.
/// Systems that only scale their own steps have no span.
pub fn depth_for_counting(span: Option<Span>) -> usize {
    let depth = span.map_or(300.0, |span| (MAX_OCTAVES + MARGIN) as f64 / span.ratio.log2());
    // Shapes that alternate with the depth are met in their usual phase.
    (depth as usize + 4).next_multiple_of(2).min(400)
}

/// The octaves that can be counted before the steps of a stage, `fineness` times shorter than its
/// width, would show as straight lines.
pub fn octaves_above_steps(fineness: f64) -> usize {
    (fineness.log2() as usize).saturating_sub(MARGIN)
}

/// The symbols in `leading` as figures made of copies of each other, if they come to that: if at
/// great depths each is the same figure again after a few more, `ratio` times larger for each.
pub fn self_similar_part(effects: &Effects, leading: &[usize], ratio: f64) -> Option<Assembly<2>> {
    let stride = |id: usize, depth| effects.trace(&[Token::Symbol(id)], depth, false, |_, _| ()).at;
    let ids = 0..effects.grammar.symbols.len();
    let reach = |id: &usize| stride(*id, SETTLED_DEPTH).norm();
    let farthest = ids.max_by(|a, b| reach(a).total_cmp(&reach(b)))?;
    // Dividing by this keeps the shapes of every depth at one size and bearing.
    let unit = |depth| stride(farthest, depth);

    let mut variants: Vec<Variant> = leading.iter().map(|&id| (id, false)).collect();
    let mut levels: Vec<Vec<Node<2>>> = Vec::new();
    for depth in SETTLED_DEPTH..DEPTH_NEEDED {
        let level = level_at(effects, &mut variants, depth, [unit(depth - 1), unit(depth)])?;
        let growth = (unit(depth) / unit(SETTLED_DEPTH)).norm();
        let is_in_step = (growth / ratio.powi(levels.len() as i32) - 1.0).abs() < 1e-6;
        if levels.first().is_some_and(|first| is_in_step && are_alike(first, &level)) {
            return Some(in_a_ring(levels));
        }
        levels.push(level);
    }
    None
}

/// The parts of each variant at one depth, numbered as in `variants`, to which mirrored ones are
/// added. `units` are the lengths of the unit at the depth before, and at this one.
fn level_at(
    effects: &Effects,
    variants: &mut Vec<Variant>,
    depth: usize,
    units: [Point; 2],
) -> Option<Vec<Node<2>>> {
    let Grammar { symbols, .. } = effects.grammar;
    let heading = effects.grammar.heading();
    let mut numbers: HashMap<Variant, usize> = variants.iter().copied().zip(0..).collect();
    let mut nodes = Vec::new();
    let mut total = 0;
    while let Some(&(id, mirrored)) = variants.get(nodes.len()) {
        let mut parts = Vec::new();
        effects.trace(symbols[id].rule()?, depth - 1, mirrored, |part, turtle| {
            if numbers.contains_key(&(part, false)) {
                let variant = (part, turtle.mirrored);
                let node = *numbers.entry(variant).or_insert(variants.len());
                if node == variants.len() {
                    variants.push(variant);
                }
                let factor = turtle.stride(heading) * (units[0] / units[1]);
                parts.push(Part {
                    node,
                    map: Affine::similarity(factor, turtle.at / units[1]).into(),
                });
            }
        });
        total += parts.len();
        if parts.is_empty()
            || total > MAX_PARTS
            || parts.iter().any(|part| !part.map.ratio().is_normal())
        {
            return None;
        }
        nodes.push(Node { parts, ..Node::default() });
    }
    Some(nodes)
}

fn are_alike(first: &[Node<2>], second: &[Node<2>]) -> bool {
    let parts =
        |nodes: &[Node<2>]| nodes.iter().flat_map(|node| node.parts.clone()).collect::<Vec<_>>();
    let is_same =
        |(a, b): (&Part<2>, &Part<2>)| a.node == b.node && a.map.distance(&b.map, 1.0) < 1e-11;
    first.len() == second.len() && parts(first).iter().zip(&parts(second)).all(is_same)
}

/// One assembly of all the levels, each made of the one before and the first of the last.
fn in_a_ring(levels: Vec<Vec<Node<2>>>) -> Assembly<2> {
    let period = levels.len();
    let mut nodes = Vec::new();
    for (index, level) in levels.into_iter().enumerate() {
        let start_of_parts = (index + period - 1) % period * level.len();
        for mut node in level {
            for part in &mut node.parts {
                part.node += start_of_parts;
            }
            nodes.push(node);
        }
    }
    Assembly { nodes }
}
