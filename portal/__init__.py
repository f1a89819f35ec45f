"""What the insured sees."""
