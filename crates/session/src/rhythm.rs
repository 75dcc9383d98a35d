//! When to draw up the views that change all the time.

/// After so many ticks without an update, none is expected.
const PATIENCE: usize = 3;

/// Puts the traces and the posterior a little after each update. A browser on the same computer
/// then draws them between two flashes, and holds up neither's update.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) enum Rhythm {
    /// No update is expected.
    #[default]
    Free,
    /// The message in hand has brought an update.
    Updating,
    /// The last one did.
    Between,
    Expecting {
        ticks: usize,
    },
}

impl Rhythm {
    pub(crate) fn allows_drawing(self) -> bool {
        matches!(self, Self::Free | Self::Between)
    }

    pub(crate) fn after_message(self) -> Self {
        match self {
            Self::Updating => Self::Between,
            Self::Between => Self::Expecting { ticks: 0 },
            Self::Free | Self::Expecting { .. } => self,
        }
    }

    pub(crate) fn after_tick(self) -> Self {
        match self {
            Self::Expecting { ticks: PATIENCE } => Self::Free,
            Self::Expecting { ticks } => Self::Expecting { ticks: ticks + 1 },
            Self::Free | Self::Updating | Self::Between => self,
        }
    }
}

#[cfg(test)]
mod tests {
    use std::iter::successors;

    use super::*;

    #[test]
    fn drawing_follows_an_update_and_goes_on_when_updates_stop() {
        let ticks = successors(Some(Rhythm::Updating), |it| Some(it.after_message().after_tick()));
        let allowed: Vec<bool> = ticks.map(Rhythm::allows_drawing).take(7).collect();
        assert_eq!(allowed, [false, true, false, false, false, true, true]);
    }
}
