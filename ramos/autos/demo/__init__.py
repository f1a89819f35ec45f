"""The demonstration's motor book. Every person, vehicle and loss in it is invented."""
