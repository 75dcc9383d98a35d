//! Typed text, the language prior and word completions.
