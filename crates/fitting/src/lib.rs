//! From cued epochs and a pool of other people to a model that keeps learning.
