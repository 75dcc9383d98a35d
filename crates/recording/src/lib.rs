//! Recordings in and out: XDF, BCI2000, EDF/BDF and CSV.
