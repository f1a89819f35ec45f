"""The kit that every page is built from: forms, lists and the helpers that serve them."""
