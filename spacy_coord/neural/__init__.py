"""What the trained components share: features, the encoder, and the bridge to thinc."""
