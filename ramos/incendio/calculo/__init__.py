"""Rating, first loss and settlement arithmetic for fire."""
