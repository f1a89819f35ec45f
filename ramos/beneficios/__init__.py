"""Business interruption and the other consequential covers that rest on a material-damage policy."""
