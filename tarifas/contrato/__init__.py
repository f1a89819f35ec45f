"""What a ramo provides and what it is given. Plain data and no Django, so that its arithmetic stays pure."""
