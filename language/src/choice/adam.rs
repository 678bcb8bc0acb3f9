//! The AdamW optimizer (Loshchilov and Hutter 2019).

const MOMENTUM: f32 = 0.9;
const MEMORY: f32 = 0.99;

pub(crate) struct Adam {
    /// The running means of each weight's slope, and of its square.
    means: Vec<f32>,
    squares: Vec<f32>,
    steps: i32,
}

impl Adam {
    pub fn new(weights: usize) -> Adam {
        Adam { means: vec![0.0; weights], squares: vec![0.0; weights], steps: 0 }
    }

    /// Moves each weight against its slope by about `rate`, and shrinks it by `rate * decay`.
    pub fn step(&mut self, weights: &mut [f32], slopes: &[f32], rate: f32, decay: f32) {
        self.steps += 1;
        let unbiased =
            rate * (1.0 - MEMORY.powi(self.steps)).sqrt() / (1.0 - MOMENTUM.powi(self.steps));
        let moments = self.means.iter_mut().zip(&mut self.squares);
        for ((weight, slope), (mean, square)) in weights.iter_mut().zip(slopes).zip(moments) {
            // The tiny terms keep the means of an idle weight from becoming subnormal, and slow.
            *mean = MOMENTUM * *mean + (1.0 - MOMENTUM) * slope + 1e-20;
            *square = MEMORY * *square + (1.0 - MEMORY) * slope * slope + 1e-14;
            *weight -= unbiased * *mean / square.sqrt() + rate * decay * *weight;
        }
    }
}
