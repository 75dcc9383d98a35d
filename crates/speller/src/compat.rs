//! Released names that have been superseded.

use crate::{ModelUpdate, OfflineSpeller, Speller};

/// The former name of [`ModelUpdate`].
#[deprecated(note = "use `ModelUpdate`")]
pub type Study = ModelUpdate;

/// The former name of [`OfflineSpeller`].
#[deprecated(note = "use `OfflineSpeller`")]
pub type Unhurried = OfflineSpeller;

impl Speller {
    /// The former name of [`Speller::take_update`].
    #[deprecated(note = "use `take_update`")]
    pub fn take_study(&mut self) -> Option<ModelUpdate> {
        self.take_update()
    }
}
