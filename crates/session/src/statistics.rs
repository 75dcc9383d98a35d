//! What a session counts.

/// Totals since the session began.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Samples of EEG that were read.
    pub eeg_samples: u64,
    /// Gaps and losses in the EEG.
    pub eeg_gaps: u64,
    /// Markers of another program, of the pages and of the session itself.
    pub markers: u64,
    /// Flashes that gave evidence.
    pub flashes_scored: u64,
    /// Flashes without usable EEG.
    pub flashes_lost: u64,
    /// Trials that selected a key.
    pub selections: u64,
    /// Trials that selected nothing.
    pub withheld: u64,
    /// Warnings given.
    pub warnings: u64,
    /// Display frames that the speller page missed.
    pub late_frames: u64,
}
