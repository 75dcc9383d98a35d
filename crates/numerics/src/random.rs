//! Seeded random numbers.

use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;

/// The project's generator: the same numbers on every platform and in every release of `rand`.
pub type Generator = rand::rngs::Xoshiro256PlusPlus;

/// One of a seed's independent generators, such as a chain's or a trial's.
pub fn generator(seed: u64, stream: u64) -> Generator {
    let base: u64 = Generator::seed_from_u64(seed).random();
    Generator::seed_from_u64(base ^ stream)
}

/// A standard normal variate.
pub fn normal(generator: &mut Generator) -> f64 {
    generator.sample(StandardNormal)
}
