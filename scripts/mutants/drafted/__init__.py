"""Measures `cargo cp draft` on whole published crates. docs/drafts.md has the method."""
