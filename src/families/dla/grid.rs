//! A sparse grid of cells in 2 or 3 dimensions: a directory of blocks that are made when first
//! written, so that memory follows the cluster and neighbors share cache lines.

/// The coordinates of a cell, one for each of the `D` axes.
pub type CellIndex<const D: usize> = [usize; D];

/// A value for every cell of a grid, with the default wherever nothing was written.
pub struct CellMap<T, const D: usize> {
    /// The blocks along each axis.
    shape: [usize; D],
    /// Where each block starts in `cells`. Those never written share the blank one at 0.
    directory: Vec<u32>,
    cells: Vec<T>,
}

impl<T: Copy + Default, const D: usize> CellMap<T, D> {
    /// A block's side is 2 to this power.
    const SIDE_BITS: usize = if D == 2 { 4 } else { 3 };
    const BLOCK: usize = 1 << (Self::SIDE_BITS * D);

    pub fn new(cells: [usize; D]) -> Self {
        let shape = cells.map(|count| (count >> Self::SIDE_BITS) + 1);
        Self {
            shape,
            directory: vec![0; shape.iter().product()],
            cells: vec![T::default(); Self::BLOCK],
        }
    }

    /// The index of a cell's block in the directory, and that of the cell within the block.
    #[inline]
    fn locate(&self, cell: CellIndex<D>) -> (usize, usize) {
        (0..D).fold((0, 0), |(block, within), axis| {
            let high = cell[axis] >> Self::SIDE_BITS;
            let low = cell[axis] & ((1 << Self::SIDE_BITS) - 1);
            (block * self.shape[axis] + high, within << Self::SIDE_BITS | low)
        })
    }

    #[inline]
    pub fn get(&self, cell: CellIndex<D>) -> T {
        let (block, within) = self.locate(cell);
        self.cells[self.directory[block] as usize + within]
    }

    #[inline]
    pub fn get_mut(&mut self, cell: CellIndex<D>) -> &mut T {
        let (block, within) = self.locate(cell);
        if self.directory[block] == 0 {
            self.directory[block] = self.cells.len() as u32;
            self.cells.resize(self.cells.len() + Self::BLOCK, T::default());
        }
        &mut self.cells[self.directory[block] as usize + within]
    }
}
