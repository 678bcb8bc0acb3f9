//! The matrices of a network in training.

/// Numbers in rows of one length.
#[derive(Clone)]
pub(super) struct Matrix {
    pub values: Vec<f32>,
    pub columns: usize,
}

impl Matrix {
    pub fn zeros(rows: usize, columns: usize) -> Matrix {
        Matrix { values: vec![0.0; rows * columns], columns }
    }

    /// Numbers drawn evenly around zero, with this standard deviation.
    pub fn random(rows: usize, columns: usize, deviation: f32, rng: &mut fastrand::Rng) -> Matrix {
        let draw = |_| (rng.f32() - 0.5) * 12f32.sqrt() * deviation;
        Matrix { values: (0..rows * columns).map(draw).collect(), columns }
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[f32] {
        &self.values[row * self.columns..][..self.columns]
    }

    #[inline]
    pub fn row_mut(&mut self, row: usize) -> &mut [f32] {
        &mut self.values[row * self.columns..][..self.columns]
    }

    pub fn rows(&self) -> impl Iterator<Item = &[f32]> {
        self.values.chunks(self.columns)
    }

    pub fn rows_mut(&mut self) -> impl Iterator<Item = &mut [f32]> {
        self.values.chunks_mut(self.columns)
    }
}
