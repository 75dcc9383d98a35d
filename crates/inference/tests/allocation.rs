//! The flash path never allocates.

mod flash_path;

use bayespell_inference::Rule;
use bayespell_paradigm::Paradigm::{Adaptive, Checkerboard, RowColumn, Single};
use flash_path::FlashPath;

#[test]
fn no_flash_and_no_new_trial_allocates() {
    assert_eq!(allocation_counter::measure(|| drop(std::hint::black_box(vec![1]))).count_total, 1);
    for paradigm in [Adaptive, Checkerboard, RowColumn, Single] {
        for rule in [Rule::Integral, Rule::Mean, Rule::Average] {
            let mut path = FlashPath::new(paradigm, rule);
            let counted = allocation_counter::measure(|| {
                for _ in 0..200 {
                    path.step();
                }
            });
            assert_eq!(counted.count_total, 0, "{paradigm} {rule:?}");
        }
    }
}
